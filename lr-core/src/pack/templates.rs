//! Writes each row of actions as its differences from a *template*. In real grammars most long
//! rows are a keyword list or the start of an expression, give or take a few entries.

use super::rows::Rows;
use super::scatter;
use crate::lists::Interner;

/// Shorter rows neither have a template nor serve as one.
const LEAST_ENTRIES: usize = 4;

/// How many templates a row is compared with. They are those nearest to it in length.
const CANDIDATES: usize = 96;

const ABSENT: u32 = u32::MAX;

struct Template {
    /// The first state that has this row.
    state: usize,
    entries: usize,
    /// Its number among the rows to lay out.
    number: usize,
    dense: Box<[u32]>,
}

/// For each state, the numbers in `distinct` of its own entries and of its template.
pub(super) fn factor(
    rows: &Rows,
    terminals: usize,
    distinct: &mut Interner,
) -> Vec<(usize, usize)> {
    let empty = distinct.intern(&[]);
    let mut factored = vec![(empty, empty); rows.states()];
    let lengths: Vec<_> = (0..rows.states())
        .map(|state| rows.actions.get(state).len())
        .collect();
    let mut templates: Vec<Template> = Vec::new();
    let mut unmatched = vec![ABSENT; terminals];
    for &state in super::longest_first(&lengths).iter() {
        let (state, row) = (state as usize, rows.actions.get(state as usize));
        let entries = row.len() / 2;
        if entries < LEAST_ENTRIES {
            factored[state].0 = distinct.intern(row);
        } else if let Some(nearest) = nearest(row, &templates) {
            // It may well suit the next row too, and then is tried first.
            let template = templates.remove(nearest);
            let shared = rows.actions.get(template.state);
            let own = differences(
                row,
                rows.defaults[state],
                shared,
                &template.dense,
                &mut unmatched,
            );
            factored[state] = (distinct.intern(&own), template.number);
            templates.push(template);
        } else {
            let number = distinct.intern(row);
            factored[state].0 = number;
            let mut dense = vec![ABSENT; terminals].into_boxed_slice();
            scatter(row, &mut dense);
            if templates.len() == CANDIDATES {
                templates.remove(0);
            }
            templates.push(Template {
                state,
                entries,
                number,
                dense,
            });
        }
    }
    factored
}

/// The template that leaves `row` the fewest entries of its own, if it saves enough.
fn nearest(row: &[u32], templates: &[Template]) -> Option<usize> {
    let length = row.len();
    let entries = length / 2;
    // A row that differs much from every template is better made a template itself.
    let (mut best, mut bound) = (None, (entries / 2).min(4 + entries / 16));
    let mut index = templates.len();
    while index > 0 && bound > 0 {
        index -= 1;
        let template = &templates[index];
        // A template is at least as long as the row, and each entry that only the template has
        // costs the row an entry that overrides it.
        let mut cost = template.entries - entries;
        let mut at = 0;
        while at < length && cost < bound {
            let theirs = template.dense[row[at] as usize];
            if theirs != row[at + 1] {
                cost += if theirs == ABSENT { 2 } else { 1 };
            }
            at += 2;
        }
        if cost < bound {
            (best, bound) = (Some(index), cost);
        }
    }
    best
}

/// The entries that make `row` of the template. `scratch` is all [`ABSENT`], before and after.
fn differences(
    row: &[u32],
    default: u32,
    template: &[u32],
    dense: &[u32],
    scratch: &mut [u32],
) -> Vec<u32> {
    let mut own = Vec::new();
    scatter(row, scratch);
    let (mut at, length) = (0, template.len());
    while at < length {
        if scratch[template[at] as usize] == ABSENT {
            own.extend_from_slice(&[template[at], default]);
        }
        at += 2;
    }
    let (mut at, length) = (0, row.len());
    while at < length {
        if dense[row[at] as usize] != row[at + 1] {
            own.extend_from_slice(&row[at..at + 2]);
        }
        scratch[row[at] as usize] = ABSENT;
        at += 2;
    }
    own
}
