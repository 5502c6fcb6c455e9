//! Splits Unicode into classes: the characters of one class are in just the same sets.

use super::Limit;
use super::limits::Budget;
use super::nfa::Nfa;
use crate::lists::Lists;

/// The first code point that is not ASCII.
pub(super) const WIDE: u32 = 0x80;
const END: u32 = char::MAX as u32 + 1;

#[derive(Debug)]
pub(super) struct Alphabet {
    /// The code points from `bounds[i]` to the next bound are of `classes[i]`. Each ASCII
    /// character has a bound of its own.
    pub bounds: Vec<u32>,
    /// Numbered in the order of their first characters.
    pub classes: Vec<u32>,
    pub count: usize,
    /// The classes that make up each set of the NFA.
    pub of_set: Lists,
}

impl Alphabet {
    /// An error has the matcher to blame.
    pub(super) fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Self, (usize, Limit)> {
        let mut bounds: Vec<u32> = (0..=WIDE).collect();
        for set in 0..nfa.sets.count() {
            bounds.extend_from_slice(nfa.sets.get(set));
        }
        bounds.sort();
        bounds.dedup();
        bounds.retain(|&bound| bound < if nfa.is_bytes { 256 } else { END });

        // Each set moves its part of every class to a new class.
        let mut classes = vec![0; bounds.len()];
        let mut moved_to = vec![0];
        for set in 0..nfa.sets.count() {
            let intervals = intervals(&bounds, nfa.sets.get(set));
            budget
                .spend(intervals.len() * 8)
                .map_err(|limit| (nfa.set_matchers[set], limit))?;
            let first_new = moved_to.len();
            for interval in intervals {
                let class = classes[interval];
                if moved_to[class] < first_new {
                    moved_to[class] = moved_to.len();
                    moved_to.push(0);
                }
                classes[interval] = moved_to[class];
            }
        }

        let mut numbers = vec![None; moved_to.len()];
        let mut count = 0;
        let number = |&class: &usize| {
            *numbers[class].get_or_insert_with(|| {
                count += 1;
                count as u32 - 1
            })
        };
        let classes: Vec<u32> = classes.iter().map(number).collect();

        let mut of_set = Lists::default();
        let mut last_set = vec![usize::MAX; count];
        for set in 0..nfa.sets.count() {
            for interval in intervals(&bounds, nfa.sets.get(set)) {
                let class = classes[interval];
                if last_set[class as usize] != set {
                    last_set[class as usize] = set;
                    of_set.push_value(class);
                }
            }
            of_set.end_list();
        }
        Ok(Self {
            bounds,
            classes,
            count,
            of_set,
        })
    }

    pub(super) fn class_of(&self, code: u32) -> usize {
        self.classes[self.bounds.partition_point(|&bound| bound <= code) - 1] as usize
    }

    /// The first code point and the class of each range past ASCII.
    pub(super) fn wide_ranges(&self) -> (Vec<u32>, Vec<u32>) {
        const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;
        let (mut starts, mut classes) = (Vec::new(), Vec::new());
        for interval in WIDE as usize..self.bounds.len() {
            let (start, class) = (self.bounds[interval], self.classes[interval]);
            let is_void = SURROGATES.contains(&start)
                && self.bounds.get(interval + 1) == Some(&SURROGATES.end);
            if !is_void && classes.last() != Some(&class) {
                starts.push(start);
                classes.push(class);
            }
        }
        (starts, classes)
    }
}

/// The index in `bounds` of each interval within a set.
fn intervals(bounds: &[u32], set: &[u32]) -> Vec<usize> {
    let mut intervals = Vec::new();
    for range in set.chunks(2) {
        let mut interval = bounds.partition_point(|&bound| bound < range[0]);
        while interval < bounds.len() && bounds[interval] < range[1] {
            intervals.push(interval);
            interval += 1;
        }
    }
    intervals
}
