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
    Unterminated {
        opening: usize,
    },
    /// A string goes wrong in this part, which counts from its start, and is right otherwise.
    BadPart {
        start: usize,
        end: usize,
    },
    /// Under `%bytes`, no token starts with this byte, or the one that does goes wrong.
    Byte {
        byte: u8,
        is_cut_short: bool,
    },
    Indentation(IndentError),
    /// The lexer's hook has failed with this message.
    Hook {
        message: String,
        is_cut_short: bool,
    },
    /// The user's lexer gave an `Err`, which `Debug` shows as this.
    Lexer(String),
    /// The user's lexer gave a token that no pattern of `%extern` matches.
    Unknown,
}

/// What is wrong with the white space at the start of a line, under `%indent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndentError {
    /// It goes back to a level that no open block has.
    NoSuchLevel,
    /// How it compares with the open blocks depends on the width of a tab.
    MixedTabs,
    TooWide,
}

/// Runs the guard with this number on the text at a span. Only the actions can, if it needs params.
pub type Guards<'a> = &'a dyn Fn(usize, Span) -> bool;

/// For where there are no actions. No guard that needs them is asked there.
pub(crate) const NO_GUARDS: Guards<'static> = &|_, _| false;

/// The built-in lexer, or the user's.
pub trait TokenSource {
    type Value: Default;

    /// Whether [`Self::next`] may call `can_take`.
    const ASKS_PARSER: bool = true;

    /// The next token; at the end, [`Terminal::END`] for ever. `can_take` tells whether the parser
    /// would take a terminal now, and is asked only about `%contextual` ones.
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<Self::Value>;

    /// The same, where the guards that need params can be run.
    #[inline(always)]
    fn next_guarded(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        _: Guards<'_>,
    ) -> Token<Self::Value> {
        self.next(can_take)
    }

    /// What is wrong with the invalid token at `span`, which is the last invalid one given.
    fn lex_error(&self, _span: Span) -> LexError {
        LexError::NoMatch
    }

    /// How an error names `last`, which is the last token given: as the end of input, if it was given
    /// only because the text ends, as a last `DEDENT` is.
    fn reported_as(&self, last: Terminal) -> Terminal {
        last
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

    /// The position of `after`, without the effects of `terminal`, which lies between the two
    /// checkpoints. Recovery lexes on from this after it has deleted that token. If they are equal, it
    /// skips the token as one of many, and only undoes what the parser would miss, such as an `INDENT`.
    fn after_deleting(
        &mut self,
        _before: Self::Checkpoint,
        after: Self::Checkpoint,
        _terminal: Terminal,
    ) -> Self::Checkpoint {
        after
    }

    /// `at`, where the parser has met an error. From there on, recovery may drop brackets that the
    /// lexer has counted.
    fn after_error(&mut self, at: Self::Checkpoint) -> Self::Checkpoint {
        at
    }
}
