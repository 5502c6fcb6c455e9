//! The known tops of parsers' stacks, as linked lists in which equal stacks have equal ids.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::StepBudget;
use super::graph::{Graph, TOO_COSTLY};
use crate::grammar::Symbol;
use crate::ids::StateId;
use crate::lists::Interner;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StackId(pub u32);

#[derive(Clone, Copy)]
pub(super) struct Stack {
    pub top: StateId,
    /// How many states are known. With none, `top` is the last state of the prefix.
    pub height: u32,
    below: StackId,
    cost_to_finish: Option<u32>,
    /// The stack whose cost was being sought when this one was last visited.
    visitor: StackId,
}

/// Stands for the prefix, under a stack's lowest state.
const PREFIX: StackId = StackId(u32::MAX);

#[derive(Default)]
pub(super) struct Stacks {
    numbers: Interner,
    stacks: Vec<Stack>,
}

impl Stacks {
    #[inline(always)]
    pub fn get(&self, id: StackId) -> Stack {
        self.stacks.as_slice()[id.0 as usize]
    }

    /// The empty stack, on a prefix that ends in `top`.
    pub fn empty(&mut self, top: StateId) -> StackId {
        self.intern(PREFIX, top, 0)
    }

    pub fn single(&mut self, top: StateId) -> StackId {
        self.intern(PREFIX, top, 1)
    }

    pub fn push(&mut self, below: StackId, top: StateId) -> StackId {
        match self.get(below).height {
            0 => self.single(top),
            height => self.intern(below, top, height + 1),
        }
    }

    /// Replaces the top `count` states, which must be fewer than are known, by `symbol`.
    pub fn replace(
        &mut self,
        graph: &Graph,
        mut stack: StackId,
        mut count: u32,
        symbol: Symbol,
    ) -> Option<StackId> {
        while count > 0 {
            stack = self.get(stack).below;
            count -= 1;
        }
        let top = graph.successor(self.get(stack).top, symbol)?;
        Some(self.push(stack, top))
    }

    /// The least that must still be read to finish a sentence from this stack.
    pub fn cost_to_finish(&mut self, graph: &Graph, start: StackId, steps: &mut StepBudget) -> u32 {
        if let Some(cost) = self.get(start).cost_to_finish {
            return cost;
        }
        let mut best = TOO_COSTLY;
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((cost, id))) = queue.pop().filter(|next| next.0.0 < best) {
            let stack = self.get(id);
            if let Some(rest) = stack.cost_to_finish {
                best = best.min(cost + rest);
                continue;
            }
            if stack.visitor == start {
                continue;
            }
            self.stacks[id.0 as usize].visitor = start;
            steps.spend(1);
            for completion in &graph.states[stack.top.index()].completions {
                let cost = cost + completion.cost;
                match completion.lhs {
                    _ if cost >= best => {}
                    Some(lhs) if completion.dot < stack.height => {
                        let next =
                            self.replace(graph, id, completion.dot, Symbol::Nonterminal(lhs));
                        if let Some(next) = next.filter(|&next| next != id) {
                            steps.spend(1);
                            queue.push(Reverse((cost, next)));
                        }
                    }
                    Some(lhs) => best = best.min(cost + graph.follow_costs[lhs.index()]),
                    None => best = cost,
                }
            }
        }
        self.stacks[start.0 as usize].cost_to_finish = Some(best);
        best
    }

    fn intern(&mut self, below: StackId, top: StateId, height: u32) -> StackId {
        let number = self.numbers.intern(&[below.0, top.index() as u32, height]);
        if number == self.stacks.len() {
            self.stacks.push(Stack {
                top,
                height,
                below,
                cost_to_finish: None,
                visitor: PREFIX,
            });
        }
        StackId(number as u32)
    }
}
