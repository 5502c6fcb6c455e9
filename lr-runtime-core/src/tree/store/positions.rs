//! From offsets to lines and columns, and back.

use super::lines::Unit;
use super::rope::Found;
use super::{Lines, Rope};

impl Rope {
    /// The line and column of `offset`, both from 1. It must be the start of a character.
    pub(crate) fn line_column(&self, offset: usize, unit: Unit) -> (usize, usize) {
        let (Found { chunk, at, .. }, before) = self.last_starting(|start, _| start <= offset);
        let (passed, rest) = chunk.text.split_at(offset - at.byte);
        self.position_after(before.then(Lines::of(passed)), rest, unit)
    }

    /// The line and column, both from 1, between the text with these `lines` and the `rest`.
    pub(super) fn position_after(&self, lines: Lines, rest: &str, unit: Unit) -> (usize, usize) {
        let (breaks, columns) = lines.before(rest.starts_with('\n')).position(unit);
        (breaks + 1, columns.saturating_sub(self.mark_on(breaks)) + 1)
    }

    /// The last offset of `line` that lies at `column` or before it, and not within a line break.
    pub(crate) fn offset(&self, line: usize, column: usize, unit: Unit) -> Option<usize> {
        let breaks = line.checked_sub(1)?;
        let columns = column.checked_sub(1)?.saturating_add(self.mark_on(breaks));
        let fits = |lines: Lines| lines.position(unit) <= (breaks, columns);
        let (Found { chunk, at, .. }, mut lines) = self.last_starting(|_, lines| fits(lines));
        // A binary search, in which each half of the text is counted once.
        let (mut start, mut end) = (0, chunk.text.len());
        while start < end {
            let middle = chunk.text.ceil_char_boundary((start + end).div_ceil(2));
            let further = lines.then(Lines::of(&chunk.text[start..middle]));
            if fits(further) {
                (start, lines) = (middle, further);
            } else {
                end = chunk.text.floor_char_boundary(middle - 1);
            }
        }
        let offset = at.byte + start;
        if lines.position(unit).0 == breaks {
            return Some(offset - usize::from(lines.ends_with_cr));
        }
        (lines.before(false).position(unit).0 == breaks).then_some(offset)
    }

    /// How many byte-order marks are on the line after so many `breaks`. They take no column.
    fn mark_on(&self, breaks: usize) -> usize {
        usize::from(breaks == 0 && self.at_byte(0).chunk.text.starts_with('\u{feff}'))
    }
}
