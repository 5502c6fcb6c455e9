//! How declarations settle one cell of the table. This is Bison's way, oddities included.

use std::cmp::Ordering;

use super::State;
use crate::bits::TerminalSet;
use crate::grammar::{Associativity, Grammar, Symbol};
use crate::ids::{ProductionId, TerminalId};

/// The actions of one state on one terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub shift: bool,
    /// In the order written.
    pub reductions: Vec<ProductionId>,
    /// `%nonassoc` made it an error, whatever reductions are left.
    pub forbidden: bool,
}

/// What levels say of a shift/reduce conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    Neither,
}

pub fn verdict(
    grammar: &Grammar,
    terminal: TerminalId,
    production: ProductionId,
) -> Option<Verdict> {
    let level = (grammar.terminal(terminal).level).filter(|_| terminal != TerminalId::END)?;
    match level.0.cmp(&grammar.production(production).level?.0) {
        Ordering::Less => Some(Verdict::Reduce),
        Ordering::Greater => Some(Verdict::Shift),
        Ordering::Equal => match grammar.levels[level.0 as usize].associativity {
            Associativity::Left => Some(Verdict::Reduce),
            Associativity::Right => Some(Verdict::Shift),
            Associativity::Nonassoc => Some(Verdict::Neither),
            Associativity::Undeclared => None,
        },
    }
}

impl Cell {
    /// Makes this the unsettled cell of `state` on `terminal`.
    pub(crate) fn fill(&mut self, state: &State, terminal: TerminalId, shift: bool) {
        (self.shift, self.forbidden) = (shift, false);
        self.reductions.clear();
        for reduction in &state.reductions {
            if reduction.lookaheads.contains(terminal) {
                self.reductions.push(reduction.production);
            }
        }
    }

    /// Each reduction in turn meets the shift, for as long as there is one; reductions never meet
    /// each other. `%shift` acts on what levels have left. `settled` hears of each production
    /// whose level had a say.
    pub fn settle(
        &mut self,
        grammar: &Grammar,
        terminal: TerminalId,
        mut settled: impl FnMut(ProductionId),
    ) {
        self.reductions.retain(|&production| {
            let Some(verdict) = verdict(grammar, terminal, production).filter(|_| self.shift)
            else {
                return true;
            };
            settled(production);
            self.shift = verdict == Verdict::Shift;
            self.forbidden = verdict == Verdict::Neither;
            verdict == Verdict::Reduce
        });
        if self.shift {
            (self.reductions).retain(|&id| !grammar.production(id).yields_to_shift);
        }
    }
}

impl State {
    /// The terminals with more than one action, if there are any, and those that the state shifts
    /// or accepts.
    pub(crate) fn contested(&self, terminals: usize) -> Option<(TerminalSet, TerminalSet)> {
        let lone = self.reductions.len() == 1 && self.transitions.is_empty() && !self.accepts;
        if lone || self.reductions.is_empty() {
            return None;
        }
        let mut shifts = TerminalSet::new(terminals);
        let mut contested = shifts.clone();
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
                contested.union_with(&taken.intersection(&reduction.lookaheads));
            }
            taken.union_with(&reduction.lookaheads);
        }
        (!contested.is_empty()).then_some((contested, shifts))
    }
}
