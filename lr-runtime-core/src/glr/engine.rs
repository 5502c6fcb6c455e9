//! Runs the plain machine while one stack is alive, and a fork while several are.

use alloc::vec::Vec;

use super::ambiguity::rank;
use super::fork::{Fork, Rejection};
use super::level::Level;
use super::linearize::Linearizer;
use super::live_stacks::LiveStacks;
use super::packed::Label;
use super::replay::Replay;
use crate::driver::{Actions, Limits, Machine, RecoveryEvent, Stop};
use crate::error::{Ambiguity, Expected, ParseError};
use crate::tables::{Language, Terminal};
use crate::token::{LexError, Token};

/// What a [`Machine`] needs beside it under `glr`. `V` is the value of a token.
///
/// After an ambiguity the parse goes on, since input with a syntax error has no parse at all, and
/// a smaller ambiguity may come. Actions that need values stop at the first ambiguity; others see
/// one of its readings.
#[derive(Clone, Debug)]
pub(crate) struct Glr<V> {
    pub(super) fork: Fork,
    /// Buffers for reductions that are only tried out.
    pub(super) trial: Level,
    /// The values of the fork's tokens.
    values: Vec<V>,
    /// What recovery has done during the fork, each with the number of tokens taken before it.
    events: Vec<(usize, RecoveryEvent)>,
    /// The stack that has won, from its top down to the machine's frames.
    pub(super) symbols: Vec<Label>,
    linearizer: Linearizer,
    /// The smallest ambiguity of each fork that had any.
    pub(super) ambiguities: Vec<Ambiguity>,
    has_stopped_actions: bool,
}

impl<V: Default> Glr<V> {
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            fork: Fork::new(limits),
            trial: Level::default(),
            values: Vec::new(),
            events: Vec::new(),
            symbols: Vec::new(),
            linearizer: Linearizer::default(),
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
        mut next: impl FnMut(LiveStacks<'_>) -> Option<Token<V>>,
    ) -> Stop<V, E> {
        loop {
            let token = if self.fork.is_open() || self.has_stopped_actions {
                match next(self.live_stacks(machine)) {
                    Some(token) => token,
                    None => return Stop::Paused,
                }
            } else {
                match machine.run(
                    &language.tables,
                    actions,
                    #[inline(always)]
                    |stack, _| {
                        next(LiveStacks {
                            stack,
                            fork: None,
                            level: &mut self.trial,
                        })
                    },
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

    pub(crate) fn live_stacks<'a>(&'a mut self, machine: &'a mut Machine) -> LiveStacks<'a> {
        LiveStacks {
            stack: machine.stack(),
            fork: self.fork.is_open().then_some(&self.fork),
            level: &mut self.trial,
        }
    }

    /// Whether several stacks are alive. They run no action until they have taken a token.
    pub(crate) fn is_forked(&self) -> bool {
        self.fork.is_open()
    }

    pub(crate) fn expected(&self, machine: &Machine, language: &Language) -> Expected {
        (self.fork).expected(language, machine.frames())
    }

    /// Where the last token ended.
    pub(crate) fn end(&self, machine: &Machine) -> usize {
        self.fork.token_end(machine.frames())
    }

    /// The error, if `stop` is one or ends an ambiguous input. It has no line and column yet.
    pub(crate) fn error<E>(
        &self,
        machine: &mut Machine,
        language: &Language,
        stop: Stop<V, E>,
        lex_error: LexError,
        text: Option<&str>,
    ) -> Option<ParseError<E>> {
        let end = self.end(machine);
        Some(match stop {
            Stop::Paused => return None,
            Stop::Accepted => {
                let smallest = self.ambiguities.iter().min_by_key(|one| rank(one.span))?;
                ParseError::ambiguous(language, smallest, text)
            }
            Stop::Rejected(token) => {
                machine.undo_reductions();
                let expected = self.expected(machine, language);
                ParseError::syntax(
                    language,
                    token.without_value(),
                    end,
                    expected,
                    lex_error,
                    text,
                )
                .explained_by(
                    language,
                    token.terminal,
                    &self.fork.stack_tops(machine.frames()),
                )
            }
            Stop::Failed(failure) => ParseError::action(failure.error, failure.span),
            Stop::TooDeep(span) => self.fork.limit_error(span.or_after(end)),
        })
    }

    /// Tells the actions of `event`, once they have seen the tokens before it.
    pub(super) fn notify<E>(&mut self, actions: &mut impl Actions<E>, event: RecoveryEvent) {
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
            .take(language, machine.frames(), token.without_value())
        {
            Ok(()) => self.values.push(token.value),
            Err(Rejection::Unexpected) => return Err(Stop::Rejected(token)),
            Err(Rejection::Limit) => return Err(Stop::TooDeep(span)),
        }
        machine.keep_reductions();
        let frames = machine.frames();
        if let Some(top) = self.fork.survivor(frames) {
            self.symbols
                .extend(self.fork.graph.on(frames).first_path(top));
            self.commit(machine, language, actions)?;
        }
        if terminal == Terminal::END {
            return Err(Stop::Accepted);
        }
        Ok(())
    }

    /// Ends the fork, and takes the machine to the stack of [`Self::symbols`].
    pub(super) fn commit<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
    ) -> Result<(), Stop<V, E>> {
        let (fork, leaves) = (&self.fork, self.fork.leaves(machine.frames()));
        if (self.linearizer).run_first(&fork.forest, leaves, &self.symbols) {
            (self.ambiguities).extend(Ambiguity::smallest(&fork.forest, leaves, &self.symbols));
            self.has_stopped_actions = actions.needs_values();
            actions.observe(RecoveryEvent::Guessed);
        }
        let replay = Replay {
            machine,
            language,
            actions: (!self.has_stopped_actions).then_some(actions),
            events: &self.events,
        };
        let outcome = replay.run(&self.linearizer.steps, &fork.tokens, self.values.drain(..));
        self.fork.end();
        self.events.clear();
        self.symbols.clear();
        outcome
    }
}
