//! How each notation spells a fix.

use super::drawing::words;
use crate::explain::Kind;
use crate::grammar::{Algorithm, Associativity, Grammar};
use crate::source::Place;

/// The notation of the file that a fix is to be pasted into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Native,
    /// Bison's.
    Yacc,
    Grmtools,
    Textbook,
}

impl Dialect {
    /// The dialect at `place`, in a grammar whose own is `self`: a yacc file may be included.
    pub fn at(self, grammar: &Grammar, place: Place) -> Self {
        match grammar.yacc_file_at(place) {
            Some(_) if self == Self::Textbook => self,
            Some(file) if file.is_grmtools => Self::Grmtools,
            Some(_) => Self::Yacc,
            None => self,
        }
    }

    pub(crate) fn is_yacc(self) -> bool {
        matches!(self, Self::Yacc | Self::Grmtools)
    }

    /// How to ask for an algorithm. grmtools has only one, so there it is `lr` that is asked.
    pub(crate) fn algorithm(self, algorithm: Algorithm) -> String {
        let name = algorithm.name();
        match (self, algorithm) {
            (Self::Native, _) => format!("%algorithm {name};"),
            (Self::Yacc, Algorithm::Glr) => "%glr-parser".into(),
            (Self::Yacc, Algorithm::Lr1) => "%define lr.type canonical-lr".into(),
            (Self::Yacc, _) => format!("%define lr.type {name}"),
            (Self::Textbook | Self::Grmtools, _) => format!("--algorithm {name}"),
        }
    }

    pub(super) fn expect(self, kind: Kind) -> &'static str {
        match kind {
            Kind::ShiftReduce => "%expect",
            Kind::ReduceReduce if self.is_yacc() => "%expect-rr",
            Kind::ReduceReduce => "%expect_rr",
        }
    }

    pub(super) fn associativity(self, associativity: Associativity) -> &'static str {
        match (self, associativity) {
            (Self::Grmtools, Associativity::Undeclared) => Associativity::Right.directive(),
            _ => associativity.directive(),
        }
    }

    /// What ends a declaration.
    pub(super) fn end(self) -> &'static str {
        if self == Self::Native { ";" } else { "" }
    }

    /// Respells symbols that are written in the `grammar!` language.
    pub(crate) fn symbols(self, grammar: &Grammar, text: &str) -> String {
        let symbol = |word: &str| {
            let respelt = match self {
                Self::Native => None,
                Self::Textbook => word.strip_prefix('"').and_then(|it| it.strip_suffix('"')),
                Self::Yacc | Self::Grmtools => (grammar.yacc_files.iter())
                    .find_map(|file| Some(file.spellings.get(word)?.as_str())),
            };
            respelt.unwrap_or(word).to_owned()
        };
        words(text, '"').map(symbol).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn alternative(self, grammar: &Grammar, rule: &str, text: &str) -> String {
        let is = match self {
            Self::Native => " =",
            Self::Yacc | Self::Grmtools => ":",
            Self::Textbook => " ->",
        };
        format!("{rule}{is} {}", self.symbols(grammar, text))
    }
}
