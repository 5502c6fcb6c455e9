//! GLR as a parser that recovery can steer.
//!
//! Inserting and deleting tokens serves all live stacks alike. To pop symbols, one is chosen.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::{iter, mem};

use super::level::Level;
use super::packed::Label;
use super::recognizer::Explorer;
use super::replay::Replay;
use super::{Glr, Limits, walk};
use crate::driver::{Actions, Machine, Span, Stop, Token};
use crate::error::ParseError;
use crate::recovery::{Ahead, Decision, Driver, Event, Input, Quiet, Recovery, Step, Trouble};
use crate::tables::Language;

pub(crate) struct Recovering<V> {
    machine: Machine,
    glr: Glr<V>,
    /// For all that is only tried out.
    level: Level,
    /// Whether symbols are popped for the next `error`, which is then shifted at once, as in yacc.
    has_unwound: bool,
}

impl<V: Default> Recovering<V> {
    pub(crate) fn new(entry: usize, limits: Limits) -> Self {
        Self {
            machine: Machine::new(entry, limits.max_depth),
            glr: Glr::new(limits),
            level: Level::default(),
            has_unwound: false,
        }
    }

    /// The decision for the live stacks, and the stack on which an `error` rule fits.
    fn explore<E>(
        &mut self,
        trouble: Trouble<'_>,
        ahead: &mut dyn Ahead,
    ) -> (Decision<E>, Option<Vec<Label>>) {
        let (frames, fork) = (self.machine.stack().frames(), &mut self.glr.fork);
        let heads = fork.heads(frames);
        let mut explorer =
            Explorer::new(trouble.language, frames, &mut fork.graph, &mut self.level);
        let start = explorer.set_of(heads);
        let decision = trouble.decide(&mut explorer, start, ahead);
        (decision, explorer.unwound.take())
    }

    /// Ends the fork with the stack of `symbols`, or else with its first.
    fn choose(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        symbols: Option<Vec<Label>>,
    ) -> Result<(), Stop<V, Infallible>> {
        let (frames, fork) = (self.machine.stack().frames(), &self.glr.fork);
        let first = || {
            fork.graph
                .on(frames)
                .first_path(fork.heads(frames).first)
                .collect()
        };
        self.glr.symbols = symbols.unwrap_or_else(first);
        self.glr.settle(&mut self.machine, language, actions)
    }
}

impl<V: Default> Driver<V> for Recovering<V> {
    #[inline(always)]
    fn run(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        input: &mut impl Input<Value = V>,
        quiet: &mut Quiet,
    ) -> Stop<V, Infallible> {
        let level = &mut self.level;
        self.glr.run(
            &mut self.machine,
            language,
            actions,
            #[inline(always)]
            |stacks| {
                let token = input.next(|terminal| stacks.try_with(level, language, terminal));
                if !stacks.try_with(level, language, token.terminal) {
                    input.unread(token);
                    return None;
                }
                quiet.shifted();
                Some(token)
            },
        )
    }

    fn decide<E>(
        &mut self,
        mut trouble: Trouble<'_>,
        actions: &mut impl Actions<Infallible, Value = V>,
        ahead: &mut dyn Ahead,
    ) -> Result<Decision<E>, Stop<V, Infallible>> {
        let language = trouble.language;
        let (mut decision, unwound) = self.explore(trouble, ahead);
        let pops = (decision.plan.steps.iter()).any(|step| matches!(step, Step::Pop(_)));
        let by_error_rule = trouble.recovery == Recovery::ErrorRules;
        if !pops || !(by_error_rule || self.glr.fork.is_open()) {
            return Ok(decision);
        }
        if self.glr.fork.is_open() {
            self.choose(language, actions, unwound)?;
        }
        if by_error_rule {
            // What is complete is reduced first, so that it is not popped piece by piece.
            let nothing = Token {
                terminal: language.tables.invalid(),
                span: decision.wrong.span,
                value: V::default(),
            };
            if let stop @ Stop::TooDeep(_) = self.feed(language, actions, nothing) {
                return Err(stop);
            }
        } else {
            // Any search for a repair has already failed.
            trouble.recovery = Recovery::Panic;
        }
        // The error itself still tells what every stack expected.
        let is_reported = !trouble.hushed || decision.wrong.terminal == language.tables.invalid();
        let (again, unwound) = self.explore(trouble, ahead);
        self.has_unwound = unwound.is_some();
        decision.errors.truncate(is_reported.into());
        (decision.errors).extend(again.errors.into_iter().skip(is_reported.into()));
        decision.plan.steps = again.plan.steps;
        Ok(decision)
    }

    fn feed(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        token: Token<V>,
    ) -> Stop<V, Infallible> {
        let is_error = Some(token.terminal) == language.symbols.error_terminal();
        if !(is_error && mem::take(&mut self.has_unwound)) {
            return self.glr.feed(&mut self.machine, language, actions, token);
        }
        let replay = Replay {
            machine: &mut self.machine,
            tables: &language.tables,
            actions: Some(actions),
            events: &[],
        };
        let bare = token.without_value();
        let outcome = replay.run(&[walk::Step::Shift(bare)], &[bare], iter::once(token.value));
        outcome.err().unwrap_or(Stop::Paused)
    }

    fn tell(&mut self, actions: &mut impl Actions<Infallible>, event: Event) {
        self.glr.tell(actions, event);
    }

    fn end(&self) -> usize {
        self.glr.prospect(&self.machine).end()
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    fn conclude<E>(
        mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        limit_at: Option<Span>,
        text: Option<&str>,
    ) -> Vec<ParseError<E>> {
        let ambiguities = self.glr.ambiguities.iter();
        let mut errors: Vec<_> = ambiguities
            .map(|ambiguity| ParseError::ambiguous(language, ambiguity, text))
            .collect();
        errors.extend(limit_at.map(|span| self.glr.fork.limit_error(span)));
        if self.glr.fork.is_open() {
            // No stack has won, so an ambiguity in this one is no error, and neither is its depth.
            actions.observe(Event::Guessed);
            _ = self.choose(language, actions, None);
        }
        errors
    }
}
