//! Parses again what an edit has made stale. A fresh parse is the case where all of it is.
//!
//! This is Wagner and Graham's reuse by matching states ("Efficient and Flexible Incremental
//! Parsing", 1998), with chunks of steps in place of subtrees. An old chunk is *reusable* while
//! three things are unchanged: the text that the lexer and recovery examined, the
//! [`Boundary`](super::store::Boundary) before it, and the states that it read from the top of the
//! stack. A [`reparse`] starts at the first stale chunk, and runs until it reaches a reusable one.
//! One search of the rope then finds the next chunk that is not reusable, however far away.

mod engine;
mod old_stack;
mod recover;
mod reparse;

use alloc::vec::Vec;

use super::TreeConfig;
use super::store::Rope;
use crate::lexer::ModeStacks;
pub use engine::HotLoop;
use reparse::Reparse;

/// Returns a count of the work done: steps of the parser, and bytes and states loaded.
pub(super) fn parse_stale(config: &TreeConfig, rope: &mut Rope, modes: &mut ModeStacks) -> usize {
    let greatest_height =
        isize::try_from(config.limits.max_depth.saturating_add(1)).unwrap_or(isize::MAX);
    let mut patches = Vec::new();
    let (mut next, mut work) = (0, 0);
    loop {
        let floor = old_stack::floor(&patches) as isize;
        let Some(found) = rope.first_from(next, |at, run| {
            run.is_stale
                || at.height + run.lowest_read < floor
                || at.height + run.peak > greatest_height
        }) else {
            return work;
        };
        let index = found.at.index;
        next = Reparse::parse(config, rope, index, &mut patches, modes, &mut work);
    }
}
