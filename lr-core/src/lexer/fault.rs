//! What can be wrong with a token's pattern.

use super::Limit;
use crate::source::{Place, Placed};

/// Its place is the pattern.
pub type Fault = Placed<FaultKind>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    InvalidRegex {
        reason: String,
        /// The part of the regex that is at fault.
        part: String,
        /// Where that starts, in characters from 1.
        column: usize,
    },
    Lazy(Option<Rewrite>),
    /// An anchor or a word boundary.
    Assertion {
        written: String,
        /// The regex without any, if something is left.
        without: Option<String>,
    },
    /// `instead` is a like regex that does not.
    MatchesEmpty {
        instead: Option<String>,
    },
    MatchesNothing,
    NeverWins {
        /// The name of the token, or `None` for a `%skip`.
        token: Option<String>,
        /// The patterns that win instead, named likewise.
        winners: Vec<(Option<String>, Place)>,
        /// Whether one of them is a literal that matches in any case.
        by_case: bool,
    },
    TooLarge(Limit),
}

impl From<Limit> for FaultKind {
    fn from(limit: Limit) -> Self {
        Self::TooLarge(limit)
    }
}

/// What to write for a regex with a lazy repetition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rewrite {
    Regex(String),
    /// The regex `open`, with a callback that reads up to the text `close`.
    Until {
        open: String,
        close: String,
    },
}
