//! How precedence resolves one cell of the table. The rules are Bison's, corner cases included.

use std::cmp::Ordering;

use super::State;
use crate::bits::TerminalSet;
use crate::grammar::{Associativity, Grammar, Symbol};
use crate::ids::{ProductionId, TerminalId};

/// The actions of one state on one terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub shift: bool,
    /// The productions that can be reduced, in the order written.
    pub reductions: Vec<ProductionId>,
    /// `%nonassoc` made the cell an error, whatever reductions are left.
    pub forbidden: bool,
}

/// How precedence resolves a shift/reduce conflict. `Neither` is the error of `%nonassoc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Shift,
    Reduce,
    Neither,
}

pub fn resolution(
    grammar: &Grammar,
    terminal: TerminalId,
    production: ProductionId,
) -> Option<Resolution> {
    let level = grammar.terminal(terminal).level?;
    match level.0.cmp(&grammar.production(production).level?.0) {
        Ordering::Less => Some(Resolution::Reduce),
        Ordering::Greater => Some(Resolution::Shift),
        Ordering::Equal => match grammar.levels[level.0 as usize].associativity {
            Associativity::Left => Some(Resolution::Reduce),
            Associativity::Right => Some(Resolution::Shift),
            Associativity::Nonassoc => Some(Resolution::Neither),
            Associativity::Undeclared => None,
        },
    }
}

impl Cell {
    /// Loads the actions of `state` on `terminal`, as they are before precedence.
    pub(crate) fn fill(&mut self, state: &State, terminal: TerminalId, shift: bool) {
        (self.shift, self.forbidden) = (shift, false);
        self.reductions.clear();
        for reduction in &state.reductions {
            if reduction.lookaheads.contains(terminal) {
                self.reductions.push(reduction.production);
            }
        }
    }

    /// Compares each reduction in turn with the shift, until one removes the shift. Reductions are
    /// never compared with each other. `%shift` then removes reductions that precedence left.
    /// `settled` is called for each production whose level decided something.
    pub fn settle(
        &mut self,
        grammar: &Grammar,
        terminal: TerminalId,
        mut settled: impl FnMut(ProductionId),
    ) {
        self.reductions.retain(|&production| {
            let Some(resolution) = resolution(grammar, terminal, production).filter(|_| self.shift)
            else {
                return true;
            };
            settled(production);
            self.shift = resolution == Resolution::Shift;
            self.forbidden = resolution == Resolution::Neither;
            resolution == Resolution::Reduce
        });
        if self.shift {
            (self.reductions).retain(|&id| !grammar.production(id).yields_to_shift);
        }
    }
}

impl State {
    /// The terminals with more than one action, if there are any, and those that the state shifts
    /// or accepts.
    pub fn inadequate_terminals(&self, terminals: usize) -> Option<(TerminalSet, TerminalSet)> {
        let lone = self.reductions.len() == 1 && self.transitions.is_empty() && !self.accepts;
        if lone || self.reductions.is_empty() {
            return None;
        }
        let mut shifts = TerminalSet::new(terminals);
        let mut inadequate = shifts.clone();
        if self.accepts {
            shifts.insert(TerminalId::END);
        }
        for &(symbol, _) in &self.transitions {
            if let Symbol::Terminal(terminal) = symbol {
                shifts.insert(terminal);
            }
        }
        let mut taken = shifts.clone();
        for reduction in &self.reductions {
            if taken.intersects(&reduction.lookaheads) {
                inadequate.union_with(&taken.intersection(&reduction.lookaheads));
            }
            taken.union_with(&reduction.lookaheads);
        }
        (!inadequate.is_empty()).then_some((inadequate, shifts))
    }
}
