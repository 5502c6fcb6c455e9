//! Remembers where reading on led to no match, so that backing up takes linear time (Reps,
//! "Maximal-munch tokenization in linear time", 1998). Only one position in each block of the
//! text is remembered: a scan that follows an earlier one soon comes to it.

use alloc::vec::Vec;

use crate::tables::Terminal;

/// The bytes in a block.
pub(super) const BLOCK: usize = 16;

/// What a scan met after its last match.
#[derive(Clone, Debug)]
pub(super) struct DeadEnd {
    pub examined: usize,
    /// The contextual tokens that the parser refused, each with the furthest point it reached.
    pub refused: Vec<(Terminal, usize)>,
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

    pub(super) fn find(&self, position: usize, state: usize) -> Option<&DeadEnd> {
        let mut link = *self.blocks.get(position / BLOCK)?;
        loop {
            let visit = self.visits[link.checked_sub(1)?];
            if visit.state == state {
                return Some(&self.dead_ends[visit.dead_end]);
            }
            link = visit.previous;
        }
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
