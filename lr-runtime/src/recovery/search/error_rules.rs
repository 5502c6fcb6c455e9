//! yacc's `error` rules.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cursor, Outcome, Recognizer, Searcher};
use crate::recovery::PlanStep;
use crate::tables::Terminal;

/// `None` if `error` fits nowhere on the stack.
pub(super) fn search<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
) -> Option<Vec<PlanStep>> {
    let error = searcher.language.symbols.error_terminal()?;
    let (mut steps, config) = shift_error(searcher.recognizer, start, error)?;
    // yacc would reduce on a token that it then cannot take, and might fail at it for ever.
    let mut at = Cursor::START;
    loop {
        let (terminal, after) = searcher.read(config, at);
        if searcher.recognizer.takes(config, terminal) {
            steps.push(PlanStep::ShiftError(error));
            return Some(steps);
        }
        if terminal == Terminal::END {
            steps.push(PlanStep::GiveUp);
            return Some(steps);
        }
        steps.push(PlanStep::Delete(after));
        at = after;
    }
}

/// Where no error rule fits, only an invalid token can be got past.
pub(super) fn without_one<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
) -> Vec<PlanStep> {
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
