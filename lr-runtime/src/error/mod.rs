//! What went wrong in a parse, and where.

mod ambiguity;
mod expected;
#[cfg(any(feature = "miette", feature = "report"))]
mod labels;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod position;
mod repair;
#[cfg(feature = "report")]
mod report;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Debug, Display};
use core::ops::Range;

use crate::tables::{Language, Terminal};
use crate::token::{LexError, Span, Token};
pub(crate) use ambiguity::{Ambiguity, Reading};
pub(crate) use expected::{Expected, Expecting};
use message::Mention;
pub(crate) use message::is_quote;
pub(crate) use repair::Change;
pub use repair::{Edit, Repair};

/// An error in the input, or from an action. `E` is the grammar's `%error` type.
///
/// It borrows nothing, and displays as one line:
/// ``line 1, column 5: expected `(`, `-` or number, found `*` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError<E = String>(Box<Details<E>>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details<E> {
    cause: Cause<E>,
    span: Span,
    line_column: Option<(usize, usize)>,
    expected: Expected,
    repair: Option<Repair>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause<E> {
    /// With the start of its text, or else its name.
    Token(Found),
    End,
    /// With the start of its text, if that is known.
    Invalid(LexError, String),
    Action(E),
    /// A push parser was fed after it had failed for good.
    Abandoned,
    TooDeep {
        limit: usize,
    },
    TooComplex {
        limit: usize,
    },
    Ambiguous(ambiguity::TwoReadings),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Found {
    Text(String),
    Kind(Mention),
}

impl Found {
    fn of(language: &Language, terminal: Terminal, span: Span, text: Option<&str>) -> Self {
        match text {
            Some(text) => Self::Text(message::excerpt(&text[span.range()])),
            None => Self::Kind(Mention::of(language, terminal)),
        }
    }
}

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ended too soon.
    UnexpectedEnd,
    /// Text that is no token, or an error from your own lexer.
    InvalidToken,
    /// An action failed.
    Action,
    /// The input nests deeper than [`max_depth`](crate::Parser::max_depth) allows.
    TooDeep,
    /// Under `%algorithm glr`, the input has two parses and no `%dprec` chooses between them.
    Ambiguous,
    /// Under `%algorithm glr`, the input takes more work than
    /// [`max_steps`](crate::Parser::max_steps) allows.
    TooComplex,
}

impl<E> ParseError<E> {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Token(_) | Cause::Invalid(LexError::Unknown, _) => ErrorKind::UnexpectedToken,
            Cause::End => ErrorKind::UnexpectedEnd,
            Cause::Invalid(..) => ErrorKind::InvalidToken,
            Cause::Action(_) | Cause::Abandoned => ErrorKind::Action,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::TooComplex { .. } => ErrorKind::TooComplex,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
        }
    }

    /// The bytes at fault. At the end of input it is empty, just after the last token.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.range()
    }

    /// Where the span starts, both counted from 1, the column in characters. `\n`, `\r\n` and `\r`
    /// each end a line. `None` for the tokens of your own lexer, whose text the parser never sees.
    #[must_use]
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.line_column
    }

    /// Exactly the tokens that the parser would have taken here, sorted: a literal's text, a
    /// token's display name or name, and `end of input`.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected.names
    }

    /// Whether more text could mend this error, so that a REPL should ask for another line.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        matches!(
            self.0.cause,
            Cause::End | Cause::Invalid(LexError::CutShort | LexError::Unterminated { .. }, _)
        )
    }

    /// The error of the action that failed.
    #[must_use]
    pub fn action_error(&self) -> Option<&E> {
        match &self.0.cause {
            Cause::Action(error) => Some(error),
            _ => None,
        }
    }

    /// The error of the action that failed, by value.
    #[must_use]
    pub fn into_action_error(self) -> Option<E> {
        match self.0.cause {
            Cause::Action(error) => Some(error),
            _ => None,
        }
    }

    /// What [`Recovery::Repair`](crate::Recovery::Repair) inserted, deleted or replaced to go on.
    /// `None` if it found no repair, and for every other way of parsing.
    #[must_use]
    pub fn repair(&self) -> Option<&Repair> {
        self.0.repair.as_ref()
    }

    fn new(cause: Cause<E>, span: Span) -> Self {
        Self(Box::new(Details {
            cause,
            span,
            line_column: None,
            expected: Expected::default(),
            repair: None,
        }))
    }

    /// `token` cannot follow the token that ended at `previous_end`. `lex_error` counts only if the
    /// token is invalid.
    pub(crate) fn syntax(
        language: &Language,
        Token { terminal, span, .. }: Token<()>,
        previous_end: usize,
        expected: Expected,
        lex_error: LexError,
        text: Option<&str>,
    ) -> Self {
        let mut error = if terminal == Terminal::END {
            Self::new(Cause::End, Span::empty_at(previous_end))
        } else if terminal == language.tables.invalid() {
            let excerpt = text.map(|text| message::excerpt(&text[span.range()]));
            Self::new(Cause::Invalid(lex_error, excerpt.unwrap_or_default()), span)
        } else {
            let found = Found::of(language, terminal, span, text);
            Self::new(Cause::Token(found), span)
        };
        error.0.expected = expected;
        error
    }

    /// Has the message say nothing of what was expected: recovery met the token while skipping.
    pub(crate) fn in_passing(mut self) -> Self {
        self.0.expected.mentions = Vec::new();
        self
    }

    pub(crate) fn repaired_by(mut self, repair: Repair) -> Self {
        self.0.repair = Some(repair);
        self
    }

    pub(crate) fn action(error: E, span: Span) -> Self {
        Self::new(Cause::Action(error), span)
    }

    pub(crate) fn abandoned(span: Span) -> Self {
        Self::new(Cause::Abandoned, span)
    }

    pub(crate) fn too_deep(limit: usize, span: Span) -> Self {
        Self::new(Cause::TooDeep { limit }, span)
    }

    pub(crate) fn too_complex(limit: usize, span: Span) -> Self {
        Self::new(Cause::TooComplex { limit }, span)
    }

    /// The same error, after the text around it has moved. It has no line and column yet.
    pub(crate) fn map_spans(mut self, map: impl Fn(Span) -> Span) -> Self {
        self.0.span = map(self.0.span);
        self.0.line_column = None;
        if let Some(repair) = &mut self.0.repair {
            repair.map_spans(map);
        }
        self
    }

    pub(crate) fn located_at(mut self, line: usize, column: usize) -> Self {
        self.0.line_column = Some((line, column));
        self
    }

    /// Adds the line and column, if the text is known.
    pub(crate) fn located_in(mut self, text: Option<&str>) -> Self {
        self.0.line_column =
            text.map(|text| position::Locator::new(text).line_column(self.0.span.start));
        self
    }
}

impl<E: Display + Debug> core::error::Error for ParseError<E> {}

/// Adds the lines and columns, in one pass over the text.
pub(crate) fn locate_all<E>(errors: &mut [ParseError<E>], text: &str) {
    // Only the error of an action can start before one that was found earlier.
    let mut in_order: Vec<_> = errors.iter_mut().map(|error| &mut *error.0).collect();
    in_order.sort_unstable_by_key(|error| error.span.start);
    let mut locator = position::Locator::new(text);
    for error in in_order {
        error.line_column = Some(locator.line_column(error.span.start));
    }
}
