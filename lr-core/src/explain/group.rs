//! Which conflicts have one cause.

use super::operators::Operators;
use super::{Clash, Rival};
use crate::grammar::Grammar;
use crate::ids::{AlternativeId, NonterminalId};
use crate::lean::Map;

pub(super) struct Group {
    pub tie: Tie,
    pub conflicts: Vec<usize>,
}

/// What the conflicts of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tie {
    /// LALR has none of them.
    WeakAlgorithm,
    /// No one input leads to both actions. `is_proven`: IELR was built, and has none of them.
    Merging { is_proven: bool },
    /// They are between the operators of one kind of expression.
    Operators,
    /// They are about where one alternative ends, or which of its forms matches.
    Alternative(AlternativeId),
    /// They are between reductions to these two rules.
    Rules(NonterminalId, NonterminalId),
}

impl Group {
    pub fn new(tie: Tie, conflicts: Vec<usize>) -> Self {
        Self { tie, conflicts }
    }
}

pub(super) fn by_shape(
    grammar: &Grammar,
    operators: &Operators,
    conflicts: &[Clash],
    wanted: &[usize],
) -> Vec<Group> {
    let family = |&index: &usize| operators.family(grammar.production(conflicts[index].reduce).lhs);
    let loose = operators.loose_families(&wanted.iter().map(family).collect());
    let mut groups: Map<_, Vec<usize>> = Map::default();
    for &index in wanted {
        let clash = &conflicts[index];
        let reduced = grammar.production(clash.reduce);
        let has_operator = operators.is_telling(clash) || loose.contains(&family(&index));
        let key = if has_operator && operators.operator_after(clash).is_some() {
            (Tie::Operators, family(&index))
        } else if let Rival::Reduce(rival) = clash.rival
            && grammar.production(rival).alternative != reduced.alternative
        {
            let (ours, theirs) = (reduced.lhs, grammar.production(rival).lhs);
            (Tie::Rules(ours.min(theirs), ours.max(theirs)), 0)
        } else {
            (Tie::Alternative(reduced.alternative), clash.kind() as u32)
        };
        groups.get_or_insert(key, Default::default).push(index);
    }
    (groups.iter())
        .map(|((tie, _), conflicts)| Group::new(*tie, conflicts.clone()))
        .collect()
}
