//! What the user's hook sees of the lexer.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::marker::PhantomData;

use super::{Source, Text};
use crate::tables::Terminal;
use crate::token::Span;

/// A kind of token. A grammar with a `%hook` has a constant for each of its named tokens, as in
/// `Shell::WORD`.
///
/// ```
/// use lr_runtime::lex::{Scan, TokenKind};
///
/// /// Adds the last `;` if the text leaves it out.
/// fn last_semicolon(_: &mut (), scan: &mut Scan) {
///     if scan.token() == Some(TokenKind::END) && scan.can_take(Steps::SEMICOLON) {
///         scan.insert(Steps::SEMICOLON);
///     }
/// }
///
/// lr_runtime::grammar! {
///     parser Steps;
///     %token SEMICOLON = ";";
///     %hook () => last_semicolon;
///     pub steps = ("go" ";")*;
/// }
///
/// assert!(Steps::steps().parse("go;go").is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TokenKind(pub(super) Terminal);

impl TokenKind {
    /// The end of the text.
    pub const END: Self = Self(Terminal::END);

    #[doc(hidden)]
    #[must_use]
    pub const fn __new(index: usize) -> Self {
        Self(Terminal::new(index))
    }
}

/// The lexer at one match, as a `%hook` sees it. `T` is `[u8]` under `%bytes`.
///
/// The hook holds some text, at first that of the match. It can take more, and then [`give`] what it
/// holds as any token, or [`skip`] it, as often as it likes. If it does neither, the match stands with
/// all that it holds. Otherwise what it still holds at the end is lexed again.
///
/// ```
/// use lr_runtime::lex::Scan;
///
/// /// After `3:`, the next three bytes are one token.
/// fn field(_: &mut (), scan: &mut Scan) {
///     let Ok(length) = scan.text().trim_end_matches(':').parse() else { return };
///     scan.skip();
///     match scan.take(length) {
///         Some(_) => scan.give(Fields::FIELD),
///         None => scan.fail("this field is cut short"),
///     }
/// }
///
/// lr_runtime::grammar! {
///     parser Fields;
///     %token LENGTH = r"[0-9]+:";
///     %token FIELD;
///     %hook () on LENGTH => field;
///     pub all: Vec<&'input str> = FIELD*;
/// }
///
/// assert_eq!(Fields::all().parse("3:a:b2:10"), Ok(vec!["a:b", "10"]));
/// ```
///
/// [`give`]: Self::give
/// [`skip`]: Self::skip
pub struct Scan<'a, T: Text + ?Sized = str> {
    pub(super) call: Call<'a>,
    pub(super) text: PhantomData<&'a T>,
}

/// One call of the hook, whatever the type of text.
pub struct Call<'a> {
    pub(super) source: Source<'a>,
    pub(super) can_take: &'a mut dyn FnMut(Terminal) -> bool,
    /// `None` for skipped text.
    pub(super) matched: Option<Terminal>,
    /// The skipped text between the last token and the match.
    pub(super) gap: Span,
    pub(super) outcome: Outcome,
}

/// What the hook has done.
#[derive(Default)]
pub struct Outcome {
    pub(super) held: Span,
    pub(super) tokens: Vec<(Terminal, Span)>,
    /// Whether it has given or skipped text, so that the match no longer stands.
    pub(super) has_replaced: bool,
    pub(super) has_declined: bool,
    pub(super) failure: Option<String>,
    /// Whether it wanted more text than there is.
    pub(super) has_run_out: bool,
    pub(super) examined: usize,
}

impl<'a, T: Text + ?Sized> Scan<'a, T> {
    /// The token that has matched: [`TokenKind::END`] at the end of the text, and `None` for a `%skip`.
    #[must_use]
    pub fn token(&self) -> Option<TokenKind> {
        self.call.matched.map(TokenKind)
    }

