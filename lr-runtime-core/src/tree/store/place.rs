//! Finding the way from one event to another. These moves see hidden nodes too.

use core::cmp::Ordering;
use core::ops::Range;

use super::event::{Next, Rank};
use super::rope::{Found, Position};
use super::{Chunk, Event, EventKind, Rope, Summary};

/// An event of a rope. A move within its chunk follows a link, and a move beyond it takes one search
/// of the rope and one scan of a chunk.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    chunk: &'a Chunk,
    at: Position,
    index: usize,
}

/// The indices of a chunk and of an event in it. They order the nodes in postfix order.
pub(crate) type Address = (usize, usize);

/// What comes after a node among the children of its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Successor {
    Sibling,
    /// The node was the last child.
    Parent,
}

impl<'a> Place<'a> {
    #[inline(always)]
    pub(crate) fn new(Found { chunk, at, .. }: Found<'a>, index: usize) -> Self {
        Self { chunk, at, index }
    }

    pub(crate) fn root(rope: &'a Rope) -> Self {
        let last = rope.last();
        Self::new(last, last.chunk.steps().len() - 1)
    }

    /// The first token, empty or not, that ends at `offset` or later.
    pub(crate) fn token_reaching(rope: &'a Rope, offset: usize) -> Option<Self> {
        let reaches = |start, end: Option<usize>| end.is_some_and(|end| start + end >= offset);
        let found = rope.first_from(0, |at, run| reaches(at.byte, run.token_end))?;
        let events = found.chunk.steps();
        let index = events.partition_point(|event| !reaches(found.at.byte, event.token_end()));
        Some(Self::new(found, index))
    }

    /// The first trivia that ends after `offset`.
    pub(crate) fn trivia_after(rope: &'a Rope, offset: usize) -> Option<Self> {
        let mut next = rope.at_byte(offset).at.index;
        loop {
            let found = rope.first_from(next, |_, run| run.has_trivia)?;
            let (steps, trivia) = (found.chunk.steps(), found.chunk.trivia());
            let within = offset.checked_sub(found.at.byte);
            let passed = trivia.partition_point(|event| event.token_end() <= within);
            if passed < trivia.len() {
                return Some(Self::new(found, steps.len() + passed));
            }
            next = found.at.index + 1;
        }
    }

    /// The span of the token in the slot that the chunk `from` knows by `rank`, if it is in the text.
    pub(crate) fn token_in_slot(
        rope: &'a Rope,
        from: Found<'a>,
        rank: Rank,
    ) -> Option<Range<usize>> {
        let slot = Self::new(from, 0).at_rank(rope, rank)?;
        slot.without_errors_after(rope).span(rope)
    }

    #[inline(always)]
    pub(crate) fn address(self) -> Address {
        (self.at.index, self.index)
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> EventKind {
        self.event().kind()
    }

    #[inline(always)]
    pub(crate) fn is_shown(self) -> bool {
        self.event().is_shown()
    }

    /// Its span, if it has tokens and lies within its chunk.
    #[inline(always)]
    pub(crate) fn span_in_chunk(self) -> Option<Range<usize>> {
        let event = self.event();
        // The first event of a node is a token, unless the node starts with an empty rule.
        let mut first = (event.under(self.index) + 1) as usize;
        while first <= self.index {
            if let Some(Range { start, .. }) = self.chunk.events[first].text_span() {
                return Some(self.at.byte + start..self.at.byte + event.token_end()?);
            }
            first += 1;
        }
        None
    }

    /// From its first token to its last, if it has any.
    pub(crate) fn span(self, rope: &'a Rope) -> Option<Range<usize>> {
        if self.event().under(self.index) >= -1 {
            return self.span_in_chunk();
        }
        let first = match self.under(rope) {
            Some(under) => under.next_token(rope),
            None => Self::token_reaching(rope, 0),
        };
        let first = first.filter(|first| first.address() < self.address())?;
        Some(first.span_in_chunk()?.start..self.token_end(rope))
    }

    /// Where the last token up to this event ends, or else 0.
    pub(crate) fn token_end(self, rope: &Rope) -> usize {
        match self.event().token_end() {
            Some(end) => self.at.byte + end,
            None => rope.token_end_before(self.at.index),
        }
    }

    /// The text of `span`, if this chunk holds all of it.
    #[inline]
    pub(crate) fn text(self, span: &Range<usize>) -> Option<&'a str> {
        let start = span.start.checked_sub(self.at.byte)?;
        self.chunk.text.get(start..span.end - self.at.byte)
    }

    /// The first token after this event, empty or not.
    pub(crate) fn next_token(self, rope: &'a Rope) -> Option<Self> {
        let is_token = |event: &Event| event.text_span().is_some();
        let later = &self.chunk.steps()[self.index + 1..];
        if let Some(distance) = later.iter().position(is_token) {
            return Some(self.with_index(self.index + 1 + distance));
        }
        let found = rope.first_from(self.at.index + 1, |_, run| run.token_end.is_some())?;
        let index = found.chunk.steps().iter().position(is_token)?;
        Some(Self::new(found, index))
    }

    /// The event before this one: its last child, if it has any.
    #[inline(always)]
    pub(crate) fn previous(self, rope: &'a Rope) -> Option<Self> {
        self.at_rank(rope, self.index as Rank - 1)
    }

    /// The last node before this one that is no part of it.
    #[inline(always)]
    pub(crate) fn under(self, rope: &'a Rope) -> Option<Self> {
        self.at_rank(rope, self.event().under(self.index))
    }

