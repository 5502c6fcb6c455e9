//! Tokens, and where they come from.

use alloc::string::String;
use core::hash::Hash;
use core::ops::Range;

use crate::tables::Terminal;

/// A `Range<usize>` that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// A start from here up is no offset. A tree puts such numbers in errors, and resolves them later.
    pub(crate) const FIRST_PLACEHOLDER: usize = usize::MAX / 2;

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

impl<V: Default> Token<V> {
    /// A token that carries nothing: the end of input, or one that recovery makes up.
    #[inline(always)]
    pub(crate) fn bare(terminal: Terminal, span: Span) -> Self {
        let value = V::default();
        Self {
            terminal,
            span,
            value,
        }
    }
}

impl<V> Token<V> {
    #[inline(always)]
    pub(crate) fn without_value(&self) -> Token<()> {
        Token::bare(self.terminal, self.span)
    }
}

/// Why a token has the invalid terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LexError {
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
pub trait TokenSource {
    type Value: Default;

    /// Whether [`Self::next`] may call `can_take`.
    const ASKS_PARSER: bool = true;

    /// The next token; at the end, [`Terminal::END`] for ever. `can_take` tells whether the parser
    /// would take a terminal now, and is asked only about `%contextual` ones.
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<Self::Value>;

    /// What is wrong with the invalid token at `span`, which is the last invalid one given.
    fn lex_error(&self, _span: Span) -> LexError {
        LexError::NoMatch
    }

    /// The text that spans index, if it is known.
    fn text(&self) -> Option<&str> {
        None
    }
}

/// A lexer that can go back, and forth again.
pub trait Rewind: TokenSource<Value = ()> {
    type Checkpoint: Copy + Eq + Hash;

    fn checkpoint(&self) -> Self::Checkpoint;

    fn restore(&mut self, checkpoint: Self::Checkpoint);

    /// The position of `at`, with the state that the lexer would have if it had just read `terminal`
    /// there. Repair lexes on from this after it has inserted a token.
    fn after_inserting(&mut self, at: Self::Checkpoint, _terminal: Terminal) -> Self::Checkpoint {
        at
    }

    /// The position of `after`, without the effects of the token that lies between the two
    /// checkpoints. Repair lexes on from this after it has deleted that token.
    fn after_deleting(
        &mut self,
        _before: Self::Checkpoint,
        after: Self::Checkpoint,
    ) -> Self::Checkpoint {
        after
    }
}
