//! Finding the way from one event to another.

use core::iter;
use core::ops::Range;

use super::rope::{Found, Position};
use super::{Chunk, Event, EventKind, Link, Rope};

/// An event of a rope. Each move takes constant time within a chunk, and one search beyond it.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    chunk: &'a Chunk,
    at: Position,
    index: usize,
}

impl<'a> Place<'a> {
    pub(crate) fn root(rope: &'a Rope) -> Self {
        let last = rope.last();
        Self::new(last, last.chunk.events.len() - 1)
    }

    /// The first token that ends after `offset`.
    pub(crate) fn token_after(rope: &'a Rope, offset: usize) -> Option<Self> {
        let found = rope.first_from(0, |at, run| {
            run.token_end > 0 && at.byte + run.token_end > offset
        })?;
        let is_before = |event: &Event| event.end as usize <= offset.saturating_sub(found.at.byte);
        Some(Self::new(
            found,
            found.chunk.events.partition_point(is_before),
        ))
    }

    fn new(Found { chunk, at, .. }: Found<'a>, index: usize) -> Self {
        Self { chunk, at, index }
    }

    pub(crate) fn kind(self) -> EventKind {
        self.event().kind()
    }

    /// The `count` children of this node, last first.
    pub(crate) fn children(self, rope: &'a Rope, count: usize) -> impl Iterator<Item = Self> {
        let mut last: Option<Self> = None;
        let next = move || {
            last = match last {
                None => self.follow(rope, self.to_previous()),
                Some(child) => child.under(rope),
            };
            last
        };
        iter::from_fn(next).take(count)
    }

    /// From its first token to its last. If it has none, it is empty, just after the token before.
    pub(crate) fn span(self, rope: &'a Rope) -> Range<usize> {
        let end = match self.event().end {
            0 => rope.before(self.at.index).token_end,
            end => self.at.byte + end as usize,
        };
        let start = self.token_start().or_else(|| {
            let first = match self.under(rope) {
                Some(under) => under.next_token(rope),
                None => Self::token_after(rope, 0),
            };
            first?.token_start()
        });
        start.map_or(end, |start| start.min(end))..end
    }

    /// The text of `span`, if this chunk holds all of it.
    pub(crate) fn text(self, span: &Range<usize>) -> Option<&'a str> {
        let start = span.start.checked_sub(self.at.byte)?;
        self.chunk.text.get(start..span.end - self.at.byte)
    }

    pub(crate) fn next_token(self, rope: &'a Rope) -> Option<Self> {
        let mut later =
            (self.index + 1..self.chunk.events.len()).map(|index| Self { index, ..self });
        later
            .find(|place| place.token_start().is_some())
            .or_else(|| Self::token_after(rope, self.at.byte + self.chunk.text.len()))
    }

    fn token_start(self) -> Option<usize> {
        Some(self.at.byte + self.event().token_start()?)
    }

    fn event(self) -> Event {
        self.chunk.events[self.index]
    }

    fn under(self, rope: &'a Rope) -> Option<Self> {
        self.follow(rope, self.event().under().unwrap_or(self.to_previous()))
    }

    fn to_previous(self) -> Link {
        self.index
            .checked_sub(1)
            .map_or(Link::Earlier(1), Link::Here)
    }

    /// `None` below the bottom of the stack.
    fn follow(self, rope: &'a Rope, link: Link) -> Option<Self> {
        match link {
            Link::Here(index) => Some(Self { index, ..self }),
            Link::Earlier(depth) => {
                let height = (self.at.height as usize).checked_sub(depth)?;
                let (found, slot) = rope.writer_of(self.at.index, height);
                Some(Self::new(found, found.chunk.pushed[slot].event as usize))
            }
        }
    }
}
