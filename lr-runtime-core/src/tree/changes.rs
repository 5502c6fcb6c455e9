//! Works out which parts of the text an edit has given another structure.
//!
//! The ancestors of a token are all later events. So where the old and the new events differ only
//! in the middle, the tokens after the middle have the ancestors that they had. Those before it do
//! too, unless an event of the middle, old or new, covers them and shows.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::store::{Chunk, Event, EventKind, Place, Rope};
use crate::tables::Language;

/// What one reparse has done to the rope.
pub(super) struct Replacement {
    /// The indices of the chunks that it wrote.
    pub(super) new: Range<usize>,
    #[allow(clippy::vec_box, reason = "the chunks come out of the rope in boxes")]
    pub(super) old: Vec<Box<Chunk>>,
}

/// An edit of the text: `old` became `new`. They start at the same offset.
pub(super) struct TextEdit {
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

/// An event, with the span in the new text of its token or trivia.
#[derive(Clone)]
struct Step {
    kind: EventKind,
    span: Range<usize>,
    /// Whether the step can equal another. One whose text was edited cannot.
    is_intact: bool,
}

/// Events that differ, from the first of them until the two stacks are equally high again.
struct Difference<'a> {
    /// The event before the first.
    before: Place<'a>,
    /// The heights of the old and the new stack, which count from the slot above `before`.
    heights: [isize; 2],
    /// The lowest slot whose tokens may have other ancestors.
    lowest: isize,
}

/// The changed ranges of the new text, sorted and disjoint.
pub(super) fn changed_ranges(
    language: &Language,
    rope: &Rope,
    edit: &TextEdit,
    replacements: &[Replacement],
) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut open: Option<Difference<'_>> = None;
    // The offsets in the old and the new text at which the last replacement ended, and its next chunk.
    let (mut old_end, mut new_end, mut next) = (0, 0, 0);
    for Replacement { new: indices, old } in replacements {
        let new: Vec<_> = indices.clone().filter_map(|it| rope.get(it)).collect();
        let old_start = old_end + (new[0].at.byte - new_end);
        let (old, end) = with_offsets(old_start, old.iter().map(Box::as_ref));
        old_end = end;
        let (new, end) = with_offsets(new[0].at.byte, new.iter().map(|found| found.chunk));
        new_end = end;

        let [old_trivia, new_trivia] = [(&old, Some(edit)), (&new, None)]
            .map(|(chunks, edit)| steps(chunks, Chunk::trivia, edit));
        let (prefix, suffix) = common_ends(&old_trivia, &new_trivia);
        for trivia in [old_trivia, new_trivia] {
            ranges.extend(text_of(&trivia[prefix..trivia.len() - suffix]));
        }

        let [old, new] = [(&old, Some(edit)), (&new, None)]
            .map(|(chunks, edit)| steps(chunks, Chunk::steps, edit));
        let (mut prefix, mut suffix) = common_ends(&old, &new);
        if let Some(difference) = &mut open {
            let reused = rope.summary_of(next..indices.start);
            for height in &mut difference.heights {
                difference.lowest = difference.lowest.min(*height + reused.lowest_shown);
                *height += reused.growth;
            }
            prefix = 0;
        } else if prefix == old.len().max(new.len()) {
            continue;
        }
        let difference = open.get_or_insert_with(|| Difference {
            before: event_before(rope, indices.start, prefix),
            heights: [0, 0],
            lowest: 0,
        });
        let middles = [&old, &new].map(|steps| &steps[prefix..steps.len() - suffix]);
        ranges.extend(text_of(middles[0]));
        difference.follow(language, middles);
        if difference.heights[0] == difference.heights[1] {
            let end = event_before(rope, indices.start, new.len() - suffix).token_end(rope);
            ranges.extend(open.take().and_then(|it| it.range(rope, end)));
        } else {
            suffix = new.len() - suffix;
            difference.follow(language, [&new[suffix..]; 2]);
        }
        next = indices.end;
    }
    let end = Place::root(rope).token_end(rope);
    ranges.extend(open.and_then(|it| it.range(rope, end)));
    merged(ranges)
}

