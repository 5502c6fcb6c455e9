//! All that a tree keeps of the parser that made it.

use super::{HotLoop, Tree};
use crate::entry::BuiltInLexer;
use crate::lexer::LexerTables;
use crate::parser::Parser;
use crate::recovery::Recovery;
use crate::tables::Language;

#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub language: &'static Language,
    pub lexer: &'static LexerTables,
    pub hot_loop: HotLoop,
    pub entry: usize,
    pub max_depth: usize,
    pub max_steps: usize,
    pub recovery: Option<Recovery>,
    /// The usual number of steps in a chunk. It changes only the cost of a tree and of an edit.
    pub chunk_weight: usize,
}

impl Recipe {
    pub const CHUNK_WEIGHT: usize = 384;

    pub fn of<S: BuiltInLexer>(parser: &Parser<S>) -> Self {
        Self {
            language: S::LANGUAGE,
            lexer: S::LEXER,
            hot_loop: HotLoop::of::<S>(),
            entry: S::INDEX,
            max_depth: parser.max_depth,
            max_steps: parser.max_steps,
            recovery: parser.recovery,
            chunk_weight: Self::CHUNK_WEIGHT,
        }
    }

    pub fn tree(self, text: &str) -> Tree {
        Tree::new(self, text)
    }
}

impl<S> Parser<S> {
    /// A lossless [`Tree`] of any text. It goes past errors as [`Self::parse_recovering`] does, and
    /// runs no action. Past [`Self::max_depth`], the rest of the text is one error node.
    ///
    /// # Panics
    /// If one token, or the text that one error drops, is 4 GiB or longer.
    #[must_use]
    pub fn tree(self, text: &str) -> Tree
    where
        S: BuiltInLexer,
    {
        Recipe::of(&self).tree(text)
    }
}
