//! The push parser: the caller has the loop, and hands over one token at a time.

use alloc::vec::Vec;
use core::fmt;

use super::engine::Stepper;
use super::entry::{Classify, Pushable};
use crate::driver::{Actions, Failure, Stop};
use crate::error::ParseError;
use crate::lexer::{ItemReader, LexerErrorOf, LexerErrors, TokenItem};
use crate::tables::Terminal;
use crate::token::{LexError, Span, Token};

/// A parse that is fed one token at a time, made by [`Parser::push`](super::Parser::push).
///
/// `Name` is the grammar's name and `T` the rule's type. `'a` is the lifetime of all that the
/// params and tokens borrow: `'static` if they borrow nothing. Where a `&mut` param holds
/// borrows of its own, declare their lifetime on the name, as in
/// `parser Name<'input>(names: &mut Vec<&'input str>)`. Else it is `'a` too, and the param stays
/// borrowed for as long as it lives.
///
/// ```
/// enum Tok { Number(u32), Plus }
///
/// lr_runtime::grammar! {
///     parser Sum;
///     %extern Tok { NUM: u32 = Tok::Number(n) => n, "+" = Tok::Plus }
///     pub sum: u32 = terms:sep1<NUM, "+"> { terms.iter().sum() };
/// }
///
/// let mut parser: lr_runtime::Push<'static, Sum, u32> = Sum::sum().push();
/// parser.feed(Tok::Number(1)).unwrap();
/// assert_eq!(parser.expected(), ["+", "end of input"]);
///
/// // A token that is refused changes nothing.
/// assert!(parser.feed(Tok::Number(2)).is_err());
/// assert_eq!(parser.finish(), Ok(1));
/// ```
#[must_use = "a push parser gives its value by `.finish()`"]
pub struct Push<'a, Name: Pushable<'a>, T> {
    stepper: Stepper<Name::Value>,
    actions: Name::Actions,
    reader: ItemReader,
    value: fn(&mut Name::Actions) -> T,
    /// Where an action failed or the stack overflowed, which leaves no parse to go on with.
    broken_at: Option<Span>,
}

/// An entry point of a grammar with `%extern`.
#[diagnostic::on_unimplemented(
    message = "only a grammar with `%extern` tokens has a push parser",
    note = "a grammar without `%extern` reads text: use `.parse(text)`"
)]
pub trait EntryOf<Name> {}

impl<'a, Name: Pushable<'a>, T> Push<'a, Name, T> {
    pub(super) fn new(
        stepper: Stepper<Name::Value>,
        actions: Name::Actions,
        value: fn(&mut Name::Actions) -> T,
    ) -> Self {
        let reader = ItemReader::new(Name::LANGUAGE.tables.invalid());
        Self {
            stepper,
            actions,
            reader,
            value,
            broken_at: None,
        }
    }

    /// Takes the next token, in any form that [`TokenItem`] lists.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Dots;
    ///     %extern char { "." = '.' }
    ///     pub dots = "."*;
    /// }
    ///
    /// let mut parser = Dots::dots().push();
    /// assert!(parser.feed(('.', 0..1)).is_ok());
    /// assert_eq!(parser.feed(('!', 1..2)).unwrap_err().span(), 1..2);
    /// ```
    ///
    /// # Errors
    /// A token that does not fit is refused and changes nothing, so another may be tried. Once an
    /// action has failed or the stack is too deep, every later call fails.
    pub fn feed<Tok, E>(
        &mut self,
        token: impl TokenItem<Tok, Error: LexerErrorOf<Name::Actions, E>>,
    ) -> Result<(), ParseError<E>>
    where
        Name::Actions: Classify<Tok, E, Value = Name::Value>,
    {
        let (end, mut errors) = (self.reader.end, LexerErrors::new());
        let token = (self.reader).read(Some(token), &mut errors, Name::Actions::classify);
        self.take(token).map_err(|mut error| {
            self.reader.end = end;
            error.type_lexer_error(|span, shown| errors.take(span, shown));
            error
        })
    }

    /// The tokens that may come next, as [`ParseError::expected`] lists them.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        if self.broken_at.is_some() {
            return Vec::new();
        }
        self.stepper.expected(Name::LANGUAGE).names
    }

    /// Ends the input.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Dots;
    ///     %extern char { "." = '.' }
    ///     pub two = "." ".";
    /// }
    ///
    /// let mut parser = Dots::two().push();
    /// parser.feed('.').unwrap();
    /// assert!(parser.finish().unwrap_err().is_incomplete());
    /// ```
    ///
    /// # Errors
    /// If the input cannot end here, or an action fails.
    pub fn finish<E>(mut self) -> Result<T, ParseError<E>>
    where
        Name::Actions: Actions<E, Value = Name::Value>,
    {
        self.take(Token::bare(
            Terminal::END,
            Span::empty_at(self.stepper.end()),
        ))?;
        Ok((self.value)(&mut self.actions))
    }

    fn take<E>(&mut self, token: Token<Name::Value>) -> Result<(), ParseError<E>>
    where
        Name::Actions: Actions<E, Value = Name::Value>,
    {
        if let Some(span) = self.broken_at {
            return Err(ParseError::abandoned(span));
        }
        let stop = self.stepper.offer(Name::LANGUAGE, &mut self.actions, token);
        let mut lex_error = LexError::Unknown;
        match &stop {
            Stop::Paused => return Ok(()),
            Stop::Failed(Failure { span, .. }) | Stop::TooDeep(span) => {
                self.broken_at = Some(*span)
            }
            Stop::Rejected(token) => lex_error = self.reader.lex_error(token.span),
            Stop::Accepted => {}
        }
        let error = (self.stepper).error(Name::LANGUAGE, stop, lex_error, None);
        error.map_or(Ok(()), Err)
    }
}

impl<'a, Name: Pushable<'a>, T> fmt::Debug for Push<'a, Name, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Push")
            .field("expected", &self.expected())
            .finish_non_exhaustive()
    }
}
