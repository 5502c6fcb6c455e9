//! Deciding how to go on after a syntax error.
//!
//! A [`Plan`] depends on nothing but the stack of states, the tokens ahead and the
//! [`ErrorCooldown`], so that an incremental parse can arrive at the same one.

mod completion;
mod costs;
mod edits;
mod error_rules;
mod furthest;
mod invalid_run;
mod likelihood;
mod panic;
mod repair;
mod rivals;

use alloc::vec::Vec;
use core::hash::Hash;

use super::{Cursor, ErrorCooldown, Plan, PlanKind, Recovery, RecoveryContext, TokensAhead};
use crate::tables::{Goto, Language, Nonterminal, Terminal};
use crate::token::Guards;
pub(super) use invalid_run::is_one_mistake;

/// A repair of up to this many edits is better than an `error` rule that fits only loosely.
const SHORT_REPAIR: usize = 2;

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

    /// Where the last symbol of one of its stacks leads.
    fn top(&self, config: Self::Config) -> Goto;

    /// Where each symbol of one of its stacks leads, from the top down to the start state.
    fn first_stack(&self, config: Self::Config) -> Vec<Goto>;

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

impl<C> Outcome<C> {
    pub(super) fn shifted(self) -> Option<C> {
        match self {
            Self::Shifted(config) => Some(config),
            Self::Accepted | Self::Rejected => None,
        }
    }
}

/// `start` cannot take the first token `ahead`, and has made no reduction on it.
pub(crate) fn plan<R: Recognizer>(
    RecoveryContext {
        guards,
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
        guards,
        recognizer,
        ahead,
    };
    let by_error_rule = |steps, cooldown| Plan {
        steps,
        kind: PlanKind::ErrorRule,
        cooldown,
    };
    match recovery {
        Recovery::ErrorRules => error_rules::plan(&mut searcher, start, cooldown),
        Recovery::Panic => panic::plan(&mut searcher, start, ErrorCooldown::default()),
        Recovery::Repair => searcher.repair_or_panic(start, cooldown),
        Recovery::ErrorRulesOrRepair => {
            if let Some(steps) = error_rules::within(&mut searcher, start, error_rules::CLOSE) {
                return by_error_rule(steps, cooldown);
            }
            let plan = searcher.repair_or_panic(start, cooldown);
            let is_short = plan.kind == PlanKind::Repair && plan.edits() <= SHORT_REPAIR;
            let loose =
                (!is_short).then(|| error_rules::within(&mut searcher, start, error_rules::LOOSE));
            match loose.flatten() {
                Some(steps) => by_error_rule(steps, plan.cooldown),
                None => plan,
            }
        }
    }
}

/// What every search works with.
pub(super) struct Searcher<'a, R> {
    pub(super) language: &'a Language,
    pub(super) guards: Guards<'a>,
    pub(super) recognizer: &'a mut R,
    pub(super) ahead: &'a mut dyn TokensAhead,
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
    fn repair_or_panic(&mut self, start: R::Config, cooldown: ErrorCooldown) -> Plan {
        match repair::search(self, start, cooldown) {
            Some((steps, cooldown)) => Plan {
                steps,
                kind: PlanKind::Repair,
                cooldown,
            },
            None => panic::plan(self, start, ErrorCooldown::AFTER_HARD_SEARCH),
        }
    }

    pub(super) fn read(&mut self, config: R::Config, at: Cursor) -> (Terminal, Cursor) {
        self.ahead.read(
            at,
            &mut |terminal| self.recognizer.takes(config, terminal),
            self.guards,
        )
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
