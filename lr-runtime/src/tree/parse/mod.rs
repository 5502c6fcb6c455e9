//! Parses again what an edit has made stale. A fresh parse is the case where all of it is.
//!
//! This is Wagner and Graham's reuse by matching states ("Efficient and Flexible Incremental
//! Parsing", 1998), with chunks of steps in place of subtrees. A chunk holds for as long as three
//! things do: the text that the lexer and recovery examined, the [`Boundary`](super::store::Boundary)
//! before it, and the states that it read from the top of the stack. So parsing starts at the first
//! stale chunk and goes on for a [`stretch`], until it meets an old chunk that holds. One search of
//! the rope then finds the next that does not, however many lie between and however they nest.

mod engine;
mod old_stack;
mod recover;
mod stretch;

use alloc::vec::Vec;

use super::TreeConfig;
use super::store::Rope;
use crate::lexer::ModeStacks;
pub use engine::HotLoop;
use stretch::Stretch;

/// Returns a count of the work done: steps of the parser, and bytes and states loaded.
pub(super) fn refresh(config: &TreeConfig, rope: &mut Rope, modes: &mut ModeStacks) -> usize {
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
        next = Stretch::parse(config, rope, index, &mut patches, modes, &mut work);
    }
}
