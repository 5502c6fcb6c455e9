//! Finding inputs that run into a conflict.
//!
//! The aim is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts"
//! (PLDI 2015): run two parsers outward from the conflict until they agree. Theirs step through
//! items. These step through the states of the finished table, so every example respects
//! precedence, and the stack below the conflict stays a set of paths until a reduction needs to
//! know more.
//!
//! [`twins`] finds the moves in outline, and [`spell`] turns their nonterminals into tokens.

mod graph;
mod prefixes;
mod queue;
mod spell;
mod stacks;
mod twins;

use super::example::{Example, Reading};
use super::{Clash, Rival};
use crate::actions::ActionTable;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};
use graph::Graph;
use prefixes::Prefixes;
use stacks::Stacks;
use twins::{Goal, Trail, Twins};

/// What is left of a budget.
#[derive(Debug)]
pub(super) struct Steps(pub usize);

impl Steps {
    #[inline(always)]
    fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    #[inline(always)]
    pub fn are_spent(&self) -> bool {
        self.0 == 0
    }

    /// Runs `job` on at most `limit` of these steps.
    pub fn lend<T>(&mut self, limit: usize, job: impl FnOnce(&mut Steps) -> T) -> T {
        let lent = limit.min(self.0);
        let mut share = Steps(lent);
        let result = job(&mut share);
        self.spend(lent - share.0);
        result
    }
}

/// Which of two parsers makes a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Who {
    One(usize),
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    /// Both parsers read the symbol.
    Shift(Symbol),
    Reduce(Who, ProductionId),
}

impl Move {
    fn is_made_by(self, side: usize) -> bool {
        !matches!(self, Self::Reduce(Who::One(other), _) if other != side)
    }
}

/// The parser that takes the conflict's rival action, and the one that takes its reduction.
const RIVAL: usize = 0;
const REDUCER: usize = 1;

/// One outline may take this part of a search's steps to spell and finish, before the next is tried.
const OUTLINES: usize = 3;

pub(super) enum Outcome {
    Found(Box<Example>),
    /// The search came to its end.
    Nothing,
    OutOfSteps,
}

/// Searches one table. What it learns of stacks and prefixes serves all later searches.
pub(super) struct Finder<'a> {
    graph: Graph<'a>,
    stacks: Stacks,
    prefixes: Prefixes,
}

