//! Which symbols a binding names, for `Node::field`.
//!
//! A binding names every symbol that its term is written out to, but for separators: those of a
//! list, and literals that stand beside something else in a group or an `#[inline]` rule. So in
//! `rest:("," expr)*` only each `expr` is a `rest`.

use super::Expander;
use super::sequence::TermUse;
use crate::ast::Element;
use crate::grammar::SymbolLabel;
use crate::ids::TermId;
use crate::lower::action_macros;
use crate::lower::expansion::Expansion;
use crate::lower::terms::ResolvedTerm;

/// The name of the variable that an element binds, if it binds just one.
pub(super) fn field_of(element: &Element) -> Option<String> {
    let mut variables = Vec::new();
    action_macros::variables(element.binding.as_ref()?.tokens.clone(), &mut variables);
    let [only] = &variables[..] else { return None };
    Some(only.to_string().trim_start_matches("r#").to_owned())
}

/// Labels the symbols of `expansion` as `term_use` asks.
pub(super) fn label(expansion: &mut Expansion, term_use: &TermUse) {
    if term_use.field.is_none() && !term_use.is_separator {
        return;
    }
    let mut is_separator = vec![false; expansion.symbols.len()];
    for label in &expansion.labels {
        is_separator[label.position] |= label.field.is_none();
    }
    for position in (0..is_separator.len()).filter(|&position| !is_separator[position]) {
        let named = term_use.field.clone().map(Some);
        let fields = named
            .into_iter()
            .chain(term_use.is_separator.then_some(None));
        let labels = fields.map(|field| SymbolLabel { position, field });
        expansion.labels.extend(labels);
    }
}

impl Expander<'_, '_> {
    /// Marks the literals of a sequence as separators, unless it has nothing else.
    pub(super) fn mark_separators(&self, uses: &mut [TermUse]) {
        if uses.len() > 1 && !uses.iter().all(|it| self.is_only_literals(it.term)) {
            for term_use in uses {
                term_use.is_separator = self.is_only_literals(term_use.term);
            }
        }
    }

    fn is_only_literals(&self, term: TermId) -> bool {
        match *self.terms.get(term) {
            ResolvedTerm::Token { id, .. } => {
                self.tokens.terminals[id.index()].literal.is_some() || !self.values.counts(term)
            }
            ResolvedTerm::Group(ref sequences) => {
                let mut members = sequences.iter().flatten();
                members.all(|&member| self.is_only_literals(member))
            }
            ResolvedTerm::Optional(inner)
            | ResolvedTerm::List { item: inner, .. }
            | ResolvedTerm::MaybeList { list: inner, .. } => self.is_only_literals(inner),
            _ => false,
        }
    }
}
