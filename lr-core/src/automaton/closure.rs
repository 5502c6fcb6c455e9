//! The whole item sets of states, which keep only their kernels.

use super::{Item, ItemProduction, State};
use crate::analysis::Usefulness;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId};
use crate::lean::Sort;

#[derive(Clone, Debug)]
pub struct Closures {
    by_lhs: Vec<Vec<ProductionId>>,
}

impl Closures {
    pub fn new(grammar: &Grammar) -> Self {
        let usefulness = Usefulness::new(grammar);
        let mut by_lhs = grammar.productions_by_lhs();
        for productions in &mut by_lhs {
            productions.retain(|&id| usefulness.production_is_useful(id));
        }
        Self { by_lhs }
    }

    /// The useful productions of a nonterminal.
    pub fn productions(&self, lhs: NonterminalId) -> &[ProductionId] {
        &self.by_lhs[lhs.index()]
    }

    /// The kernel, and then the items that closure adds, in the order of their productions.
    pub fn items(&self, state: &State) -> Vec<Item> {
        let mut items = state.kernel.clone();
        for &(symbol, _) in state.gotos() {
            if let Symbol::Nonterminal(lhs) = symbol {
                items.extend(self.productions(lhs).iter().map(|&id| Item {
                    production: ItemProduction::Written(id),
                    dot: 0,
                }));
            }
        }
        items[state.kernel.len()..].order();
        items
    }
}
