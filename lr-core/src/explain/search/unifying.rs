//! An A* search over the moves of two parsers that read the same input.
//!
//! Between two symbols, the first parser makes its reductions and then the second. Each narrows
//! the set of tokens that may come next, so the token itself is chosen last.

use super::graph::{EMPTY, Lookaheads, SetId, TOKEN, TOO_COSTLY, code};
use super::prefixes::{PrefixId, StackSide};
use super::queue::Queue;
use super::stacks::StackId;
use super::{ExampleFinder, Move, Parsers, REDUCER, RIVAL, StepBudget};
use crate::explain::{ConflictPair, RivalAction};
use crate::grammar::Symbol;
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::lists::Interner;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Both have read the conflict's token.
    PassToken,
    /// Both have read the conflict's token, and their stacks are equal again.
    Agree,
    Accept,
}

/// The outline of an example: from any of `bottoms`, `prefix` leads to the conflict, where
/// `moves` begin.
pub(super) struct Outline {
    pub bottoms: Vec<StateId>,
    pub prefix: Vec<Symbol>,
    pub moves: Vec<Move>,
}

impl Outline {
    pub fn at(state: StateId) -> Self {
        Self {
            bottoms: vec![state],
            prefix: Vec::new(),
            moves: Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
struct Node {
    prefix: PrefixId,
    stacks: [StackId; 2],
    /// The parser that stands above the prefix's gap.
    upper: usize,
    /// The parser whose turn it is to reduce.
    turn: usize,
    /// The tokens that may come next.
    next: SetId,
    passed_token: bool,
    /// How many of the last shifts took both parsers to the same state.
    lockstep_shifts: u32,
    /// The cost of the symbols uncovered below the conflict and read after it.
    cost: u32,
    /// The last entry in the history.
    last: Option<u32>,
}

/// A move, with the symbols that it uncovered, and the entry before it.
type Entry = (Move, u32, Option<u32>);

pub(super) struct UnifyingSearch {
    goal: Goal,
    queue: Queue<(Node, usize)>,
    seen: Interner,
    /// The lowest cost at which each node was seen.
    costs: Vec<u32>,
    /// Numbers the nodes by all but their gaps. `seen_per_core` counts the nodes with each number.
    cores: Interner,
    seen_per_core: Vec<u32>,
    history: Vec<Entry>,
    /// Scratch space for the results of a reduction.
    reduced: Vec<Node>,
}

impl UnifyingSearch {
    /// Starts each parser on one of the conflict's actions.
    pub fn at_conflict(
        finder: &mut ExampleFinder,
        pair: &ConflictPair,
        goal: Goal,
        steps: &mut StepBudget,
    ) -> Self {
        let stack = finder.stacks.empty(pair.state);
        let (mut search, mut node) = Self::new(finder, goal, pair.state, stack);
        node.next = finder.graph.lookaheads.only(pair.terminal);
        if let RivalAction::Reduce(production) = pair.rival {
            search.reduce(finder, node, Parsers::One(RIVAL), production, steps);
        } else {
            node.turn = REDUCER;
            search.reduced.push(node);
        }
        for node in std::mem::take(&mut search.reduced) {
            search.reduce(finder, node, Parsers::One(REDUCER), pair.reduce, steps);
        }
        search.add_reduced(finder, steps);
        search
    }

    /// Starts both on a whole stack, which has read `token` unless that is the end of input.
    pub fn on_stack(
        finder: &mut ExampleFinder,
        states: &[StateId],
        token: TerminalId,
        steps: &mut StepBudget,
    ) -> Self {
        let empty = finder.stacks.empty(states[0]);
        let stack = (states[1..].iter()).fold(empty, |below, &top| finder.stacks.push(below, top));
        let (mut search, mut node) = Self::new(finder, Goal::Accept, states[0], stack);
        if token == TerminalId::END {
            node.next = finder.graph.lookaheads.only(token);
        }
        node.passed_token = true;
        search.add(finder, node, steps);
        search
    }

    fn new(
        finder: &mut ExampleFinder,
        goal: Goal,
        bottom: StateId,
        stack: StackId,
    ) -> (Self, Node) {
        let search = Self {
            goal,
            queue: Queue::new(),
            seen: Interner::default(),
            costs: Vec::new(),
            cores: Interner::default(),
            seen_per_core: Vec::new(),
            history: Vec::new(),
            reduced: Vec::new(),
        };
        let node = Node {
            prefix: finder.prefixes.at(&finder.graph, bottom),
            stacks: [stack; 2],
            upper: 0,
            turn: 0,
            next: Lookaheads::ANY,
            passed_token: false,
            lockstep_shifts: 0,
            cost: 0,
            last: None,
        };
        (search, node)
    }

    /// The next cheapest way to the goal.
    pub fn next(&mut self, finder: &mut ExampleFinder, steps: &mut StepBudget) -> Option<Outline> {
        while !steps.are_spent() {
            let (_, (node, number)) = self.queue.pop()?;
            if node.cost > self.costs.as_slice()[number] {
                continue;
            }
            let agree =
                node.stacks[0].0 == node.stacks[1].0 && !finder.prefixes.get(node.prefix).has_gap;
            let arrived = match self.goal {
                Goal::PassToken => node.passed_token,
                Goal::Agree => node.passed_token && agree,
                Goal::Accept => false,
            };
            if arrived || both_accept(finder, &node) {
                return Some(self.outline(finder, &node));
            }
            self.expand(finder, node, agree, steps);
        }
        None
    }

    fn expand(
        &mut self,
        finder: &mut ExampleFinder,
        node: Node,
        agree: bool,
        steps: &mut StepBudget,
    ) {
        let who = if agree {
            Parsers::Both
        } else {
            Parsers::One(node.turn)
        };
        let top = finder.stacks.get(node.stacks[node.turn]).top.index();
        let mut index = finder.graph.states[top].reductions.len();
        steps.spend(1 + index / 4);
        while index > 0 {
            index -= 1;
            let (production, lookaheads) = finder.graph.states[top].reductions[index];
            if let Some(next) = finder.graph.lookaheads.intersection(node.next, lookaheads) {
                self.reduce(finder, Node { next, ..node }, who, production, steps);
            }
        }
        self.add_reduced(finder, steps);
        let shifts = finder.graph.states[top].shifts;
        let Some(next) = finder.graph.lookaheads.intersection(node.next, shifts) else {
            return;
        };
        let mut ready = Node { next, ..node };
        if agree || node.turn == 1 {
            self.shift(finder, ready, steps);
        } else {
            ready.turn = 1;
            self.add(finder, ready, steps);
        }
    }

    /// Leaves the nodes that result in `self.reduced`.
    fn reduce(
        &mut self,
        finder: &mut ExampleFinder,
        mut node: Node,
        who: Parsers,
        id: ProductionId,
        steps: &mut StepBudget,
    ) {
        let ExampleFinder {
            graph,
            stacks,
            prefixes,
        } = finder;
        let production = graph.grammar.production(id);
        let length = production.rhs.len() as u32;
        let (side, stack_side) = match who {
            Parsers::Both => (0, StackSide::Shared),
            Parsers::One(side) if side == node.upper => (side, StackSide::Upper),
            Parsers::One(side) => (side, StackSide::Lower),
        };
        node.lockstep_shifts = 0;
        node.cost += if length == 0 { EMPTY } else { 0 };
        let mut land = |mut node: Node, stack, uncovered| {
            match who {
                Parsers::Both => node.stacks = [stack; 2],
                Parsers::One(side) => node.stacks[side] = stack,
            }
            (self.history).push((Move::Reduce(who, id), uncovered, node.last));
            node.last = Some(self.history.len() as u32 - 1);
            self.reduced.push(node);
        };
        let height = stacks.get(node.stacks[side]).height;
        if length < height {
            let lhs = Symbol::Nonterminal(production.lhs);
            if let Some(stack) = stacks.replace(graph, node.stacks[side], length, lhs) {
                land(node, stack, 0);
            }
            return;
        }
        let results = prefixes.reduce(
            graph,
            (node.prefix, stack_side),
            (id, length - height),
            steps,
        );
        if let Some(result) = results.first().filter(|result| result.uncovered > 0) {
            node.cost += graph.cost_of(&production.rhs[..result.uncovered as usize]);
        }
        for result in results.iter() {
            node.prefix = result.prefix;
            node.upper = match prefixes.get(result.prefix).has_gap {
                false => 0,
                true if result.is_upper => side,
                true => 1 - side,
            };
            land(node, stacks.single(result.top), result.uncovered);
        }
    }

    fn add_reduced(&mut self, finder: &mut ExampleFinder, steps: &mut StepBudget) {
        while let Some(node) = self.reduced.pop() {
            self.add(finder, node, steps);
        }
    }

    /// Shifts each symbol that both can. The earliest goes last, and so is tried first.
    fn shift(&mut self, finder: &mut ExampleFinder, node: Node, steps: &mut StepBudget) {
        let transitions = |stack| {
            let top = finder.stacks.get(stack).top;
            finder.graph.state(top).transitions.as_slice()
        };
        let (ours, theirs) = (transitions(node.stacks[0]), transitions(node.stacks[1]));
        let (mut i, mut j) = (ours.len(), theirs.len());
        steps.spend((i + j) / 32);
        while i > 0 && j > 0 {
            let ((symbol, our_target), (other, their_target)) = (ours[i - 1], theirs[j - 1]);
            let (our_code, their_code) = (code(symbol), code(other));
            i -= (our_code >= their_code) as usize;
            j -= (their_code >= our_code) as usize;
            if our_code != their_code {
                continue;
            }
            let graph = &finder.graph;
            let same = node.passed_token && our_target.index() == their_target.index();
            let lockstep_shifts = if same { node.lockstep_shifts + 1 } else { 0 };
            // A rule that both parsers begin in the same state they also finish together, so it is
            // enough to shift it as one nonterminal.
            if same && lockstep_shifts >= graph.states[our_target.index()].reach {
                continue;
            }
            let next = graph.lookaheads.get(node.next);
            let fits = match symbol {
                Symbol::Terminal(terminal) => next.contains(terminal),
                Symbol::Nonterminal(id) => {
                    node.passed_token && graph.sets.first(id).intersects(next)
                }
            };
            if !fits {
                continue;
            }
            self.history.push((Move::Shift(symbol), 0, node.last));
            let shifted = Node {
                cost: node.cost + graph.cost(symbol).max(TOKEN),
                stacks: [
                    finder.stacks.push(node.stacks[0], our_target),
                    finder.stacks.push(node.stacks[1], their_target),
                ],
                turn: 0,
                next: Lookaheads::ANY,
                passed_token: true,
                lockstep_shifts,
                last: Some(self.history.len() as u32 - 1),
                ..node
            };
            self.add(finder, shifted, steps);
        }
    }

    fn add(&mut self, finder: &mut ExampleFinder, node: Node, steps: &mut StepBudget) {
        steps.spend(1);
        let flags = node.upper as u32 | (node.turn as u32) << 1 | (node.passed_token as u32) << 2;
        let [first, second] = node.stacks;
        let number = (self.seen).intern(&[node.prefix.0, first.0, second.0, node.next.0, flags]);
        if number == self.costs.len() {
            self.costs.push(TOO_COSTLY);
        }
        let best = &mut self.costs.as_mut_slice()[number];
        if node.cost >= *best {
            return;
        }
        *best = node.cost;
        let prefix = finder.prefixes.get(node.prefix);
        // Each level of operators can widen the gap in many equivalent ways. So the more nodes
        // differ only in their gaps, the later the next of them is tried.
        let mut delay = 0;
        if prefix.has_gap {
            let core = self
                .cores
                .intern(&[prefix.bottoms, first.0, second.0, node.next.0, flags]);
            if core == self.seen_per_core.len() {
                self.seen_per_core.push(0);
            }
            delay = self.seen_per_core[core] * (TOKEN / 2);
            self.seen_per_core[core] += 1;
        }
        let first = finder.stacks.cost_to_finish(&finder.graph, first, steps);
        let second = finder.stacks.cost_to_finish(&finder.graph, second, steps);
        let estimate = node.cost + prefix.distance + first.max(second);
        if estimate < TOO_COSTLY {
            self.queue
                .push(TOO_COSTLY.min(estimate + delay), (node, number));
        }
    }

    fn outline(&self, finder: &ExampleFinder, node: &Node) -> Outline {
        let (mut prefix, mut moves) = (Vec::new(), Vec::new());
        let mut last = node.last;
        while let Some(index) = last {
            let (step, uncovered, before) = self.history[index as usize];
            if let Move::Reduce(_, production) = step {
                let rhs = &finder.graph.grammar.production(production).rhs;
                prefix.extend_from_slice(&rhs[..uncovered as usize]);
            }
            moves.push(step);
            last = before;
        }
        moves.reverse();
        Outline {
            bottoms: finder.prefixes.bottoms(node.prefix),
            prefix,
            moves,
        }
    }
}

fn both_accept(finder: &ExampleFinder, node: &Node) -> bool {
    let accepts = |stack| finder.graph.state(finder.stacks.get(stack).top).accepts;
    accepts(node.stacks[0])
        && accepts(node.stacks[1])
        && (finder.graph.lookaheads.get(node.next)).contains(TerminalId::END)
}
