//! The order of a [`super::Map`]'s entries.

use std::cmp::Ordering;

const MOST_IN_BLOCK: usize = 256;

/// The numbers of entries, by their keys. They lie in blocks, so that an insertion moves few.
#[derive(Clone, Debug, Default)]
pub(super) struct Ranking(Vec<Vec<usize>>);

/// Where a missing key belongs.
pub(super) struct Gap {
    block: usize,
    offset: usize,
}

impl Ranking {
    /// `compare` tells how an entry's key stands to the one sought.
    pub fn find(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, Gap> {
        let [_, later @ ..] = &self.0[..] else {
            return Err(Gap {
                block: 0,
                offset: 0,
            });
        };
        let block = later.partition_point(|block| compare(block[0]).is_le());
        let entries = &self.0[block];
        let (mut offset, mut end) = (0, entries.len());
        while offset < end {
            let middle = (offset + end) / 2;
            match compare(entries[middle]) {
                Ordering::Less => offset = middle + 1,
                Ordering::Equal => return Ok(entries[middle]),
                Ordering::Greater => end = middle,
            }
        }
        Err(Gap { block, offset })
    }

    pub fn insert(&mut self, Gap { block, offset }: Gap, entry: usize) {
        if self.0.is_empty() {
            self.0.push(Vec::new());
        }
        self.0[block].insert(offset, entry);
        if self.0[block].len() > MOST_IN_BLOCK {
            let upper = self.0[block].split_off(MOST_IN_BLOCK / 2);
            self.0.insert(block + 1, upper);
        }
    }

    pub fn in_order(&self) -> Vec<usize> {
        self.0.concat()
    }
}
