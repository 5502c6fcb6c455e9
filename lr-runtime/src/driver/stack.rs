//! The stack of states, and what can be learnt from it without changing it.

use alloc::vec::Vec;

use super::Span;
use crate::tables::{Action, Goto, Language, State, Tables, Terminal};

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

    pub fn frames(self) -> &'a [Frame] {
        &self.frames[..=self.top]
    }

    /// Where the last token ended.
    pub fn end(self) -> usize {
        self.frames[self.top].span.end
    }

    /// Whether the parser would shift or accept `terminal` next. Default reductions and merged
    /// states make the table too generous, so this tries the reductions out (Denny and Malloy's LAC).
    pub fn can_take(self, tables: &Tables, terminal: Terminal) -> bool {
        self.outcome(tables, terminal) != Action::Error
    }

    /// The first action on `terminal` that is not a plain reduction.
    pub(crate) fn outcome(self, tables: &Tables, terminal: Terminal) -> Action {
        // The trial stack is `frames[..kept]`, then `pushed`, then `state`.
        let mut kept = self.top;
        let mut pushed = Vec::new();
        let mut state = self.frames[self.top].state;
        loop {
            let mut production = match tables.action(state, terminal) {
                Action::Reduce(production) => production,
                action => return action,
            };
            state = loop {
                match tables.length(production).checked_sub(1) {
                    None => pushed.push(state),
                    Some(below) => {
                        let of_pushed = below.min(pushed.len());
                        pushed.truncate(pushed.len() - of_pushed);
                        kept -= below - of_pushed;
                    }
                }
                let exposed = pushed
                    .last()
                    .copied()
                    .unwrap_or_else(|| self.frames[kept - 1].state);
                match tables.goto(exposed, tables.left_side(production)) {
                    Goto::State(state) => break state,
                    Goto::Reduce(next) => production = next,
                }
            };
        }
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