    /// The symbol in this slot, without the dropped tokens that are grouped with it.
    pub(crate) fn without_errors_after(mut self, rope: &'a Rope) -> Self {
        while let EventKind::Group(2) = self.kind()
            && let Some(first) = self.previous(rope).and_then(|error| error.under(rope))
        {
            self = first;
        }
        self
    }

    /// Moves to its first child, if it has one. Where that is the end of a long list, it may go further
    /// down the list's chain of first children, but it passes none that shows.
    #[inline(always)]
    pub(crate) fn descend(&mut self, rope: &'a Rope) -> bool {
        let floor = self.event().under(self.index);
        let mut child = self.index as Rank - 1;
        if child == floor {
            return false;
        }
        while let Some(event) = self.chunk.events.get(child as usize) {
            self.index = child as usize;
            child = event.under(self.index);
            if child == floor {
                return true;
            }
        }
        *self = Self::last_shown(rope, self.at.index, self.at.height + floor + 1);
        true
    }

    /// The slot at `height` that was left by the last chunk before `index` to show a node there.
    #[cold]
    #[inline(never)]
    fn last_shown(rope: &'a Rope, index: usize, height: isize) -> Self {
        let found = rope.last_before(index, |at, run| at.height + run.lowest_shown <= height);
        let found = found.expect("some chunk has pushed the slot");
        let slot = height - found.at.height - found.summary.lowest_written;
        Self::new(found, found.chunk.pushed[slot as usize].event as usize)
    }

    /// Moves to its next sibling, or else to its parent. The node must not be the root.
    #[inline(always)]
    pub(crate) fn step(&mut self, rope: &'a Rope) -> Successor {
        let successor;
        (*self, successor) = match self.event().next() {
            Next::Sibling(distance) => (self.with_index(self.index + distance), Successor::Sibling),
            Next::Parent => (self.with_index(self.index + 1), Successor::Parent),
            Next::Far => self.far_successor(rope),
        };
        successor
    }

    #[cold]
    #[inline(never)]
    fn far_successor(self, rope: &'a Rope) -> (Self, Successor) {
        let (parent, rank, sibling) = self.find_parent(rope, |run| run.lowest_written);
        let sibling = sibling.or((rank < -1).then_some(rank + 1));
        match sibling.and_then(|sibling| parent.at_rank(rope, sibling)) {
            Some(sibling) => (sibling, Successor::Sibling),
            None => (parent, Successor::Parent),
        }
    }

    /// The nearest ancestor that shows. The node must not be the root.
    pub(crate) fn shown_parent(mut self, rope: &'a Rope) -> Self {
        loop {
            self = match self.event().next() {
                Next::Sibling(distance) => {
                    self.index += distance;
                    continue;
                }
                Next::Parent => self.with_index(self.index + 1),
                // This passes over the chunks in which a list only grows.
                Next::Far => self.find_parent(rope, |run| run.lowest_shown).0,
            };
            if self.is_shown() {
                return self;
            }
        }
    }

    /// Scans for the event that pops this node. If its own chunk does not, the scan is of the next
    /// chunk whose `lowest` reaches the node's slot. Gives that event, the node's rank as seen from
    /// there, and the last event of the scan that lay just above the node.
    fn find_parent(
        self,
        rope: &'a Rope,
        lowest: impl Fn(&Summary) -> isize,
    ) -> (Self, Rank, Option<Rank>) {
        let (start, rank) = match self.height_after_chunk() {
            None => (self.with_index(self.index + 1), self.index as Rank),
            Some(height) => {
                let pops = |at: Position, run: &Summary| at.height + lowest(run) <= height;
                let found = rope.first_from(self.at.index + 1, pops);
                let found = found.expect("the root pops every slot");
                (Self::new(found, 0), height - found.at.height)
            }
        };
        let (events, mut index, mut sibling) = (&start.chunk.events, start.index, None);
        while let Some(event) = events.get(index) {
            match event.under(index).cmp(&rank) {
                Ordering::Less => return (start.with_index(index), rank, sibling),
                Ordering::Equal => sibling = Some(index as Rank),
                Ordering::Greater => {}
            }
            let passed = events[index + 1..]
                .iter()
                .take_while(|it| !it.may_reach(rank));
            index += 1 + passed.count();
        }
        unreachable!("the chunk pops the slot")
    }

    /// The height of its slot, if it is still on the stack when its chunk ends.
    fn height_after_chunk(self) -> Option<isize> {
        let Chunk { events, pushed, .. } = self.chunk;
        let slot = pushed.binary_search_by_key(&self.index, |slot| slot.event as usize);
        let (slot, lowest) = (slot.ok()?, pushed[0].event as usize);
        Some(self.at.height + events[lowest].under(lowest) + 1 + slot as isize)
    }

    #[inline(always)]
    fn event(self) -> Event {
        self.chunk.events[self.index]
    }

    #[inline(always)]
    fn with_index(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// `None` below the bottom of the stack.
    #[inline(always)]
    fn at_rank(self, rope: &'a Rope, rank: Rank) -> Option<Self> {
        if let Ok(index) = usize::try_from(rank) {
            return Some(self.with_index(index));
        }
        let height = usize::try_from(self.at.height + rank).ok()?;
        let (found, slot) = rope.writer_of(self.at.index, height);
        Some(Self::new(found, found.chunk.pushed[slot].event as usize))
    }
}
