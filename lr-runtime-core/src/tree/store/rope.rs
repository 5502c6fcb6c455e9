//! An AVL tree of chunks. Its methods recurse, but only as deep as the logarithm of its size.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::{Address, Chunk, EventKind, Lines, StackState, Summary};

#[derive(Clone, Debug, Default)]
pub(crate) struct Rope {
    summary: Summary,
    level: u8,
    shape: Shape,
}

#[derive(Clone, Debug, Default)]
enum Shape {
    #[default]
    Empty,
    Leaf(Box<Chunk>),
    Pair(Box<[Rope; 2]>),
}

/// Where a chunk, or a run of them, starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Position {
    pub(crate) index: usize,
    pub(crate) byte: usize,
    /// Of the stack.
    pub(crate) height: isize,
}

impl Position {
    #[inline]
    fn after(self, summary: &Summary) -> Self {
        Self {
            index: self.index + summary.chunks,
            byte: self.byte + summary.bytes,
            height: self.height + summary.growth,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Found<'a> {
    pub(crate) chunk: &'a Chunk,
    pub(crate) summary: &'a Summary,
    pub(crate) at: Position,
}

impl Rope {
    pub(crate) fn leaf(chunk: Chunk, summary: Summary) -> Self {
        Self {
            summary,
            level: 0,
            shape: Shape::Leaf(Box::new(chunk)),
        }
    }

    pub(crate) fn summary(&self) -> &Summary {
        &self.summary
    }

    pub(crate) fn get(&self, index: usize) -> Option<Found<'_>> {
        self.first_from(index, |_, _| true)
    }

    pub(crate) fn last(&self) -> Found<'_> {
        self.get(self.summary.chunks - 1)
            .expect("a tree has chunks")
    }

