//! Turns the nonterminals of an outline into tokens.
//!
//! The shortest text of a nonterminal will not always do, because precedence may forbid one of its
//! reductions before the token that follows. So this is a search too: it runs the parsers
//! backwards, from right to left, where that token is always known.

use super::graph::{self, Graph, TOKEN, TOO_COSTLY};
use super::queue::Queue;
use super::unifying::Outline;
use super::{Move, Parsers, StepBudget};
use crate::grammar::Symbol;
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::lists::Interner;

/// A start state, and the moves from it through the outline's prefix, before the token `next`.
pub(super) fn opening(
    graph: &Graph,
    outline: &Outline,
    next: TerminalId,
    steps: &mut StepBudget,
) -> Option<(StateId, Vec<Move>)> {
    let mut expander = Expander::new(graph);
    for &bottom in outline.bottoms.iter().rev() {
        steps.spend(1 + outline.prefix.len());
        let reach = expander.push(None, Task::Reach(bottom));
        if let Some((tasks, _)) = expander.push_symbols(reach, &outline.prefix, [bottom; 2]) {
            expander.add(Node::first(tasks, next));
        }
    }
    expander.run(steps)
}

/// Expands `moves`, which take two parsers from `stack` to the end of input, down to tokens.
pub(super) fn closing(
    graph: &Graph,
    stack: &[StateId],
    moves: &[Move],
    steps: &mut StepBudget,
) -> Option<Vec<Move>> {
    let mut expander = Expander::new(graph);
    let mut tasks = expander.push(None, Task::Reach(stack[0]));
    let mut stacks = [stack.to_vec(), stack.to_vec()];
    steps.spend(moves.len());
    for &step in moves {
        let tops = [0, 1].map(|side| stacks[side][stacks[side].len() - 1]);
        let task = match step {
            Move::Shift(symbol) => Task::Expand(symbol, tops),
            Move::Reduce(who, production) => Task::Check(who, production, tops),
        };
        tasks = expander.push(Some(tasks), task);
        for (side, stack) in stacks.iter_mut().enumerate() {
            graph.run(stack, &[step], side);
        }
    }
    expander.add(Node::first(tasks, TerminalId::END));
    Some(expander.run(steps)?.1)
}

/// The states in a task are those of the two parsers before it.
#[derive(Clone, Copy)]
enum Task {
    Expand(Symbol, [StateId; 2]),
    /// Check that the table has this reduction.
    Check(Parsers, ProductionId, [StateId; 2]),
    /// Find a way here from a start.
    Reach(StateId),
}

/// A list of tasks, the rightmost first.
#[derive(Clone, Copy)]
struct TaskList {
    task: Task,
    rest: Option<usize>,
    /// A lower bound on the cost of all the tasks.
    cost: u32,
}

#[derive(Clone, Copy)]
struct Node {
    tasks: usize,
    /// The leftmost token so far.
    next: TerminalId,
    /// Which of the task's choices to try. Each is queued only when the one before it is taken.
    choice: usize,
    cost: u32,
    /// The leftmost move so far, in the history.
    last: Option<usize>,
}

impl Node {
    fn first(tasks: usize, next: TerminalId) -> Self {
        Self {
            tasks,
            next,
            choice: 0,
            cost: 0,
            last: None,
        }
    }
}

struct Expander<'a> {
    graph: &'a Graph<'a>,
    numbers: Interner,
    task_lists: Vec<TaskList>,
    seen: Interner,
    queue: Queue<Node>,
    history: Vec<(Move, Option<usize>)>,
}

impl<'a> Expander<'a> {
    fn new(graph: &'a Graph<'a>) -> Self {
        Self {
            graph,
            numbers: Interner::default(),
            task_lists: Vec::new(),
            seen: Interner::default(),
            queue: Queue::new(),
            history: Vec::new(),
        }
    }

