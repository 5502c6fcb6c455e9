//! Row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979): sparse rows are overlaid in
//! one array, each at a base of its own, so that no two entries share a slot.
//!
//! ```text
//! row 0, base 0   a . . b
//! row 1, base 1     c d . e
//! the array       a c d b e
//! ```

use crate::bits::set_bit;
use crate::lists::Interner;

/// The search for a base starts this many 64-bit words before the base of the last row of the same
/// length. Earlier holes were too small for many such rows, so they are not tried again.
const LOOK_BACK: usize = 16;

/// A base for each row, first fit and longest first. Its columns are below `width`.
pub(super) fn bases(rows: &Interner, width: usize) -> Vec<u32> {
    let lengths: Vec<_> = (0..rows.count()).map(|row| rows.get(row).len()).collect();
    let mut bases = vec![0; rows.count()];
    let (mut slots, mut taken_bases) = (Vec::<u64>::new(), Vec::<u64>::new());
    let (mut last_length, mut last_word, mut furthest) = (0, 0usize, 0);
    for number in super::longest_first(&lengths) {
        let row = rows.get(number as usize);
        // Room for the row beyond all that is taken, where it is sure to fit.
        slots.resize(furthest + 2 * (width / 64 + 2), 0);
        taken_bases.resize(slots.len(), 0);
        let from = if row.len() == last_length {
            last_word.saturating_sub(LOOK_BACK)
        } else {
            0
        };
        let base = first_fit(row, &slots, &taken_bases, from);
        set_bit(&mut taken_bases, base);
        let (slots, mut at) = (slots.as_mut_slice(), row.len());
        while at > 0 {
            at -= 2;
            set_bit(slots, base + row[at] as usize);
        }
        bases[number as usize] = base as u32;
        (last_length, last_word) = (row.len(), base / 64);
        furthest = furthest.max(last_word + 1);
    }
    bases
}

/// Tries 64 bases at a time.
fn first_fit(row: &[u32], slots: &[u64], taken_bases: &[u64], mut word: usize) -> usize {
    let length = row.len();
    loop {
        let (mut ruled_out, mut at) = (taken_bases[word], 0);
        while at < length && ruled_out != u64::MAX {
            let (near, shift) = (word + row[at] as usize / 64, row[at] % 64);
            ruled_out |= slots[near] >> shift | slots[near + 1] << 1 << (63 - shift);
            at += 2;
        }
        if ruled_out != u64::MAX {
            return word * 64 + ruled_out.trailing_ones() as usize;
        }
        word += 1;
    }
}
