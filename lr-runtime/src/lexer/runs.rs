//! Passes over the bytes on which a state stays as it is, eight at a time.
//!
//! The ASCII bytes of such a set are known by its *edges*, where membership changes: a byte is as
//! byte 0 is if it has reached an even number of them. Adding `0x80 - edge` to every byte of a
//! word sets the high bit of those that have reached the edge, and carries into no neighbour.
//!
//! # Format
//! A number, the most edges of any run. Then bytes: ten words for each run, each one byte eight
//! times over. They are `0x80` if byte 0 stops the run, `0x80` if bytes past ASCII do, and the
//! addend for each of eight edges, or 0.

use crate::tables::blob::Reader;

const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

#[derive(Clone, Copy)]
pub(super) struct Runs {
    edges: usize,
    runs: &'static [[[u8; 8]; 10]],
}

impl Runs {
    pub(super) const fn read(reader: &mut Reader) -> Self {
        Self {
            edges: reader.number(),
            runs: reader.bytes().as_chunks().0.as_chunks().0,
        }
    }

    /// Where a run stops, or a place within it near the end of the text. A number that is not
    /// that of a run moves nowhere.
    #[inline(always)]
    pub(super) fn pass(&self, run: usize, bytes: &[u8], mut at: usize) -> usize {
        let Some([on_zero, on_wide, addends @ ..]) = self.runs.get(run) else {
            return at;
        };
        while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(*word);
            let mut stops = u64::from_le_bytes(*on_zero);
            for addend in &addends[..self.edges] {
                stops ^= (word & !HIGH_BITS) + u64::from_le_bytes(*addend);
            }
            let stops = stops & !word & HIGH_BITS | word & u64::from_le_bytes(*on_wide);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at
    }
}
