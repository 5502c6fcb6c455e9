//! Keeps a token that is only tried out from costing the depth of the stack each time.
//!
//! On the stack of a right-recursive list, trying one token can reduce all the way down. So a long
//! run of reductions leaves an entry in each block of the stack that it crosses, saying where it
//! ended, and a later run that meets an entry skips to there.

use alloc::vec::Vec;

use super::BaseStack;
use crate::tables::{Nonterminal, State, Terminal};

/// The states in a block.
const BLOCK: usize = 8;
/// Shorter runs of reductions neither read nor leave entries.
const SHORT_RUN: usize = 16;

/// A point in a run of reductions: the height popped to, and the rule about to be pushed there.
type Point = (usize, Nonterminal);
/// A point, and the lookahead. The reductions that are fused with a shift have none.
type Key = (Point, Option<Terminal>);

/// What is known of the lower part of one stack. It never changes a result.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReductionCache {
    /// The entries of each block, sorted.
    blocks: Vec<Vec<(Key, Point)>>,
    /// Up to this height no state shifts `error`.
    without_error: usize,
    /// Nothing is known of the states from this height up.
    known: usize,
    /// Where the run under way will leave entries.
    crossed: Vec<Point>,
}

impl ReductionCache {
    /// To be called whenever all but the lowest `height` states may have changed.
    #[inline(always)]
    pub(crate) fn forget_above(&mut self, height: usize) {
        if height < self.known {
            self.truncate(height);
        }
    }

    #[cold]
    fn truncate(&mut self, height: usize) {
        self.blocks.truncate(height / BLOCK);
        self.without_error = self.without_error.min(height);
        self.known = height;
    }

    pub(crate) fn height_without_error(&self) -> usize {
        self.without_error
    }

    pub(crate) fn note_no_error_up_to(&mut self, height: usize) {
        self.without_error = self.without_error.max(height);
        self.known = self.known.max(height);
    }

    /// Calls `run`, which makes one run of reductions on `base`, whose real part has this `height`.
    #[inline(always)]
    pub(crate) fn run<B: BaseStack, R>(
        &mut self,
        base: B,
        height: usize,
        lookahead: Option<Terminal>,
        run: impl FnOnce(&mut Cached<'_, B>) -> R,
    ) -> R {
        let mut cached = Cached {
            base,
            cache: self,
            height,
            lookahead,
            last: None,
        };
        let result = run(&mut cached);
        if let Some(last) = cached.last {
            self.record(lookahead, last);
        }
        result
    }

    #[cold]
    fn look_up(&mut self, point: Point, lookahead: Option<Terminal>) -> Point {
        let block = self.blocks.get(point.0 / BLOCK);
        let entries = block.map_or(&[][..], Vec::as_slice);
        match entries.binary_search_by_key(&(point, lookahead), |entry| entry.0) {
            Ok(index) => entries[index].1,
            Err(_) => {
                self.crossed.push(point);
                point
            }
        }
    }

    #[cold]
    fn record(&mut self, lookahead: Option<Terminal>, end: Point) {
        for point in self.crossed.drain(..) {
            let block = point.0 / BLOCK;
            if self.blocks.len() <= block {
                self.blocks.resize_with(block + 1, Vec::new);
            }
            let entries = &mut self.blocks[block];
            let index = entries.partition_point(|entry| entry.0 < (point, lookahead));
            entries.insert(index, ((point, lookahead), end));
            self.known = self.known.max(point.0);
        }
    }
}

/// A [`BaseStack`] that reads and fills the cache.
pub(crate) struct Cached<'a, B> {
    base: B,
    cache: &'a mut ReductionCache,
    height: usize,
    lookahead: Option<Terminal>,
    last: Option<Point>,
}

impl<B: BaseStack> BaseStack for Cached<'_, B> {
    #[inline(always)]
    fn state_at(&self, prefix: usize) -> State {
        self.base.state_at(prefix)
    }

    #[inline(always)]
    fn pop(&self, prefix: usize, count: usize) -> usize {
        self.base.pop(prefix, count)
    }

    #[inline(always)]
    fn skip_cached(&mut self, prefix: usize, rule: Nonterminal) -> Point {
        let mut point = (prefix, rule);
        if prefix + SHORT_RUN < self.height {
            if self
                .last
                .is_some_and(|last| last.0 / BLOCK != prefix / BLOCK)
            {
                point = self.cache.look_up(point, self.lookahead);
            }
            self.last = Some(point);
        }
        point
    }
}
