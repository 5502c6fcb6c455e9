//! A file with its comments removed, and pieces of it that know their places in the original.

use lr_core::ids::SourceId;
use lr_core::source::Place;

use super::signs::PRIMES;

pub struct Cleaned {
    source: SourceId,
    text: String,
    /// After each edit, the offset in `text` and the offset in the file that it comes from.
    anchors: Vec<(usize, usize)>,
}

impl Cleaned {
    pub fn new(source: SourceId) -> Self {
        Self {
            source,
            text: String::new(),
            anchors: vec![(0, 0)],
        }
    }

    /// Appends the next piece of the file as it is.
    pub fn keep(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Appends one character or none, in place of the file's text up to the offset `end`.
    pub fn replace(&mut self, replacement: Option<char>, end: usize) {
        self.text.extend(replacement);
        self.anchors.push((self.text.len(), end));
    }

    pub fn whole(&self) -> Text<'_> {
        Text {
            text: &self.text,
            start: 0,
            file: self,
        }
    }

    fn original(&self, offset: usize) -> usize {
        let (anchor, original) =
            self.anchors[self.anchors.partition_point(|it| it.0 <= offset) - 1];
        original + offset - anchor
    }
}

/// A piece of a cleaned file.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    pub start: usize,
    file: &'a Cleaned,
}

impl<'a> Text<'a> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn place(self) -> Place {
        let file = self.file;
        Place::new(
            file.source,
            file.original(self.start)..file.original(self.end()),
        )
    }

    pub fn split_at(self, at: usize) -> (Self, Self) {
        let (first, second) = self.text.split_at(at);
        let piece = |text, start| Self {
            text,
            start,
            ..self
        };
        (piece(first, self.start), piece(second, self.start + at))
    }

    /// From the start of this piece to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        let text = &self.file.text[self.start..last.end()];
        Self { text, ..self }
    }

    /// Whether `next` follows with no space between.
    pub fn touches(self, next: Self) -> bool {
        self.end() == next.start
    }

    /// All the text of the file before this piece.
    pub fn before(self) -> &'a str {
        &self.file.text[..self.start]
    }

    pub fn trim(self) -> Self {
        let spaces = self.text.len() - self.text.trim_start().len();
        let rest = self.split_at(spaces).1;
        rest.split_at(rest.text.trim_end().len()).0
    }

    /// The text as a name, with every prime written as `'`.
    pub fn name(self) -> String {
        self.text.replace(PRIMES, "'")
    }
}