    fn run(&mut self, steps: &mut StepBudget) -> Option<(StateId, Vec<Move>)> {
        while !steps.are_spent() {
            steps.spend(2);
            let (_, node) = self.queue.pop()?;
            let known = self.seen.count();
            let key = [node.tasks, node.next.index(), node.choice];
            if self.seen.intern(&key.map(|number| number as u32)) < known {
                continue;
            }
            let TaskList { task, rest, .. } = self.task_lists[node.tasks];
            match (task, rest) {
                (Task::Reach(state), _) => {
                    let Some(symbol) = self.graph.states[state.index()].accessing_symbol else {
                        return Some((state, self.moves(node)));
                    };
                    self.step_back(node, state, symbol, steps);
                }
                (_, None) => unreachable!("every agenda ends by reaching a state"),
                (Task::Check(who, production, tops), Some(tasks)) => {
                    let step = Move::Reduce(who, production);
                    let allowed = |side| {
                        !step.is_made_by(side)
                            || self.graph.reduces(tops[side], production, node.next)
                    };
                    if allowed(0) && allowed(1) {
                        self.add_after(step, Node { tasks, ..node });
                    }
                }
                // Nothing follows the end of input, and a parser that can accept does not shift it.
                (Task::Expand(Symbol::Terminal(TerminalId::END), tops), _)
                    if node.next != TerminalId::END
                        || tops.iter().any(|&top| self.graph.state(top).accepts) => {}
                (Task::Expand(symbol @ Symbol::Terminal(next), _), Some(tasks)) => {
                    let cost = node.cost + TOKEN;
                    self.add_after(
                        Move::Shift(symbol),
                        Node {
                            tasks,
                            next,
                            cost,
                            ..node
                        },
                    );
                }
                (Task::Expand(Symbol::Nonterminal(lhs), tops), Some(rest)) => {
                    let choices = &self.graph.expansions[lhs.index()];
                    if let Some(&(cost, _)) = choices.get(node.choice + 1) {
                        let choice = node.choice + 1;
                        self.queue(cost + self.task_lists[rest].cost, Node { choice, ..node });
                    }
                    self.expand(node, choices[node.choice].1, rest, tops);
                }
            }
        }
        None
    }

    fn step_back(&mut self, node: Node, state: StateId, symbol: Symbol, steps: &mut StepBudget) {
        let before = self.graph.predecessors.get(state.index());
        steps.spend(before.len());
        for &before in before.iter().rev() {
            let before = StateId::new(before as usize);
            let reach = self.push(None, Task::Reach(before));
            let tasks = self.push(Some(reach), Task::Expand(symbol, [before; 2]));
            self.add(Node { tasks, ..node });
        }
    }

    fn expand(
        &mut self,
        mut node: Node,
        production: ProductionId,
        rest: usize,
        tops: [StateId; 2],
    ) {
        let rhs = &self.graph.grammar.production(production).rhs;
        let Some((tasks, ends)) = self.push_symbols(rest, rhs, tops) else {
            return;
        };
        if (ends.iter()).all(|&end| self.graph.reduces(end, production, node.next)) {
            node.cost += if rhs.is_empty() { graph::EMPTY } else { 0 };
            (node.tasks, node.choice) = (tasks, 0);
            self.add_after(Move::Reduce(Parsers::Both, production), node);
        }
    }

    /// The longer agenda, and the states after the symbols, if both parsers can shift them.
    fn push_symbols(
        &mut self,
        mut tasks: usize,
        symbols: &[Symbol],
        mut tops: [StateId; 2],
    ) -> Option<(usize, [StateId; 2])> {
        for &symbol in symbols {
            tasks = self.push(Some(tasks), Task::Expand(symbol, tops));
            let after = |side: usize| self.graph.successor(tops[side], symbol);
            tops = [after(0)?, after(1)?];
        }
        Some((tasks, tops))
    }

    fn push(&mut self, rest: Option<usize>, task: Task) -> usize {
        let (what, [first, second], cost) = match task {
            Task::Expand(symbol, tops) => (graph::code(symbol), tops, self.graph.cost(symbol)),
            // A search expands one outline, so the rest of the list tells its checks apart.
            Task::Check(_, _, tops) => (u32::MAX, tops, 0),
            Task::Reach(state) => (0, [state; 2], self.graph.states[state.index()].distance),
        };
        let below = rest.map_or(u32::MAX, |rest| rest as u32);
        let key = [below, what, first.index() as u32, second.index() as u32];
        let number = self.numbers.intern(&key);
        if number == self.task_lists.len() {
            let cost = TOO_COSTLY.min(cost + rest.map_or(0, |rest| self.task_lists[rest].cost));
            self.task_lists.push(TaskList { task, rest, cost });
        }
        number
    }

    fn add_after(&mut self, step: Move, mut node: Node) {
        self.history.push((step, node.last));
        node.last = Some(self.history.len() - 1);
        self.add(node);
    }

    fn add(&mut self, node: Node) {
        self.queue(self.task_lists[node.tasks].cost, node);
    }

    fn queue(&mut self, still_to_pay: u32, node: Node) {
        if node.cost + still_to_pay < TOO_COSTLY {
            self.queue.push(node.cost + still_to_pay, node);
        }
    }

    fn moves(&self, node: Node) -> Vec<Move> {
        let entry = |index: Option<usize>| index.map(|index| self.history[index]);
        let entries = std::iter::successors(entry(node.last), |&(_, after)| entry(after));
        entries.map(|(step, _)| step).collect()
    }
}
