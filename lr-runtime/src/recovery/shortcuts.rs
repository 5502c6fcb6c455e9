//! What keeps errors on a deep stack from costing its depth each.
//!
//! On the stack of a right-recursive list, trying one token can reduce all the way down. So a long
//! run of reductions leaves a note in each block of the stack that it crosses, saying where it
//! ended, and a later run that meets a note leaps there.

use alloc::vec::Vec;

use crate::driver::Ground;
use crate::tables::{Production, State, Terminal};

const BLOCK: usize = 8;
/// Shorter runs of reductions neither read nor leave notes.
const SHORT_RUN: usize = 16;

/// A production about to be reduced, with one state above this height.
type Moment = (usize, Production);
/// A moment, and the lookahead. The reductions that are fused with a shift have none.
type Situation = (Moment, Option<Terminal>);

/// A cache about the lower part of one stack. It never changes a result.
#[derive(Debug, Default)]
pub(crate) struct Shortcuts {
    /// The notes of each block, sorted.
    blocks: Vec<Vec<(Situation, Moment)>>,
    /// Below this height no state shifts `error`.
    errorless: usize,
    /// Nothing is known of the states from this height up.
    known: usize,
    /// Where the run under way will leave notes.
    crossed: Vec<Moment>,
}

impl Shortcuts {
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
        self.errorless = self.errorless.min(height);
        self.known = height;
    }

    pub(super) fn errorless(&self) -> usize {
        self.errorless
    }

    pub(super) fn note_errorless(&mut self, height: usize) {
        self.errorless = self.errorless.max(height);
        self.known = self.known.max(height);
    }

    /// Calls `run`, which makes one run of reductions on a stack of this `height`.
    #[inline(always)]
    pub(super) fn descend<G: Ground, R>(
        &mut self,
        ground: G,
        height: usize,
        lookahead: Option<Terminal>,
        run: impl FnOnce(&mut Descent<'_, G>) -> R,
    ) -> R {
        let mut descent = Descent {
            ground,
            shortcuts: self,
            height,
            lookahead,
            last: None,
        };
        let result = run(&mut descent);
        if let Some(last) = descent.last {
            self.leave_notes(lookahead, last);
        }
        result
    }

    #[cold]
    fn look_up(&mut self, moment: Moment, lookahead: Option<Terminal>) -> Moment {
        let notes = self
            .blocks
            .get(moment.0 / BLOCK)
            .map_or(&[][..], Vec::as_slice);
        match notes.binary_search_by_key(&(moment, lookahead), |note| note.0) {
            Ok(index) => notes[index].1,
            Err(_) => {
                self.crossed.push(moment);
                moment
            }
        }
    }

    #[cold]
    fn leave_notes(&mut self, lookahead: Option<Terminal>, end: Moment) {
        for moment in self.crossed.drain(..) {
            let block = moment.0 / BLOCK;
            if self.blocks.len() <= block {
                self.blocks.resize_with(block + 1, Vec::new);
            }
            let notes = &mut self.blocks[block];
            let index = notes.partition_point(|note| note.0 < (moment, lookahead));
            notes.insert(index, ((moment, lookahead), end));
            self.known = self.known.max(moment.0);
        }
    }
}

/// A ground that takes the shortcuts.
pub(super) struct Descent<'a, G> {
    ground: G,
    shortcuts: &'a mut Shortcuts,
    height: usize,
    lookahead: Option<Terminal>,
    last: Option<Moment>,
}

impl<G: Ground> Ground for Descent<'_, G> {
    #[inline(always)]
    fn top(&self, part: usize) -> State {
        self.ground.top(part)
    }

    #[inline(always)]
    fn lower(&self, part: usize, count: usize) -> usize {
        self.ground.lower(part, count)
    }

    #[inline(always)]
    fn leap(&mut self, part: usize, production: Production) -> Moment {
        let mut moment = (part, production);
        if part + SHORT_RUN < self.height {
            if self.last.is_some_and(|last| last.0 / BLOCK != part / BLOCK) {
                moment = self.shortcuts.look_up(moment, self.lookahead);
            }
            self.last = Some(moment);
        }
        moment
    }
}
