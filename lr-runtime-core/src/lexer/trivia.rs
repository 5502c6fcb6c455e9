//! The named skipped text that a lexer has passed, for a tree.

use alloc::vec::Vec;

use super::Lexer;
use super::tables::TriviaId;
use crate::tables::Terminal;
use crate::token::{LexError, Span, Token, TokenSource};

/// Skipped text that has a name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trivia {
    pub(crate) id: TriviaId,
    pub(crate) span: Span,
}

impl Trivia {
    /// Those at one place keep their order.
    pub(crate) fn sort_by_place(all: &mut [Self]) {
        all.sort_by_key(|trivia| trivia.span.start);
    }
}

impl Lexer<'_> {
    /// Has the lexer note all trivia from now on.
    pub(crate) fn keep_trivia(&mut self) {
        self.rare().trivia = Some(Vec::new());
    }

    /// Adds the trivia that has been passed since the last call to `kept`, and drops all that lies
    /// ahead of the lexer. Text that was lexed twice is there twice, and in no order.
    pub(crate) fn move_trivia_to(&mut self, kept: &mut Vec<Trivia>) {
        kept.extend(self.rare().trivia.iter_mut().flat_map(|it| it.drain(..)));
        kept.retain(|trivia| trivia.span.end <= self.position);
    }

    /// `id` is asked only if the lexer keeps trivia.
    #[inline(always)]
    pub(super) fn note_trivia(&mut self, span: Span, id: impl FnOnce() -> Option<TriviaId>) {
        if let Some(passed) = self.rare.as_mut().and_then(|rare| rare.trivia.as_mut()) {
            passed.extend(id().map(|id| Trivia { id, span }));
        }
    }
}

/// So that a lexer outlives the parse, and can be asked for its trivia.
impl TokenSource for &mut Lexer<'_> {
    type Value = ();

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        (**self).next(can_take)
    }

    fn lex_error(&self, span: Span) -> LexError {
        (**self).lex_error(span)
    }

    fn reported_as(&self, last: Terminal) -> Terminal {
        (**self).reported_as(last)
    }

    fn text(&self) -> Option<&str> {
        (**self).text()
    }
}
