//! Paull's algorithm (algorithm 4.19 of the Dragon book), for any grammar.
//!
//! It touches only the nonterminals that are left-recursive, a group of mutually recursive ones at
//! a time. The book asks for no empty rules and no cycles; here, where a nullable `X` hides a
//! recursion or makes a cycle, it is split into nothing and a new rule for `X` less the empty string.

use std::collections::HashMap;

use lr_core::analysis::{self, Usefulness};
use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::NonterminalId;

use super::draft::{Draft, Rhs, without_repeats};
use super::useless::keep_only;
use crate::analysis::left_corners::{left_corners, recursive_groups};
use crate::analysis::nonterminals_in;
use crate::budget::{Budget, Exhausted};

/// Substitution can grow a grammar exponentially. One step writes one symbol.
const STEP_LIMIT: usize = 1_000_000;

pub fn remove_left_recursion(grammar: &Grammar) -> Result<Option<Grammar>, Exhausted> {
    if Rewriter::new(grammar).groups().is_empty() {
        return Ok(None);
    }
    // `A → A a` alone would be left with no alternative, so what derives no sentence goes first.
    let usefulness = Usefulness::new(grammar);
    let productive = keep_only(grammar, |id| {
        let mut used = nonterminals_in(&grammar.production(id).rhs);
        used.all(|(_, id)| usefulness.is_productive(id))
    });
    let mut rewriter = Rewriter::new(&productive);
    loop {
        let groups = rewriter.groups();
        if groups.is_empty() {
            return Ok(Some(rewriter.draft.finish()));
        }
        rewriter.budget.spend(rewriter.draft.rules.len())?;
        let (hidden, plain): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|it| rewriter.is_hidden(it));
        if hidden.is_empty() {
            for group in plain {
                rewriter.remove_indirect(&group)?;
            }
            rewriter.define_non_empty_rules()?;
        } else {
            rewriter.remove_hidden(&hidden.concat())?;
        }
    }
}

struct Rewriter<'g> {
    draft: Draft<'g>,
    nullable: Vec<bool>,
    /// For each nonterminal, whether it derives more than the empty string.
    has_tokens: Vec<bool>,
    /// For a nullable nonterminal, the one that derives the same but for the empty string.
    non_empty: HashMap<NonterminalId, NonterminalId>,
    /// The keys of `non_empty` whose values have no alternatives yet.
    undefined: Vec<NonterminalId>,
    budget: Budget,
}

