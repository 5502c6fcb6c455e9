//! The lexer of a generated parser.

use core::marker::PhantomData;

use super::{Checkpoint, Lexer, LexerTables};
use crate::tables::{Entry, Terminal};
use crate::token::{LexError, Rewind, Span, Token, TokenSource};

#[diagnostic::on_unimplemented(
    message = "this grammar has `%extern` tokens, so it cannot read text",
    label = "this method needs the built-in lexer",
    note = "give the tokens of your own lexer to `.parse_tokens(…)`"
)]
pub trait BuiltInLexer: Entry {
    const LEXER: &'static LexerTables;
}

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
    const ASKS_PARSER: bool = S::LEXER.is_contextual();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.0.next_by(S::LEXER, can_take)
    }

    #[inline(always)]
    fn lex_error(&self, span: Span) -> LexError {
        self.0.lex_error(span)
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
