//! All that a tree keeps of the parser that made it.

use super::HotLoop;
use crate::driver::Limits;
use crate::lexer::LexerTables;
use crate::recovery::Recovery;
use crate::tables::Language;

#[derive(Clone, Copy, Debug)]
pub struct TreeConfig {
    pub language: &'static Language,
    pub lexer: &'static LexerTables,
    pub hot_loop: HotLoop,
    pub entry: usize,
    pub limits: Limits,
    pub recovery: Option<Recovery>,
    /// The usual number of events in a chunk. It changes only the cost of a tree and of an edit.
    pub chunk_weight: usize,
}

impl TreeConfig {
    pub const CHUNK_WEIGHT: usize = 384;
}
