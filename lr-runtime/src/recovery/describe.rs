//! The errors that a plan deals with.

use alloc::vec::Vec;

use super::search::is_one_mistake;
use super::{Cursor, Plan, PlanStep, Recognizer, RecoveryContext, TokensAhead};
use crate::error::{Change, Expected, Expecting, ParseError, Repair};
use crate::tables::{Language, Nonterminal, Terminal};
use crate::token::LexError;

/// The error at the first token `ahead`, unless its report is suppressed, and one for each run of
/// invalid tokens that the plan deletes. They have no line and column yet.
pub(super) fn describe<R: Recognizer, E>(
    context: RecoveryContext<'_>,
    plan: &Plan,
    (recognizer, start): (&mut R, R::Config),
    ahead: &mut dyn TokensAhead,
) -> Vec<ParseError<E>> {
    let RecoveryContext {
        language,
        previous_end,
        ..
    } = context;
    let (_, first) = ahead.read(Cursor::START, &mut |terminal| {
        recognizer.takes(start, terminal)
    });
    let ahead = &*ahead;
    let expected = Expected::by(language, &mut (recognizer, start));
    let error_at = |cursor| {
        let lex_error = ahead
            .lex_error(cursor)
            .cloned()
            .unwrap_or(LexError::Unknown);
        let (token, expected) = (ahead.token(cursor), expected.clone());
        ParseError::syntax(
            language,
            token,
            previous_end,
            expected,
            lex_error,
            ahead.text(),
        )
    };

    let mut errors = Vec::new();
    if !context.suppresses_report() || ahead.lex_error(first).is_some() {
        let mut error = error_at(first);
        if plan.is_repair {
            // What is inserted before an invalid token belongs to it, not to the token before.
            let start = ahead
                .lex_error(first)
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
        if ahead.lex_error(cursor).is_some() && !is_one_mistake(ahead, previous, cursor) {
            errors.push(error_at(cursor).in_passing());
        }
    }
    errors
}

fn repair(
    language: &Language,
    mut steps: &[PlanStep],
    ahead: &dyn TokensAhead,
    mut end: usize,
) -> Repair {
    let mut repair = Repair::default();
    while let [step, rest @ ..] = steps {
        steps = rest;
        let change = match *step {
            PlanStep::Insert(terminal) => Change::Insert(end, terminal),
            PlanStep::Delete(cursor) => {
                let token = ahead.token(cursor);
                end = token.span.end;
                if let [PlanStep::Insert(terminal), rest @ ..] = steps {
                    steps = rest;
                    Change::Replace(token.span, token.terminal, *terminal)
                } else {
                    Change::Delete(token.span, token.terminal)
                }
            }
            PlanStep::Keep(cursor) => {
                end = ahead.token(cursor).span.end;
                continue;
            }
            _ => continue,
        };
        repair.add(language, ahead.text(), change);
    }
    repair
}

impl<R: Recognizer> Expecting for (&mut R, R::Config) {
    fn can_take(&mut self, _: &Language, terminal: Terminal) -> bool {
        self.0.takes(self.1, terminal)
    }

    fn named_rule(&mut self, _: &Language, terminal: Terminal) -> Option<Nonterminal> {
        self.0.named_rule(self.1, terminal)
    }
}
