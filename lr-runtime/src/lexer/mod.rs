//! Tokens from text, by the built-in lexer, or from the user's own ([`external`]).
//!
//! The built-in lexer has two paths over one automaton. The [`quick`] one takes a token that ends
//! where the automaton stops, which most do. The [`general`] one knows every feature.

pub mod callbacks;
mod constant;
mod dead_ends;
mod external;
mod general;
#[cfg(feature = "testing")]
mod inspect;
mod longest;
mod modes;
mod quick;
mod runs;
mod tables;

use alloc::boxed::Box;

pub use constant::{BuiltInLexer, ConstantLexer};
pub use external::{ConvertLexerError, LexerErrorOf, NoLexerError, TokenItem};
pub(crate) use external::{ItemReader, Items, LexerErrors};
pub use general::Lexeme;
#[cfg(feature = "testing")]
pub(crate) use modes::ModeChange;
pub use modes::{ModeStack, ModeStacks};
pub use tables::{Callbacks, LexerTables};

use crate::tables::Terminal;
use crate::token::{LexError, Rewind, Span, Token, TokenSource};
use dead_ends::DeadEnds;

#[derive(Clone, Debug)]
pub struct Lexer<'input> {
    tables: &'static LexerTables,
    text: &'input str,
    /// What the quick path may read: all the text, or none while dead ends lie ahead, into which
    /// it would run again and again.
    window: &'input [u8],
    position: usize,
    modes: ModeStack,
    /// The top of `modes`.
    mode: usize,
    rare: Option<Box<RareState>>,
}

/// The part of a lexer that most texts never need.
#[derive(Clone, Debug, Default)]
struct RareState {
    stacks: ModeStacks,
    dead_ends: DeadEnds,
    /// What is wrong with the last invalid token.
    lex_error: Option<LexError>,
    is_excerpt: bool,
    /// How far the lexer had looked when it last left the quick path or went back.
    examined: usize,
}

/// A lexer's place between two lexemes. The default is the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    pub position: usize,
    pub modes: ModeStack,
}

impl<'input> Lexer<'input> {
    #[inline(always)]
    pub fn new(tables: &'static LexerTables, text: &'input str) -> Self {
        Self {
            tables,
            text,
            window: text.as_bytes(),
            position: 0,
            modes: ModeStack::default(),
            mode: 0,
            rare: None,
        }
    }

    /// Starts within a text, with the `stacks` of the lexer that the checkpoint's modes come from.
    pub fn resume(
        tables: &'static LexerTables,
        text: &'input str,
        stacks: ModeStacks,
        checkpoint: Checkpoint,
    ) -> Self {
        let mut lexer = Self::new(tables, text);
        lexer.rare().stacks = stacks;
        lexer.restore(checkpoint);
        lexer
    }

    /// Says that the text is cut from the middle of a longer one, so has no byte-order mark.
    pub fn mark_as_excerpt(&mut self) {
        self.rare().is_excerpt = true;
    }

    /// No text from here on has had a bearing on any token so far, even on one that was taken back.
    /// The end of the text counts as one byte.
    pub(crate) fn examined(&self) -> usize {
        let earlier = self.rare.as_ref().map_or(0, |rare| rare.examined);
        earlier.max(self.position + 1)
    }

    /// Has [`Self::examined`] count from here.
    pub(crate) fn reset_examined(&mut self) {
        self.rare().examined = 0;
    }

    pub fn into_stacks(self) -> ModeStacks {
        self.rare.map(|rare| rare.stacks).unwrap_or_default()
    }

    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            position: self.position,
            modes: self.modes,
        }
    }

    /// Goes back, or on, to any boundary between characters.
    #[inline]
    pub fn restore(&mut self, Checkpoint { position, modes }: Checkpoint) {
        self.rare().examined = self.examined();
        self.modes = modes;
        self.mode = self.rare().stacks.top(modes);
        self.move_to(position);
    }

    #[inline]
    fn move_to(&mut self, position: usize) {
        let horizon = self.rare.as_ref().map_or(0, |m| m.dead_ends.horizon());
        let open = if position < horizon {
            0
        } else {
            self.text.len()
        };
        self.window = &self.text.as_bytes()[..open];
        self.position = position;
    }

    fn rare(&mut self) -> &mut RareState {
        self.rare.get_or_insert_default()
    }
}

impl TokenSource for Lexer<'_> {
    type Value = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.next_by(self.tables, can_take)
    }

    #[inline(always)]
    fn lex_error(&self, _: Span) -> LexError {
        let lex_error = self.rare.as_ref().and_then(|rare| rare.lex_error.clone());
        lex_error.unwrap_or(LexError::NoMatch)
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self.text)
    }
}

impl Rewind for Lexer<'_> {
    type Checkpoint = Checkpoint;

    #[inline(always)]
    fn checkpoint(&self) -> Checkpoint {
        Lexer::checkpoint(self)
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        Lexer::restore(self, checkpoint);
    }
}
