//! What the parser does in each state, once precedence has had its say.

use crate::automaton::Automaton;
use crate::ids::{ProductionId, StateId, TerminalId};

/// An automaton whose conflicts are settled as far as the grammar's declarations settle them.
#[derive(Clone, Debug)]
pub struct ActionTable {
    /// Without the shifts and lookaheads that precedence or `%shift` removed, and without the
    /// states that this left unreachable. The conflicts that remain are still in it.
    pub automaton: Automaton,
    /// For each state, the terminals that `%nonassoc` makes an error there.
    pub forbidden: Vec<Vec<TerminalId>>,
    /// Sorted by state and terminal.
    pub conflicts: Vec<Conflict>,
}

/// A cell of the table with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// One of the actions is to shift, or to accept.
    pub shift: bool,
    /// In the order written.
    pub reductions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
}

impl ActionTable {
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
