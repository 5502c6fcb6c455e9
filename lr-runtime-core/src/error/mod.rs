//! What went wrong in a parse, and where.

mod ambiguity;
mod context;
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
use context::Opener;
pub(crate) use context::StackTop;
pub(crate) use expected::{Expected, Expecting, names as expected_names};
pub(crate) use message::{LONGEST_LIST, SymbolName, is_quote};
pub(crate) use position::Locator;
pub(crate) use repair::{Change, NewToken};
pub use repair::{Edit, Repair};

/// An error in the input, or from an action. `E` is the grammar's `%error` type.
///
/// It borrows nothing, and displays as one line:
/// ``line 1, column 5: expected `(`, `-` or number, found `*` ``.
///
/// ```
/// lr_runtime::grammar! {
///     parser Pairs;
///     %skip " ";
///     pub pair = "(" "x" "," "x" ")";
/// }
///
/// let error = Pairs::pair().parse("(x, x,").unwrap_err();
/// assert_eq!(error.to_string(), "line 1, column 6: expected `)`, found `,`");
/// assert_eq!((error.span(), error.line_column()), (5..6, Some((1, 6))));
/// assert_eq!((error.expected(), error.found()), (&[")"][..], Some(",")));
/// assert_eq!(error.opened_at(), Some(0..1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError<E = String>(Box<Details<E>>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details<E> {
    cause: Cause<E>,
    span: Span,
    line_column: Option<(usize, usize)>,
    expected: Expected,
    found: Option<&'static str>,
    hint: Option<&'static str>,
    opener: Option<Opener>,
    repair: Option<Repair>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause<E> {
    Token(Found),
    End,
    /// With the start of its text, if that is known.
    Invalid(LexError, String),
    /// The error of the user's lexer, where `%extern` declares its type.
    Lexer(E),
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

/// A token of the input, as a message shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Found {
    /// The start of its text.
    Text(String),
    /// A token that starts with a line break. A snippet marks only that.
    LineBreak(SymbolName),
    /// One whose text is unknown, empty or blank.
    Kind(SymbolName),
}

impl Found {
    fn of(language: &Language, terminal: Terminal, span: Span, text: Option<&str>) -> Self {
        let name = SymbolName::of(language, terminal);
        let is_valid = terminal != language.tables.invalid();
        match text.and_then(|text| text.get(span.range())) {
            Some(text) if is_valid && text.starts_with(['\n', '\r']) => Self::LineBreak(name),
            Some(text) if is_valid && text.trim().is_empty() => Self::Kind(name),
            Some(text) => Self::Text(message::excerpt(text)),
            None => Self::Kind(name),
        }
    }
}

