//! The lexer of a generated parser.

use core::marker::PhantomData;

use super::{Checkpoint, Lexer};
use crate::driver::{Flaw, Origin, Span, Token, TokenSource};
use crate::entry::BuiltInLexer;
use crate::recovery::Rewind;
use crate::tables::Terminal;

/// A [`Lexer`] whose type names its tables. The optimiser loses track of a constant in a field as
/// soon as anything takes the lexer's address.
pub struct ConstantLexer<'input, S>(Lexer<'input>, PhantomData<S>);

impl<'input, S: BuiltInLexer> ConstantLexer<'input, S> {
    #[inline(always)]
    pub fn new(text: &'input str) -> Self {
        Self(Lexer::new(S::LEXER, text), PhantomData)
    }
}

impl<S: BuiltInLexer> TokenSource for ConstantLexer<'_, S> {
    type Value = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.0.next_by(S::LEXER, can_take)
    }
}

impl<S> Origin for ConstantLexer<'_, S> {
    #[inline(always)]
    fn flaw(&self, span: Span) -> Flaw {
        self.0.flaw(span)
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        self.0.text()
    }
}

impl<S: BuiltInLexer> Rewind for ConstantLexer<'_, S> {
    type Checkpoint = Checkpoint;

    #[inline(always)]
    fn checkpoint(&self) -> Checkpoint {
        self.0.checkpoint()
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.0.restore(checkpoint);
    }
}
