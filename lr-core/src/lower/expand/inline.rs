//! Writes out a use of an `#[inline]` rule.
//!
//! `%dprec` chooses among the productions of one nonterminal that match the same text. Were an inline
//! rule's `%dprec` copied to its user's productions, it would compete with that of the user's other
//! alternatives, and could not choose once for each use. So it never is. Where the choice can be productions
//! now, the losers are dropped; elsewhere the rule keeps a nonterminal, which trees do not show.

use super::Expander;
use super::term::{nonterminal_expansion, value_or_tuple};
use crate::grammar::{NonterminalKind, Symbol};
use crate::ids::InstanceId;
use crate::lean::Map;
use crate::lower::Fault;
use crate::lower::expansion::Expansion;
use crate::lower::semantics::Value;
use crate::lower::values::ValueSource;

/// An expansion of an inline rule, and the `%dprec` of its alternative.
type Ranked = (Expansion, u32);

impl Expander<'_, '_> {
    /// The expansions of an inline rule, each with the rule's value as its output.
    pub(super) fn inline_rule(&mut self, id: InstanceId) -> Result<Vec<Expansion>, Fault> {
        if let Some(expansion) = self.kept_whole.get(&id) {
            return Ok(vec![expansion.clone()]);
        }
        let mut ranked = self.ranked_expansions(id)?;
        self.note_display_name(id, &ranked);
        if self.is_glr && ranked.iter().any(|(_, dprec)| *dprec != ranked[0].1) {
            let mut symbols = ranked.iter().flat_map(|(expansion, _)| &expansion.symbols);
            if symbols.any(|symbol| matches!(symbol, Symbol::Nonterminal(_))) {
                return Ok(vec![self.keep_whole(id, ranked)]);
            }
            drop_outranked(&mut ranked);
        }
        Ok(ranked.into_iter().map(|(expansion, _)| expansion).collect())
    }

    /// An inline rule has no symbol to carry its `#[name]`, so messages know it by its first tokens.
    fn note_display_name(&mut self, id: InstanceId, ranked: &[Ranked]) {
        let rule = self.rules.definitions[self.terms.instance(id).definition].rule;
        if let Some(name) = &rule.display_name
            && self.named_inlines.insert(id)
        {
            let ways = ranked.iter().map(|(it, _)| it.symbols.clone()).collect();
            self.out.wording.inline_names.push((name.clone(), ways));
        }
    }

    fn ranked_expansions(&mut self, id: InstanceId) -> Result<Vec<Ranked>, Fault> {
        let instance = self.terms.instance(id);
        let ty = self.values.type_of(instance.term);
        let mut ranked = Vec::new();
        for position in 0..instance.alternatives.len() {
            let numbered = self.alternative_at(id, position);
            let passes_on = matches!(
                self.values.sources[id.index()][position],
                ValueSource::Element(_)
            );
            for mut expansion in self.alternative(id, position)? {
                if passes_on {
                    expansion.combine(|value| {
                        Value::Typed(value_or_tuple(value).into(), ty, numbered.syntax.place)
                    });
                }
                ranked.push((expansion, numbered.dprec()));
            }
        }
        Ok(ranked)
    }

    /// Gives the rule a nonterminal. Its users take the precedence that all its expansions agree on.
    fn keep_whole(&mut self, id: InstanceId, ranked: Vec<Ranked>) -> Expansion {
        let term = self.terms.instance(id).term;
        let (entry, ty) = (&self.terms.entries[term.index()], self.values.type_of(term));
        let lhs = self.add_nonterminal(
            entry.text.clone(),
            NonterminalKind::Fragment,
            entry.place,
            ty,
        );
        let mut whole = nonterminal_expansion(lhs, ty, true);
        let disambiguation = ranked[0].0.disambiguation;
        if ranked
            .iter()
            .all(|(expansion, _)| expansion.disambiguation == disambiguation)
        {
            whole.disambiguation = disambiguation;
        }
        for (expansion, dprec) in ranked {
            self.add_production(lhs, expansion, dprec);
        }
        self.kept_whole.insert(id, whole.clone());
        whole
    }
}

/// Among expansions of terminals alone, those that match the same text are the same terminals.
fn drop_outranked(ranked: &mut Vec<Ranked>) {
    let mut highest = Map::default();
    for (expansion, dprec) in ranked.iter() {
        let best = highest.get_or_insert(expansion.symbols.clone(), || *dprec);
        *best = (*best).max(*dprec);
    }
    ranked.retain(|(expansion, dprec)| highest.get(&expansion.symbols) == Some(dprec));
}
