//! The one interpreter of a [`Plan`](super::Plan).

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Cursor, Input, PlanStep, TokensAhead};
use crate::driver::{RecoveryEvent, Stop};
use crate::tables::{Nonterminal, Symbol, Tables};
use crate::token::{NO_GUARDS, Span, Token};

/// A parser on which a plan can be carried out. `V` is the value of a token.
pub(crate) trait PlanTarget<V> {
    /// Where the last token ended.
    fn end(&self) -> usize;

    /// Hears of `event`, in order with the tokens.
    fn observe(&mut self, event: RecoveryEvent);

    /// Makes the reductions that `token` calls for, and shifts it unless it is invalid.
    fn feed(&mut self, token: Token<V>) -> Result<(), Ending>;

    fn pop(&mut self) -> (Symbol, Span);

    /// Goes on as if the text at `span` had just been reduced to `rule`, which the top state takes.
    fn push_rule(&mut self, rule: Nonterminal, span: Span) -> Result<(), Ending>;
}

/// Why a parse that recovers is over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Accepted,
    GaveUp,
    /// It met a limit at this token.
    TooDeep(Span),
}

#[inline]
pub(crate) fn going_on<V>(stop: Stop<V, Infallible>) -> Result<(), Ending> {
    match stop {
        Stop::Paused | Stop::Rejected(_) => Ok(()),
        Stop::Accepted => Err(Ending::Accepted),
        Stop::TooDeep(span) => Err(Ending::TooDeep(span)),
    }
}

/// Takes `parser` and `input` past an error.
pub(crate) fn execute<I: Input>(
    tables: &Tables,
    steps: &[PlanStep],
    parser: &mut dyn PlanTarget<I::Value>,
    input: &mut I,
) -> Result<(), Ending> {
    parser.observe(RecoveryEvent::Rejected);
    // The span of the symbols popped and the tokens deleted.
    let mut skipped = None;
    for (&step, next_start) in steps.iter().zip(next_starts(steps, input)) {
        // As an empty symbol does, one that is not in the input starts at the next token and ends
        // at the last.
        let nothing = Span {
            start: next_start,
            end: parser.end(),
        };
        match step {
            PlanStep::ReduceByDefault => parser.feed(Token::bare(tables.invalid(), nothing))?,
            PlanStep::Pop(count) => {
                for _ in 0..count {
                    let (symbol, span) = parser.pop();
                    parser.observe(RecoveryEvent::Popped(symbol));
                    extend(&mut skipped, span);
                }
            }
            PlanStep::Keep(cursor) => parser.feed(input.take(cursor))?,
            PlanStep::Delete(cursor) => {
                let token = input.take(cursor).without_value();
                parser.observe(RecoveryEvent::Deleted(token));
                extend(&mut skipped, token.span);
            }
            PlanStep::Insert(terminal, cursor) => {
                input.resume_at(cursor);
                parser.observe(RecoveryEvent::Inserted(terminal));
                parser.feed(Token::bare(terminal, nothing))?;
            }
            PlanStep::ShiftError(error) => {
                parser.observe(RecoveryEvent::Inserted(error));
                parser.feed(Token::bare(error, skipped.unwrap_or(nothing)))?;
            }
            PlanStep::Finish(rule) => parser.push_rule(rule, skipped.unwrap_or(nothing))?,
            PlanStep::GiveUp => {
                parser.observe(RecoveryEvent::GaveUp);
                return Err(Ending::GaveUp);
            }
        }
    }
    Ok(())
}

/// For each step, where the next token that is shifted from the input starts.
fn next_starts(steps: &[PlanStep], ahead: &mut dyn TokensAhead) -> Vec<usize> {
    let last = steps.iter().rev().find_map(|step| step.resumes_at());
    let (_, after_plan) = ahead.read(last.unwrap_or(Cursor::START), &mut |_| true, NO_GUARDS);
    let mut start = ahead.token(after_plan).span.start;
    let mut starts = vec![0; steps.len()];
    for (step, slot) in steps.iter().zip(&mut starts).rev() {
        if let PlanStep::Keep(cursor) = *step {
            start = ahead.token(cursor).span.start;
        }
        *slot = start;
    }
    starts
}

/// Widens `all` to hold `span`, unless that is empty.
fn extend(all: &mut Option<Span>, span: Span) {
    if span.start < span.end {
        let Span { start, end } = all.unwrap_or(span);
        *all = Some(Span {
            start: start.min(span.start),
            end: end.max(span.end),
        });
    }
}
