//! Reads the byte strings that lr-core packs. Each is one literal in the generated code, which
//! costs the compiler far less than a token for each cell, and is taken apart in a `const`.
//!
//! A byte string is a run of fields, all little-endian:
//!
//! | Field | Layout |
//! |---|---|
//! | number | four bytes |
//! | bytes | their count as a number, then the bytes |
//! | cells | a number, 1, 2 or 4, for the width of a cell; then the cells as bytes |
//! | strings | cells for the bounds between strings, from 0; then their UTF-8 as bytes |

pub(crate) struct Reader(&'static [u8]);

impl Reader {
    pub(crate) const fn new(blob: &'static [u8]) -> Self {
        Self(blob)
    }

    const fn take(&mut self, count: usize) -> &'static [u8] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    pub(crate) const fn number(&mut self) -> usize {
        let bytes = self.take(4);
        u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as usize
    }

    pub(crate) const fn bytes(&mut self) -> &'static [u8] {
        let count = self.number();
        self.take(count)
    }

    pub(crate) const fn cells(&mut self) -> Cells {
        match self.number() {
            1 => Cells::One(self.bytes()),
            2 => Cells::Two(self.bytes().as_chunks().0),
            _ => Cells::Four(self.bytes().as_chunks().0),
        }
    }

    pub(crate) const fn strings(&mut self) -> Strings {
        Strings {
            bounds: self.cells(),
            text: self.bytes(),
        }
    }
}

/// An array of numbers. Where the tables are constants the choice of width folds away.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cells {
    One(&'static [u8]),
    Two(&'static [[u8; 2]]),
    Four(&'static [[u8; 4]]),
}

impl Cells {
    #[inline(always)]
    pub(crate) const fn get(&self, index: usize) -> usize {
        match *self {
            Self::One(cells) => cells[index] as usize,
            Self::Two(cells) => u16::from_le_bytes(cells[index]) as usize,
            Self::Four(cells) => u32::from_le_bytes(cells[index]) as usize,
        }
    }

    /// The record at `index`, where each is `N` cells.
    #[inline(always)]
    pub(crate) fn record<const N: usize>(&self, index: usize) -> [usize; N] {
        let (mut record, mut field) = ([0; N], N);
        while field > 0 {
            field -= 1;
            record[field] = self.get(N * index + field);
        }
        record
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        match *self {
            Self::One(cells) => cells.len(),
            Self::Two(cells) => cells.len(),
            Self::Four(cells) => cells.len(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Strings {
    bounds: Cells,
    text: &'static [u8],
}

impl Strings {
    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.bounds.len() == 1
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &'static str> + '_ {
        (1..self.bounds.len()).map(|end| self.get(end - 1))
    }

    /// Whether the string at `index` is `text`.
    pub(crate) const fn is(&self, index: usize, text: &str) -> bool {
        let (start, text) = (self.bounds.get(index), text.as_bytes());
        if self.bounds.get(index + 1) - start != text.len() {
            return false;
        }
        let mut at = 0;
        while at < text.len() && self.text[start + at] == text[at] {
            at += 1;
        }
        at == text.len()
    }

    /// The index of `text`.
    pub(crate) const fn find(&self, text: &str) -> Option<usize> {
        let mut index = 0;
        while index + 1 < self.bounds.len() {
            if self.is(index, text) {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    pub(crate) fn get(&self, index: usize) -> &'static str {
        let bytes = &self.text[self.bounds.get(index)..self.bounds.get(index + 1)];
        core::str::from_utf8(bytes).expect("lr-core packs whole strings")
    }
}