impl<'g> Rewriter<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let sets = analysis::Sets::new(grammar);
        let ids = || grammar.nonterminal_ids();
        Self {
            draft: Draft::new(grammar),
            nullable: ids().map(|id| sets.is_nullable(id)).collect(),
            has_tokens: ids().map(|id| !sets.first(id).is_empty()).collect(),
            non_empty: HashMap::new(),
            undefined: Vec::new(),
            budget: Budget::new(STEP_LIMIT),
        }
    }

    fn corners<'a>(&'a self, rhs: &'a [Symbol]) -> impl Iterator<Item = NonterminalId> + 'a {
        left_corners(rhs, |id| self.nullable[id.index()])
    }

    fn groups(&self) -> Vec<Vec<NonterminalId>> {
        let edges = self.draft.rules.iter().enumerate().flat_map(|(lhs, rule)| {
            let corners = rule.iter().flat_map(|rhs| self.corners(rhs));
            corners.map(move |corner| (NonterminalId::new(lhs), corner))
        });
        recursive_groups(self.draft.rules.len(), edges)
    }

    /// Whether the group has hidden left recursion, as in `A → B A a` with a nullable `B`.
    fn is_hidden(&self, group: &[NonterminalId]) -> bool {
        let alternatives = group.iter().flat_map(|id| &self.draft.rules[id.index()]);
        let mut behind = alternatives.flat_map(|rhs| self.corners(rhs).skip(1));
        behind.any(|corner| group.binary_search(&corner).is_ok())
    }

    /// Rewrites `members` so that their recursion passes through no nullable symbol.
    fn remove_hidden(&mut self, members: &[NonterminalId]) -> Result<(), Exhausted> {
        let mut rewritten = Vec::new();
        for &id in members {
            rewritten.push(if self.nullable[id.index()] {
                let non_empty = self.non_empty_version(id).map(|symbol| vec![symbol]);
                non_empty.into_iter().chain([Rhs::new()]).collect()
            } else {
                self.non_empty_forms(self.draft.rules[id.index()].clone())?
            });
        }
        // The non-empty rules are made from the alternatives that are about to be replaced.
        self.define_non_empty_rules()?;
        for (id, alternatives) in members.iter().zip(rewritten) {
            self.draft.rules[id.index()] = alternatives;
        }
        Ok(())
    }

    /// Substitutes earlier members of the group into later ones, until the alternatives of each
    /// begin only with later members.
    fn remove_indirect(&mut self, group: &[NonterminalId]) -> Result<(), Exhausted> {
        for (rank, &id) in group.iter().enumerate() {
            let mut done = Vec::new();
            let mut pending = std::mem::take(&mut self.draft.rules[id.index()]);
            pending.reverse();
            while let Some(rhs) = pending.pop() {
                match rhs.first() {
                    Some(Symbol::Nonterminal(first))
                        if group[..rank].binary_search(first).is_ok() =>
                    {
                        for head in self.draft.rules[first.index()].iter().rev() {
                            self.budget.spend(head.len() + rhs.len())?;
                            pending.push([head, &rhs[1..]].concat());
                        }
                    }
                    _ => done.push(rhs),
                }
            }
            self.draft.rules[id.index()] = self.remove_direct(id, without_repeats(done))?;
        }
        Ok(())
    }

    /// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
    fn remove_direct(&mut self, id: NonterminalId, rule: Vec<Rhs>) -> Result<Vec<Rhs>, Exhausted> {
        let (recursive, mut heads): (Vec<_>, Vec<_>) = rule
            .into_iter()
            .partition(|rhs| rhs.first() == Some(&Symbol::Nonterminal(id)));
        let mut tails = Vec::new();
        for rhs in recursive {
            let tail = rhs[1..].to_vec();
            if self.all_nullable(&tail) {
                tails.extend(self.non_empty_forms(vec![tail])?);
            } else {
                tails.push(tail);
            }
        }
        if !tails.is_empty() {
            let rest = self.split_from(id, true);
            for rhs in heads.iter_mut().chain(&mut tails) {
                rhs.push(Symbol::Nonterminal(rest));
            }
            tails.push(Rhs::new());
            self.draft.rules[rest.index()] = without_repeats(tails);
        }
        Ok(heads)
    }

    fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&it| self.as_nullable(it).is_some())
    }

    fn as_nullable(&self, symbol: Symbol) -> Option<NonterminalId> {
        match symbol {
            Symbol::Nonterminal(id) if self.nullable[id.index()] => Some(id),
            _ => None,
        }
    }

    /// Alternatives that derive the same strings but for the empty one. None of them begins with a
    /// nullable symbol.
    fn non_empty_forms(&mut self, alternatives: Vec<Rhs>) -> Result<Vec<Rhs>, Exhausted> {
        let mut forms = Vec::new();
        for rhs in alternatives {
            for (index, &symbol) in rhs.iter().enumerate() {
                self.budget.spend(rhs.len() - index)?;
                let Some(id) = self.as_nullable(symbol) else {
                    forms.push(rhs[index..].to_vec());
                    break;
                };
                if let Some(non_empty) = self.non_empty_version(id) {
                    forms.push([&[non_empty], &rhs[index + 1..]].concat());
                }
            }
        }
        Ok(without_repeats(forms))
    }

    fn non_empty_version(&mut self, id: NonterminalId) -> Option<Symbol> {
        if self.has_tokens[id.index()] && !self.non_empty.contains_key(&id) {
            let non_empty = self.split_from(id, false);
            self.non_empty.insert(id, non_empty);
            self.undefined.push(id);
        }
        self.non_empty.get(&id).copied().map(Symbol::Nonterminal)
    }

    fn define_non_empty_rules(&mut self) -> Result<(), Exhausted> {
        while let Some(id) = self.undefined.pop() {
            let forms = self.non_empty_forms(self.draft.rules[id.index()].clone())?;
            self.draft.rules[self.non_empty[&id].index()] = forms;
        }
        Ok(())
    }

    fn split_from(&mut self, parent: NonterminalId, nullable: bool) -> NonterminalId {
        self.nullable.push(nullable);
        self.has_tokens.push(true);
        self.draft.split_from(parent)
    }
}
