//! What recovery decides to do about one error.

use alloc::vec::Vec;

use super::Cursor;
use crate::tables::{Nonterminal, Terminal};

/// What to do about one error. Reading goes on after the last token that the steps name, and the
/// parser can take the token there unless it is an invalid one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(crate) steps: Vec<PlanStep>,
    pub(crate) kind: PlanKind,
    /// Holds once the steps are done.
    pub(crate) cooldown: ErrorCooldown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlanKind {
    /// It only keeps, deletes and inserts, as few tokens as the search could find.
    Repair,
    /// It makes room for yacc's `error`.
    ErrorRule,
    /// It skips whatever is in the way.
    Panic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlanStep {
    /// Make the reductions that the invalid token would call for.
    ReduceByDefault,
    Pop(usize),
    /// Shift the next token.
    Keep(Cursor),
    /// Drop the next token. With an `Insert` straight after, this replaces it.
    Delete(Cursor),
    /// Shift a token that is not in the input. The cursor has the lexer's state after it.
    Insert(Terminal, Cursor),
    /// Shift yacc's `error`, which stands for what was popped and deleted.
    ShiftError(Terminal),
    /// Take what was popped and deleted as this rule.
    Finish(Nonterminal),
    GiveUp,
}

impl Plan {
    /// How many tokens it inserts or deletes.
    pub(crate) fn edits(&self) -> usize {
        let is_edit = |step: &&PlanStep| matches!(step, PlanStep::Insert(..) | PlanStep::Delete(_));
        self.steps.iter().filter(is_edit).count()
    }
}

impl PlanStep {
    /// The token of the input that it passes, if any.
    pub(crate) fn cursor(self) -> Option<Cursor> {
        match self {
            Self::Keep(cursor) | Self::Delete(cursor) => Some(cursor),
            _ => None,
        }
    }

    /// Where reading goes on after it, if it moves the lexer.
    pub(crate) fn resumes_at(self) -> Option<Cursor> {
        match self {
            Self::Insert(_, cursor) => Some(cursor),
            _ => self.cursor(),
        }
    }
}

/// How many more tokens must be shifted before the last error is over: Bison's `yyerrstatus`. Until
/// then error rules report nothing, and repair has a smaller budget.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ErrorCooldown(u8);

impl ErrorCooldown {
    pub(super) const AFTER_ERROR_RULE: Self = Self(3);
    pub(super) const AFTER_HARD_SEARCH: Self = Self(16);

    /// To be called for the tokens that are shifted outside a plan.
    #[inline(always)]
    pub(crate) fn shifted(&mut self, tokens: usize) {
        self.0 = usize::from(self.0).saturating_sub(tokens) as u8;
    }

    pub(crate) fn is_over(self) -> bool {
        self.0 == 0
    }
}
