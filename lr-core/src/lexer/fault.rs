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
    /// An anchor, a word boundary or a look-ahead, as written, where a token cannot have it.
    Assertion(String),
    /// `{NAME}` in a regex, and a `%pattern` with a similar name.
    UndefinedPattern {
        name: String,
        similar: Option<String>,
    },
    RecursivePattern(String),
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
    /// A warning: a `(?i)` regex wins only by a letter that folds to an ASCII one, such as `ſ`.
    WinsOnlyPastAscii {
        token: Option<String>,
        winners: Vec<(Option<String>, Place)>,
    },
    /// A warning: this letter of a `%caseless` literal matches in one case only.
    CaseNotFolded(char),
    /// A warning: a rule needs this token where the lexer is in a mode that lacks it.
    NotInMode {
        token: String,
        mode: String,
    },
    /// A warning: nothing pushes this mode.
    ModeNeverEntered(String),
    TooLarge(Limit),
}

impl FaultKind {
    pub fn is_error(&self) -> bool {
        !matches!(
            self,
            Self::WinsOnlyPastAscii { .. }
                | Self::CaseNotFolded(_)
                | Self::NotInMode { .. }
                | Self::ModeNeverEntered(_)
        )
    }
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
