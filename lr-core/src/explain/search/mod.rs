//! Finding inputs that run into a conflict.
//!
//! The aim is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts"
//! (PLDI 2015): run two parsers outward from the conflict until they agree, which gives a
//! *unifying* example, one sentence with two parses. Their parsers step through items. These step
//! through the states of the finished table, so every example respects precedence, and the stack
//! below the conflict stays a set of paths until a reduction needs to know more.
//!
//! [`unifying`] finds an [`Outline`] of the moves, and [`expand`] turns its nonterminals into
//! tokens.

mod expand;
mod graph;
mod prefixes;
mod queue;
mod stacks;
mod unifying;

use super::example::{Derivation, Example};
use super::{ConflictPair, RivalAction};
use crate::actions::ActionTable;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};
use graph::Graph;
use prefixes::Prefixes;
use stacks::Stacks;
use unifying::{Goal, Outline, UnifyingSearch};

/// The steps that a search may still take.
#[derive(Debug)]
pub(super) struct StepBudget(pub usize);

impl StepBudget {
    #[inline(always)]
    fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    #[inline(always)]
    pub fn are_spent(&self) -> bool {
        self.0 == 0
    }

    /// Runs `job` on at most `limit` of these steps.
    pub fn lend<T>(&mut self, limit: usize, job: impl FnOnce(&mut StepBudget) -> T) -> T {
        let lent = limit.min(self.0);
        let mut share = StepBudget(lent);
        let result = job(&mut share);
        self.spend(lent - share.0);
        result
    }
}

/// Which of two parsers makes a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Parsers {
    One(usize),
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    /// Both parsers read the symbol.
    Shift(Symbol),
    Reduce(Parsers, ProductionId),
}

impl Move {
    fn is_made_by(self, side: usize) -> bool {
        !matches!(self, Self::Reduce(Parsers::One(other), _) if other != side)
    }
}

/// The parser that takes the conflict's rival action, and the one that takes its reduction.
const RIVAL: usize = 0;
const REDUCER: usize = 1;

/// Expanding and finishing one outline may take one part in this many of a search's steps, before
/// the next outline is tried.
const OUTLINES: usize = 3;

pub(super) enum Outcome {
    Found(Box<Example>),
    /// The search came to its end.
    Nothing,
    OutOfSteps,
}

/// Searches one table. What it learns of stacks and prefixes serves all later searches.
pub(super) struct ExampleFinder<'a> {
    graph: Graph<'a>,
    stacks: Stacks,
    prefixes: Prefixes,
}

/// The tokens before the conflict, as the moves that read them, and the stack that they leave.
struct PrefixParse {
    moves: Vec<Move>,
    stack: Vec<StateId>,
}

