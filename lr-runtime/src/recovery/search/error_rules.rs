//! yacc's `error` rules.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cursor, Probe, Recognizer, Step, Stepped};
use crate::tables::Terminal;

/// `None` if `error` fits nowhere on the stack.
pub(super) fn search<R: Recognizer>(
    probe: &mut Probe<'_, R>,
    start: R::Config,
) -> Option<Vec<Step>> {
    let error = probe.language.symbols.error_terminal()?;
    let (mut steps, config) = shift_error(probe.recognizer, start, error)?;
    // yacc would reduce on a token that it then cannot take, and might fail at it for ever.
    let mut at = Cursor::START;
    loop {
        let (terminal, after) = probe.read(config, at);
        if probe.recognizer.takes(config, terminal) {
            steps.push(Step::ShiftError(error));
            return Some(steps);
        }
        if terminal == Terminal::END {
            steps.push(Step::GiveUp);
            return Some(steps);
        }
        steps.push(Step::Delete(after));
        at = after;
    }
}

/// Where no error rule fits, only an invalid token can be got past.
pub(super) fn without_one<R: Recognizer>(probe: &mut Probe<'_, R>, start: R::Config) -> Vec<Step> {
    let spoilt = probe.spoilt(start);
    match probe.ahead.flaw(spoilt[0]) {
        Some(_) => spoilt.into_iter().map(Step::Delete).collect(),
        None => vec![Step::GiveUp],
    }
}

/// The steps that make room for `error`, and the configuration after it. What is complete is
/// reduced first, so that it is not popped piece by piece.
fn shift_error<R: Recognizer>(
    recognizer: &mut R,
    start: R::Config,
    error: Terminal,
) -> Option<(Vec<Step>, R::Config)> {
    if let Stepped::Shifted(config) = recognizer.step(start, error) {
        return Some((Vec::new(), config));
    }
    let reduced = recognizer.reduce_by_default(start);
    let (popped, unwound) = recognizer.unwind(reduced, error)?;
    match recognizer.step(unwound, error) {
        Stepped::Shifted(config) => Some((vec![Step::ReduceByDefault, Step::Pop(popped)], config)),
        Stepped::Accepted | Stepped::Rejected => None,
    }
}
