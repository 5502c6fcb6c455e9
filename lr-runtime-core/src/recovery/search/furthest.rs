//! Finds which of several repairs let the parse go on furthest.
//!
//! The parses after them advance side by side, and two that reach the same configuration become one.
//! So one is usually left within a few tokens, and none reads past where the best will get to.

use alloc::vec::Vec;

use super::{Cursor, Offer, Recognizer, Searcher};
use crate::tables::Interner;

/// How many shifts one comparison may try.
const BUDGET: usize = 20_000;

/// A parse that stands for the repair with the index `repair`, and those that have joined it.
#[derive(Clone, Copy)]
struct Trial<C> {
    repair: usize,
    config: C,
    at: Cursor,
    /// As [`TokensAhead::progress`](super::TokensAhead::progress). `usize::MAX` once it has accepted.
    progress: usize,
}

/// The indices of those `ends` from which the parse goes furthest, in order. There is at least one.
pub(super) fn furthest<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    ends: impl Iterator<Item = (R::Config, Cursor)>,
) -> Vec<usize> {
    let trial = |(repair, (config, at))| Trial {
        repair,
        config,
        at,
        progress: searcher.ahead.progress(at),
    };
    let mut trials: Vec<_> = ends.enumerate().map(trial).collect();
    // For each repair, itself or the one that it has joined.
    let mut joined: Vec<_> = (0..trials.len()).collect();
    // Each configuration that some trial has reached, and that trial's repair.
    let (mut reached, mut reached_by) = (Interner::new(), Vec::new());
    let (mut spent, mut survivors) = (0, Vec::new());
    while trials.len() > 1 && spent < BUDGET && !searcher.recognizer.is_spent() {
        let least = trials.iter().map(|trial| trial.progress).min();
        let Some(least) = least.filter(|&least| least < usize::MAX) else {
            break;
        };
        for &trial in &trials {
            if trial.progress > least {
                survivors.push(trial);
                continue;
            }
            spent += 1;
            let (config, at, progress) = match searcher.offer(trial.config, trial.at) {
                Offer::Shifted(config, at) => (config, at, searcher.ahead.progress(at)),
                Offer::Accepted => (trial.config, trial.at, usize::MAX),
                Offer::Invalid | Offer::Rejected(_) => continue,
            };
            match reached.intern((config, at, progress)) {
                (number, false) => joined[trial.repair] = reached_by[number],
                (_, true) => {
                    reached_by.push(trial.repair);
                    survivors.push(Trial {
                        config,
                        at,
                        progress,
                        ..trial
                    });
                }
            }
        }
        if survivors.is_empty() {
            break;
        }
        core::mem::swap(&mut trials, &mut survivors);
        survivors.clear();
    }
    let is_left = |&(mut repair): &usize| {
        while joined[repair] != repair {
            repair = joined[repair];
        }
        trials.binary_search_by_key(&repair, |it| it.repair).is_ok()
    };
    (0..joined.len()).filter(is_left).collect()
}
