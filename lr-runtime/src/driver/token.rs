//! Tokens, and where they come from.

use alloc::string::String;
use core::ops::Range;

use crate::tables::Terminal;

/// A `Range<usize>` that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    #[inline(always)]
    pub const fn empty_at(position: usize) -> Self {
        Self {
            start: position,
            end: position,
        }
    }

    /// Where an error at this span is reported: if it is empty, just after the last token.
    pub(crate) fn or_after(self, token_end: usize) -> Self {
        if self.start < self.end {
            self
        } else {
            Self::empty_at(token_end)
        }
    }

    #[inline(always)]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token<V> {
    pub terminal: Terminal,
    pub span: Span,
    /// `()` for the built-in lexer, whose tokens are read back from the text by their spans.
    pub value: V,
}

impl<V> Token<V> {
    #[inline(always)]
    pub(crate) fn without_value(&self) -> Token<()> {
        Token {
            terminal: self.terminal,
            span: self.span,
            value: (),
        }
    }
}

/// Why a token has the invalid terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No token starts here.
    NoMatch,
    /// A token starts here, but goes wrong further on.
    Malformed,
    /// A token starts here, but the text ends within it.
    CutShort,
    /// A callback found no end for the token, whose opening has this many bytes.
    Unterminated { opening: usize },
    /// The user's lexer gave an `Err`, which `Debug` shows as this.
    Lexer(String),
    /// The user's lexer gave a token that no pattern of `%extern` matches.
    Unknown,
}

/// The built-in lexer, or the user's.
pub trait TokenSource: Origin {
    type Value: Default;

    /// The next token; at the end, [`Terminal::END`] for ever. `can_take` tells whether the parser
    /// would take a terminal now, and is asked only about `%contextual` ones.
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<Self::Value>;
}

/// What an error message needs to know of the source of a token.
pub trait Origin {
    /// What is wrong with the invalid token at `span`, which is the last invalid one given.
    fn flaw(&self, span: Span) -> Flaw;

    /// The text that spans index, if it is known.
    fn text(&self) -> Option<&str>;
}
