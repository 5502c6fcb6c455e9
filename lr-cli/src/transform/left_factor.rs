//! Left factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`.

use std::collections::HashMap;

use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::NonterminalId;

use super::draft::{Draft, Rhs, without_repeats};
use crate::analysis::common_prefix;

/// Afterwards no two alternatives of a rule begin with the same symbol.
pub fn left_factor(grammar: &Grammar) -> Option<Grammar> {
    let mut draft = Draft::new(grammar);
    let mut changed = false;
    let mut next = 0;
    // New rules are appended, so this loop factors them too.
    while next < draft.rules.len() {
        let alternatives = std::mem::take(&mut draft.rules[next]);
        let count = alternatives.len();
        for group in by_first_symbol(alternatives) {
            let merged = merge(&mut draft, NonterminalId::new(next), without_repeats(group));
            draft.rules[next].push(merged);
        }
        changed |= draft.rules[next].len() < count;
        next += 1;
    }
    changed.then(|| draft.finish())
}

fn by_first_symbol(alternatives: Vec<Rhs>) -> Vec<Vec<Rhs>> {
    let mut groups: Vec<Vec<Rhs>> = Vec::new();
    let mut places = HashMap::new();
    for rhs in alternatives {
        let place = *places.entry(rhs.first().copied()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(rhs);
    }
    groups
}

fn merge(draft: &mut Draft, lhs: NonterminalId, mut group: Vec<Rhs>) -> Rhs {
    let Some(shared) = group[1..]
        .iter()
        .map(|it| common_prefix(&group[0], it))
        .min()
    else {
        return group.remove(0);
    };
    let tails = draft.split_from(lhs);
    draft.rules[tails.index()] = group.iter().map(|rhs| rhs[shared..].to_vec()).collect();
    [&group[0][..shared], &[Symbol::Nonterminal(tails)]].concat()
}
