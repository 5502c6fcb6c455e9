//! Sets of terminals and of other small numbers, as words of bits.

use crate::ids::TerminalId;

/// A set of the terminals of one grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    words: Vec<u64>,
}

impl TerminalSet {
    /// The empty set, with room for `terminals` of them.
    pub fn new(terminals: usize) -> Self {
        Self {
            words: vec![0; terminals.div_ceil(64)],
        }
    }

    /// The set of a row of a [`BitMatrix`] that has a column for each terminal.
    pub fn from_words(words: &[u64]) -> Self {
        Self {
            words: words.to_vec(),
        }
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        has_bit(&self.words, terminal.index())
    }

    pub fn insert(&mut self, terminal: TerminalId) {
        set_bit(&mut self.words, terminal.index());
    }

    pub fn remove(&mut self, terminal: TerminalId) {
        self.words[terminal.index() / 64] &= !(1 << (terminal.index() % 64));
    }

    pub fn is_empty(&self) -> bool {
        !overlap(&self.words, &self.words)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones()).sum::<u32>() as usize
    }

    /// Adds the members of `other`, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        unite(&mut self.words, &other.words)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        overlap(&self.words, &other.words)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let pairs = self.words.iter().zip(&other.words);
        Self {
            words: pairs.map(|(ours, theirs)| ours & theirs).collect(),
        }
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        ones(&self.words).map(TerminalId::new)
    }
}

/// Many sets of the same size, in one allocation.
#[derive(Clone, Debug)]
pub struct BitMatrix {
    words: Box<[u64]>,
    /// Words in a row.
    width: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64);
        Self {
            words: vec![0; rows * width].into(),
            width,
        }
    }

    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..(row + 1) * self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..(row + 1) * self.width]
    }

    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    pub fn insert(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] |= 1 << (column % 64);
    }

    pub fn clear_row(&mut self, row: usize) {
        let mut at = row * self.width;
        while at < (row + 1) * self.width {
            self.words[at] = 0;
            at += 1;
        }
    }

    /// Adds the members of a matrix of the same shape, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        unite(&mut self.words, &other.words)
    }

    /// The columns in which a matrix of the same shape differs, as words of bits.
    pub fn differing_columns(&self, other: &Self) -> Vec<u64> {
        let mut columns = vec![0; self.width];
        for (index, (ours, theirs)) in self.words.iter().zip(&other.words).enumerate() {
            columns[index % self.width] |= ours ^ theirs;
        }
        columns
    }

    /// Keeps in row `into` only the members of row `from`, and tells whether it lost any.
    pub fn intersect_rows(&mut self, into: usize, from: usize) -> bool {
        let words = &mut *self.words;
        let (mut into, mut from) = (into * self.width, from * self.width);
        let (end, mut lost) = (into + self.width, 0);
        while into < end {
            lost |= words[into] & !words[from];
            words[into] &= words[from];
            into += 1;
            from += 1;
        }
        lost != 0
    }

    /// Adds the members of row `from` to row `into`.
    pub fn unite_rows(&mut self, into: usize, from: usize) {
        let words = &mut *self.words;
        let (mut into, mut from) = (into * self.width, from * self.width);
        let end = into + self.width;
        while into < end {
            words[into] |= words[from];
            into += 1;
            from += 1;
        }
    }
}

#[inline(always)]
pub fn has_bit(words: &[u64], bit: usize) -> bool {
    words[bit / 64] >> (bit % 64) & 1 == 1
}

#[inline(always)]
pub fn set_bit(words: &mut [u64], bit: usize) {
    words[bit / 64] |= 1 << (bit % 64);
}

/// Adds the bits of `from` to `into`, and tells whether any was new.
pub fn unite(into: &mut [u64], from: &[u64]) -> bool {
    let mut added = 0;
    let mut index = from.len();
    while index > 0 {
        index -= 1;
        added |= from[index] & !into[index];
        into[index] |= from[index];
    }
    added != 0
}

/// Whether some bit is set in both.
fn overlap(left: &[u64], right: &[u64]) -> bool {
    let mut index = left.len();
    while index > 0 {
        index -= 1;
        if left[index] & right[index] != 0 {
            return true;
        }
    }
    false
}

/// The positions of the bits that are set, in order.
pub fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let (mut next_word, mut rest) = (0, 0u64);
    std::iter::from_fn(move || {
        while rest == 0 {
            if next_word == words.len() {
                return None;
            }
            rest = words[next_word];
            next_word += 1;
        }
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some((next_word - 1) * 64 + bit)
    })
}
