//! A parse that carries out recovery's plans on the machine and its values.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::guard::Guard;
use super::{
    Ahead, Cursor, Input, Overlay, Quiet, Recognizer, Recovered, Recovery, Shortcuts, Step,
    describe, plan,
};
use crate::driver::{Actions, Machine, Span, Stack, Stop, Token};
use crate::error::{ParseError, locate_all};
use crate::tables::{Action, Language, Nonterminal, State, Symbol, Tables, Terminal};

/// Something that recovery does, for [`Actions::observe`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The parser cannot take this token.
    Rejected(Terminal, Span),
    Popped(Symbol),
    Deleted(Terminal, Span),
    /// The next shift is of this made-up token, or of `error`.
    Inserted(Terminal),
    /// This rule goes on the stack without a reduction.
    Finished(Nonterminal),
    GaveUp,
}

/// Parses all of `input`, whatever errors it has. If there is a value, it is left in `actions`.
#[inline(always)]
pub fn recover<I: Input, A: Actions<E, Value = I::Value>, E>(
    language: &Language,
    entry: usize,
    max_depth: usize,
    recovery: Option<Recovery>,
    input: I,
    actions: &mut A,
) -> Recovered<(), E> {
    let tables = &language.tables;
    let mut session = Session {
        language,
        recovery: Recovery::or_default(recovery, language),
        machine: Machine::new(entry, max_depth),
        guard: Guard::new(language, actions),
        input,
        checker: Checker::default(),
        quiet: Quiet::default(),
    };
    let ending = loop {
        let Session {
            machine,
            guard,
            input,
            checker,
            quiet,
            ..
        } = &mut session;
        // The machine gets only tokens that it will take, so that it never reduces on a wrong one.
        let stop = machine.run(
            tables,
            guard,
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
        );
        if let Err(ending) = going_on(stop).and_then(|()| session.mend()) {
            break ending;
        }
    };
    let Guard {
        has_values,
        mut errors,
        ..
    } = session.guard;
    if let Ending::TooDeep(span) = ending {
        errors.push(ParseError::too_deep(max_depth, span));
    }
    if let (Some(text), false) = (session.input.text(), errors.is_empty()) {
        locate_all(&mut errors, text);
    }
    let value = (has_values && ending == Ending::Accepted).then_some(());
    Recovered { value, errors }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Accepted,
    GaveUp,
    TooDeep(Span),
}