impl Difference<'_> {
    /// Takes in more of the old and the new events.
    fn follow(&mut self, language: &Language, steps: [&[Step]; 2]) {
        for (height, steps) in iter::zip(&mut self.heights, steps) {
            for Step { kind, .. } in steps {
                *height -= kind.child_count(language) as isize;
                // A hidden node leaves its first child in its slot, and with the same ancestors.
                let is_hidden = matches!(kind, EventKind::Hidden(_) | EventKind::Group(_));
                self.lowest = self.lowest.min(*height + isize::from(is_hidden));
                *height += 1;
            }
        }
    }

    /// From the first token in the lowest slot to `end`, if there is such a token.
    fn range(self, rope: &Rope, end: usize) -> Option<Range<usize>> {
        let mut below = iter::successors(Some(self.before), |place| place.under(rope));
        let first = match below.nth(self.lowest.unsigned_abs()) {
            Some(unchanged) => unchanged.next_token(rope),
            None => Place::token_reaching(rope, 0),
        };
        Some(first?.span(rope)?.start..end).filter(|range| !range.is_empty())
    }
}

/// Each chunk with the offset at which it started when it was parsed, and the end of the last.
fn with_offsets<'a>(
    mut offset: usize,
    chunks: impl Iterator<Item = &'a Chunk>,
) -> (Vec<(usize, &'a Chunk)>, usize) {
    let placed = chunks.map(|chunk| {
        let start = offset;
        offset += chunk.parsed_length as usize;
        (start, chunk)
    });
    (placed.collect(), offset)
}

/// The `events` of the chunks. If they were parsed before an `edit`, their spans are moved by it.
fn steps(
    chunks: &[(usize, &Chunk)],
    events: fn(&Chunk) -> &[Event],
    edit: Option<&TextEdit>,
) -> Vec<Step> {
    let mut steps = Vec::new();
    for &(offset, chunk) in chunks {
        steps.extend(events(chunk).iter().map(|event| {
            let kind = event.kind();
            let Some(Range { start, end }) = event.text_span() else {
                use EventKind::{Error, Group, Root};
                let is_intact =
                    !matches!(kind, Error(n) | Group(n) | Root(n) if n == EventKind::MAX_NUMBER);
                return Step {
                    kind,
                    span: 0..0,
                    is_intact,
                };
            };
            let (span, is_intact) = match (offset + start..offset + end, edit) {
                (span, Some(TextEdit { old, new })) if span.end > old.start => {
                    let moved = |at: usize| at.saturating_sub(old.end) + new.end;
                    if span.start >= old.end {
                        (moved(span.start)..moved(span.end), true)
                    } else {
                        (span.start.min(old.start)..moved(span.end), false)
                    }
                }
                (span, _) => (span, true),
            };
            Step {
                kind,
                span,
                is_intact,
            }
        }));
    }
    steps
}

/// How many steps are the same at the start, and how many more at the end.
fn common_ends(old: &[Step], new: &[Step]) -> (usize, usize) {
    let is_same =
        |(old, new): &(&Step, &Step)| old.is_intact && old.kind == new.kind && old.span == new.span;
    let prefix = iter::zip(old, new).take_while(is_same).count();
    let from_end = iter::zip(old[prefix..].iter().rev(), new[prefix..].iter().rev());
    (prefix, from_end.take_while(is_same).count())
}

/// From the first token or trivia among `steps` to the last.
fn text_of(steps: &[Step]) -> Option<Range<usize>> {
    let has_text = |step: &&Step| matches!(step.kind, EventKind::Token(_) | EventKind::Trivia(_));
    Some(steps.iter().find(has_text)?.span.start..steps.iter().rfind(has_text)?.span.end)
}

/// The event before the one that is `count` events on from the start of chunk `index`.
fn event_before(rope: &Rope, mut index: usize, mut count: usize) -> Place<'_> {
    loop {
        let found = rope.get(index).expect("the chunks have so many events");
        let Some(rest) = count.checked_sub(found.chunk.steps().len() + 1) else {
            let before = Place::new(found, count).previous(rope);
            return before.expect("the first chunk is never replaced");
        };
        (index, count) = (index + 1, rest + 1);
    }
}

fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
    ranges
}
