//! Parses again what an edit has made stale. A fresh parse is the case where all of it is.
//!
//! This is Wagner and Graham's reuse by matching states ("Efficient and Flexible Incremental
//! Parsing", 1998), with chunks of steps in place of subtrees. An old chunk is *reusable* while
//! three things are unchanged: the text that the lexer and recovery examined, the
//! [`Boundary`](super::store::Boundary) before it, and the states that it read from the top of the
//! stack. A [`reparse`] starts at the first stale chunk, and runs until it reaches a reusable one.
//! One search of the rope then finds the next chunk that is not reusable, however far away.

mod engine;
mod glr;
mod old_stack;
mod recover;
mod reparse;

use alloc::vec::Vec;

use super::TreeConfig;
use super::changes::Replacement;
use super::store::Rope;
use crate::lexer::LexStates;
pub use engine::HotLoop;
use reparse::Reparse;

/// What the reparses of one edit have done.
#[derive(Default)]
pub(super) struct Log {
    /// Steps of the parser, and bytes and states loaded.
    pub(super) work: usize,
    pub(super) replacements: Vec<Replacement>,
    patches: Vec<old_stack::Patch>,
}

/// For a tree's first parse, the rope has no text yet, and `whole_text` is that text.
pub(super) fn parse_stale(
    config: &TreeConfig,
    rope: &mut Rope,
    lexer_states: &mut LexStates,
    whole_text: Option<&str>,
) -> Log {
    let greatest_height =
        isize::try_from(config.limits.max_depth.saturating_add(1)).unwrap_or(isize::MAX);
    let (mut next, mut log) = (0, Log::default());
    loop {
        let floor = old_stack::floor(&log.patches) as isize;
        let Some(found) = rope.first_from(next, |at, run| {
            run.is_stale
                || at.height + run.lowest_read < floor
                || at.height + run.peak > greatest_height
        }) else {
            return log;
        };
        let index = found.at.index;
        next = Reparse::parse(config, rope, index, lexer_states, whole_text, &mut log);
    }
}
