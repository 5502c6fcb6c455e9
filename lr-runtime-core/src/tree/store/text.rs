//! The text of a rope: reading it, changing it, and placing errors in it.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::rope::Found;
use super::{Chunk, Lines, Place, Rank, Rope, Unit};
use crate::error::ParseError;
use crate::token::Span;

impl Rope {
    /// The chunk that holds the byte, or the last one.
    pub(crate) fn at_byte(&self, offset: usize) -> Found<'_> {
        self.first_from(0, |at, run| at.byte + run.bytes > offset)
            .unwrap_or_else(|| self.last())
    }

    /// The start of the character that holds the byte, or the end of the text.
    pub(crate) fn character_start(&self, offset: usize) -> usize {
        let Found { chunk, at, .. } = self.at_byte(offset);
        at.byte + chunk.text.floor_char_boundary(offset - at.byte)
    }

    pub(crate) fn pieces(&self, mut range: Range<usize>) -> impl Iterator<Item = &str> {
        iter::from_fn(move || {
            let Found { chunk, at, .. } = (!range.is_empty()).then(|| self.at_byte(range.start))?;
            let piece =
                &chunk.text[range.start - at.byte..chunk.text.len().min(range.end - at.byte)];
            range.start += piece.len();
            Some(piece)
        })
    }

    /// The same edit, without the characters at either end that it leaves as they are.
    pub(crate) fn narrowed<'a>(
        &self,
        range: Range<usize>,
        new: &'a str,
    ) -> (Range<usize>, &'a str) {
        fn common(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
            let same = iter::zip(old, new).take_while(|(old, new)| old == new);
            same.map(|(character, _)| character.len_utf8()).sum()
        }
        let old: String = self.pieces(range.clone()).collect();
        let head = common(old.chars(), new.chars());
        let tail = common(old[head..].chars().rev(), new[head..].chars().rev());
        (
            range.start + head..range.end - tail,
            &new[head..new.len() - tail],
        )
    }

    /// Changes the text, and marks as stale every chunk that looked at what has changed.
    pub(crate) fn replace(&mut self, range: Range<usize>, replacement: &str) {
        // Text that goes between two chunks goes into the first. So what is added to the end of a
        // right-recursive list lies before the chunks of reductions that close it, and those are reused.
        let first = self.first_from(1, |at, run| at.byte + run.bytes >= range.start);
        let first = first.expect("the range is within the text").at;
        let mut next = 0;
        while let Some(found) = self.first_from(next, |at, run| at.byte + run.reach > range.start)
            && found.at.index < first.index
        {
            next = found.at.index + 1;
            self.invalidate(next - 1, |_| {});
        }
        let (mut start, mut left) = (range.start - first.byte, range.len());
        let mut replacement = replacement;
        for index in first.index.. {
            self.invalidate(index, |chunk| {
                let count = left.min(chunk.text.len() - start);
                chunk.text.replace_range(start..start + count, replacement);
                left -= count;
            });
            if left == 0 {
                break;
            }
            (start, replacement) = (0, "");
        }
    }

    /// Every error, with its spans and its line and column in the whole text.
    pub(crate) fn errors(&self) -> Vec<ParseError> {
        let mut errors = Vec::new();
        let mut next = 0;
        let mut counted = (0, Lines::default());
        while let Some(found) = self.first_from(next, |_, run| run.has_errors) {
            let Found { chunk, at, .. } = found;
            let token = |rank| {
                let Range { start, end } =
                    Place::token_in_slot(self, found, rank).unwrap_or_default();
                Span { start, end }
            };
            next = at.index + 1;
            for error in &chunk.errors {
                let error = error.clone().map_spans(|Span { start, end }| match end {
                    Chunk::EARLIER_TOKEN_END => Span::empty_at(self.token_end_before(at.index)),
                    Chunk::EARLIER_SLOT => token(-(start as Rank)),
                    Chunk::OWN_EVENT => token(start as Rank),
                    _ => Span {
                        start: at.byte + start,
                        end: at.byte + end,
                    },
                });
                errors.push(error.located_by(|offset| self.count_lines(&mut counted, offset)));
            }
        }
        errors
    }

    /// The line and column of `offset`. It goes on from `counted` if that is in the same chunk, so
    /// that a chunk with many errors is counted once.
    fn count_lines(&self, counted: &mut (usize, Lines), offset: usize) -> (usize, usize) {
        let (Found { chunk, at, .. }, before) = self.last_starting(|start, _| start <= offset);
        if !(at.byte..=offset).contains(&counted.0) {
            *counted = (at.byte, before);
        }
        let (passed, rest) = chunk.text[counted.0 - at.byte..].split_at(offset - counted.0);
        *counted = (offset, counted.1.then(Lines::of(passed)));
        self.position_after(counted.1, rest, Unit::Character)
    }
}
