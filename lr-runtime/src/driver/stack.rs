//! The stack of states, and what can be learnt from it without changing it.

use alloc::vec::Vec;

use super::{Ground, Span, Trial};
use crate::tables::{Action, Language, Nonterminal, State, Tables, Terminal};

/// A symbol on the stack, and the state after it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub state: State,
    /// An empty symbol starts where the next token starts, and ends where the last one ended. So
    /// a run of symbols spans from its first start to its last end, whichever of them are empty.
    pub span: Span,
}

/// A machine's stack between two tokens. The first frame holds the start state.
#[derive(Clone, Copy, Debug)]
pub struct Stack<'a> {
    frames: &'a [Frame],
    top: usize,
}

impl<'a> Stack<'a> {
    #[inline(always)]
    pub fn new(frames: &'a [Frame], top: usize) -> Self {
        Self { frames, top }
    }

    #[inline]
    pub fn frames(self) -> &'a [Frame] {
        &self.frames[..=self.top]
    }

    /// Where the last token ended.
    #[inline]
    pub fn end(self) -> usize {
        self.frames[self.top].span.end
    }

    /// Whether the parser would shift or accept `terminal` next. Default reductions and merged
    /// states make the table too generous, so this tries the reductions out (Denny and Malloy's LAC).
    pub fn can_take(self, tables: &Tables, terminal: Terminal) -> bool {
        self.outcome(tables, terminal) != Action::Error
    }

    /// The first action on `terminal` that is not a plain reduction.
    pub(crate) fn outcome(mut self, tables: &Tables, terminal: Terminal) -> Action {
        let mut pushed = Vec::new();
        self.trial(&mut pushed)
            .reduce_on(tables, &mut self, terminal)
    }

    #[inline(always)]
    pub(crate) fn trial(self, pushed: &mut Vec<State>) -> Trial<'_> {
        Trial::new(self.top, self.frames[self.top].state, pushed)
    }

    /// The outermost rule with a `#[name]` that `terminal` would start.
    pub(crate) fn named_rule(
        mut self,
        language: &Language,
        terminal: Terminal,
    ) -> Option<Nonterminal> {
        let mut pushed = Vec::new();
        let mut trial = self.trial(&mut pushed);
        trial.reduce_on(&language.tables, &mut self, terminal);
        trial.named_rule(language, terminal)
    }

    /// Exactly the tokens that could come next.
    pub fn expected(self, language: &Language) -> Vec<Terminal> {
        let error = language.symbols.error_terminal();
        let tokens = language
            .tables
            .terminals()
            .filter(|&terminal| Some(terminal) != error);
        tokens
            .filter(|&terminal| self.can_take(&language.tables, terminal))
            .collect()
    }
}

impl Ground for Stack<'_> {
    #[inline(always)]
    fn top(&self, height: usize) -> State {
        self.frames[height - 1].state
    }
}
