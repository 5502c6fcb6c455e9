//! Which conflicts have one cause.

use super::operators::Operators;
use super::{ConflictPair, Overlap, RivalAction};
use crate::grammar::Grammar;
use crate::ids::{AlternativeId, NonterminalId};
use crate::lean::Map;

pub(super) struct Group {
    pub kind: GroupKind,
    pub conflicts: Vec<usize>,
    pub overlap: Option<Overlap>,
}

/// What the conflicts of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum GroupKind {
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
    pub fn new(kind: GroupKind, conflicts: Vec<usize>) -> Self {
        Self {
            kind,
            conflicts,
            overlap: None,
        }
    }
}

pub(super) fn by_shape(
    grammar: &Grammar,
    operators: &Operators,
    conflicts: &[ConflictPair],
    wanted: &[usize],
) -> Vec<Group> {
    let family = |&index: &usize| operators.family(grammar.production(conflicts[index].reduce).lhs);
    let loose = operators.loose_families(&wanted.iter().map(family).collect());
    let mut groups: Map<_, Vec<usize>> = Map::default();
    for &index in wanted {
        let pair = &conflicts[index];
        let reduced = grammar.production(pair.reduce);
        let has_operator = operators.has_own_operator(pair) || loose.contains(&family(&index));
        let key = if has_operator && operators.operator_after(pair).is_some() {
            (GroupKind::Operators, family(&index))
        } else if let RivalAction::Reduce(rival) = pair.rival
            && grammar.production(rival).alternative != reduced.alternative
        {
            let (ours, theirs) = (reduced.lhs, grammar.production(rival).lhs);
            (GroupKind::Rules(ours.min(theirs), ours.max(theirs)), 0)
        } else {
            (
                GroupKind::Alternative(reduced.alternative),
                pair.kind() as u32,
            )
        };
        groups.get_or_insert(key, Default::default).push(index);
    }
    (groups.iter())
        .map(|((kind, _), conflicts)| Group::new(*kind, conflicts.clone()))
        .collect()
}
