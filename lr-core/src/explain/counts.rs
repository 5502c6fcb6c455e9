//! Whether a grammar may have the conflicts that it has.
//!
//! Counts that a Bison file states mean what they mean to Bison:
//!
//! | The file has | Without `%glr-parser` | With it |
//! |---|---|---|
//! | `%expect` | no reduce/reduce conflict is allowed | a missing `%expect-rr` is 0 |
//! | only `%expect-rr` | any conflicts are allowed | the missing `%expect` is 0 |
//! | counts only within rules | those rules are checked, and no others | the same |

use super::Kind;
use crate::actions::ActionTable;
use crate::grammar::{Algorithm, Expectation, Grammar, NonterminalKind, RuleExpectation};
use crate::ids::ProductionId;
use crate::lean::Map;
use crate::source::Place;

/// The conflicts of one kind are not as many as the grammar allows for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CountMismatch {
    pub kind: Kind,
    pub found: usize,
    /// `%expect` or `%expect_rr`. Without it, none are expected.
    pub expected: Option<Expectation>,
    /// The alternative whose conflicts were counted, if not the whole grammar's were.
    pub within: Option<Place>,
}

impl CountMismatch {
    pub fn is_excess(&self) -> bool {
        self.found > self.expected.map_or(0, |expected| expected.count)
    }
}

/// Empty if the table can be used. Under `glr` any number will do where none is stated.
pub fn count_mismatches(grammar: &Grammar, table: &ActionTable) -> Vec<CountMismatch> {
    let is_glr = grammar.algorithm == Algorithm::Glr;
    let ignored = ignored_expect_rr(grammar);
    let stated = [
        grammar.expect,
        grammar.expect_rr.filter(|_| ignored.is_none()),
    ];
    let in_rules = || {
        grammar
            .yacc_files
            .iter()
            .flat_map(|it| &it.rule_expectations)
    };
    let missing_is_zero = if is_glr {
        grammar
            .algorithm_place
            .is_some_and(|it| is_bisons(grammar, it))
            && stated
                .iter()
                .flatten()
                .any(|it| is_bisons(grammar, it.place))
    } else {
        stated != [None; 2] || ignored.is_none() && in_rules().next().is_none()
    };
    let found = [table.shift_reduce_count(), table.reduce_reduce_count()];
    let mut mismatches = compare(found, stated, missing_is_zero, None);

    if in_rules().next().is_some() {
        let by_owner = counts_by_alternative(grammar, table);
        for &RuleExpectation {
            owner,
            expect,
            expect_rr,
        } in in_rules()
        {
            let stated = [expect, expect_rr.filter(|_| is_glr)];
            let found = by_owner.get(&owner).copied().unwrap_or_default();
            mismatches.extend(compare(found, stated, stated != [None; 2], Some(owner)));
        }
    }
    mismatches
}

/// The `%expect-rr` of a Bison file that is not for GLR, where it has no effect.
pub fn ignored_expect_rr(grammar: &Grammar) -> Option<Expectation> {
    (grammar.expect_rr)
        .filter(|it| grammar.algorithm != Algorithm::Glr && is_bisons(grammar, it.place))
}

fn is_bisons(grammar: &Grammar, place: Place) -> bool {
    grammar
        .yacc_file_at(place)
        .is_some_and(|it| !it.is_grmtools)
}

/// The arrays are indexed by [`Kind`].
fn compare(
    found: [usize; 2],
    stated: [Option<Expectation>; 2],
    missing_is_zero: bool,
    within: Option<Place>,
) -> Vec<CountMismatch> {
    let counts = [Kind::ShiftReduce, Kind::ReduceReduce].map(|kind| CountMismatch {
        kind,
        found: found[kind as usize],
        expected: stated[kind as usize],
        within,
    });
    let is_off = |count: &CountMismatch| match count.expected {
        Some(expected) => count.found != expected.count,
        None => count.found > 0 && missing_is_zero,
    };
    counts.into_iter().filter(is_off).collect()
}

/// By the place of each alternative: how often its reduction meets a shift, and another reduction.
fn counts_by_alternative(grammar: &Grammar, table: &ActionTable) -> Map<Place, [usize; 2]> {
    let owner = |id: ProductionId| match grammar.nonterminal(grammar.production(id).lhs) {
        action if action.kind == NonterminalKind::MidRuleAction => action.place,
        _ => grammar.alternative_of(id).place,
    };
    let mut counts: Map<Place, [usize; 2]> = Map::default();
    for conflict in &table.conflicts {
        for &id in &conflict.reductions {
            let [shifts, reductions] = counts.get_or_insert(owner(id), Default::default);
            *shifts += usize::from(conflict.shift);
            *reductions += conflict.reductions.len() - 1;
        }
    }
    counts
}
