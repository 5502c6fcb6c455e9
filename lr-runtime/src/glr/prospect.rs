//! Which tokens a set of stacks would take next.

use alloc::vec::Vec;

use super::fork::Fork;
use super::graph::{Heads, Stacks};
use super::level::{Level, Purpose};
use crate::driver::Stack;
use crate::tables::{Action, Language, Terminal};

/// All live stacks between two tokens: what [`Stack`] is to the plain machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect<'a> {
    stack: Stack<'a>,
    fork: Option<&'a Fork>,
}

impl<'a> Prospect<'a> {
    #[inline(always)]
    pub(super) fn new(stack: Stack<'a>, fork: Option<&'a Fork>) -> Self {
        Self { stack, fork }
    }

    /// Where the last token ended.
    pub(crate) fn end(self) -> usize {
        let last = self.fork.and_then(|fork| fork.tokens.last());
        last.map_or(self.stack.end(), |token| token.span.end)
    }

    /// Whether any stack would shift or accept `terminal`.
    pub(crate) fn can_take(self, language: &Language, terminal: Terminal) -> bool {
        self.try_with(&mut Level::default(), language, terminal)
    }

    /// Exactly the tokens that could come next.
    pub(crate) fn expected(self, language: &Language) -> Vec<Terminal> {
        let mut level = Level::default();
        let error = language.symbols.error_terminal();
        (language.tables.terminals())
            .filter(|&token| Some(token) != error && self.try_with(&mut level, language, token))
            .collect()
    }

    fn try_with(self, level: &mut Level, language: &Language, terminal: Terminal) -> bool {
        let frames = self.stack.frames();
        let (stacks, heads) = match self.fork {
            Some(fork) => (fork.graph.on(frames), fork.heads),
            None => match self.stack.outcome(&language.tables, terminal) {
                Action::Split(_) => (Stacks::of(frames), Heads::on(frames)),
                action => return action != Action::Error,
            },
        };
        // The graph is within the limit on steps, and a level goes down each of its edges only a
        // few times.
        level.reduce(
            language,
            stacks,
            heads,
            terminal,
            Purpose::Trial,
            usize::MAX,
        );
        level.is_taken()
    }
}
