//! Where a grammar's text comes from, and places in it.

use std::ops::Range;

use proc_macro2::Span;

use crate::ids::SourceId;

/// A stretch of one source: bytes of a file, or tokens of the macro's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub source: SourceId,
    pub start: u32,
    /// Exclusive.
    pub end: u32,
}

impl Place {
    /// For what nobody wrote, such as the end of input. It is shown as the grammar as a whole.
    pub const NOWHERE: Self = Self {
        source: SourceId::new(u32::MAX as usize),
        start: 0,
        end: 0,
    };

    pub fn new(source: SourceId, range: Range<usize>) -> Self {
        Self {
            source,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this place to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        if self.source == last.source {
            Self {
                end: last.end.max(self.end),
                ..self
            }
        } else {
            self
        }
    }
}

/// Something of a `kind`, such as a fault, and where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placed<Kind> {
    pub kind: Kind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Source {
    /// The macro's input: the span of each token that was read.
    Tokens(Vec<Span>),
    File {
        name: String,
        text: String,
        /// The `%include` that asked for it.
        included_at: Option<Place>,
    },
}

/// All the sources of one grammar.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, source: Source) -> SourceId {
        self.0.push(source);
        SourceId::new(self.0.len() - 1)
    }

    /// `None` for the source of [`Place::NOWHERE`].
    pub fn get(&self, id: SourceId) -> Option<&Source> {
        self.0.get(id.index())
    }

    /// The text of a file. The macro's input has none.
    pub fn text(&self, id: SourceId) -> &str {
        match self.get(id) {
            Some(Source::File { text, .. }) => text,
            _ => "",
        }
    }

    /// All of a file.
    pub fn whole(&self, id: SourceId) -> Place {
        Place::new(id, 0..self.text(id).len())
    }

    /// The first and last token of a place in the macro's input. A place in an included file
    /// gives those of its `%include`.
    pub fn spans(&self, mut place: Place) -> Option<(Span, Span)> {
        loop {
            match self.get(place.source)? {
                Source::Tokens(spans) => {
                    let last = place.end.saturating_sub(1).max(place.start);
                    return Some((
                        *spans.get(place.start as usize)?,
                        *spans.get(last as usize)?,
                    ));
                }
                Source::File { included_at, .. } => place = (*included_at)?,
            }
        }
    }

    /// The file name, line and column of a place in a file. Both count from 1.
    pub fn position(&self, place: Place) -> Option<(&str, usize, usize)> {
        let Source::File { name, text, .. } = self.get(place.source)? else {
            return None;
        };
        let before = text.get(..place.start as usize)?;
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = before.matches('\n').count() + 1;
        Some((name, line, before[line_start..].chars().count() + 1))
    }
}
