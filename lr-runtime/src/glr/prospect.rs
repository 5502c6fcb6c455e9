//! Which tokens a set of stacks would take next.

use alloc::vec::Vec;

use super::fork::Fork;
use super::graph::{Heads, Stacks};
use super::level::{Level, Purpose};
use crate::driver::{Origin, Stack, Token};
use crate::error::ParseError;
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

    /// The same with the buffers of `level`.
    pub(super) fn try_with(
        self,
        level: &mut Level,
        language: &Language,
        terminal: Terminal,
    ) -> bool {
        if self.fork.is_none() {
            match self.stack.outcome(&language.tables, terminal) {
                Action::Split(_) => {}
                action => return action != Action::Error,
            }
        }
        let (stacks, heads) = self.stacks();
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

    /// Exactly the tokens that could come next.
    pub(crate) fn expected(self, language: &Language) -> Vec<Terminal> {
        let mut level = Level::default();
        let error = language.symbols.error_terminal();
        (language.tables.terminals())
            .filter(|&token| Some(token) != error && self.try_with(&mut level, language, token))
            .collect()
    }

    /// The error for a `token` that no stack takes after the one that ended at `previous_end`.
    pub(super) fn syntax_error<V, E>(
        self,
        language: &Language,
        token: &Token<V>,
        previous_end: usize,
        origin: &dyn Origin,
    ) -> ParseError<E> {
        let expected = self.expected(language);
        let (mut level, (stacks, heads)) = (Level::default(), self.stacks());
        ParseError::syntax(language, token, previous_end, &expected, origin).naming_rules(
            language,
            &expected,
            &mut |terminal| level.named_rule(language, stacks, heads, terminal),
        )
    }

    fn stacks(self) -> (Stacks<'a>, Heads) {
        let frames = self.stack.frames();
        match self.fork {
            Some(fork) => (fork.graph.on(frames), fork.heads(frames)),
            None => (Stacks::of(frames), Heads::on(frames)),
        }
    }
}
