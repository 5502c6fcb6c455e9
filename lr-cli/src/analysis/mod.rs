//! The analyses that only `lr` needs: LL(k) sets and tables, left recursion, item sets, and the LR
//! classes.

pub mod classes;
pub mod items;
pub mod left_corners;
pub mod ll_table;
pub mod llk;
pub mod lookahead;

use lr_core::analysis::{Sets, Usefulness};
use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

/// Some or all of a grammar's productions, with their sets.
pub struct Analysis<'g> {
    pub grammar: &'g Grammar,
    pub sets: Sets,
    by_lhs: Vec<Vec<ProductionId>>,
}

impl<'g> Analysis<'g> {
    /// Analyses every production, useless ones too.
    pub fn whole(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            sets: Sets::new(grammar),
            by_lhs: grammar.productions_by_lhs(),
        }
    }

    /// Analyses only the productions that some sentence uses.
    pub fn reduced(grammar: &'g Grammar) -> Self {
        let usefulness = Usefulness::new(grammar);
        let mut by_lhs = grammar.productions_by_lhs();
        for productions in &mut by_lhs {
            productions.retain(|&id| usefulness.production_is_useful(id));
        }
        Self {
            grammar,
            sets: Sets::of_useful(grammar, &usefulness),
            by_lhs,
        }
    }

    pub fn start(&self) -> NonterminalId {
        self.grammar.starts[0]
    }

    /// The nonterminals that have an analysed production.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        let all = self.grammar.nonterminal_ids();
        all.filter(|&id| !self.productions_of(id).is_empty())
    }

    pub fn productions_of(&self, lhs: NonterminalId) -> &[ProductionId] {
        &self.by_lhs[lhs.index()]
    }

    /// The analysed productions, grouped by their left sides.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        self.by_lhs.iter().flatten().copied()
    }

    pub fn lhs(&self, id: ProductionId) -> NonterminalId {
        self.grammar.production(id).lhs
    }

    pub fn rhs(&self, id: ProductionId) -> &'g [Symbol] {
        &self.grammar.production(id).rhs
    }
}

/// The nonterminals among `symbols`, each with its index.
pub fn nonterminals_in(symbols: &[Symbol]) -> impl Iterator<Item = (usize, NonterminalId)> {
    let indexed = symbols.iter().enumerate();
    indexed.filter_map(|(index, symbol)| match *symbol {
        Symbol::Nonterminal(id) => Some((index, id)),
        Symbol::Terminal(_) => None,
    })
}

/// A sort key for terminals: the grammar's order, but with `$` last, as in textbooks.
pub fn end_last(terminal: TerminalId) -> usize {
    terminal.index().wrapping_sub(1)
}

/// How many symbols `a` and `b` both begin with.
pub fn common_prefix(a: &[Symbol], b: &[Symbol]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}
