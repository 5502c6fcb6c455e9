//! How each notation spells a fix.

use crate::explain::Kind;
use crate::grammar::Algorithm;

/// The notation of the file that a fix is to be pasted into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Native,
    Yacc,
    Textbook,
}

impl Dialect {
    pub(super) fn algorithm(self, algorithm: Algorithm) -> String {
        let name = algorithm.name();
        match (self, algorithm) {
            (Self::Native, _) => format!("%algorithm {name};"),
            (Self::Yacc, Algorithm::Glr) => "%glr-parser".into(),
            (Self::Yacc, _) => format!("%define lr.type {name}"),
            (Self::Textbook, _) => format!("--algorithm {name}"),
        }
    }

    pub(super) fn expect(self, kind: Kind) -> &'static str {
        match (kind, self) {
            (Kind::ShiftReduce, _) => "%expect",
            (Kind::ReduceReduce, Self::Yacc) => "%expect-rr",
            (Kind::ReduceReduce, _) => "%expect_rr",
        }
    }

    /// What ends a declaration.
    pub(super) fn end(self) -> &'static str {
        if self == Self::Native { ";" } else { "" }
    }

    /// Symbols, from the way that the `grammar!` language spells them.
    pub(super) fn symbols(self, text: &str) -> String {
        let symbol = |word: &str| {
            let literal = word
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            match (self, literal) {
                (Self::Yacc, Some("'")) => r"'\''".into(),
                (Self::Yacc, Some(text)) if text.trim_start_matches('\\').chars().count() <= 1 => {
                    format!("'{text}'")
                }
                (Self::Textbook, Some(text)) => text.into(),
                _ => word.to_owned(),
            }
        };
        text.split(' ').map(symbol).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn alternative(self, rule: &str, text: &str) -> String {
        let is = match self {
            Self::Native => " =",
            Self::Yacc => ":",
            Self::Textbook => " ->",
        };
        format!("{rule}{is} {}", self.symbols(text))
    }
}
