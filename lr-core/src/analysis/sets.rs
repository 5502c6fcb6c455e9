//! Nullable, FIRST and FOLLOW.

use super::{Usefulness, digraph};
use crate::bits::{BitMatrix, TerminalSet, unite};
use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{NonterminalId, TerminalId};
use crate::lists::Lists;

#[derive(Clone, Debug)]
pub struct Sets {
    terminals: usize,
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
}

impl Sets {
    /// Over all productions, as a textbook computes them.
    pub fn new(grammar: &Grammar) -> Self {
        Self::of(grammar, &grammar.productions.iter().collect::<Vec<_>>())
    }

    /// Over the useful productions, which are those that an automaton has.
    pub fn of_useful(grammar: &Grammar, usefulness: &Usefulness) -> Self {
        let useful = (grammar.production_ids())
            .filter(|&id| usefulness.production_is_useful(id))
            .map(|id| grammar.production(id));
        Self::of(grammar, &useful.collect::<Vec<_>>())
    }

    fn of(grammar: &Grammar, productions: &[&Production]) -> Self {
        let nullable = super::nullable(grammar);
        let first = first_sets(grammar, productions, &nullable);
        let follow = follow_sets(grammar, productions, &nullable, &first);
        let rows = |matrix: &BitMatrix| {
            let row = |index| TerminalSet::from_words(matrix.row(index));
            (0..grammar.nonterminals.len()).map(row).collect()
        };
        Self {
            terminals: grammar.terminals.len(),
            nullable,
            first: rows(&first),
            follow: rows(&follow),
        }
    }

    pub fn is_nullable(&self, id: NonterminalId) -> bool {
        self.nullable[id.index()]
    }

    pub fn first(&self, id: NonterminalId) -> &TerminalSet {
        &self.first[id.index()]
    }

    pub fn follow(&self, id: NonterminalId) -> &TerminalSet {
        &self.follow[id.index()]
    }

    /// Whether all of `symbols` can be empty.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        (symbols.iter())
            .all(|&symbol| matches!(symbol, Symbol::Nonterminal(id) if self.is_nullable(id)))
    }

    /// The terminals that can begin `symbols`.
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::new(self.terminals);
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(id) => first.insert(id),
                Symbol::Nonterminal(id) => _ = first.union_with(self.first(id)),
            }
            if !self.all_nullable(&[symbol]) {
                break;
            }
        }
        first
    }
}

fn first_sets(grammar: &Grammar, productions: &[&Production], nullable: &[bool]) -> BitMatrix {
    let mut first = BitMatrix::new(nullable.len(), grammar.terminals.len());
    let mut begins_with = Vec::new();
    for production in productions {
        let lhs = production.lhs.index();
        for symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(id) => first.insert(lhs, id.index()),
                Symbol::Nonterminal(id) => {
                    begins_with.push((lhs as u32, id.index() as u32));
                    if nullable[id.index()] {
                        continue;
                    }
                }
            }
            break;
        }
    }
    digraph(&Lists::grouped(nullable.len(), &begins_with), &mut first);
    first
}

fn follow_sets(
    grammar: &Grammar,
    productions: &[&Production],
    nullable: &[bool],
    first: &BitMatrix,
) -> BitMatrix {
    let mut follow = BitMatrix::new(nullable.len(), grammar.terminals.len());
    for start in &grammar.starts {
        follow.insert(start.index(), TerminalId::END.index());
    }
    let mut ends = Vec::new();
    // FIRST of the symbols after the one in hand.
    let mut after = BitMatrix::new(1, grammar.terminals.len());
    for production in productions {
        after.clear_row(0);
        let mut at_end = true;
        for symbol in production.rhs.iter().rev() {
            match symbol {
                Symbol::Terminal(id) => {
                    after.clear_row(0);
                    after.insert(0, id.index());
                    at_end = false;
                }
                Symbol::Nonterminal(id) => {
                    unite(follow.row_mut(id.index()), after.row(0));
                    if at_end {
                        ends.push((id.index() as u32, production.lhs.index() as u32));
                    }
                    if !nullable[id.index()] {
                        after.clear_row(0);
                        at_end = false;
                    }
                    unite(after.row_mut(0), first.row(id.index()));
                }
            }
        }
    }
    digraph(&Lists::grouped(nullable.len(), &ends), &mut follow);
    follow
}
