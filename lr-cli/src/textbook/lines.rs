//! A file as directives and rules, before any right side is taken apart.

use lr_core::ids::SourceId;
use lr_core::source::Place;

use super::fault::{Fault, FaultKind};
use super::{ARROWS, PRIMES};

/// A piece of a file.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    pub place: Place,
}

impl<'a> Text<'a> {
    pub fn split_at(self, at: usize) -> (Self, Self) {
        let (first, second) = self.text.split_at(at);
        let (mut before, mut after) = (self.place, self.place);
        before.end = before.start + at as u32;
        after.start = before.end;
        let piece = |text, place| Self { text, place };
        (piece(first, before), piece(second, after))
    }

    pub fn trim(self) -> Self {
        let rest = self
            .split_at(self.text.len() - self.text.trim_start().len())
            .1;
        rest.split_at(rest.text.trim_end().len()).0
    }

    /// With every prime written as `'`.
    pub fn name(self) -> String {
        self.text.replace(PRIMES, "'")
    }
}

pub struct RuleLines<'a> {
    pub name: Text<'a>,
    /// What follows the arrow, and the lines that go on with it.
    pub right: Vec<Text<'a>>,
}

#[derive(Default)]
pub struct Lines<'a> {
    pub directives: Vec<Text<'a>>,
    pub rules: Vec<RuleLines<'a>>,
}

pub fn lines<'a>(source: SourceId, text: &'a str, faults: &mut Vec<Fault>) -> Lines<'a> {
    let mut lines = Lines::default();
    let mut start = 0;
    for text in text.split_inclusive('\n') {
        let place = Place::new(source, start..start + text.len());
        start += text.len();
        let line = Text { text, place }.trim();
        if let Err(kind) = lines.add(line) {
            let place = line.place;
            faults.push(Fault { kind, place });
        }
    }
    lines
}

impl<'a> Lines<'a> {
    fn add(&mut self, line: Text<'a>) -> Result<(), FaultKind> {
        if line.text.is_empty() || line.text.starts_with('#') {
            return Ok(());
        }
        if line.text.starts_with('%') {
            self.directives.push(line);
        } else if line.text.starts_with('|') {
            let rule = self.rules.last_mut().ok_or(FaultKind::NothingToContinue)?;
            rule.right.push(line);
        } else if let Some((arrow, length)) = rule_head(line.text) {
            let (name, rest) = line.split_at(arrow);
            self.rules.push(RuleLines {
                name: name.trim(),
                right: vec![rest.split_at(length).1],
            });
        } else if first_arrow(line.text).is_some() {
            return Err(FaultKind::BadLeftSide);
        } else {
            // A line that ends in its arrow or in `|` waits for more.
            let waits = |text: &Text| text.text.is_empty() || text.text.ends_with('|');
            let rule = self.rules.last_mut();
            let rule = rule.filter(|rule| rule.right.last().is_some_and(waits));
            rule.ok_or(FaultKind::NoArrow)?.right.push(line);
        }
        Ok(())
    }
}

/// The offset and length of the first arrow.
fn first_arrow(line: &str) -> Option<(usize, usize)> {
    let found = |arrow: &str| Some((line.find(arrow)?, arrow.len()));
    ARROWS.into_iter().filter_map(found).min()
}

/// The offset and length of the arrow, if one name stands before it.
pub fn rule_head(line: &str) -> Option<(usize, usize)> {
    let (arrow, length) = first_arrow(line)?;
    is_left_side(line[..arrow].trim()).then_some((arrow, length))
}

pub fn is_left_side(name: &str) -> bool {
    let is_word = !name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '|');
    let is_name = is_word && !name.is_empty() && !name.starts_with(['#', '%', '"', '\'', '′', '’']);
    (is_name || bracketed(name) == Some(name)) && first_arrow(name).is_none()
}

/// The `<name>` that `text` starts with, with any primes after it.
pub fn bracketed(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let is_part = |c: char| c.is_alphanumeric() || " _-.".contains(c) || PRIMES.contains(&c);
    let rest = inside.trim_start_matches(is_part).strip_prefix('>')?;
    let rest = rest.trim_start_matches(PRIMES);
    (inside.starts_with(char::is_alphabetic)).then(|| &text[..text.len() - rest.len()])
}