    /// The first chunk from `index` on that is `wanted`. A run must be wanted just if a chunk in it is.
    pub(crate) fn first_from(
        &self,
        index: usize,
        wanted: impl Fn(Position, &Summary) -> bool,
    ) -> Option<Found<'_>> {
        self.search::<1>(index, wanted)
    }

    /// The last chunk before `index` that is `wanted`.
    pub(crate) fn last_before(
        &self,
        index: usize,
        wanted: impl Fn(Position, &Summary) -> bool,
    ) -> Option<Found<'_>> {
        self.search::<0>(index.checked_sub(1)?, wanted)
    }

    /// The nearest chunk to `index` that is `wanted`: that one, or one on its `SIDE`, 0 or 1.
    #[inline]
    fn search<const SIDE: usize>(
        &self,
        index: usize,
        wanted: impl Fn(Position, &Summary) -> bool,
    ) -> Option<Found<'_>> {
        let is_wanted = |&(rope, at): &(&Self, Position)| wanted(at, &rope.summary);
        // On the way down to chunk `index`, note the nearest run on that side that is wanted.
        let (mut run, mut nearest) = ((self, Position::default()), None);
        while let Some(halves) = run.0.halves_at(run.1) {
            let side = usize::from(index >= halves[1].1.index);
            if side != SIDE && is_wanted(&halves[SIDE]) {
                nearest = Some(halves[SIDE]);
            }
            run = if side == 0 { halves[0] } else { halves[1] };
        }
        let is_past_end = SIDE == 1 && run.1.index < index;
        if is_past_end || !is_wanted(&run) {
            run = nearest?;
            while let Some(halves) = run.0.halves_at(run.1) {
                let near = halves[1 - SIDE];
                run = if is_wanted(&near) { near } else { halves[SIDE] };
            }
        }
        let (Self { summary, shape, .. }, at) = run;
        match shape {
            Shape::Leaf(chunk) => Some(Found { chunk, summary, at }),
            _ => None,
        }
    }

    /// The halves of a pair that starts `at` a position, each with its own.
    #[inline(always)]
    fn halves_at(&self, at: Position) -> Option<[(&Self, Position); 2]> {
        let Shape::Pair(halves) = &self.shape else {
            return None;
        };
        Some([(&halves[0], at), (&halves[1], at.after(&halves[0].summary))])
    }

    /// The last chunk for whose start `fits` holds, given its offset and the lines before it, and
    /// those lines. `fits` must hold up to some chunk and no further.
    pub(crate) fn last_starting(&self, fits: impl Fn(usize, Lines) -> bool) -> (Found<'_>, Lines) {
        let (mut rope, mut at, mut lines) = (self, Position::default(), Lines::default());
        loop {
            let summary = &rope.summary;
            let [left, right] = match &rope.shape {
                Shape::Pair(halves) => &**halves,
                Shape::Leaf(chunk) => return (Found { chunk, summary, at }, lines),
                Shape::Empty => unreachable!("a tree has chunks"),
            };
            let (middle, more) = (at.after(&left.summary), lines.then(left.summary.lines));
            rope = left;
            if fits(middle.byte, more) {
                (rope, at, lines) = (right, middle, more);
            }
        }
    }

    /// The summary of the chunks at `indices`.
    pub(crate) fn summary_of(&self, Range { start, end }: Range<usize>) -> Summary {
        match &self.shape {
            _ if start >= end.min(self.summary.chunks) => Summary::default(),
            Shape::Pair(halves) if start > 0 || end < self.summary.chunks => {
                let [left, right] = &**halves;
                let in_right = |index: usize| index.saturating_sub(left.summary.chunks);
                (left.summary_of(start..end))
                    .then(&right.summary_of(in_right(start)..in_right(end)))
            }
            _ => self.summary,
        }
    }

    /// Where the last token before chunk `index` ends, or else 0.
    pub(crate) fn token_end_before(&self, index: usize) -> usize {
        let found = self.last_before(index, |_, run| run.token_end.is_some());
        found.map_or(0, |it| it.at.byte + it.summary.token_end.unwrap_or(0))
    }

    /// The chunk that wrote the slot which was at `height` before chunk `index`, and where that slot
    /// is among those that it pushed.
    pub(crate) fn writer_of(&self, index: usize, height: usize) -> (Found<'_>, usize) {
        let height = height as isize;
        let found = self
            .last_before(index, |at, run| at.height + run.lowest_written <= height)
            .expect("the first chunk writes the bottom of the stack");
        let lowest = found.at.height + found.summary.lowest_written;
        (found, (height - lowest) as usize)
    }

    /// The states that the stack had at `heights` before chunk `index`.
    pub(crate) fn states(&self, mut index: usize, heights: Range<usize>) -> Vec<StackState> {
        let mut states = vec![StackState::NONE; heights.len()];
        let mut missing = states.len();
        while missing > 0 {
            let (found, slot) = self.writer_of(index, heights.start + missing - 1);
            for slot in found.chunk.pushed[..=slot].iter().rev().take(missing) {
                missing -= 1;
                states[missing] = slot.state;
            }
            index = found.at.index;
        }
        states
    }

    /// Puts `leaf` before chunk `index`, or at the end.
    pub(crate) fn insert(&mut self, index: usize, leaf: Self) {
        self.at_leaf(index, |old, index| {
            let other = mem::take(old);
            let halves = match (&other.shape, index) {
                (Shape::Empty, _) => return *old = leaf,
                (_, 0) => [leaf, other],
                _ => [other, leaf],
            };
            old.shape = Shape::Pair(Box::new(halves));
            old.summarise();
        });
    }

    pub(crate) fn remove(&mut self, index: usize) -> (Box<Chunk>, Summary) {
        let leaf = self.at_leaf(index, |leaf, _| mem::take(leaf));
        match leaf.shape {
            Shape::Leaf(chunk) => (chunk, leaf.summary),
            _ => unreachable!("only a chunk that is there is removed"),
        }
    }

    /// Marks a chunk as stale, and lets `change` edit its text.
    pub(crate) fn invalidate(&mut self, index: usize, change: impl FnOnce(&mut Chunk)) {
        self.at_leaf(index, |leaf, _| {
            if let Shape::Leaf(chunk) = &mut leaf.shape {
                change(chunk);
                leaf.summary.bytes = chunk.text.len();
                leaf.summary.is_stale = true;
            }
        });
    }

    /// Hides the node of a rule, or shows it again. The summaries still say that it shows, which
    /// only makes a search stop there.
    pub(crate) fn set_hidden(&mut self, (index, event): Address, is_hidden: bool) {
        match &mut self.shape {
            Shape::Pair(halves) => match index.checked_sub(halves[0].summary.chunks) {
                None => halves[0].set_hidden((index, event), is_hidden),
                Some(index) => halves[1].set_hidden((index, event), is_hidden),
            },
            Shape::Leaf(chunk) => {
                let event = &mut chunk.events[event];
                event.set_kind(match event.kind() {
                    EventKind::Rule(rule) if is_hidden => EventKind::Hidden(rule),
                    EventKind::Hidden(rule) if !is_hidden => EventKind::Rule(rule),
                    kind => kind,
                });
            }
            Shape::Empty => {}
        }
    }

    /// Lets `change` replace a leaf by none, one or two, and mends the path to it.
    fn at_leaf<R>(&mut self, index: usize, change: impl FnOnce(&mut Self, usize) -> R) -> R {
        let Shape::Pair(halves) = &mut self.shape else {
            return change(self, index);
        };
        let (side, index) = match index.checked_sub(halves[0].summary.chunks) {
            None => (0, index),
            Some(index) => (1, index),
        };
        let result = halves[side].at_leaf(index, change);
        if matches!(halves[side].shape, Shape::Empty) {
            *self = mem::take(&mut halves[1 - side]);
        } else {
            self.balance();
        }
        result
    }

    fn balance(&mut self) {
        let halves = self.halves();
        let high = usize::from(halves[1].level > halves[0].level);
        if halves[high].level > halves[1 - high].level + 1 {
            let quarters = halves[high].halves();
            if quarters[1 - high].level > quarters[high].level {
                halves[high].raise(1 - high);
            }
            self.raise(high);
        } else {
            self.summarise();
        }
    }

    /// A rotation: with `side` 0, `[[a, b], c]` becomes `[a, [b, c]]`.
    fn raise(&mut self, side: usize) {
        let halves = self.halves();
        halves.swap(0, 1);
        let (outer, inner) = match (side, halves) {
            (0, [outer, inner]) | (_, [inner, outer]) => (outer, inner),
        };
        mem::swap(outer, &mut inner.halves()[side]);
        inner.halves().swap(0, 1);
        inner.summarise();
        self.summarise();
    }

    fn summarise(&mut self) {
        let [left, right] = self.halves();
        (self.summary, self.level) = (
            left.summary.then(&right.summary),
            left.level.max(right.level) + 1,
        );
    }

    fn halves(&mut self) -> &mut [Self; 2] {
        match &mut self.shape {
            Shape::Pair(halves) => halves,
            _ => unreachable!("a rope above level 0 is a pair"),
        }
    }
}
