//! A parse that carries out recovery's plans on the machine and its values.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::driver::Plain;
use super::guard::Guard;
use super::{Ahead, Cursor, Driver, Input, Quiet, Recovered, Recovery, Step, Trouble};
use crate::driver::{Actions, Span, Stop, Token};
use crate::error::locate_all;
use crate::glr::{Limits, Recovering};
use crate::tables::{Language, Nonterminal, Symbol, Terminal};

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
    /// Under `glr`, the next shifts and reductions are those of one of several parses.
    Guessed,
}

/// Parses all of `input`, whatever errors it has. If there is a value, it is left in `actions`.
pub fn recover<I: Input, A: Actions<E, Value = I::Value>, E>(
    language: &Language,
    entry: usize,
    max_depth: usize,
    recovery: Option<Recovery>,
    input: I,
    actions: &mut A,
) -> Recovered<(), E> {
    if language.tables.is_glr() {
        let driver = Recovering::new(
            entry,
            Limits {
                max_depth,
                ..Limits::default()
            },
        );
        recover_with(driver, language, recovery, input, actions)
    } else {
        recover_with(
            Plain::new(entry, max_depth),
            language,
            recovery,
            input,
            actions,
        )
    }
}

#[inline(always)]
pub(crate) fn recover_with<I: Input, A: Actions<E, Value = I::Value>, E>(
    driver: impl Driver<I::Value>,
    language: &Language,
    recovery: Option<Recovery>,
    input: I,
    actions: &mut A,
) -> Recovered<(), E> {
    let mut session = Session {
        language,
        recovery: Recovery::or_default(recovery, language),
        driver,
        guard: Guard::new(language, actions),
        input,
        quiet: Quiet::default(),
        deleted_end: 0,
    };
    let ending = loop {
        let Session {
            driver,
            guard,
            input,
            quiet,
            ..
        } = &mut session;
        let stop = driver.run(language, guard, input, quiet);
        if let Err(ending) = going_on(stop).and_then(|()| session.mend()) {
            break ending;
        }
    };
    let Session {
        driver,
        mut guard,
        input,
        deleted_end,
        ..
    } = session;
    let limit_at = match ending {
        Ending::TooDeep(span) => Some(span.or_after(driver.end().max(deleted_end))),
        Ending::Accepted | Ending::GaveUp => None,
    };
    let last_errors = driver.conclude(language, &mut guard, limit_at, input.text());
    let Guard {
        has_values,
        mut errors,
        ..
    } = guard;
    errors.extend(last_errors);
    if let (Some(text), false) = (input.text(), errors.is_empty()) {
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
        Stop::TooDeep(span) => Err(Ending::TooDeep(span)),
    }
}

struct Session<'a, D, I, A, E> {
    language: &'a Language,
    recovery: Recovery,
    driver: D,
    guard: Guard<'a, A, E>,
    input: I,
    quiet: Quiet,
    /// Where the last token that was deleted ends.
    deleted_end: usize,
}

impl<D: Driver<I::Value>, I: Input, A: Actions<E, Value = I::Value>, E> Session<'_, D, I, A, E> {
    /// Reports the token that was put back, and gets past it.
    #[cold]
    #[inline(never)]
    fn mend(&mut self) -> Result<(), Ending> {
        let errok = self.guard.actions.take_errok();
        let trouble = Trouble {
            language: self.language,
            recovery: self.recovery,
            quiet: self.quiet,
            hushed: self.recovery == Recovery::ErrorRules && !self.quiet.is_calm() && !errok,
            previous_end: self.driver.end().max(self.deleted_end),
        };
        let decision = match self
            .driver
            .decide(trouble, &mut self.guard, &mut self.input)
        {
            Ok(decision) => decision,
            Err(stop) => return going_on(stop),
        };
        self.guard.errors.extend(decision.errors);
        self.quiet = decision.plan.quiet;
        self.tell(Event::Rejected(
            decision.wrong.terminal,
            decision.wrong.span,
        ));
        let starts = next_starts(&decision.plan.steps, &mut self.input);
        self.carry_out(&decision.plan.steps, &starts)
    }

    fn carry_out(&mut self, steps: &[Step], next_starts: &[usize]) -> Result<(), Ending> {
        let language = self.language;
        let mut skipped = Skipped::default();
        for (&step, &next_start) in steps.iter().zip(next_starts) {
            // As an empty symbol does, a made-up one starts at the next token and ends at the last.
            let nothing = Span {
                start: next_start,
                end: self.driver.end(),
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
                    self.tell(Event::Deleted(token.terminal, token.span));
                    skipped.add(token.span);
                    self.deleted_end = token.span.end;
                }
                Step::Insert(terminal) => self.insert(terminal, nothing)?,
                Step::ShiftError(error) => self.insert(error, skipped.0.unwrap_or(nothing))?,
                Step::Finish(rule) => self.finish(rule, skipped.0.unwrap_or(nothing))?,
                Step::GiveUp => {
                    self.tell(Event::GaveUp);
                    return Err(Ending::GaveUp);
                }
            }
        }
        Ok(())
    }

    fn pop(&mut self) -> Span {
        let frames = self.driver.machine().stack().frames();
        let frame = frames[frames.len() - 1];
        self.driver.machine().pop(1);
        let symbol = self.language.tables.accessing_symbol(frame.state);
        self.tell(Event::Popped(symbol));
        self.driver.forget_top();
        frame.span
    }

    fn insert(&mut self, terminal: Terminal, span: Span) -> Result<(), Ending> {
        self.tell(Event::Inserted(terminal));
        self.feed(terminal, span, Default::default())
    }

    fn finish(&mut self, rule: Nonterminal, span: Span) -> Result<(), Ending> {
        self.tell(Event::Finished(rule));
        let stop = self
            .driver
            .machine()
            .finish(&self.language.tables, &mut self.guard, rule, span);
        self.driver.forget_top();
        going_on(stop)
    }

    #[inline(never)]
    fn feed(&mut self, terminal: Terminal, span: Span, value: I::Value) -> Result<(), Ending> {
        let token = Token {
            terminal,
            span,
            value,
        };
        let stop = self.driver.feed(self.language, &mut self.guard, token);
        self.driver.forget_top();
        going_on(stop)
    }

    fn tell(&mut self, event: Event) {
        self.driver.tell(&mut self.guard, event);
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
