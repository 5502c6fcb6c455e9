//! The plain BNF that `expand` makes, from which `values` finishes the semantics.

use super::semantics::Recipe;
use crate::grammar::{Nonterminal, Production, Wording};
use crate::ids::{ActionId, NonterminalId, TerminalId, TypeId};

#[derive(Default)]
pub(super) struct WrittenOut {
    pub(super) nonterminals: Vec<Nonterminal>,
    /// The type of each nonterminal.
    pub(super) types: Vec<TypeId>,
    pub(super) productions: Vec<Production>,
    pub(super) recipes: Vec<Recipe>,
    pub(super) starts: Vec<NonterminalId>,
    pub(super) read_texts: Vec<bool>,
    /// The action of each `%recover`, by its rule.
    pub(super) recovers: Vec<(NonterminalId, ActionId)>,
    pub(super) wording: Wording,
}

impl WrittenOut {
    pub(super) fn text_is_read(&self, terminal: TerminalId) -> bool {
        self.read_texts[terminal.index()]
    }
}
