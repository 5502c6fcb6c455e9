//! From offsets in the text to nodes, lines and columns.

use core::iter;
use core::ops::{Range, RangeBounds};

use super::store::{Place, Unit};
use super::{Node, Tree};

impl Tree {
    /// The token that holds the byte at `offset`. There is none in skipped text, or past the end.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        let token = self.token_reaching(offset.checked_add(1)?)?;
        (token.span().start <= offset).then_some(token)
    }

    /// The smallest node whose span holds `range`, or else the root: for a range that is reversed,
    /// or reaches into the skipped text at either end, or past the end. An empty range between two
    /// adjacent tokens gives the second.
    #[must_use]
    pub fn covering(&self, range: impl RangeBounds<usize>) -> Node<'_> {
        let Range { start, end } = self.bounds(&range);
        let holds = |node: &Node<'_>| {
            let span = node.span();
            span.start <= start && start <= end && end <= span.end
        };
        // Any node that holds the range is an ancestor of this token.
        let first = match self.node_at(start) {
            None => self.token_reaching(start.saturating_add(usize::from(start < end))),
            token => token,
        };
        let smallest = first.and_then(|token| token.ancestors().find(holds));
        smallest.unwrap_or_else(|| self.root())
    }

    /// The tokens with text that end after the start of `range` and start before its end, in order.
    /// Finding the first takes logarithmic time, so this suits the visible part of a file.
    ///
    /// # Panics
    /// On a range that [`Self::edit`] would refuse.
    #[track_caller]
    pub fn tokens(&self, range: impl RangeBounds<usize>) -> impl Iterator<Item = Node<'_>> {
        let Range { start, end } = self.checked(&range);
        let first = Place::token_reaching(&self.rope, start + 1);
        iter::successors(first, |place| place.next_token(&self.rope))
            .map(|place| self.node(place))
            .take_while(move |token| token.span().start < end)
            .filter(|token| !token.span().is_empty())
    }

    /// The skipped text with a name, as from `%skip COMMENT = …;`, that ends after the start of
    /// `range` and starts before its end, in order. The range may be any.
    pub fn trivia(&self, range: impl RangeBounds<usize>) -> impl Iterator<Item = Node<'_>> {
        let Range { start, end } = self.bounds(&range);
        let after = |offset| Some(self.node(Place::trivia_after(&self.rope, offset)?));
        iter::successors(after(start), move |trivia| after(trivia.span().end))
            .take_while(move |trivia| trivia.span().start < end)
    }

    /// The line and column of `offset`, as [`ParseError::line_column`](crate::ParseError::line_column)
    /// counts them: both from 1, and columns in characters.
    ///
    /// An offset within a character counts as that character's start, and one past the end as the end.
    #[must_use]
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        (self.rope).line_column(self.rope.character_start(offset), Unit::Character)
    }

    /// The same with columns in UTF-16 code units, as editors count them. Both still start at 1.
    #[must_use]
    pub fn line_column_utf16(&self, offset: usize) -> (usize, usize) {
        (self.rope).line_column(self.rope.character_start(offset), Unit::Utf16)
    }

    /// The inverse of [`Self::line_column`]. A column past the end of its line gives that end, before
    /// the line break. It is `None` if the text has no such line, or either number is 0.
    #[must_use]
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        self.rope.offset(line, column, Unit::Character)
    }

    /// The inverse of [`Self::line_column_utf16`], as [`Self::offset`] is. A column between the two
    /// halves of a surrogate pair gives the start of their character.
    #[must_use]
    pub fn offset_utf16(&self, line: usize, column: usize) -> Option<usize> {
        self.rope.offset(line, column, Unit::Utf16)
    }

    fn token_reaching(&self, offset: usize) -> Option<Node<'_>> {
        Some(self.node(Place::token_reaching(&self.rope, offset)?))
    }
}
