//! Deciding how to go on after a syntax error.
//!
//! A [`Plan`] depends on nothing but the stack of states, the tokens ahead and a [`Quiet`], so that
//! an incremental parse can arrive at the same one.

mod error_rules;
mod panic;
mod race;
mod repair;
mod spoilt;

use alloc::vec::Vec;
use core::hash::Hash;

use super::{Ahead, Cursor, Recovery};
use crate::tables::{Language, Nonterminal, Terminal};
pub(super) use spoilt::is_one_mistake;

/// A parser without values, whose configurations last, so that a search can come back to them.
pub(crate) trait Recognizer {
    /// A stack, or a set of them. The more equal configurations compare equal, the further a
    /// search gets on its budget.
    type Config: Copy + Eq + Hash;

    /// Makes the reductions that `terminal` calls for, and shifts it.
    fn step(&mut self, config: Self::Config, terminal: Terminal) -> Stepped<Self::Config>;

    fn takes(&mut self, config: Self::Config, terminal: Terminal) -> bool {
        self.step(config, terminal) != Stepped::Rejected
    }

    /// How many symbols are open. A search that must choose prefers fewer.
    fn depth(&self, _config: Self::Config) -> usize {
        0
    }

    /// Without the top symbol, if there is one.
    fn pop(&mut self, config: Self::Config) -> Option<Self::Config>;

    /// With `rule` on top, if it can start there.
    fn finish(&mut self, config: Self::Config, rule: Nonterminal) -> Option<Self::Config>;

    /// After [`Step::ReduceByDefault`].
    fn reduce_by_default(&mut self, config: Self::Config) -> Self::Config {
        config
    }

    /// Pops the fewest symbols after which `error` can be shifted, and counts them.
    fn unwind(&mut self, config: Self::Config, error: Terminal) -> Option<(usize, Self::Config)>;

    /// The outermost rule with a `#[name]` that `terminal` would start.
    fn named_rule(&mut self, _config: Self::Config, _terminal: Terminal) -> Option<Nonterminal> {
        None
    }

    /// Whether its steps have cost so much that a search should make do with what it has.
    fn is_spent(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stepped<C> {
    Shifted(C),
    Accepted,
    Rejected,
}

/// What to do about one error. Reading goes on after the last token that the steps name, and the
/// parser can take the token there unless it is an invalid one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(crate) steps: Vec<Step>,
    /// Whether the steps are a repair: only keeping, deleting and inserting, the fewest that do.
    pub(crate) is_repair: bool,
    /// Holds once the steps are done.
    pub(crate) quiet: Quiet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Make the reductions that the invalid token would call for.
    ReduceByDefault,
    Pop(usize),
    /// Shift the next token.
    Keep(Cursor),
    /// Drop the next token. With an `Insert` straight after, this replaces it.
    Delete(Cursor),
    Insert(Terminal),
    /// Shift yacc's `error`, which stands for what was popped and deleted.
    ShiftError(Terminal),
    /// Take what was popped and deleted as this rule.
    Finish(Nonterminal),
    GiveUp,
}

impl Step {
    /// The token of the input that it passes, if any.
    pub(crate) fn cursor(self) -> Option<Cursor> {
        match self {
            Self::Keep(cursor) | Self::Delete(cursor) => Some(cursor),
            _ => None,
        }
    }
}

/// All that one error remembers of the last: how many more tokens must be shifted before the parser
/// has found its feet. Until then error rules report nothing, and repair does not try hard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Quiet(u8);

impl Quiet {
    const AFTER_ERROR_RULE: Self = Self(3);
    const AFTER_HARD_SEARCH: Self = Self(16);

    /// To be called for each token that is shifted outside a plan.
    #[inline(always)]
    pub(crate) fn shifted(&mut self) {
        self.0 = self.0.saturating_sub(1);
    }

    pub(crate) fn is_calm(self) -> bool {
        self.0 == 0
    }
}

/// `start` cannot take the first token `ahead`, and has made no reduction on it.
pub(crate) fn plan<R: Recognizer>(
    language: &Language,
    recovery: Recovery,
    quiet: Quiet,
    recognizer: &mut R,
    start: R::Config,
    ahead: &mut dyn Ahead,
) -> Plan {
    let mut probe = Probe {
        language,
        recognizer,
        ahead,
    };
    let (steps, is_repair, quiet) = match recovery {
        Recovery::ErrorRules => match error_rules::search(&mut probe, start) {
            Some(steps) => (steps, false, Quiet::AFTER_ERROR_RULE),
            None => (error_rules::without_one(&mut probe, start), false, quiet),
        },
        Recovery::Panic => (panic::search(&mut probe, start), false, Quiet::default()),
        Recovery::Repair => match repair::search(&mut probe, start, quiet) {
            Some((steps, quiet)) => (steps, true, quiet),
            None => (
                panic::search(&mut probe, start),
                false,
                Quiet::AFTER_HARD_SEARCH,
            ),
        },
    };
    Plan {
        steps,
        is_repair,
        quiet,
    }
}

/// What every search works with.
struct Probe<'a, R> {
    language: &'a Language,
    recognizer: &'a mut R,
    ahead: &'a mut dyn Ahead,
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

impl<R: Recognizer> Probe<'_, R> {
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
            Stepped::Shifted(next) => Offer::Shifted(next, after),
            Stepped::Accepted => Offer::Accepted,
            Stepped::Rejected => Offer::Rejected(terminal),
        }
    }
}
