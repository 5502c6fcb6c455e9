//! Both contenders get the same seeded edits, each to the text as it was at first.

use std::hint::black_box;
use std::time::Instant;

use harness::random::Random;
use tree_sitter::{InputEdit, Point};

use crate::works::Work;

const PLACES: usize = 201;

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    /// The character to insert before the one given.
    choose: fn(char, &mut Random) -> char,
}

pub const KINDS: [Kind; 2] = [
    Kind {
        name: "the one that is there",
        choose: |there, _| there,
    },
    Kind {
        name: "any of ASCII",
        choose: |_, random| char::from(b' ' + random.below(95) as u8),
    },
];

fn insertions(text: &str, kind: Kind) -> impl Iterator<Item = (usize, String)> {
    let mut random = Random::new(7);
    let insertions = std::iter::repeat_with(move || {
        let at = random.below(text.len());
        let there = text.get(at..)?.chars().next()?;
        Some((at, (kind.choose)(there, &mut random).to_string()))
    });
    insertions.flatten().take(PLACES)
}

fn median(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}

pub struct Outcome {
    pub median: f64,
    /// The share of edits after which the text had errors.
    pub broken: f64,
}

/// The time includes changing the text and gathering the errors.
pub fn lr(work: &Work, text: &str, kind: Kind) -> Outcome {
    let mut tree = (work.tree)(text);
    let mut broken = 0;
    let seconds = insertions(text, kind).map(|(at, character)| {
        let start = Instant::now();
        tree.edit(at..at, &character);
        broken += usize::from(!tree.errors().is_empty());
        let seconds = start.elapsed().as_secs_f64();
        tree.edit(at..at + character.len(), "");
        seconds
    });
    let median = median(seconds.collect());
    assert!(tree.errors().is_empty() && tree.to_string() == text);
    Outcome {
        median,
        broken: broken as f64 / PLACES as f64,
    }
}

/// The time leaves out changing the text, finding the line and column, and dropping the old tree.
pub fn tree_sitter(work: &Work, kind: Kind) -> f64 {
    let mut parser = work.peer();
    let first = parser.parse(&work.text, None).unwrap();
    let seconds = insertions(&work.text, kind).map(|(at, character)| {
        let text = [&work.text[..at], &character, &work.text[at..]].concat();
        let end = at + character.len();
        let edit = InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: end,
            start_position: point(&text[..at]),
            old_end_position: point(&text[..at]),
            new_end_position: point(&text[..end]),
        };
        let mut old = first.clone();
        let start = Instant::now();
        old.edit(&edit);
        let _new = black_box(parser.parse(&text, Some(&old)));
        start.elapsed().as_secs_f64()
    });
    median(seconds.collect())
}

fn point(before: &str) -> Point {
    let line_start = before.rfind('\n').map_or(0, |index| index + 1);
    Point::new(before.matches('\n').count(), before.len() - line_start)
}