/// The tokens before the conflict, as the moves that read them, and the stack that they leave.
struct Opening {
    moves: Vec<Move>,
    stack: Vec<StateId>,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a ActionTable) -> Self {
        Self {
            graph: Graph::new(grammar, table),
            stacks: Stacks::default(),
            prefixes: Prefixes::default(),
        }
    }

    /// Grows with the length of the shortest input that leads to the state.
    pub fn distance(&self, state: StateId) -> u32 {
        self.graph.states[state.index()].distance
    }

    /// One sentence with a parse for each action.
    pub fn ambiguity(&mut self, clash: &Clash, steps: &mut Steps) -> Outcome {
        self.search(clash, Goal::Agree, steps)
    }

    /// A sentence for each action, the same up to and including the conflict's token.
    pub fn fork(&mut self, clash: &Clash, steps: &mut Steps) -> Outcome {
        self.search(clash, Goal::PassToken, steps)
    }

    /// A sentence for each action that has one.
    pub fn apart(&mut self, clash: &Clash, steps: &mut Steps) -> Option<Example> {
        let share = steps.0 / 2;
        let readings = [Rival::Reduce(clash.reduce), clash.rival]
            .map(|action| steps.lend(share, |steps| self.alone(clash, action, steps)));
        readings
            .iter()
            .any(Option::is_some)
            .then(|| Example::of(readings))
    }

    /// Just an input that leads to the conflict.
    pub fn approach(&mut self, clash: &Clash, steps: &mut Steps) -> Option<Example> {
        let opening = self.open(clash, &Trail::at(clash.state), steps)?;
        Some(Example::bare(tokens(&opening.moves), clash.terminal))
    }

    fn search(&mut self, clash: &Clash, goal: Goal, steps: &mut Steps) -> Outcome {
        let mut twins = Twins::at_conflict(self, clash, goal, steps);
        while let Some(trail) = twins.next(self, steps) {
            let readings = steps.lend(steps.0 / OUTLINES + 1, |steps| {
                let opening = self.open(clash, &trail, steps)?;
                if goal == Goal::Agree {
                    let moves = self.close(clash, &opening, trail.moves, steps)?;
                    return Some([REDUCER, RIVAL].map(|side| self.read(&opening, &moves, side)));
                }
                let reduced = self.read_alone(clash, &opening, &trail, REDUCER, steps)?;
                Some([
                    reduced,
                    self.read_alone(clash, &opening, &trail, RIVAL, steps)?,
                ])
            });
            if let Some(readings) = readings {
                return Outcome::Found(Box::new(Example::of(readings.map(Some))));
            }
        }
        if steps.are_spent() {
            Outcome::OutOfSteps
        } else {
            Outcome::Nothing
        }
    }

    /// A sentence in which `action` is the right one.
    fn alone(&mut self, clash: &Clash, action: Rival, steps: &mut Steps) -> Option<Reading> {
        let Rival::Reduce(reduce) = action else {
            let mut trail = Trail::at(clash.state);
            if action != Rival::Accept {
                (trail.moves).push(Move::Shift(Symbol::Terminal(clash.terminal)));
            }
            let opening = self.open(clash, &trail, steps)?;
            return self.read_alone(clash, &opening, &trail, RIVAL, steps);
        };
        let same = Clash::new(clash.state, clash.terminal, reduce, action);
        let mut twins = Twins::at_conflict(self, &same, Goal::PassToken, steps);
        loop {
            let trail = twins.next(self, steps)?;
            let reading = steps.lend(steps.0 / OUTLINES + 1, |steps| {
                let opening = self.open(clash, &trail, steps)?;
                self.read_alone(clash, &opening, &trail, REDUCER, steps)
            });
            if reading.is_some() {
                return reading;
            }
        }
    }

    fn open(&self, clash: &Clash, trail: &Trail, steps: &mut Steps) -> Option<Opening> {
        let (start, moves) = spell::opening(&self.graph, trail, clash.terminal, steps)?;
        let mut stack = vec![start];
        self.graph.run(&mut stack, &moves, RIVAL);
        Some(Opening { moves, stack })
    }

    /// Goes on from `moves`, after which the parsers agree, to the end of a sentence, and spells
    /// it all out.
    fn close(
        &mut self,
        clash: &Clash,
        opening: &Opening,
        mut moves: Vec<Move>,
        steps: &mut Steps,
    ) -> Option<Vec<Move>> {
        let mut stack = opening.stack.clone();
        self.graph.run(&mut stack, &moves, RIVAL);
        let outlined = moves.len();
        let mut twins = Twins::on_stack(self, &stack, clash.terminal, steps);
        loop {
            moves.truncate(outlined);
            moves.extend(twins.next(self, steps)?.moves);
            let spelt = steps.lend(steps.0 / OUTLINES + 1, |steps| {
                spell::closing(&self.graph, &opening.stack, &moves, steps)
            });
            if spelt.is_some() {
                return spelt;
            }
        }
    }

    /// Follows one of the trail's parsers to the end of a sentence of its own.
    fn read_alone(
        &mut self,
        clash: &Clash,
        opening: &Opening,
        trail: &Trail,
        side: usize,
        steps: &mut Steps,
    ) -> Option<Reading> {
        let own = trail.moves.iter().filter(|step| step.is_made_by(side));
        let own = own.map(|&step| match step {
            Move::Reduce(_, production) => Move::Reduce(Who::Both, production),
            shift => shift,
        });
        let moves = self.close(clash, opening, own.collect(), steps)?;
        Some(self.read(opening, &moves, side))
    }

    fn read(&self, opening: &Opening, closing: &[Move], side: usize) -> Reading {
        let mut reading = Reading::default();
        let play = |reading: &mut Reading, moves: &[Move]| {
            for &step in moves.iter().filter(|step| step.is_made_by(side)) {
                match step {
                    Move::Shift(symbol) => reading.shift(symbol),
                    Move::Reduce(_, production) => reading.reduce(self.graph.grammar, production),
                }
            }
        };
        play(&mut reading, &opening.moves);
        reading.mark_decision();
        play(&mut reading, closing);
        reading
    }
}

fn tokens(moves: &[Move]) -> Vec<TerminalId> {
    let token = |step: &Move| match *step {
        Move::Shift(Symbol::Terminal(terminal)) => Some(terminal),
        _ => None,
    };
    moves.iter().filter_map(token).collect()
}
