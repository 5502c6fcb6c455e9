//! The stack that the previous parse had, kept as its differences from the new one.

use alloc::vec::Vec;
use core::iter;

use crate::tree::store::{Chunk, Rope, Slot, StackState, Summary};

/// Where the new stack has `length` states from height `at`, the old one had `old`.
pub(super) struct Patch {
    at: usize,
    length: usize,
    old: Vec<StackState>,
}

/// The height from which the two stacks agree. The patches are in order from the bottom.
pub(super) fn floor(patches: &[Patch]) -> usize {
    patches.last().map_or(0, |patch| patch.at + patch.length)
}

/// How far down to load a stack that is loaded from `base` to `height`, so as to have `wanted`
/// states. It loads ahead, so that loading takes linear time in all.
pub(super) fn deeper(base: usize, height: usize, wanted: usize) -> usize {
    const FEWEST: usize = 8;
    let loaded = height - base;
    base.saturating_sub(wanted.saturating_sub(loaded).max(loaded).max(FEWEST))
}

pub(super) struct OldStack<'a> {
    /// The top of the old stack. Below that lie the new stack's lowest `base` states, patched.
    states: Vec<StackState>,
    base: usize,
    patches: &'a mut Vec<Patch>,
    /// The chunk before which the new stack had those states.
    origin: usize,
}

impl<'a> OldStack<'a> {
    pub(super) fn new(patches: &'a mut Vec<Patch>, origin: usize, height: usize) -> Self {
        Self {
            states: Vec::new(),
            base: height,
            patches,
            origin,
        }
    }

    pub(super) fn base(&self) -> usize {
        self.base
    }

    /// The height of the old stack, if the patches that are not loaded made no difference.
    pub(super) fn height(&self) -> usize {
        self.base + self.states.len()
    }

    pub(super) fn loaded(&self) -> usize {
        self.states.len()
    }

    /// Loads the old stack down to `base` at least.
    pub(super) fn load_down_to(&mut self, rope: &Rope, base: usize) {
        if base >= self.base {
            return;
        }
        let kept = (self.patches)
            .partition_point(|patch| patch.at < base && patch.at + patch.length <= base);
        let base = self
            .patches
            .get(kept)
            .map_or(base, |patch| patch.at.min(base));
        let new = rope.states(self.origin, base..self.base);
        let mut states = Vec::with_capacity(new.len() + self.states.len());
        let mut copied = 0;
        for patch in self.patches.drain(kept..) {
            states.extend(&new[copied..patch.at - base]);
            states.extend(patch.old);
            copied = patch.at + patch.length - base;
        }
        states.extend(new[copied..].iter().chain(&self.states));
        (self.states, self.base) = (states, base);
    }

    /// Loads the top `count` states, or all that there are.
    pub(super) fn load(&mut self, rope: &Rope, count: usize) {
        while self.states.len() < count && self.base > 0 {
            self.load_down_to(rope, deeper(self.base, self.height(), count));
        }
    }

    /// Pops and pushes what an old chunk did.
    pub(super) fn pass(&mut self, rope: &Rope, chunk: &Chunk, summary: &Summary) {
        let popped = summary.lowest_written.unsigned_abs();
        self.load(rope, popped);
        self.states.truncate(self.states.len() - popped);
        self.states
            .extend(chunk.pushed.iter().map(|slot| slot.state));
    }

    /// How many states at the top are those of `new`.
    pub(super) fn agreement(&self, new: &[Slot]) -> usize {
        let pairs = iter::zip(self.states.iter().rev(), new.iter().rev());
        pairs.take_while(|(old, new)| **old == new.state).count()
    }

    /// Notes how the old stack differs from `new`, which is loaded from the same base.
    pub(super) fn leave_patch(&mut self, new: &[Slot]) {
        let above = self.agreement(new);
        let (old, new) = (
            &self.states[..self.states.len() - above],
            &new[..new.len() - above],
        );
        let below = iter::zip(old, new)
            .take_while(|(old, new)| **old == new.state)
            .count();
        if below < old.len().max(new.len()) {
            self.patches.push(Patch {
                at: self.base + below,
                length: new.len() - below,
                old: old[below..].to_vec(),
            });
        }
    }
}
