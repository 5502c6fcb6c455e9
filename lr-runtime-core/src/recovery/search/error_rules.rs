//! yacc's `error` rules.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cursor, Offer, Outcome, Recognizer, Searcher, panic};
use crate::recovery::{ErrorCooldown, Plan, PlanKind, PlanStep};
use crate::tables::Terminal;

/// How much an `error` rule may lose, to be chosen over a repair.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    symbols: usize,
    tokens: usize,
}

/// An `error` rule that loses no more than this goes before any repair.
pub(super) const CLOSE: Loss = Loss {
    symbols: 3,
    tokens: 2,
};
/// One that loses no more than this goes before a long repair, and before panic.
pub(super) const LOOSE: Loss = Loss {
    symbols: 8,
    tokens: 32,
};
/// How many tokens must parse after an `error` that is chosen over a repair.
const CONFIRMING_TOKENS: usize = 3;

/// yacc's recovery. Where yacc gives up, a grammar with `%recover` goes on by panic.
pub(super) fn plan<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    mut cooldown: ErrorCooldown,
) -> Plan {
    let (steps, kind) = match search(searcher, start, usize::MAX) {
        Some((steps, ..)) => {
            cooldown = ErrorCooldown::AFTER_ERROR_RULE;
            (steps, PlanKind::ErrorRule)
        }
        None => (without_rule(searcher, start), PlanKind::Panic),
    };
    if steps.last() == Some(&PlanStep::GiveUp) && searcher.language.symbols.has_recover() {
        return match kind {
            // The input has been read to its end. To do that at each error would take too long.
            PlanKind::ErrorRule => panic::drop_the_rest(searcher, start),
            _ => panic::plan(searcher, start, ErrorCooldown::AFTER_ERROR_RULE),
        };
    }
    Plan {
        steps,
        kind,
        cooldown,
    }
}

/// The steps of an `error` rule that loses no more than `most`, and after which the parse goes on.
pub(super) fn within<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    most: Loss,
) -> Option<Vec<PlanStep>> {
    let (steps, mut config, mut at) = search(searcher, start, most.tokens)?;
    let pops_more = |step: &PlanStep| matches!(*step, PlanStep::Pop(count) if count > most.symbols);
    if steps.last() == Some(&PlanStep::GiveUp) || steps.iter().any(pops_more) {
        return None;
    }
    for _ in 0..CONFIRMING_TOKENS {
        match searcher.offer(config, at) {
            Offer::Shifted(next, after) => (config, at) = (next, after),
            Offer::Accepted | Offer::Invalid => break,
            Offer::Rejected(_) => return None,
        }
    }
    Some(steps)
}

/// The steps, and where they lead. `None` if `error` fits nowhere on the stack.
fn search<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    most_deleted: usize,
) -> Option<(Vec<PlanStep>, R::Config, Cursor)> {
    let error = searcher.language.symbols.error_terminal()?;
    let (mut steps, config) = shift_error(searcher.recognizer, start, error)?;
    // yacc would reduce on a token that it then cannot take, and might fail at it for ever.
    let (mut at, mut deleted) = (Cursor::START, 0);
    let last = loop {
        let (terminal, after) = searcher.read(config, at);
        if searcher.recognizer.takes(config, terminal) {
            break PlanStep::ShiftError(error);
        }
        if terminal == Terminal::END || deleted == most_deleted {
            break PlanStep::GiveUp;
        }
        (at, deleted) = (searcher.ahead.after_skipping(after), deleted + 1);
        steps.push(PlanStep::Delete(at));
    };
    steps.push(last);
    Some((steps, config, at))
}

/// Where no error rule fits, only an invalid token can be got past.
fn without_rule<R: Recognizer>(searcher: &mut Searcher<'_, R>, start: R::Config) -> Vec<PlanStep> {
    let invalid_run = searcher.invalid_run(start);
    match searcher.ahead.lex_error(invalid_run[0]) {
        Some(_) => invalid_run.into_iter().map(PlanStep::Delete).collect(),
        None => vec![PlanStep::GiveUp],
    }
}

/// The steps that make room for `error`, and the configuration after it. What is complete is
/// reduced first, so that it is not popped piece by piece.
fn shift_error<R: Recognizer>(
    recognizer: &mut R,
    start: R::Config,
    error: Terminal,
) -> Option<(Vec<PlanStep>, R::Config)> {
    if let Outcome::Shifted(config) = recognizer.step(start, error) {
        return Some((Vec::new(), config));
    }
    let reduced = recognizer.reduce_by_default(start);
    let (popped, unwound) = recognizer.unwind(reduced, error)?;
    match recognizer.step(unwound, error) {
        Outcome::Shifted(config) => Some((
            vec![PlanStep::ReduceByDefault, PlanStep::Pop(popped)],
            config,
        )),
        Outcome::Accepted | Outcome::Rejected => None,
    }
}
