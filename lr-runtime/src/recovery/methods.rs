//! The methods of a [`Parser`] that go past errors, or look at where one would be.

use alloc::vec::Vec;

use super::driver::Plain;
use super::{Input, Queue, Recovered, Recovery, Relexer, recover_with};
use crate::driver::{Actions, Machine, NoActions, Stop, TokenSource};
use crate::entry::{BuiltInLexer, Classify, Evaluate, EvaluateText};
use crate::error::{ParseError, expected_names};
use crate::glr::{self, Recovering};
use crate::items::{Items, TokenItem};
use crate::lexer::{ConstantLexer, Lexer};
use crate::parser::Parser;
use crate::tables::Terminal;

impl<S> Parser<S> {
    /// Chooses how to go on after a syntax error.
    pub fn recovery(self, recovery: Recovery) -> Self {
        Self {
            recovery: Some(recovery),
            ..self
        }
    }

    /// Parses all of `text`, and goes on after each error as [`Self::recovery`] says.
    pub fn parse_recovering<'input, T, E>(self, text: &'input str) -> Recovered<T, E>
    where
        S: EvaluateText<'input, T, E>,
    {
        self.evaluate_recovering(
            text,
            Relexer::new(S::LANGUAGE, ConstantLexer::<S>::new(text)),
        )
    }

    /// The same for the tokens of your own lexer, as [`Self::parse_tokens`] takes them.
    pub fn parse_tokens_recovering<'input, Tok, T, E>(
        self,
        tokens: impl IntoIterator<Item: TokenItem<Tok>>,
    ) -> Recovered<T, E>
    where
        S: Evaluate<'input, T, E, Actions: Classify<Tok, E>>,
    {
        let invalid = S::LANGUAGE.tables.invalid();
        let items = Items::new(tokens.into_iter(), invalid, S::Actions::classify);
        self.evaluate_recovering("", Queue::new(S::LANGUAGE, items))
    }

    /// The tokens that may come after `text`, as [`ParseError::expected`] lists them. No action runs.
    ///
    /// # Errors
    /// The first syntax error, if nothing that starts with the tokens of `text` parses.
    pub fn expected_after<'input, T, E>(
        self,
        text: &'input str,
    ) -> Result<Vec<&'static str>, ParseError<E>>
    where
        S: BuiltInLexer + Evaluate<'input, T, E>,
    {
        let (language, tables) = (S::LANGUAGE, &S::LANGUAGE.tables);
        let mut lexer = Lexer::new(S::LEXER, text);
        if const { S::LANGUAGE.tables.is_glr() } {
            return glr::expected_after(language, S::INDEX, self.limits(), lexer);
        }
        let mut machine = Machine::new(S::INDEX, self.max_depth);
        let stop = machine.run(tables, &mut NoActions, |stack| {
            Some(lexer.next(|terminal| stack.can_take(tables, terminal)))
                .filter(|token| token.terminal != Terminal::END)
        });
        match stop {
            Stop::Paused => Ok(expected_names(
                language,
                &machine.stack().expected(language),
            )),
            stop => Err(machine.error(language, stop, &lexer).located_in(Some(text))),
        }
    }

    #[inline(always)]
    fn evaluate_recovering<'input, T, E>(
        self,
        text: &'input str,
        input: impl Input<Value = <S::Actions as Actions<E>>::Value>,
    ) -> Recovered<T, E>
    where
        S: Evaluate<'input, T, E>,
    {
        let (limits, recovery) = (self.limits(), self.recovery);
        let mut actions = self.entry.actions(text);
        let Recovered { value, errors } = if const { S::LANGUAGE.tables.is_glr() } {
            let driver = Recovering::new(S::INDEX, limits);
            recover_with(driver, S::LANGUAGE, recovery, input, &mut actions)
        } else {
            let driver = Plain::new(S::INDEX, limits.max_depth);
            recover_with(driver, S::LANGUAGE, recovery, input, &mut actions)
        };
        Recovered {
            value: value.map(|()| S::value(&mut actions)),
            errors,
        }
    }
}
