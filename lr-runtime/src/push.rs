//! The push parser: the caller has the loop, and hands over one token at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::driver::{Actions, Machine, Span, Stop, Token};
use crate::entry::{Classify, Evaluate, Pushable};
use crate::error::{ParseError, expected_names};
use crate::glr::Glr;
use crate::items::{ItemReader, TokenItem};
use crate::parser::Parser;
use crate::tables::Terminal;

/// A parse that is fed one token at a time, made by [`Parser::push`].
///
/// `Name` is the grammar's name and `T` the rule's type. `'a` is the lifetime of all that the
/// params and tokens borrow: `'static` if they borrow nothing. Where a `&mut` param holds
/// borrows of its own, declare their lifetime on the name, as in
/// `parser Name<'input>(names: &mut Vec<&'input str>)`. Else it is `'a` too, and the param stays
/// borrowed for as long as it lives.
#[must_use = "a push parser gives its value by `.finish()`"]
pub struct Push<'a, Name: Pushable<'a>, T> {
    machine: Machine,
    /// Only under `%algorithm glr`.
    glr: Option<Box<Glr<Name::Value>>>,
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

impl<S> Parser<S> {
    /// A parser that is fed tokens one at a time, for a grammar with `%extern`.
    pub fn push<'a, 'input, Name, T, E>(self) -> Push<'a, Name, T>
    where
        S: EntryOf<Name> + Evaluate<'input, T, E>,
        Name: Pushable<'a, Actions = S::Actions>,
    {
        Push {
            machine: Machine::new(S::INDEX, self.max_depth),
            glr: if const { S::LANGUAGE.tables.is_glr() } {
                Some(Box::new(Glr::new(self.limits())))
            } else {
                None
            },
            actions: self.entry.actions(""),
            reader: ItemReader::new(S::LANGUAGE.tables.invalid()),
            value: S::value,
            broken_at: None,
        }
    }
}

impl<'a, Name: Pushable<'a>, T> Push<'a, Name, T> {
    /// Takes the next token, in any form that [`TokenItem`] lists.
    ///
    /// # Errors
    /// A token that does not fit is refused and changes nothing, so another may be tried. Once an
    /// action has failed or the stack is too deep, every later call fails.
    pub fn feed<Tok, E>(&mut self, token: impl TokenItem<Tok>) -> Result<(), ParseError<E>>
    where
        Name::Actions: Classify<Tok, E, Value = Name::Value>,
    {
        let token = self.reader.read(Some(token), Name::Actions::classify);
        self.take(token)
    }

    /// The tokens that may come next, as [`ParseError::expected`] lists them.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        if self.broken_at.is_some() {
            return Vec::new();
        }
        let expected = match &self.glr {
            Some(glr) if const { Name::LANGUAGE.tables.is_glr() } => {
                glr.prospect(&self.machine).expected(Name::LANGUAGE)
            }
            _ => self.machine.stack().expected(Name::LANGUAGE),
        };
        expected_names(Name::LANGUAGE, &expected)
    }

    /// Ends the input.
    ///
    /// # Errors
    /// If the input cannot end here, or an action fails.
    pub fn finish<E>(mut self) -> Result<T, ParseError<E>>
    where
        Name::Actions: Actions<E, Value = Name::Value>,
    {
        let span = Span::empty_at(match &self.glr {
            Some(glr) => glr.prospect(&self.machine).end(),
            None => self.machine.stack().end(),
        });
        self.take(Token {
            terminal: Terminal::END,
            span,
            value: Default::default(),
        })?;
        Ok((self.value)(&mut self.actions))
    }

    fn take<E>(&mut self, token: Token<Name::Value>) -> Result<(), ParseError<E>>
    where
        Name::Actions: Actions<E, Value = Name::Value>,
    {
        if let Some(span) = self.broken_at {
            return Err(ParseError::abandoned(span));
        }
        if const { Name::LANGUAGE.tables.is_glr() }
            && let Some(glr) = &mut self.glr
        {
            let (machine, language) = (&mut self.machine, Name::LANGUAGE);
            let stop = glr.offer(machine, language, &mut self.actions, token);
            self.broken_at = broken_at(&stop);
            return glr
                .error(machine, language, stop, &self.reader)
                .map_or(Ok(()), Err);
        }
        let tables = &Name::LANGUAGE.tables;
        let stop = if self.machine.stack().can_take(tables, token.terminal) {
            let mut token = Some(token);
            self.machine
                .run(tables, &mut self.actions, |_| token.take())
        } else {
            Stop::Rejected(token)
        };
        if matches!(stop, Stop::Accepted | Stop::Paused) {
            return Ok(());
        }
        self.broken_at = broken_at(&stop);
        Err(self.machine.error(Name::LANGUAGE, stop, &self.reader))
    }
}

fn broken_at<V, E>(stop: &Stop<V, E>) -> Option<Span> {
    match *stop {
        Stop::Failed(_, span) | Stop::TooDeep(span) => Some(span),
        Stop::Accepted | Stop::Paused | Stop::Rejected(_) => None,
    }
}

impl<'a, Name: Pushable<'a>, T> fmt::Debug for Push<'a, Name, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Push")
            .field("expected", &self.expected())
            .finish_non_exhaustive()
    }
}
