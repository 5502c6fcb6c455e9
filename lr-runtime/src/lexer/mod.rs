//! The built-in lexer.

mod constant;
mod dead_ends;
#[cfg(feature = "testing")]
mod inspect;
mod longest;
mod modes;
mod piece;
mod quick;
mod runs;
mod tables;

use alloc::boxed::Box;

pub use constant::ConstantLexer;
#[cfg(feature = "testing")]
pub(crate) use modes::ModeChange;
pub use modes::{ModeStack, ModeStacks};
pub use piece::Piece;
pub use tables::{Callbacks, LexerTables};

use crate::driver::{Flaw, Origin, Span};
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
    memory: Option<Box<Memory>>,
}

/// What most texts never need.
#[derive(Clone, Debug, Default)]
struct Memory {
    stacks: ModeStacks,
    dead_ends: DeadEnds,
    /// That of the last invalid token.
    flaw: Option<Flaw>,
    is_excerpt: bool,
}

/// A lexer's place between two pieces. The default is the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
            memory: None,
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
        lexer.memory().stacks = stacks;
        lexer.restore(checkpoint);
        lexer
    }

    /// Says that the text is cut from the middle of a longer one, so has no byte-order mark.
    pub fn mark_as_excerpt(&mut self) {
        self.memory().is_excerpt = true;
    }

    pub fn into_stacks(self) -> ModeStacks {
        self.memory.map(|memory| memory.stacks).unwrap_or_default()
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
        self.modes = modes;
        self.mode = self.memory.as_ref().map_or(0, |m| m.stacks.top(modes));
        self.move_to(position);
    }

    #[inline]
    fn move_to(&mut self, position: usize) {
        let horizon = self.memory.as_ref().map_or(0, |m| m.dead_ends.horizon());
        let open = if position < horizon {
            0
        } else {
            self.text.len()
        };
        self.window = &self.text.as_bytes()[..open];
        self.position = position;
    }
}

impl Origin for Lexer<'_> {
    #[inline(always)]
    fn flaw(&self, _: Span) -> Flaw {
        let flaw = self.memory.as_ref().and_then(|memory| memory.flaw.clone());
        flaw.unwrap_or(Flaw::NoMatch)
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self.text)
    }
}
