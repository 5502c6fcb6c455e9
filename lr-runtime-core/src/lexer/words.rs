//! Takes the automaton over the first eight letters of a name or keyword in one step.
//!
//! The *letters* are the bytes on which the state of a name stays as it is, and a *word* is as many of
//! them as follow each other, up to eight. Most words leave the automaton in that state, or in one
//! that ends in the same way. The others are in a perfect hash table.
//!
//! # Format
//! | Field | Kind | Holds |
//! |---|---|---|
//! | name | number | the state of a name |
//! | run | number | the run of that state, whose bytes are the letters |
//! | multiplier | two numbers | its low and high half; a word's slot is the top bits of their product |
//! | starts | cells | for each byte that starts a word, the state after it; else 0. Empty if there is no table |
//! | keys | bytes | for each slot, its word, filled up with zeros |
//! | states | cells | for each slot, the state after its word |

use core::hint::select_unpredictable;

use super::runs::{self, Run};
use crate::tables::blob::{Cells, Reader};
use crate::tables::steps;

pub(super) const WIDTH: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Words {
    name: usize,
    letters: Run,
    multiplier: u64,
    starts: Cells,
    keys: &'static [[u8; WIDTH]],
    states: Cells,
}

impl Words {
    pub(super) const fn load(reader: &mut Reader, runs: &[Run]) -> Self {
        Self {
            name: reader.number(),
            letters: runs[reader.number()],
            multiplier: reader.number() as u64 | (reader.number() as u64) << 32,
            starts: reader.cells(),
            keys: reader.bytes().as_chunks().0,
            states: reader.cells(),
        }
    }

    /// The state after the word at `start`, and its length. `first` is the state after
    /// its first byte.
    ///
    /// PERF: it has no branch that tells keywords from names, and makes Python 8% faster.
    #[inline(always)]
    pub(super) fn read(&self, first: usize, text: &[u8], start: usize) -> Option<(usize, usize)> {
        if self.keys.is_empty() {
            return None;
        }
        let bytes = text.get(start..)?.first_chunk::<WIDTH>()?;
        if self.starts.get(bytes[0] as usize) != first {
            return None;
        }
        steps::count();
        let bytes = u64::from_le_bytes(*bytes);
        let stops = runs::stops(&self.letters, bytes);
        let word = bytes & ((stops & stops.wrapping_neg()) >> 7).wrapping_sub(1);
        let slot = (word.wrapping_mul(self.multiplier) >> (64 - self.keys.len().ilog2())) as usize;
        let is_listed = u64::from_le_bytes(self.keys[slot]) == word;
        let state = select_unpredictable(is_listed, self.states.get(slot), self.name);
        Some((state, stops.trailing_zeros() as usize / 8))
    }
}