    /// The text that the hook holds.
    #[must_use]
    pub fn text(&self) -> &'a T {
        self.slice(self.call.outcome.held)
    }

    /// The skipped text between the last token and the match.
    #[must_use]
    pub fn gap(&self) -> &'a T {
        self.slice(self.call.gap)
    }

    /// Whether the parser could take `token` next. It has seen none of the tokens of this call.
    pub fn can_take(&mut self, token: TokenKind) -> bool {
        (self.call.can_take)(token.0)
    }

    /// The character, or byte, after the text that the hook holds.
    pub fn peek(&mut self) -> Option<T::Unit> {
        self.next_character()
            .map(|(character, _)| T::unit(character))
    }

    /// All the text after what the hook holds. Prefer the other methods where trees are edited: after
    /// this one, the token is lexed again for any edit that comes later in the text.
    pub fn rest(&mut self) -> &'a T {
        let end = self.call.source.len();
        self.call.outcome.examined = end + 1;
        self.slice(Span {
            start: self.call.outcome.held.end,
            end,
        })
    }

    /// Takes so many more bytes, or all of the character that they end in, and gives them. If there
    /// are fewer, it takes those and gives `None`.
    pub fn take(&mut self, bytes: usize) -> Option<&'a T> {
        let end = self.call.outcome.held.end.checked_add(bytes);
        self.take_up_to(end.and_then(|end| self.call.source.boundary_from(end)))
    }

    /// Takes characters, or bytes, for as long as they are `wanted`, and gives them.
    pub fn take_while(&mut self, mut wanted: impl FnMut(T::Unit) -> bool) -> &'a T {
        self.take_characters(|character| wanted(T::unit(character)))
    }

    /// Takes the text up to and including the first `close`, and gives it. If there is none, it takes
    /// all that is left and gives `None`.
    pub fn take_until(&mut self, close: impl AsRef<T>) -> Option<&'a T> {
        let start = self.call.outcome.held.end;
        let length = super::callbacks::length_until(
            close.as_ref().as_ref(),
            &self.call.source.bytes()[start..],
        );
        self.take_up_to(length.map(|length| start + length))
    }

    /// Takes the rest of the line with its line break, and gives it without. `None` at the end of the
    /// text.
    pub fn take_line(&mut self) -> Option<&'a T> {
        if self.next_character().is_none() {
            return self.take_up_to(None);
        }
        let line = self.take_characters(|character| !matches!(character, '\n' | '\r'));
        for line_break in ['\r', '\n'] {
            if let Some((_, end)) = self.next_character().filter(|next| next.0 == line_break) {
                self.call.outcome.held.end = end;
            }
        }
        Some(line)
    }

    /// Keeps only so many of the bytes that the hook holds. The others are lexed again.
    pub fn keep(&mut self, bytes: usize) {
        let held = &mut self.call.outcome.held;
        self.call.outcome.examined = self.call.outcome.examined.max(held.end);
        let end = self
            .call
            .source
            .boundary_from(held.start.saturating_add(bytes));
        held.end = end.map_or(held.end, |end| end.min(held.end));
    }

    /// Gives the text that the hook holds as `token`. It then holds none.
    pub fn give(&mut self, token: TokenKind) {
        self.call
            .outcome
            .tokens
            .push((token.0, self.call.outcome.held));
        self.skip();
    }

    /// Drops the text that the hook holds.
    pub fn skip(&mut self) {
        let outcome = &mut self.call.outcome;
        (outcome.held, outcome.has_replaced) = (Span::empty_at(outcome.held.end), true);
    }

    /// Gives an empty `token`, just after the token before it. If that is all that the hook does, the
    /// match is lexed again once the parser has taken it, and the hook sees it again with no gap.
    pub fn insert(&mut self, token: TokenKind) {
        let tokens = &mut self.call.outcome.tokens;
        let end = tokens
            .last()
            .map_or(self.call.gap.start, |(_, span)| span.end);
        tokens.push((token.0, Span::empty_at(end)));
    }

    /// Lets the next best match win. All else that the hook does in this call is forgotten, as are
    /// its changes to its state.
    pub fn decline(&mut self) {
        self.call.outcome.has_declined = true;
    }

    /// Makes the match, with all that the hook has taken, an `InvalidToken` with this message. The
    /// error `is_incomplete()` at the end of the text, and if a `take…` method has run out of it.
    pub fn fail(&mut self, message: impl Display) {
        self.call.outcome.failure = Some(message.to_string());
    }

    fn slice(&self, span: Span) -> &'a T {
        T::of(self.call.source).slice(span)
    }

    fn next_character(&mut self) -> Option<(char, usize)> {
        let outcome = &mut self.call.outcome;
        let next = self.call.source.character_at(outcome.held.end);
        outcome.examined =
            (outcome.examined).max(next.map_or(outcome.held.end + 1, |(_, end)| end));
        next
    }

    fn take_characters(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a T {
        let start = self.call.outcome.held.end;
        while let Some((_, end)) = self.next_character().filter(|next| wanted(next.0)) {
            self.call.outcome.held.end = end;
        }
        self.slice(Span {
            start,
            ..self.call.outcome.held
        })
    }

    /// `None` is past the end of the text.
    fn take_up_to(&mut self, end: Option<usize>) -> Option<&'a T> {
        let (outcome, length) = (&mut self.call.outcome, self.call.source.len());
        let start = core::mem::replace(&mut outcome.held.end, end.unwrap_or(length));
        outcome.examined = outcome.examined.max(end.unwrap_or(length + 1));
        outcome.has_run_out |= end.is_none();
        end.map(|end| self.slice(Span { start, end }))
    }
}

impl<T: Text + ?Sized> fmt::Debug for Scan<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scan")
            .field("span", &self.call.outcome.held.range())
            .finish_non_exhaustive()
    }
}
