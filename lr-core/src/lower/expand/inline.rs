//! Writes out a use of an `#[inline]` rule.
//!
//! `%dprec` chooses among the productions of one nonterminal that match the same text. Were an inline
//! rule's `%dprec` copied to its user's productions, it would compete with that of the user's other
//! alternatives, and could not choose once for each use. So it never is. Where the choice can be made
//! now, the losers are dropped; elsewhere the rule keeps a nonterminal, which trees do not show.

use super::Expander;
use super::term::{nonterminal_variant, only};
use crate::grammar::{NonterminalKind, Symbol};
use crate::ids::InstanceId;
use crate::lean::Map;
use crate::lower::Fault;
use crate::lower::semantics::Value;
use crate::lower::values::Source;
use crate::lower::variant::Variant;

/// A variant of an inline rule, and the `%dprec` of its alternative.
type Ranked = (Variant, u32);

impl Expander<'_, '_> {
    /// The variants of an inline rule, each with the rule's value as its output.
    pub(super) fn inline_rule(&mut self, id: InstanceId) -> Result<Vec<Variant>, Fault> {
        if let Some(variant) = self.kept_whole.get(&id) {
            return Ok(vec![variant.clone()]);
        }
        let mut ranked = self.ranked_variants(id)?;
        if self.is_glr && ranked.iter().any(|(_, dprec)| *dprec != ranked[0].1) {
            let mut symbols = ranked.iter().flat_map(|(variant, _)| &variant.symbols);
            if symbols.any(|symbol| matches!(symbol, Symbol::Nonterminal(_))) {
                return Ok(vec![self.keep_whole(id, ranked)]);
            }
            drop_outranked(&mut ranked);
        }
        Ok(ranked.into_iter().map(|(variant, _)| variant).collect())
    }

    fn ranked_variants(&mut self, id: InstanceId) -> Result<Vec<Ranked>, Fault> {
        let instance = self.nodes.instance(id);
        let ty = self.values.type_of(instance.node);
        let mut ranked = Vec::new();
        for position in 0..instance.alternatives.len() {
            let written = self.written(id, position);
            let passes_on = matches!(
                self.values.sources[id.index()][position],
                Source::Element(_)
            );
            for mut variant in self.alternative(id, position)? {
                if passes_on {
                    variant.combine(|value| {
                        Value::Typed(only(value).into(), ty, written.syntax.place)
                    });
                }
                ranked.push((variant, written.dprec()));
            }
        }
        Ok(ranked)
    }

    /// Gives the rule a nonterminal. Its users take the precedence that all its variants agree on.
    fn keep_whole(&mut self, id: InstanceId, ranked: Vec<Ranked>) -> Variant {
        let node = self.nodes.instance(id).node;
        let (entry, ty) = (&self.nodes.entries[node.index()], self.values.type_of(node));
        let lhs = self.add_nonterminal(
            entry.text.clone(),
            NonterminalKind::Fragment,
            entry.place,
            ty,
        );
        let mut whole = nonterminal_variant(lhs, ty, true);
        let marks = ranked[0].0.marks;
        if ranked.iter().all(|(variant, _)| variant.marks == marks) {
            whole.marks = marks;
        }
        for (variant, dprec) in ranked {
            self.produce(lhs, variant, dprec);
        }
        self.kept_whole.insert(id, whole.clone());
        whole
    }
}

/// Among variants of terminals alone, those that match the same text are the same terminals.
fn drop_outranked(ranked: &mut Vec<Ranked>) {
    let mut highest = Map::default();
    for (variant, dprec) in ranked.iter() {
        let best = highest.get_or_insert(variant.symbols.clone(), || *dprec);
        *best = (*best).max(*dprec);
    }
    ranked.retain(|(variant, dprec)| highest.get(&variant.symbols) == Some(dprec));
}
