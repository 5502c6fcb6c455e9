//! Whether a token that a repair makes up is the likely one, or only one of many that would do.

use alloc::vec::Vec;

use super::costs::{OFTEN_MISSING, insertion_cost};
use super::{Cursor, Offer, Outcome, Recognizer, Searcher};
use crate::error::{SymbolName, expected_names};
use crate::recovery::PlanStep;
use crate::tables::Terminal;

/// After how many tokens a rival that still parses is taken to do as well.
const HORIZON: usize = 24;

/// With more expected tokens than this, one that is no literal is always a guess.
const MOST_CHOICES_BESIDE_A_NAME: usize = 6;

impl<R: Recognizer> Searcher<'_, R> {
    /// What the list of expected tokens calls `inserted`, if another token would do as well before
    /// the `later` steps. A separator or a closing bracket is the likely one beside any rarer token.
    pub(crate) fn one_of_many(
        &mut self,
        (config, at): (R::Config, Cursor),
        inserted: Terminal,
        later: &[PlanStep],
    ) -> Option<SymbolName> {
        let language = self.language;
        let names = expected_names(language, &mut (&mut *self.recognizer, config));
        let &(_, name) = names.iter().find(|it| it.0 == inserted)?;
        // A name or a string is often just the shortest of many things that could follow.
        if !language.symbols.is_literal(inserted) && names.len() > MOST_CHOICES_BESIDE_A_NAME {
            return Some(name);
        }
        let cost = insertion_cost(language, inserted);
        let is_as_likely = |&&(rival, rival_name): &&(Terminal, SymbolName)| match name {
            _ if rival == inserted => false,
            SymbolName::Rule(_) => rival_name == name,
            // Two kinds of string may both be called "string".
            _ if rival_name == name => false,
            _ => cost > OFTEN_MISSING || insertion_cost(language, rival) <= cost,
        };
        let mut rivals = names.iter().filter(is_as_likely).peekable();
        rivals.peek()?;
        let tokens = self.tokens_after((config, at), inserted, later);
        let does_as_well = |&(rival, _): &(Terminal, _)| {
            let mut all = [rival].into_iter().chain(tokens.iter().copied());
            let step = |config, terminal| match self.recognizer.step(config, terminal) {
                Outcome::Shifted(next) => Some(next),
                Outcome::Accepted => Some(config).filter(|_| rival != Terminal::END),
                Outcome::Rejected => None,
            };
            all.try_fold(config, step).is_some()
        };
        rivals.any(does_as_well).then_some(name)
    }

    /// The next tokens that the parser takes after `inserted`: those of `later`, then the input's.
    fn tokens_after(
        &mut self,
        (config, at): (R::Config, Cursor),
        inserted: Terminal,
        later: &[PlanStep],
    ) -> Vec<Terminal> {
        let mut at = self.ahead.after_inserting(at, inserted);
        let mut tokens = Vec::new();
        for step in later.iter().take(HORIZON) {
            at = step.resumes_at().unwrap_or(at);
            match *step {
                PlanStep::Insert(terminal, _) => tokens.push(terminal),
                PlanStep::Keep(cursor) => tokens.push(self.ahead.token(cursor).terminal),
                _ => {}
            }
        }
        let step = |config, &terminal| self.recognizer.step(config, terminal).shifted();
        let after = [&inserted]
            .into_iter()
            .chain(&tokens)
            .try_fold(config, step);
        let Some(mut config) = after else {
            return tokens;
        };
        for _ in later.len()..HORIZON {
            match self.offer(config, at) {
                Offer::Shifted(next, after) => (config, at) = (next, after),
                Offer::Accepted => {
                    tokens.push(Terminal::END);
                    break;
                }
                Offer::Invalid | Offer::Rejected(_) => break,
            }
            tokens.push(self.ahead.token(at).terminal);
        }
        tokens
    }
}
