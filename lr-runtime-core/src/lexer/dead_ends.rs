//! Remembers where reading on led to no match, so that backing up takes linear time (Reps,
//! "Maximal-munch tokenization in linear time", 1998). Only one position in each block of the
//! text is remembered: a scan that follows an earlier one soon comes to it.

use alloc::vec::Vec;
use core::iter;

use crate::tables::Terminal;

/// The bytes in a block.
pub(super) const BLOCK: usize = 16;

/// What a scan met after its last match. The test of a condition ends at its first match, and is
/// remembered in the same way.
#[derive(Clone, Debug)]
pub(super) struct DeadEnd {
    pub examined: usize,
    /// Whether it was a test that succeeded.
    pub is_match: bool,
    pub answers: Vec<Answer>,
}

/// What the parser said of a contextual token.
#[derive(Clone, Copy, Debug)]
pub(super) struct Answer {
    pub terminal: Terminal,
    pub is_allowed: bool,
    /// It has no bearing on a scan that has come this far.
    pub reach: usize,
}

/// A state in which a scan entered a block on its way to a dead end.
#[derive(Clone, Copy, Debug)]
struct Visit {
    state: usize,
    dead_end: usize,
    /// One more than the index of the block's previous visit, or 0.
    previous: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct DeadEnds {
    /// For each block, one more than the index of its last visit, or 0.
    blocks: Vec<usize>,
    visits: Vec<Visit>,
    dead_ends: Vec<DeadEnd>,
}

impl DeadEnds {
    /// From here on nothing is remembered.
    pub(super) fn horizon(&self) -> usize {
        self.blocks.len() * BLOCK
    }

    /// What became of the scans that entered the block of `position` in `state`.
    pub(super) fn ahead(&self, position: usize, state: usize) -> impl Iterator<Item = &DeadEnd> {
        let visit = |link: usize| self.visits.get(link.checked_sub(1)?);
        let last = self
            .blocks
            .get(position / BLOCK)
            .and_then(|&link| visit(link));
        iter::successors(last, move |later| visit(later.previous))
            .filter(move |visit| visit.state == state)
            .map(|visit| &self.dead_ends[visit.dead_end])
    }

    /// `path` has the position and state in which the scan entered each block.
    pub(super) fn add(&mut self, dead_end: DeadEnd, path: impl Iterator<Item = (usize, usize)>) {
        for (position, state) in path {
            let block = position / BLOCK;
            if self.blocks.len() <= block {
                self.blocks.resize(block + 1, 0);
            }
            self.visits.push(Visit {
                state,
                dead_end: self.dead_ends.len(),
                previous: self.blocks[block],
            });
            self.blocks[block] = self.visits.len();
        }
        self.dead_ends.push(dead_end);
    }
}
