//! Makes syntax errors by deleting, inserting and replacing tokens.

use std::ops::Range;

use harness::random::Random;

use crate::corpus::File;
use crate::lua::{self, Lua};

#[derive(Clone, Copy)]
pub enum Slip {
    One,
    TwoAdjacent,
    TwoApart,
}

/// A file with slips.
pub struct Broken<'a> {
    pub file: &'a File,
    pub text: String,
    /// The bytes of the file that each slip has replaced, and by how many.
    edits: Vec<(Range<usize>, usize)>,
}

impl<'a> Broken<'a> {
    /// The first `length` bytes of a file.
    pub fn truncated(file: &'a File, length: usize) -> Self {
        Self {
            file,
            text: file.text[..length].to_owned(),
            edits: vec![(length..file.text.len(), 0)],
        }
    }

    /// Where the first slip is.
    pub fn place(&self) -> usize {
        self.edits.last().map_or(0, |(range, _)| range.start)
    }

    /// Whether no token lies between `span` of the file and a slip.
    pub fn borders(&self, span: &Range<usize>) -> bool {
        let index = |offset| {
            self.file
                .tokens
                .partition_point(|token| token.end <= offset)
        };
        (self.edits.iter()).any(|(range, _)| {
            index(range.end) == index(span.start) || index(span.end) == index(range.start)
        })
    }

    /// Where `span` of the file lies in the text, unless a slip is in it.
    pub fn untouched(&self, span: Range<usize>) -> Option<Range<usize>> {
        let mut start = span.start;
        for (range, length) in &self.edits {
            if range.end <= span.start {
                start = start + length - range.len();
            } else if range.start < span.end {
                return None;
            }
        }
        Some(start..start + span.len())
    }
}

impl Slip {
    pub const ALL: [Self; 3] = [Self::One, Self::TwoAdjacent, Self::TwoApart];

    pub fn name(self) -> &'static str {
        match self {
            Self::One => "one token",
            Self::TwoAdjacent => "two adjacent tokens",
            Self::TwoApart => "two tokens anywhere",
        }
    }

    /// A random file with such a slip. Slips that leave it right are drawn again.
    pub fn in_one_of<'a>(self, files: &'a [File], random: &mut Random) -> Broken<'a> {
        loop {
            let file = random.pick(files);
            let first = random.below(file.tokens.len() - 1);
            let places = match self {
                Self::One => vec![first],
                Self::TwoAdjacent => vec![first + 1, first],
                Self::TwoApart => {
                    let other =
                        (first + 1 + random.below(file.tokens.len() - 1)) % file.tokens.len();
                    vec![first.max(other), first.min(other)]
                }
            };
            let (mut text, mut edits) = (file.text.clone(), Vec::new());
            // Last first, so that the spans stay true.
            for place in places {
                let span = file.tokens[place].clone();
                // Drawn from the file, so that each token is as likely as it is common.
                let stranger = &file.text[random.pick(&file.tokens).clone()];
                let edited = match random.below(3) {
                    0 => " ".to_owned(),
                    1 => format!(" {stranger} {} ", &file.text[span.clone()]),
                    _ => format!(" {stranger} "),
                };
                edits.push((span.clone(), edited.len()));
                text.replace_range(span, &edited);
            }
            if lua::tokens(&text).is_some() && Lua::chunk().parse(&text).is_err() {
                return Broken { file, text, edits };
            }
        }
    }
}