#[inline]
fn going_on<V>(stop: Stop<V, Infallible>) -> Result<(), Ending> {
    match stop {
        Stop::Paused | Stop::Rejected(_) => Ok(()),
        Stop::Accepted => Err(Ending::Accepted),
        Stop::TooDeep(span) => Err(Ending::TooDeep(Span {
            start: span.start.min(span.end),
            ..span
        })),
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

struct Session<'a, I, A, E> {
    language: &'a Language,
    recovery: Recovery,
    machine: Machine,
    guard: Guard<'a, A, E>,
    input: I,
    checker: Checker,
    quiet: Quiet,
}

impl<I: Input, A: Actions<E, Value = I::Value>, E> Session<'_, I, A, E> {
    /// Reports the token that was put back, and gets past it.
    #[cold]
    #[inline(never)]
    fn mend(&mut self) -> Result<(), Ending> {
        let (language, stack) = (self.language, self.machine.stack());
        let errok = self.guard.actions.take_errok();
        let hushed = self.recovery == Recovery::ErrorRules && !self.quiet.is_calm() && !errok;
        let mut overlay = Overlay::new(language, &stack, &mut self.checker.shortcuts);
        let start = overlay.start();
        let plan = plan(
            language,
            self.recovery,
            self.quiet,
            &mut overlay,
            start,
            &mut self.input,
        );
        let errors = describe(
            language,
            &plan,
            hushed,
            (&mut overlay, start),
            &mut self.input,
            stack.end(),
        );
        self.guard.errors.extend(errors);
        self.quiet = plan.quiet;

        let (_, first) = self.input.read(Cursor::START, &mut |terminal| {
            overlay.takes(start, terminal)
        });
        let wrong = self.input.token(first);
        self.guard
            .actions
            .observe(Event::Rejected(wrong.terminal, wrong.span));
        let starts = next_starts(&plan.steps, &mut self.input);
        self.carry_out(&plan.steps, &starts)
    }

    fn carry_out(&mut self, steps: &[Step], next_starts: &[usize]) -> Result<(), Ending> {
        let language = self.language;
        let mut skipped = Skipped::default();
        for (&step, &next_start) in steps.iter().zip(next_starts) {
            // As an empty symbol does, a made-up one starts at the next token and ends at the last.
            let nothing = Span {
                start: next_start,
                end: self.machine.stack().end(),
            };
            match step {
                Step::ReduceByDefault => {
                    self.feed(language.tables.invalid(), nothing, Default::default())?
                }
                Step::Pop(count) => (0..count).for_each(|_| skipped.add(self.pop())),
                Step::Keep(cursor) => {
                    let token = self.input.take(cursor);
                    self.feed(token.terminal, token.span, token.value)?;
                }
                Step::Delete(cursor) => {
                    let token = self.input.take(cursor);
                    self.guard
                        .actions
                        .observe(Event::Deleted(token.terminal, token.span));
                    skipped.add(token.span);
                }
                Step::Insert(terminal) => self.insert(terminal, nothing)?,
                Step::ShiftError(error) => self.insert(error, skipped.0.unwrap_or(nothing))?,
                Step::Finish(rule) => self.finish(rule, skipped.0.unwrap_or(nothing))?,
                Step::GiveUp => {
                    self.guard.actions.observe(Event::GaveUp);
                    return Err(Ending::GaveUp);
                }
            }
        }
        Ok(())
    }

    fn pop(&mut self) -> Span {
        let frames = self.machine.stack().frames();
        let frame = frames[frames.len() - 1];
        self.machine.pop(1);
        let symbol = self.language.tables.accessing_symbol(frame.state);
        self.guard.popping(symbol);
        self.guard.actions.observe(Event::Popped(symbol));
        self.forget_top();
        frame.span
    }

    fn insert(&mut self, terminal: Terminal, span: Span) -> Result<(), Ending> {
        self.guard.making_up(Symbol::Terminal(terminal));
        self.guard.actions.observe(Event::Inserted(terminal));
        self.feed(terminal, span, Default::default())
    }

    fn finish(&mut self, rule: Nonterminal, span: Span) -> Result<(), Ending> {
        self.guard.making_up(Symbol::Nonterminal(rule));
        self.guard.actions.observe(Event::Finished(rule));
        let stop = self
            .machine
            .finish(&self.language.tables, &mut self.guard, rule, span);
        self.forget_top();
        going_on(stop)
    }

    #[inline(never)]
    fn feed(&mut self, terminal: Terminal, span: Span, value: I::Value) -> Result<(), Ending> {
        let tables = &self.language.tables;
        let (_, untouched) = self.checker.try_out(tables, self.machine.stack(), terminal);
        self.checker.shortcuts.forget_above(untouched);
        let mut token = Some(Token {
            terminal,
            span,
            value,
        });
        let stop = self.machine.run(tables, &mut self.guard, |_| token.take());
        self.forget_top();
        going_on(stop)
    }

    fn forget_top(&mut self) {
        let below_top = self.machine.stack().frames().len() - 1;
        self.checker.shortcuts.forget_above(below_top);
    }
}

/// For each step, where the next token that is shifted from the input starts.
fn next_starts(steps: &[Step], ahead: &mut dyn Ahead) -> Vec<usize> {
    let last = steps.iter().rev().find_map(|step| step.cursor());
    let (_, after_plan) = ahead.read(last.unwrap_or(Cursor::START), &mut |_| true);
    let mut start = ahead.token(after_plan).span.start;
    let mut starts = vec![0; steps.len()];
    for (step, slot) in steps.iter().zip(&mut starts).rev() {
        if let Step::Keep(cursor) = *step {
            start = ahead.token(cursor).span.start;
        }
        *slot = start;
    }
    starts
}

/// The span of the symbols popped and the tokens dropped, without the empty ones.
#[derive(Default)]
struct Skipped(Option<Span>);

impl Skipped {
    fn add(&mut self, span: Span) {
        if span.start < span.end {
            let so_far = self.0.unwrap_or(span);
            self.0 = Some(Span {
                start: so_far.start.min(span.start),
                end: so_far.end.max(span.end),
            });
        }
    }
}