/// The kinds of [`ParseError`].
///
/// ```
/// use lr_runtime::ErrorKind;
///
/// lr_runtime::grammar! {
///     parser Byte;
///     pub byte: u8 = "#" digits:r"[0-9]+" { digits.parse()? };
/// }
///
/// let kind = |text| Byte::byte().parse(text).unwrap_err().kind();
/// assert_eq!(kind("##"), ErrorKind::UnexpectedToken);
/// assert_eq!(kind("#"), ErrorKind::UnexpectedEnd);
/// assert_eq!(kind("#?"), ErrorKind::InvalidToken);
/// assert_eq!(kind("#256"), ErrorKind::Action);
/// ```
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
            Cause::Invalid(..) | Cause::Lexer(_) => ErrorKind::InvalidToken,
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

    /// The wrong token, as [`Self::expected`] would spell it. `None` at the end of input, for text
    /// that is no token, and if the error is no syntax error.
    #[must_use]
    pub fn found(&self) -> Option<&'static str> {
        self.0.found
    }

    /// The text of the first `%hint` that fits this error.
    #[must_use]
    pub fn hint(&self) -> Option<&'static str> {
        self.0.hint
    }

    /// The opening bracket or keyword whose closer the repair inserted, or else whose closer is
    /// expected here.
    #[must_use]
    pub fn opened_at(&self) -> Option<Range<usize>> {
        self.0.opener.as_ref().map(|opener| opener.span.range())
    }

    /// Whether more text could mend this error, so that a REPL should ask for another line.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        match &self.0.cause {
            Cause::Invalid(
                LexError::Byte { is_cut_short, .. } | LexError::Hook { is_cut_short, .. },
                _,
            ) => *is_cut_short,
            cause => matches!(
                cause,
                Cause::End | Cause::Invalid(LexError::CutShort | LexError::Unterminated { .. }, _)
            ),
        }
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

    /// The error of your own lexer, for a grammar with `%extern Tok, LexerError`.
    #[must_use]
    pub fn lexer_error(&self) -> Option<&E> {
        match &self.0.cause {
            Cause::Lexer(error) => Some(error),
            _ => None,
        }
    }

    /// The error of your own lexer, by value.
    #[must_use]
    pub fn into_lexer_error(self) -> Option<E> {
        match self.0.cause {
            Cause::Lexer(error) => Some(error),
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
            found: None,
            hint: None,
            opener: None,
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
            let span = match lex_error {
                LexError::BadPart { start, end } => Span {
                    start: span.start + start,
                    end: span.start + end,
                },
                _ => span,
            };
            let excerpt = text.map(|text| message::excerpt(&text[span.range()]));
            Self::new(Cause::Invalid(lex_error, excerpt.unwrap_or_default()), span)
        } else {
            let found = Found::of(language, terminal, span, text);
            Self::new(Cause::Token(found), span)
        };
        let has_name = terminal != Terminal::END && terminal != language.tables.invalid();
        error.0.found = has_name.then(|| language.symbols.expected_as(terminal));
        error.0.expected = expected;
        error
    }

    /// Adds the hint and the opener, from the stacks that could not take the `wrong` token.
    pub(crate) fn explained_by(
        mut self,
        language: &Language,
        wrong: Terminal,
        stacks: &[StackTop],
    ) -> Self {
        let is_expected = |closer| self.0.expected.has(language, closer);
        let opener = (stacks.iter()).find_map(|stack| stack.opener(language, is_expected));
        self.set_opener(opener);
        self.0.hint = context::hint(language, wrong, stacks);
        self
    }

    /// Points at the opener of `closer`, which the repair has inserted, if one is on a stack.
    pub(crate) fn close(
        &mut self,
        language: &Language,
        closer: Terminal,
        stacks: &[StackTop],
    ) -> bool {
        let opener = (stacks.iter()).find_map(|stack| stack.opener(language, |it| it == closer));
        let Some(opener) = opener else { return false };
        self.set_opener(Some(Opener {
            is_closed_by_repair: true,
            ..opener
        }));
        true
    }

    /// An opener that is empty, or that recovery made up, is nothing to point at.
    fn set_opener(&mut self, opener: Option<Opener>) {
        let has_text = |Span { start, end }| start < end || start >= Span::FIRST_PLACEHOLDER;
        self.0.opener = opener.filter(|opener| has_text(opener.span));
    }

    /// Gives the error of the user's lexer its type. `find` gets its span, and how `Debug` shows it.
    pub(crate) fn type_lexer_error(&mut self, find: impl FnOnce(Span, &str) -> Option<E>) {
        if let Cause::Invalid(LexError::Lexer(shown), _) = &self.0.cause
            && let Some(error) = find(self.0.span, shown)
        {
            self.0.cause = Cause::Lexer(error);
        }
    }

    /// Has the message say nothing of what was expected: recovery met the token while skipping.
    pub(crate) fn in_passing(mut self) -> Self {
        self.0.expected.listed = Vec::new();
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
        let opener = self.0.opener.take().map(|opener| Opener {
            span: map(opener.span),
            line: None,
            ..opener
        });
        self.set_opener(opener);
        if let Some(repair) = &mut self.0.repair {
            repair.map_spans(map);
        }
        self
    }

    /// Adds the line and column. `locate` gives them for an offset.
    pub(crate) fn located_by(mut self, mut locate: impl FnMut(usize) -> (usize, usize)) -> Self {
        if let Some(opener) = &mut self.0.opener {
            opener.line = Some(locate(opener.span.start).0);
        }
        self.0.line_column = Some(locate(self.0.span.start));
        self
    }

    /// Adds the line and column, if the text is known.
    pub(crate) fn located_in(self, text: Option<&str>) -> Self {
        match text {
            Some(text) => self.located_in_bytes(text),
            None => self,
        }
    }

    pub(crate) fn located_in_bytes(self, text: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        let mut locator = Locator::new(text);
        self.located_by(|offset| locator.line_column(offset))
    }
}

impl<E: Display + Debug> core::error::Error for ParseError<E> {}

/// Puts the errors in the order of the text. Those at one place stay in the order found.
pub(crate) fn sort_by_place(errors: &mut [ParseError]) {
    errors.sort_by_key(|error| error.span().start);
}

/// Adds the lines and columns, in one pass over the text.
pub(crate) fn locate_all<E>(errors: &mut [ParseError<E>], text: &(impl AsRef<[u8]> + ?Sized)) {
    // An opener, or the error of an action, can lie before an error that was found earlier.
    let mut in_order = Vec::new();
    for (index, ParseError(error)) in errors.iter().enumerate() {
        in_order.push((error.span.start, index, false));
        in_order.extend((error.opener.as_ref()).map(|opener| (opener.span.start, index, true)));
    }
    in_order.sort_unstable();
    let mut locator = Locator::new(text);
    for (offset, index, is_opener) in in_order {
        let (error, (line, column)) = (&mut *errors[index].0, locator.line_column(offset));
        match &mut error.opener {
            Some(opener) if is_opener => opener.line = Some(line),
            _ => error.line_column = Some((line, column)),
        }
    }
}
