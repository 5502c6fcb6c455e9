//! The built-in lexer.

use crate::driver::{Flaw, Origin, Span, Token, TokenSource};
use crate::tables::Terminal;

/// Runs the callback with this number on the matched text and the rest.
pub type Callbacks = &'static (dyn Fn(usize, &str, &str) -> Option<usize> + Sync);

#[derive(Clone, Copy)]
pub struct LexerTables {}

impl LexerTables {
    pub const fn load(_blob: &'static [u8], _callbacks: Callbacks) -> Self {
        Self {}
    }
}

pub struct Lexer<'input> {
    text: &'input str,
}

impl<'input> Lexer<'input> {
    pub fn new(_tables: &'static LexerTables, text: &'input str) -> Self {
        Self { text }
    }
}

impl TokenSource for Lexer<'_> {
    type Value = ();

    fn next(&mut self, _can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        todo!()
    }
}

impl Origin for Lexer<'_> {
    fn flaw(&self, _span: Span) -> Flaw {
        todo!()
    }

    fn text(&self) -> Option<&str> {
        Some(self.text)
    }
}
