//! Runs the plain machine while one stack is alive, and a fork while several are.

use alloc::vec::Vec;

use super::Limits;
use super::ambiguity::{Ambiguity, rank};
use super::fork::{Fork, Refusal};
use super::packed::Label;
use super::prospect::Prospect;
use super::replay::Replay;
use super::walk::Walk;
use crate::driver::{Actions, Machine, NoActions, Origin, Stop, Token, TokenSource};
use crate::error::{ParseError, expected_names};
use crate::recovery::Event;
use crate::tables::{Language, Terminal};

/// Parses all of `source`, and stops at the first error. The value is left in `actions`.
#[inline(always)]
pub fn parse<S: TokenSource, A: Actions<E, Value = S::Value>, E>(
    language: &Language,
    entry: usize,
    limits: Limits,
    mut source: S,
    actions: &mut A,
) -> Result<(), ParseError<E>> {
    let mut machine = Machine::new(entry, limits.max_depth);
    let mut glr = Glr::new(limits);
    let stop = glr.run(
        &mut machine,
        language,
        actions,
        #[inline(always)]
        |stacks| Some(source.next(|terminal| stacks.can_take(language, terminal))),
    );
    match glr.error(&mut machine, language, stop, &source) {
        None => Ok(()),
        Some(error) => Err(error.located_in(source.text())),
    }
}

/// The tokens that may follow those of `source`.
pub(crate) fn expected_after<E>(
    language: &Language,
    entry: usize,
    limits: Limits,
    mut source: impl TokenSource<Value = ()>,
) -> Result<Vec<&'static str>, ParseError<E>> {
    let mut machine = Machine::new(entry, limits.max_depth);
    let mut glr = Glr::new(limits);
    let stop = glr.run(&mut machine, language, &mut NoActions, |stacks| {
        Some(source.next(|terminal| stacks.can_take(language, terminal)))
            .filter(|token| token.terminal != Terminal::END)
    });
    match glr.error(&mut machine, language, stop, &source) {
        None => Ok(expected_names(
            language,
            &glr.prospect(&machine).expected(language),
        )),
        Some(error) => Err(error.located_in(source.text())),
    }
}

/// What a [`Machine`] needs beside it under `glr`. `V` is the value of a token.
///
/// After an ambiguity the parse goes on, since input with a syntax error has no parse at all, and
/// a smaller ambiguity may come. Actions that need values stop there; others see one reading.
#[derive(Clone, Debug)]
pub(crate) struct Glr<V> {
    pub(super) fork: Fork,
    /// Of the fork's tokens.
    values: Vec<V>,
    /// What recovery has done during the fork, each after so many of its tokens.
    events: Vec<(usize, Event)>,
    /// The stack that has won, from its top down to the machine's frames.
    pub(super) symbols: Vec<Label>,
    walk: Walk,
    /// The smallest of each fork that had any.
    pub(super) ambiguities: Vec<Ambiguity>,
    has_stopped_actions: bool,
}