impl<'a> ExampleFinder<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a ActionTable) -> Self {
        Self {
            graph: Graph::new(grammar, table),
            stacks: Stacks::default(),
            prefixes: Prefixes::default(),
        }
    }

    /// A cost that grows with the length of the shortest input that leads to the state.
    pub fn distance(&self, state: StateId) -> u32 {
        self.graph.states[state.index()].distance
    }

    /// One sentence with a parse for each action.
    pub fn unifying_example(&mut self, pair: &ConflictPair, steps: &mut StepBudget) -> Outcome {
        self.search(pair, Goal::Agree, steps)
    }

    /// A sentence for each action, the same up to and including the conflict's token.
    pub fn common_prefix_example(
        &mut self,
        pair: &ConflictPair,
        steps: &mut StepBudget,
    ) -> Outcome {
        self.search(pair, Goal::PassToken, steps)
    }

    /// A sentence for each action that has one.
    pub fn separate_examples(
        &mut self,
        pair: &ConflictPair,
        steps: &mut StepBudget,
    ) -> Option<Example> {
        let share = steps.0 / 2;
        let derivations = [RivalAction::Reduce(pair.reduce), pair.rival]
            .map(|action| steps.lend(share, |steps| self.example_for(pair, action, steps)));
        derivations
            .iter()
            .any(Option::is_some)
            .then(|| Example::of(derivations))
    }

    /// A short input that leads to the conflict, without any parse.
    pub fn shortest_prefix(
        &mut self,
        pair: &ConflictPair,
        steps: &mut StepBudget,
    ) -> Option<Example> {
        let opening = self.open(pair, &Outline::at(pair.state), steps)?;
        Some(Example::bare(tokens(&opening.moves), pair.terminal))
    }

    fn search(&mut self, pair: &ConflictPair, goal: Goal, steps: &mut StepBudget) -> Outcome {
        let mut search = UnifyingSearch::at_conflict(self, pair, goal, steps);
        while let Some(outline) = search.next(self, steps) {
            let derivations = steps.lend(steps.0 / OUTLINES + 1, |steps| {
                let opening = self.open(pair, &outline, steps)?;
                if goal == Goal::Agree {
                    let moves = self.close(pair, &opening, outline.moves, steps)?;
                    return Some([REDUCER, RIVAL].map(|side| self.read(&opening, &moves, side)));
                }
                let reduced = self.read_alone(pair, &opening, &outline, REDUCER, steps)?;
                Some([
                    reduced,
                    self.read_alone(pair, &opening, &outline, RIVAL, steps)?,
                ])
            });
            if let Some(derivations) = derivations {
                return Outcome::Found(Box::new(Example::of(derivations.map(Some))));
            }
        }
        if steps.are_spent() {
            Outcome::OutOfSteps
        } else {
            Outcome::Nothing
        }
    }

    /// A sentence in which `action` is the right one.
    fn example_for(
        &mut self,
        pair: &ConflictPair,
        action: RivalAction,
        steps: &mut StepBudget,
    ) -> Option<Derivation> {
        let RivalAction::Reduce(reduce) = action else {
            let mut outline = Outline::at(pair.state);
            if action != RivalAction::Accept {
                (outline.moves).push(Move::Shift(Symbol::Terminal(pair.terminal)));
            }
            let opening = self.open(pair, &outline, steps)?;
            return self.read_alone(pair, &opening, &outline, RIVAL, steps);
        };
        let same = ConflictPair::new(pair.state, pair.terminal, reduce, action);
        let mut search = UnifyingSearch::at_conflict(self, &same, Goal::PassToken, steps);
        loop {
            let outline = search.next(self, steps)?;
            let derivation = steps.lend(steps.0 / OUTLINES + 1, |steps| {
                let opening = self.open(pair, &outline, steps)?;
                self.read_alone(pair, &opening, &outline, REDUCER, steps)
            });
            if derivation.is_some() {
                return derivation;
            }
        }
    }

    fn open(
        &self,
        pair: &ConflictPair,
        outline: &Outline,
        steps: &mut StepBudget,
    ) -> Option<PrefixParse> {
        let (start, moves) = expand::opening(&self.graph, outline, pair.terminal, steps)?;
        let mut stack = vec![start];
        self.graph.run(&mut stack, &moves, RIVAL);
        Some(PrefixParse { moves, stack })
    }

    /// Continues from `moves`, after which the parsers agree, to the end of a sentence, and expands
    /// every nonterminal into tokens.
    fn close(
        &mut self,
        pair: &ConflictPair,
        opening: &PrefixParse,
        mut moves: Vec<Move>,
        steps: &mut StepBudget,
    ) -> Option<Vec<Move>> {
        let mut stack = opening.stack.clone();
        self.graph.run(&mut stack, &moves, RIVAL);
        let outlined = moves.len();
        let mut search = UnifyingSearch::on_stack(self, &stack, pair.terminal, steps);
        loop {
            moves.truncate(outlined);
            moves.extend(search.next(self, steps)?.moves);
            let expanded = steps.lend(steps.0 / OUTLINES + 1, |steps| {
                expand::closing(&self.graph, &opening.stack, &moves, steps)
            });
            if expanded.is_some() {
                return expanded;
            }
        }
    }

    /// Follows one of the outline's parsers to the end of a sentence of its own.
    fn read_alone(
        &mut self,
        pair: &ConflictPair,
        opening: &PrefixParse,
        outline: &Outline,
        side: usize,
        steps: &mut StepBudget,
    ) -> Option<Derivation> {
        let own = outline.moves.iter().filter(|step| step.is_made_by(side));
        let own = own.map(|&step| match step {
            Move::Reduce(_, production) => Move::Reduce(Parsers::Both, production),
            shift => shift,
        });
        let moves = self.close(pair, opening, own.collect(), steps)?;
        Some(self.read(opening, &moves, side))
    }

    fn read(&self, opening: &PrefixParse, closing: &[Move], side: usize) -> Derivation {
        let mut derivation = Derivation::default();
        let play = |derivation: &mut Derivation, moves: &[Move]| {
            for &step in moves.iter().filter(|step| step.is_made_by(side)) {
                match step {
                    Move::Shift(symbol) => derivation.shift(symbol),
                    Move::Reduce(_, production) => {
                        derivation.reduce(self.graph.grammar, production)
                    }
                }
            }
        };
        play(&mut derivation, &opening.moves);
        derivation.mark_decision();
        play(&mut derivation, closing);
        derivation
    }
}

fn tokens(moves: &[Move]) -> Vec<TerminalId> {
    let token = |step: &Move| match *step {
        Move::Shift(Symbol::Terminal(terminal)) => Some(terminal),
        _ => None,
    };
    moves.iter().filter_map(token).collect()
}
