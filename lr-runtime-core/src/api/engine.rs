//! Chooses between the machine alone and GLR. With constant tables, the other is not compiled.

use alloc::boxed::Box;

use crate::driver::{Actions, Lac, Limits, Machine, Stack, Stop};
use crate::error::{Expected, Expecting, ParseError};
use crate::glr::{Glr, GlrParser};
use crate::recovery::{self, Input, LrParser, Recovered, Recovery};
use crate::tables::{Language, Terminal};
use crate::token::{LexError, Token, TokenSource};

/// Parses all of `source` under `glr`, and stops at the first error. The value is left in `actions`.
#[inline(always)]
pub fn parse_glr<S: TokenSource, A: Actions<E, Value = S::Value>, E>(
    language: &Language,
    entry: usize,
    limits: Limits,
    mut source: S,
    actions: &mut A,
) -> Result<(), ParseError<E>> {
    let (mut machine, mut glr) = (Machine::new(entry, limits.max_depth), Glr::new(limits));
    let mut stop = glr.run(
        &mut machine,
        language,
        actions,
        #[inline(always)]
        |mut stacks| Some(source.next(|terminal| stacks.can_take(language, terminal))),
    );
    let lex_error = stop.explain(&source);
    let error = glr.error(&mut machine, language, stop, lex_error, source.text());
    error.map_or(Ok(()), |error| Err(error.located_in(source.text())))
}

/// Parses all of `input`, whatever errors it has. If there is a value, it is left in `actions`.
#[inline(always)]
pub fn recover<I: Input, A: Actions<E, Value = I::Value>, E>(
    language: &Language,
    entry: usize,
    limits: Limits,
    recovery: Option<Recovery>,
    input: &mut I,
    actions: &mut A,
) -> Recovered<(), E> {
    if language.tables.is_glr() {
        let parser = GlrParser::new(language, entry, limits, actions);
        recovery::recover(parser, language, recovery, input)
    } else {
        let machine = Machine::new(entry, limits.max_depth);
        let parser = LrParser::after(language, (machine, Stop::Paused), actions);
        recovery::recover(parser, language, recovery, input)
    }
}

/// A parse that its caller hands one token at a time. `V` is the value of a token.
pub(super) struct Stepper<V> {
    machine: Machine,
    /// Only under `%algorithm glr`.
    glr: Option<Box<Glr<V>>>,
}

impl<V: Default> Stepper<V> {
    #[inline(always)]
    pub(super) fn new(language: &Language, entry: usize, limits: Limits) -> Self {
        Self {
            machine: Machine::new(entry, limits.max_depth),
            glr: (language.tables.is_glr()).then(|| Box::new(Glr::new(limits))),
        }
    }

    #[inline(always)]
    pub(super) fn can_take(&mut self, language: &Language, terminal: Terminal) -> bool {
        match &mut self.glr {
            Some(glr) if language.tables.is_glr() => glr
                .live_stacks(&mut self.machine)
                .can_take(language, terminal),
            _ => self.machine.stack().can_take(language, terminal),
        }
    }

    /// Takes `token`. If it is rejected, nothing has changed.
    #[inline(always)]
    pub(super) fn offer<A: Actions<E, Value = V>, E>(
        &mut self,
        language: &Language,
        actions: &mut A,
        token: Token<V>,
    ) -> Stop<V, E> {
        // A fork runs no action until it has taken the token, but the machine may.
        let is_forked = self.glr.as_ref().is_some_and(|glr| glr.is_forked());
        if !is_forked && !self.can_take(language, token.terminal) {
            return Stop::Rejected(token);
        }
        let mut token = Some(token);
        match &mut self.glr {
            Some(glr) if language.tables.is_glr() => {
                glr.run(&mut self.machine, language, actions, |_| token.take())
            }
            _ => self
                .machine
                .run(&language.tables, actions, |_, _| token.take()),
        }
    }

    /// Where the last token ended.
    pub(super) fn end(&self) -> usize {
        let end = self.machine.top().span.end;
        self.glr.as_ref().map_or(end, |glr| glr.end(&self.machine))
    }

    #[inline(always)]
    pub(super) fn expected(&self, language: &Language) -> Expected {
        match &self.glr {
            Some(glr) if language.tables.is_glr() => glr.expected(&self.machine, language),
            _ => {
                let (frames, lac) = (self.machine.frames(), &mut Lac::default());
                Expected::by(language, &mut Stack::new(frames, frames.len() - 1, lac))
            }
        }
    }

    /// The error, if `stop` is one or ends an ambiguous input. It has no line and column yet.
    #[inline(always)]
    pub(super) fn error<E>(
        &mut self,
        language: &Language,
        stop: Stop<V, E>,
        lex_error: LexError,
        text: Option<&str>,
    ) -> Option<ParseError<E>> {
        match (&self.glr, stop) {
            (Some(glr), stop) if language.tables.is_glr() => {
                glr.error(&mut self.machine, language, stop, lex_error, text)
            }
            (_, Stop::Accepted | Stop::Paused) => None,
            (_, stop) => Some(self.machine.error(language, stop, lex_error, text)),
        }
    }
}
