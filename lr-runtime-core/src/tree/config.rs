//! All that a tree keeps of the parser that made it.

use alloc::vec::Vec;

use super::HotLoop;
use crate::driver::{Limits, NoActions};
use crate::error::{ParseError, sort_by_place};
use crate::glr::GlrParser;
use crate::lexer::{Lexer, LexerTables};
use crate::recovery::{Recovery, Relexer, recover};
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

    /// The errors of a whole parse of `text` under `glr`, in the order of the text.
    pub(super) fn glr_errors(&self, text: &str) -> Vec<ParseError> {
        let (mut lexer, mut actions) = (Lexer::new(self.lexer, text), NoActions);
        let parser = GlrParser::new(self.language, self.entry, self.limits, &mut actions);
        let input = &mut Relexer::new(self.language, &mut lexer);
        let mut errors = recover(parser, self.language, self.recovery, input).errors;
        sort_by_place(&mut errors);
        errors
    }
}