impl<V: Default> Glr<V> {
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            fork: Fork::new(limits),
            values: Vec::new(),
            events: Vec::new(),
            symbols: Vec::new(),
            walk: Walk::default(),
            ambiguities: Vec::new(),
            has_stopped_actions: false,
        }
    }

    /// As [`Machine::run`], but a conflict does not stop it. `TooDeep` stands for either limit.
    #[inline(always)]
    pub(crate) fn run<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
        mut next: impl FnMut(Prospect<'_>) -> Option<Token<V>>,
    ) -> Stop<V, E> {
        loop {
            let token = if self.fork.is_open() || self.has_stopped_actions {
                match next(self.prospect(machine)) {
                    Some(token) => token,
                    None => return Stop::Paused,
                }
            } else {
                match machine.run(
                    &language.tables,
                    actions,
                    #[inline(always)]
                    |stack| next(Prospect::new(stack, None)),
                ) {
                    Stop::Rejected(token) => token,
                    stop => return stop,
                }
            };
            if let Err(stop) = self.take(machine, language, actions, token) {
                return stop;
            }
        }
    }

    /// Takes one token. If that is rejected, nothing has changed.
    pub(crate) fn offer<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
        token: Token<V>,
    ) -> Stop<V, E> {
        // A fork runs no action until it has taken the token, but the machine may.
        if !self.fork.is_open() && !self.prospect(machine).can_take(language, token.terminal) {
            return Stop::Rejected(token);
        }
        self.feed(machine, language, actions, token)
    }

    pub(super) fn feed<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
        token: Token<V>,
    ) -> Stop<V, E> {
        let mut token = Some(token);
        self.run(machine, language, actions, |_| token.take())
    }

    pub(crate) fn prospect<'a>(&'a self, machine: &'a Machine) -> Prospect<'a> {
        Prospect::new(machine.stack(), self.fork.is_open().then_some(&self.fork))
    }

    /// The error, if `stop` is one or ends an ambiguous input. It has no line and column yet.
    pub(crate) fn error<E>(
        &self,
        machine: &mut Machine,
        language: &Language,
        stop: Stop<V, E>,
        origin: &dyn Origin,
    ) -> Option<ParseError<E>> {
        Some(match stop {
            Stop::Paused => return None,
            Stop::Accepted => {
                let smallest = self.ambiguities.iter().min_by_key(|one| rank(one.span))?;
                ParseError::ambiguous(language, smallest, origin.text())
            }
            Stop::Rejected(token) => {
                let end = self.prospect(machine).end();
                machine.undo_reductions();
                self.prospect(machine)
                    .syntax_error(language, &token, end, origin)
            }
            Stop::Failed(error, span) => ParseError::action(error, span),
            Stop::TooDeep(span) => self
                .fork
                .limit_error(span.or_after(self.prospect(machine).end())),
        })
    }

    /// Tells the actions of `event`, once they have seen the tokens before it.
    pub(super) fn tell<E>(&mut self, actions: &mut impl Actions<E>, event: Event) {
        if self.fork.is_open() {
            self.events.push((self.fork.tokens.len(), event));
        } else {
            actions.observe(event);
        }
    }

    #[inline(never)]
    fn take<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
        token: Token<V>,
    ) -> Result<(), Stop<V, E>> {
        let Token { terminal, span, .. } = token;
        match self
            .fork
            .take(language, machine.stack().frames(), token.without_value())
        {
            Ok(()) => self.values.push(token.value),
            Err(Refusal::Unexpected) => return Err(Stop::Rejected(token)),
            Err(Refusal::Limit) => return Err(Stop::TooDeep(span)),
        }
        machine.keep_reductions();
        let frames = machine.stack().frames();
        if let Some(top) = self.fork.survivor(frames) {
            self.symbols
                .extend(self.fork.graph.on(frames).first_path(top));
            self.settle(machine, language, actions)?;
        }
        if terminal == Terminal::END {
            return Err(Stop::Accepted);
        }
        Ok(())
    }

    /// Ends the fork, and takes the machine to the stack of [`Self::symbols`].
    pub(super) fn settle<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
    ) -> Result<(), Stop<V, E>> {
        let (fork, leaves) = (&self.fork, self.fork.leaves(machine.stack().frames()));
        let mut is_ambiguous = false;
        (self.walk).run(&fork.forest, leaves, &self.symbols, |first| {
            is_ambiguous = true;
            first
        });
        if is_ambiguous {
            (self.ambiguities).extend(Ambiguity::smallest(&fork.forest, leaves, &self.symbols));
            self.has_stopped_actions = actions.needs_values();
            actions.observe(Event::Guessed);
        }
        let replay = Replay {
            machine,
            tables: &language.tables,
            actions: (!self.has_stopped_actions).then_some(actions),
            events: &self.events,
        };
        let outcome = replay.run(&self.walk.steps, &fork.tokens, self.values.drain(..));
        self.fork.end();
        self.events.clear();
        self.symbols.clear();
        outcome
    }
}
