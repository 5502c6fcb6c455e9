//! Runs the plain machine while one stack is alive, and a fork while several are.

use alloc::vec::Vec;

use super::Limits;
use super::ambiguity::{Ambiguity, rank};
use super::fork::{Fork, Refusal};
use super::graph::NodeId;
use super::prospect::Prospect;
use super::replay::Replay;
use super::walk::Walk;
use crate::driver::{Actions, Machine, Origin, Stop, Token, TokenSource};
use crate::error::ParseError;
use crate::tables::{Language, Terminal};

/// Parses all of `source`, and stops at the first error. The value is left in `actions`.
#[inline(always)]
pub(crate) fn parse<S: TokenSource, A: Actions<E, Value = S::Value>, E>(
    language: &Language,
    entry: usize,
    limits: Limits,
    mut source: S,
    actions: &mut A,
) -> Result<(), ParseError<E>> {
    let mut machine = Machine::new(entry, limits.max_depth);
    let mut glr = Glr::new(limits, Ties::StopActions);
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

/// What follows an ambiguity. The parse always goes on: input with a syntax error has no parse at
/// all, and a smaller ambiguity may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ties {
    StopActions,
    /// The actions get one of the readings.
    TakeOne,
}

/// What a [`Machine`] needs beside it under `glr`. `V` is the value of a token.
#[derive(Clone, Debug)]
pub(crate) struct Glr<V> {
    fork: Fork,
    /// Of the fork's tokens.
    values: Vec<V>,
    walk: Walk,
    ties: Ties,
    /// The smallest of each fork that had any.
    ambiguities: Vec<Ambiguity>,
    is_too_complex: bool,
}

impl<V: Default> Glr<V> {
    pub(crate) fn new(limits: Limits, ties: Ties) -> Self {
        Self {
            fork: Fork::new(limits),
            values: Vec::new(),
            walk: Walk::default(),
            ties,
            ambiguities: Vec::new(),
            is_too_complex: false,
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
            let token = if self.fork.is_open() || !self.runs_actions() {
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
                let expected = self.prospect(machine).expected(language);
                ParseError::syntax(language, &token, end, &expected, origin)
            }
            Stop::TooDeep(span) if self.is_too_complex => {
                ParseError::too_complex(self.fork.limits.max_steps, span)
            }
            stop => machine.error(language, stop, origin),
        })
    }

    #[inline(always)]
    fn runs_actions(&self) -> bool {
        self.ambiguities.is_empty() || self.ties == Ties::TakeOne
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
        let value = ();
        let bare = Token {
            terminal,
            span,
            value,
        };
        match self.fork.take(language, machine.stack().frames(), bare) {
            Ok(()) => self.values.push(token.value),
            Err(Refusal::Unexpected) => return Err(Stop::Rejected(token)),
            Err(refusal) => {
                self.is_too_complex = refusal == Refusal::TooComplex;
                return Err(Stop::TooDeep(span));
            }
        }
        machine.keep_reductions();
        if let Some(top) = self.fork.survivor(machine.stack().frames()) {
            self.settle(machine, language, actions, top)?;
        }
        if terminal == Terminal::END {
            return Err(Stop::Accepted);
        }
        Ok(())
    }

    /// Ends the fork, and leaves the machine with the stack that ends at `top`.
    fn settle<A: Actions<E, Value = V>, E>(
        &mut self,
        machine: &mut Machine,
        language: &Language,
        actions: &mut A,
        top: NodeId,
    ) -> Result<(), Stop<V, E>> {
        let (fork, frames) = (&self.fork, machine.stack().frames());
        let (stacks, leaves) = (fork.graph.on(frames), fork.leaves(frames));
        let mut is_ambiguous = false;
        (self.walk).run(&fork.forest, leaves, stacks.first_path(top), |first| {
            is_ambiguous = true;
            first
        });
        if is_ambiguous {
            let smallest = Ambiguity::smallest(&fork.forest, leaves, stacks.first_path(top));
            self.ambiguities.extend(smallest);
        }
        let replay = Replay {
            machine,
            tables: &language.tables,
            actions: self.runs_actions().then_some(actions),
        };
        let outcome = replay.run(&self.walk.steps, &fork.tokens, self.values.drain(..));
        self.fork.end();
        outcome
    }
}
