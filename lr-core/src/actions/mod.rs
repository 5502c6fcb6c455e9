//! The action table: what the parser does in each state, after precedence has been applied.

mod resolve;

pub use resolve::resolve;

use crate::automaton::Automaton;
use crate::bits::TerminalSet;
use crate::grammar::Symbol;
use crate::ids::{ProductionId, StateId, TerminalId};

/// An automaton whose conflicts are settled as far as the grammar's declarations settle them.
#[derive(Clone, Debug)]
pub struct ActionTable {
    /// The automaton without the shifts and lookaheads that precedence or `%shift` removed, and
    /// without the states that this left unreachable. Unresolved conflicts are still in it.
    pub automaton: Automaton,
    /// For each state, the terminals that `%nonassoc` makes an error there.
    pub forbidden: Vec<Vec<TerminalId>>,
    /// The unresolved conflicts, sorted by state and terminal.
    pub conflicts: Vec<Conflict>,
    /// Each terminal and production whose levels settled a conflict between them, once, sorted.
    pub settled: Vec<(TerminalId, ProductionId)>,
}

/// A cell of the table with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// One of the actions is to shift, or to accept.
    pub shift: bool,
    /// The productions that can be reduced, in the order written.
    pub reductions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
}

impl ActionTable {
    /// The action that yacc takes: a shift before any reduction, and else the earliest production.
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        self.actions(state, terminal).next()
    }

    /// Every action of a cell, with yacc's choice first.
    pub fn actions(&self, id: StateId, terminal: TerminalId) -> impl Iterator<Item = Action> {
        let state = self.automaton.state(id);
        // A rule may mention the end of input too, but a parser that can accept does.
        let shift = if terminal == TerminalId::END && state.accepts {
            Some(Action::Accept)
        } else {
            (state.successor(Symbol::Terminal(terminal))).map(Action::Shift)
        };
        let allowed = !self.forbidden[id.index()].contains(&terminal);
        let reductions = (state.reductions.iter())
            .filter(move |reduction| allowed && reduction.lookaheads.contains(terminal))
            .map(|reduction| Action::Reduce(reduction.production));
        shift.into_iter().chain(reductions)
    }

    /// For each reduction of the state, the terminals on which it is yacc's choice.
    pub fn winning_lookaheads(&self, state: StateId) -> Vec<TerminalSet> {
        let reductions = &self.automaton.state(state).reductions;
        let winning = reductions.iter().map(|reduction| {
            let mut set = reduction.lookaheads.clone();
            self.forbidden[state.index()]
                .iter()
                .for_each(|&terminal| set.remove(terminal));
            for conflict in self.conflicts_in(state) {
                if conflict.shift || conflict.reductions[0] != reduction.production {
                    set.remove(conflict.terminal);
                }
            }
            set
        });
        winning.collect()
    }

    pub fn conflicts_in(&self, state: StateId) -> &[Conflict] {
        let start = self.conflicts.partition_point(|each| each.state < state);
        let count = self.conflicts[start..].partition_point(|each| each.state == state);
        &self.conflicts[start..start + count]
    }

    /// Counted as Bison counts.
    pub fn shift_reduce_count(&self) -> usize {
        self.conflicts
            .iter()
            .filter(|conflict| conflict.shift)
            .count()
    }

    /// Counted as Bison counts.
    pub fn reduce_reduce_count(&self) -> usize {
        self.conflicts
            .iter()
            .map(|conflict| conflict.reductions.len() - 1)
            .sum()
    }
}
