//! The words for a count of conflicts that is not the one stated.

use super::Dialect;
use crate::diagnostic::Diagnostic;
use crate::explain::{self, CountMismatch, Kind};
use crate::grammar::{Algorithm, Grammar};

/// A warning about an `%expect-rr` that has no effect.
pub fn ignored_expect_rr(grammar: &Grammar) -> Option<Diagnostic> {
    let place = explain::ignored_expect_rr(grammar)?.place;
    let headline = "`%expect-rr` counts only under `%glr-parser`";
    Some(Diagnostic::warning(place, headline))
}

/// `None` where no count is stated, so that the messages on the conflicts say it all.
pub(super) fn mismatch(
    grammar: &Grammar,
    count: &CountMismatch,
    dialect: Dialect,
) -> Option<Diagnostic> {
    let subject = count.within.map_or("the grammar", |_| "this alternative");
    let (kind, found) = (count.kind.name(), count.found);
    let has = match found {
        0 => format!("{subject} has no {kind} conflicts"),
        1 => format!("{subject} has 1 {kind} conflict"),
        _ => format!("{subject} has {found} {kind} conflicts"),
    };
    let Some(expected) = count.expected else {
        return implied_zero(grammar, count, &has);
    };
    let dialect = dialect.at(grammar, expected.place);
    let directive = dialect.expect(count.kind);
    let right = format!("`{directive} {found}{}`", dialect.end());
    let headline = format!(
        "{has}, {} {} than `{directive} {}` says",
        found.abs_diff(expected.count),
        if count.is_excess() { "more" } else { "fewer" },
        expected.count,
    );
    let help = match found {
        0 => format!("remove the `{directive}`"),
        _ if count.is_excess() => {
            format!("fix the conflicts that you did not mean, or write {right}")
        }
        _ => format!("write {right}"),
    };
    Some(Diagnostic::error(expected.place, headline).help(help))
}

/// To Bison, a count of one kind of conflict says that there are none of the other.
fn implied_zero(grammar: &Grammar, count: &CountMismatch, has: &str) -> Option<Diagnostic> {
    let (other_kind, other) = match count.kind {
        Kind::ShiftReduce => (Kind::ReduceReduce, grammar.expect_rr),
        Kind::ReduceReduce => (Kind::ShiftReduce, grammar.expect),
    };
    let place = count.within.or(other.map(|it| it.place))?;
    let dialect = Dialect::Native.at(grammar, place);
    let (own, other) = (dialect.expect(count.kind), dialect.expect(other_kind));
    let help = if count.kind == Kind::ShiftReduce || grammar.algorithm == Algorithm::Glr {
        format!("fix what you did not mean, or add `{own} {}`", count.found)
    } else {
        format!("`{own}` counts only under `%glr-parser`: fix the grammar, or remove the `{other}`")
    };
    let headline = format!("{has}, and its `{other}` allows none");
    (dialect == Dialect::Yacc).then(|| Diagnostic::error(place, headline).help(help))
}
