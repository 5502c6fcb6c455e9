//! Passes over the bytes on which a state stays as it is, eight at a time.
//!
//! The ASCII bytes of such a set are known by its *edges*, where membership changes: a byte is as
//! byte 0 is if it has reached an even number of them. Adding `0x80 - edge` to every byte of a
//! word sets the high bit of those that have reached the edge, and carries into no neighbour.

use crate::tables::steps;

/// Whether byte 0 is in the set, whether the bytes past ASCII are, and eight edges, of which the
/// spare ones are `0x80`.
pub(super) type Run = [u8; 10];

const fn in_each_byte(byte: u8) -> u64 {
    byte as u64 * 0x0101_0101_0101_0101
}

/// The high bit of each byte of `word` that is not in the run. A constant `run` folds to a few
/// operations.
#[inline(always)]
pub(super) fn stops(run: &Run, word: u64) -> u64 {
    const HIGH_BITS: u64 = in_each_byte(0x80);
    let &[has_zero, has_wide, ref edges @ ..] = run;
    let mut stops = if has_zero == 0 { HIGH_BITS } else { 0 };
    let mut edge = 0;
    while edge < 8 && edges[edge] < 0x80 {
        stops ^= (word & !HIGH_BITS) + in_each_byte(0x80 - edges[edge]);
        edge += 1;
    }
    HIGH_BITS
        & if has_wide == 0 {
            stops | word
        } else {
            stops & !word
        }
}

/// Where a run stops, or a place within it near the end of the text.
#[inline(always)]
pub(super) fn pass(run: &Run, bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = bytes.get(at..at + 8) {
        let stops = stops(run, u64::from_le_bytes(word.try_into().unwrap_or_default()));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        steps::count();
        at += 8;
    }
    at
}

/// The same for a run of one byte, as indentation is.
#[inline(always)]
pub(super) fn pass_repeats(byte: u8, bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = bytes.get(at..at + 8) {
        let others = u64::from_le_bytes(word.try_into().unwrap_or_default()) ^ in_each_byte(byte);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        steps::count();
        at += 8;
    }
    at
}
