//! Deciding how to go on after a syntax error.
//!
//! A [`Plan`] depends on nothing but the stack of states, the tokens ahead and the [`ErrorCooldown`], so that
//! an incremental parse can arrive at the same one.

mod error_rules;
mod invalid_run;
mod panic;
mod race;
mod repair;

use core::hash::Hash;

use super::{Cursor, ErrorCooldown, Plan, Recovery, RecoveryContext, TokensAhead};
use crate::tables::{Language, Nonterminal, Terminal};
pub(super) use invalid_run::is_one_mistake;

/// A parser without values, whose configurations last, so that a search can come back to them.
pub(crate) trait Recognizer {
    /// A stack, or a set of them. The more equal configurations compare equal, the further a
    /// search gets on its budget.
    type Config: Copy + Eq + Hash;

    /// Makes the reductions that `terminal` calls for, and shifts it.
    fn step(&mut self, config: Self::Config, terminal: Terminal) -> Outcome<Self::Config>;

    fn takes(&mut self, config: Self::Config, terminal: Terminal) -> bool {
        self.step(config, terminal) != Outcome::Rejected
    }

    /// How many symbols are open. A search that must choose prefers fewer.
    fn depth(&self, _config: Self::Config) -> usize {
        0
    }

    /// Without the top symbol, if there is one.
    fn pop(&mut self, config: Self::Config) -> Option<Self::Config>;

    /// With `rule` on top, if it can start there.
    fn finish(&mut self, config: Self::Config, rule: Nonterminal) -> Option<Self::Config>;

    /// After [`PlanStep::ReduceByDefault`](super::PlanStep::ReduceByDefault).
    fn reduce_by_default(&mut self, config: Self::Config) -> Self::Config {
        config
    }

    /// Pops the fewest symbols after which `error` can be shifted, and counts them.
    fn unwind(&mut self, config: Self::Config, error: Terminal) -> Option<(usize, Self::Config)>;

    /// The outermost rule with a `#[name]` that `terminal` would start.
    fn named_rule(&mut self, config: Self::Config, terminal: Terminal) -> Option<Nonterminal>;

    /// Whether its steps have cost so much that a search should make do with what it has.
    fn is_spent(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome<C> {
    Shifted(C),
    Accepted,
    Rejected,
}

/// `start` cannot take the first token `ahead`, and has made no reduction on it.
pub(crate) fn plan<R: Recognizer>(
    RecoveryContext {
        language,
        recovery,
        cooldown,
        ..
    }: RecoveryContext<'_>,
    recognizer: &mut R,
    start: R::Config,
    ahead: &mut dyn TokensAhead,
) -> Plan {
    let mut searcher = Searcher {
        language,
        recognizer,
        ahead,
    };
    let (steps, is_repair, cooldown) = match recovery {
        Recovery::ErrorRules => match error_rules::search(&mut searcher, start) {
            Some(steps) => (steps, false, ErrorCooldown::AFTER_ERROR_RULE),
            None => (
                error_rules::without_one(&mut searcher, start),
                false,
                cooldown,
            ),
        },
        Recovery::Panic => (
            panic::search(&mut searcher, start),
            false,
            ErrorCooldown::default(),
        ),
        Recovery::Repair => match repair::search(&mut searcher, start, cooldown) {
            Some((steps, cooldown)) => (steps, true, cooldown),
            None => (
                panic::search(&mut searcher, start),
                false,
                ErrorCooldown::AFTER_HARD_SEARCH,
            ),
        },
    };
    Plan {
        steps,
        is_repair,
        cooldown,
    }
}

/// What every search works with.
struct Searcher<'a, R> {
    language: &'a Language,
    recognizer: &'a mut R,
    ahead: &'a mut dyn TokensAhead,
}

/// What comes of offering a configuration its next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Offer<C> {
    Shifted(C, Cursor),
    Accepted,
    /// The token is invalid, which is no fault of the configuration.
    Invalid,
    Rejected(Terminal),
}

impl<R: Recognizer> Searcher<'_, R> {
    fn read(&mut self, config: R::Config, at: Cursor) -> (Terminal, Cursor) {
        self.ahead
            .read(at, &mut |terminal| self.recognizer.takes(config, terminal))
    }

    fn offer(&mut self, config: R::Config, at: Cursor) -> Offer<R::Config> {
        let (terminal, after) = self.read(config, at);
        if terminal == self.language.tables.invalid() {
            return Offer::Invalid;
        }
        match self.recognizer.step(config, terminal) {
            Outcome::Shifted(next) => Offer::Shifted(next, after),
            Outcome::Accepted => Offer::Accepted,
            Outcome::Rejected => Offer::Rejected(terminal),
        }
    }
}
