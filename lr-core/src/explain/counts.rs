//! Whether a grammar may have the conflicts that it has.

use super::Kind;
use crate::actions::ActionTable;
use crate::grammar::{Algorithm, Expectation, Grammar};

/// Conflicts of one kind are not as many as the grammar allows for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CountMismatch {
    pub kind: Kind,
    pub found: usize,
    /// `%expect` or `%expect_rr`. Without it, none are expected.
    pub expected: Option<Expectation>,
}

impl CountMismatch {
    pub fn is_excess(&self) -> bool {
        self.found > self.expected.map_or(0, |expected| expected.count)
    }
}

/// Empty if the table can be used. Under `glr` any number will do where none is stated.
pub fn count_mismatches(grammar: &Grammar, table: &ActionTable) -> Vec<CountMismatch> {
    let counts = [
        (
            Kind::ShiftReduce,
            table.shift_reduce_count(),
            grammar.expect,
        ),
        (
            Kind::ReduceReduce,
            table.reduce_reduce_count(),
            grammar.expect_rr,
        ),
    ];
    let is_off = |count: &CountMismatch| match count.expected {
        Some(expected) => count.found != expected.count,
        None => count.found > 0 && grammar.algorithm != Algorithm::Glr,
    };
    let counts = counts.map(|(kind, found, expected)| CountMismatch {
        kind,
        found,
        expected,
    });
    counts.into_iter().filter(is_off).collect()
}
