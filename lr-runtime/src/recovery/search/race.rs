//! Finds which of several repairs lets the parse go on furthest.
//!
//! They run side by side, and two that reach the same configuration become one. So the race is
//! usually over in a few tokens, and never gets ahead of where the winner will take the parser.

use alloc::vec::Vec;

use super::{Cursor, Offer, Recognizer, Searcher};
use crate::tables::Interner;

/// How many shifts one race may try.
const BUDGET: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) struct Runner<C> {
    id: usize,
    config: C,
    at: Cursor,
    /// How many tokens it has passed. `usize::MAX` once it has accepted.
    passed: usize,
}

impl<C> Runner<C> {
    pub(super) fn new(id: usize, config: C, at: Cursor, passed: usize) -> Self {
        Self {
            id,
            config,
            at,
            passed,
        }
    }
}

/// The id of the first of the `runners` that go furthest. There is at least one.
pub(super) fn race<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    mut runners: Vec<Runner<R::Config>>,
) -> usize {
    let mut reached = Interner::new();
    let mut spent = 0;
    let mut line = 0;
    loop {
        let leader = runners[0];
        if runners.len() == 1
            || leader.passed == usize::MAX
            || spent >= BUDGET
            || searcher.recognizer.is_spent()
        {
            return leader.id;
        }
        runners.retain_mut(|runner| {
            if runner.passed > line {
                return true;
            }
            spent += 1;
            match searcher.offer(runner.config, runner.at) {
                Offer::Shifted(config, at) => {
                    *runner = Runner::new(runner.id, config, at, runner.passed + 1);
                    reached.intern((config, at)).1
                }
                Offer::Accepted => {
                    runner.passed = usize::MAX;
                    true
                }
                Offer::Invalid | Offer::Rejected(_) => false,
            }
        });
        if runners.is_empty() {
            return leader.id;
        }
        line += 1;
    }
}
