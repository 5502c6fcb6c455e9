//! The parser that a [session](super::session) steers: the plain machine, or GLR.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::describe::describe;
use super::search::plan;
use super::{Ahead, Cursor, Event, Input, Overlay, Plan, Quiet, Recognizer, Recovery, Shortcuts};
use crate::driver::{Actions, Machine, Span, Stack, Stop, Token};
use crate::error::ParseError;
use crate::tables::{Action, Language, State, Tables, Terminal};

/// `V` is the value of a token.
pub(crate) trait Driver<V> {
    /// Parses until it meets a token that it cannot take. It makes no reduction on that token, and
    /// puts it back.
    fn run(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        input: &mut impl Input<Value = V>,
        quiet: &mut Quiet,
    ) -> Stop<V, Infallible>;

    /// What to do about that token. If the plan pops symbols, they are now on [`Self::machine`].
    fn decide<E>(
        &mut self,
        trouble: Trouble<'_>,
        actions: &mut impl Actions<Infallible, Value = V>,
        ahead: &mut dyn Ahead,
    ) -> Result<Decision<E>, Stop<V, Infallible>>;

    fn feed(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        token: Token<V>,
    ) -> Stop<V, Infallible>;

    /// Tells the actions of `event`, once they have seen the tokens before it.
    fn tell(&mut self, actions: &mut impl Actions<Infallible>, event: Event) {
        actions.observe(event);
    }

    /// Where the last token ended.
    fn end(&self) -> usize;

    fn machine(&mut self) -> &mut Machine;

    /// The top of the machine's stack has been changed from outside.
    fn forget_top(&mut self) {}

    /// The errors that are left when the parse is over, perhaps by meeting a limit at a token.
    fn conclude<E>(
        self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        limit_at: Option<Span>,
        text: Option<&str>,
    ) -> Vec<ParseError<E>>;
}

/// How a syntax error is to be met.
#[derive(Clone, Copy)]
pub(crate) struct Trouble<'a> {
    pub(crate) language: &'a Language,
    pub(crate) recovery: Recovery,
    pub(crate) quiet: Quiet,
    pub(crate) hushed: bool,
    pub(crate) previous_end: usize,
}

pub(crate) struct Decision<E> {
    pub(crate) wrong: Token<()>,
    pub(crate) plan: Plan,
    pub(crate) errors: Vec<ParseError<E>>,
}

impl Trouble<'_> {
    pub(crate) fn decide<R: Recognizer, E>(
        self,
        recognizer: &mut R,
        start: R::Config,
        ahead: &mut dyn Ahead,
    ) -> Decision<E> {
        let Self {
            language,
            hushed,
            previous_end,
            ..
        } = self;
        let plan = plan(
            language,
            self.recovery,
            self.quiet,
            recognizer,
            start,
            ahead,
        );
        let errors = describe(
            language,
            &plan,
            hushed,
            (recognizer, start),
            ahead,
            previous_end,
        );
        let (_, first) = ahead.read(Cursor::START, &mut |terminal| {
            recognizer.takes(start, terminal)
        });
        let wrong = ahead.token(first);
        Decision {
            wrong,
            plan,
            errors,
        }
    }
}

/// The machine alone, for tables without splits.
pub(super) struct Plain {
    machine: Machine,
    max_depth: usize,
    checker: Checker,
}

impl Plain {
    #[inline(always)]
    pub(super) fn new(entry: usize, max_depth: usize) -> Self {
        Self {
            machine: Machine::new(entry, max_depth),
            max_depth,
            checker: Checker::default(),
        }
    }
}

impl<V: Default> Driver<V> for Plain {
    #[inline(always)]
    fn run(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        input: &mut impl Input<Value = V>,
        quiet: &mut Quiet,
    ) -> Stop<V, Infallible> {
        let (tables, checker) = (&language.tables, &mut self.checker);
        self.machine.run(
            tables,
            actions,
            #[inline(always)]
            |stack| {
                checker.shortcuts.forget_above(stack.frames().len() - 1);
                let token = input.next(|terminal| checker.try_out(tables, stack, terminal).0);
                let (is_taken, untouched) = checker.try_out(tables, stack, token.terminal);
                if !is_taken {
                    input.unread(token);
                    return None;
                }
                checker.shortcuts.forget_above(untouched);
                quiet.shifted();
                Some(token)
            },
        )
    }

    fn decide<E>(
        &mut self,
        trouble: Trouble<'_>,
        _: &mut impl Actions<Infallible, Value = V>,
        ahead: &mut dyn Ahead,
    ) -> Result<Decision<E>, Stop<V, Infallible>> {
        let stack = self.machine.stack();
        let mut overlay = Overlay::new(trouble.language, &stack, &mut self.checker.shortcuts);
        let start = overlay.start();
        Ok(trouble.decide(&mut overlay, start, ahead))
    }

    fn feed(
        &mut self,
        language: &Language,
        actions: &mut impl Actions<Infallible, Value = V>,
        token: Token<V>,
    ) -> Stop<V, Infallible> {
        let tables = &language.tables;
        let (_, untouched) = self
            .checker
            .try_out(tables, self.machine.stack(), token.terminal);
        self.checker.shortcuts.forget_above(untouched);
        let mut token = Some(token);
        self.machine.run(tables, actions, |_| token.take())
    }

    fn end(&self) -> usize {
        self.machine.stack().end()
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }

    fn forget_top(&mut self) {
        let below_top = self.machine.stack().frames().len() - 1;
        self.checker.shortcuts.forget_above(below_top);
    }

    fn conclude<E>(
        self,
        _: &Language,
        _: &mut impl Actions<Infallible, Value = V>,
        limit_at: Option<Span>,
        _: Option<&str>,
    ) -> Vec<ParseError<E>> {
        Vec::from_iter(limit_at.map(|span| ParseError::too_deep(self.max_depth, span)))
    }
}

/// Tries each token before the machine sees it.
#[derive(Default)]
struct Checker {
    shortcuts: Shortcuts,
    pushed: Vec<State>,
}

impl Checker {
    /// Whether the parser would take `terminal`, and how many states its reductions leave untouched.
    #[inline(always)]
    fn try_out(&mut self, tables: &Tables, stack: Stack<'_>, terminal: Terminal) -> (bool, usize) {
        let mut trial = stack.trial(&mut self.pushed);
        let action = self.shortcuts.descend(
            stack,
            trial.kept,
            Some(terminal),
            #[inline(always)]
            |ground| trial.reduce_on(tables, ground, terminal),
        );
        (
            !matches!(action, Action::Error | Action::Split(_)),
            trial.kept,
        )
    }
}
