//! The errors that a plan deals with.

use alloc::vec::Vec;

use super::search::{Searcher, is_one_mistake};
use super::{Cursor, Outcome, Plan, PlanKind, PlanStep, Recognizer, RecoveryContext, TokensAhead};
use crate::error::{
    Change, Expected, Expecting, LONGEST_LIST, NewToken, ParseError, Repair, StackTop,
};
use crate::tables::{Language, Nonterminal, Terminal};
use crate::token::{LexError, Token};

/// The error at the first token `ahead`, unless its report is suppressed, and one for each run of
/// invalid tokens that the plan deletes. They have no line and column yet.
pub(super) fn describe<R: Recognizer, E>(
    context: RecoveryContext<'_>,
    plan: &Plan,
    (recognizer, start): (&mut R, R::Config),
    ahead: &mut dyn TokensAhead,
    stacks: &[StackTop],
) -> Vec<ParseError<E>> {
    let RecoveryContext {
        language,
        previous_end,
        ..
    } = context;
    let expected = Expected::by(language, &mut (&mut *recognizer, start));
    let mut searcher = Searcher {
        language,
        guards: context.guards,
        recognizer,
        ahead,
    };
    let (_, first) = searcher.read(start, Cursor::START);
    let reported = |ahead: &dyn TokensAhead, cursor| {
        let rejected = ahead.rejected().filter(|_| cursor == first);
        rejected.unwrap_or(Token::bare(
            ahead.reported_as(cursor),
            ahead.token(cursor).span,
        ))
    };
    let wrong = reported(searcher.ahead, first).terminal;
    let error_at = |ahead: &dyn TokensAhead, cursor| {
        let lex_error = ahead.lex_error(cursor).cloned();
        let lex_error = lex_error.unwrap_or(LexError::Unknown);
        let token = reported(ahead, cursor);
        let (text, expected) = (ahead.text(), expected.clone());
        ParseError::syntax(language, token, previous_end, expected, lex_error, text)
    };

    let mut errors = Vec::new();
    let is_invalid = searcher.ahead.lex_error(first).is_some();
    if !context.suppresses_report() || is_invalid {
        errors.push(error_at(searcher.ahead, first).explained_by(language, wrong, stacks));
    }
    if plan.kind == PlanKind::Repair {
        // What is inserted before an invalid token belongs to it, not to the token before.
        let end = match is_invalid {
            true => searcher.ahead.token(first).span.start,
            false => previous_end,
        };
        let repair = repair(&mut searcher, start, &plan.steps, end);
        if let Some(mut error) = errors.pop() {
            let mut closers = inserted_closers(language, &plan.steps, searcher.ahead);
            closers.any(|closer| error.close(language, closer, stacks));
            errors.push(error.repaired_by(repair));
        }
        // A repair passes no invalid token but those of the first mistake.
        return errors;
    }
    let ahead = &*searcher.ahead;
    let passed = plan.steps.iter().filter_map(|step| step.cursor());
    for (previous, cursor) in passed.clone().zip(passed.skip(1)) {
        if ahead.lex_error(cursor).is_some() && !is_one_mistake(ahead, previous, cursor) {
            errors.push(error_at(ahead, cursor).in_passing());
        }
    }
    errors
}

/// The first few tokens that `steps` insert, but for those that close what the steps have opened.
fn inserted_closers(
    language: &Language,
    steps: &[PlanStep],
    ahead: &dyn TokensAhead,
) -> impl Iterator<Item = Terminal> {
    let mut due = Vec::new();
    let closers = steps.iter().filter_map(move |&step| {
        let (terminal, is_inserted) = match step {
            PlanStep::Insert(terminal, _) => (terminal, true),
            PlanStep::Keep(cursor) => (ahead.token(cursor).terminal, false),
            _ => return None,
        };
        let is_matched = due.pop_if(|closer| *closer == terminal).is_some();
        due.extend(language.symbols.closer(terminal));
        (is_inserted && !is_matched).then_some(terminal)
    });
    closers.take(LONGEST_LIST)
}

/// The edits of `steps`. The token before them ends at `end`.
fn repair<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    mut config: R::Config,
    mut steps: &[PlanStep],
    mut end: usize,
) -> Repair {
    let invalid_run = searcher.invalid_run(config);
    let (mut repair, mut at) = (Repair::default(), Cursor::START);
    let (mut removed, mut inserted) = (0, 0);
    while let [step, rest @ ..] = steps {
        let mut old = None;
        if let PlanStep::Delete(cursor) = *step {
            (old, steps, at) = (Some(searcher.ahead.token(cursor)), rest, cursor);
            removed += 1;
        }
        let mut new = None;
        match *steps {
            [PlanStep::Insert(terminal, cursor), ref rest @ ..] => {
                // A message shows only the first few edits.
                inserted += 1;
                let one_of_many = (inserted <= LONGEST_LIST)
                    .then(|| searcher.one_of_many((config, at), terminal, rest));
                let one_of_many = one_of_many.flatten();
                new = Some(NewToken {
                    terminal,
                    one_of_many,
                });
                (steps, at) = (rest, cursor);
            }
            [PlanStep::Keep(cursor), ref rest @ ..] if old.is_none() => {
                end = searcher.ahead.token(cursor).span.end;
                (steps, at) = (rest, cursor);
            }
            _ => {}
        }
        let shifted = match (old, new) {
            (_, Some(new)) => Some(new.terminal),
            (None, None) => Some(searcher.ahead.token(at).terminal),
            (Some(_), None) => None,
        };
        if let Some(terminal) = shifted.filter(|_| inserted < LONGEST_LIST)
            && let Outcome::Shifted(next) = searcher.recognizer.step(config, terminal)
        {
            config = next;
        }
        let change = match (old, new) {
            (Some(old), Some(new)) => Change::Replace(old, new),
            (Some(old), None) => Change::Delete(old),
            (None, Some(new)) => Change::Insert(end, new),
            (None, None) => continue,
        };
        end = old.map_or(end, |old| old.span.end);
        let is_same_mistake = old.is_some() && (2..=invalid_run.len()).contains(&removed);
        let text = searcher.ahead.text();
        repair.add(searcher.language, text, change, is_same_mistake);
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
