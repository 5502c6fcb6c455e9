//! The errors that a plan deals with.

use alloc::vec::Vec;

use super::search::is_one_mistake;
use super::{Ahead, Cursor, Plan, Recognizer, Step};
use crate::driver::{Flaw, Origin, Span};
use crate::error::{Change, ParseError, Repair};
use crate::tables::Language;

/// The error at the first token `ahead`, unless it is `hushed`, and one for each run of invalid tokens that
/// the plan drops, which nothing hushes. They have no line and column yet.
pub(super) fn describe<R: Recognizer, E>(
    language: &Language,
    plan: &Plan,
    hushed: bool,
    (recognizer, start): (&mut R, R::Config),
    ahead: &mut dyn Ahead,
    previous_end: usize,
) -> Vec<ParseError<E>> {
    let (_, first) = ahead.read(Cursor::START, &mut |terminal| {
        recognizer.takes(start, terminal)
    });
    let ahead = &*ahead;
    let error = language.symbols.error_terminal();
    let tokens = language
        .tables
        .terminals()
        .filter(|&terminal| Some(terminal) != error);
    let expected: Vec<_> = tokens
        .filter(|&terminal| recognizer.takes(start, terminal))
        .collect();
    let error_at = |cursor| {
        let origin = TokenAhead { ahead, cursor };
        ParseError::syntax(
            language,
            &ahead.token(cursor),
            previous_end,
            &expected,
            &origin,
        )
    };

    let mut errors = Vec::new();
    if !hushed || ahead.flaw(first).is_some() {
        let mut error = error_at(first).naming_rules(language, &expected, &mut |terminal| {
            recognizer.named_rule(start, terminal)
        });
        if plan.is_repair {
            // What is inserted before an invalid token belongs to it, not to the token before.
            let start = ahead
                .flaw(first)
                .map_or(previous_end, |_| ahead.token(first).span.start);
            error = error.repaired_by(repair(language, &plan.steps, ahead, start));
        }
        errors.push(error);
    }
    // A repair passes no invalid token but those of the first mistake.
    let passed = plan
        .steps
        .iter()
        .filter_map(|step| step.cursor())
        .filter(|_| !plan.is_repair);
    for (previous, cursor) in passed.clone().zip(passed.skip(1)) {
        if ahead.flaw(cursor).is_some() && !is_one_mistake(ahead, previous, cursor) {
            errors.push(error_at(cursor).in_passing());
        }
    }
    errors
}

fn repair(language: &Language, mut steps: &[Step], ahead: &dyn Ahead, mut end: usize) -> Repair {
    let mut repair = Repair::default();
    while let [step, rest @ ..] = steps {
        steps = rest;
        let change = match *step {
            Step::Insert(terminal) => Change::Insert(end, terminal),
            Step::Delete(cursor) => {
                let token = ahead.token(cursor);
                end = token.span.end;
                if let [Step::Insert(terminal), rest @ ..] = steps {
                    steps = rest;
                    Change::Replace(token.span, token.terminal, *terminal)
                } else {
                    Change::Delete(token.span, token.terminal)
                }
            }
            Step::Keep(cursor) => {
                end = ahead.token(cursor).span.end;
                continue;
            }
            _ => continue,
        };
        repair.add(language, ahead.text(), change);
    }
    repair
}

struct TokenAhead<'a> {
    ahead: &'a dyn Ahead,
    cursor: Cursor,
}

impl Origin for TokenAhead<'_> {
    fn flaw(&self, _: Span) -> Flaw {
        self.ahead
            .flaw(self.cursor)
            .cloned()
            .unwrap_or(Flaw::Unknown)
    }

    fn text(&self) -> Option<&str> {
        self.ahead.text()
    }
}
