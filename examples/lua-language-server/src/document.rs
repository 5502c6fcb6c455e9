//! An open file, and the protocol's positions in it.

use lr_runtime::Tree;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::lua::grammar::Lua;

pub type Span = std::ops::Range<usize>;

/// Both count from 0, and `character` counts UTF-16 code units.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

/// Without a range, it replaces all the text.
#[derive(Deserialize)]
pub struct Change {
    range: Option<Range>,
    text: String,
}

pub struct Document {
    pub tree: Tree,
}

impl Document {
    pub fn new(text: &str) -> Self {
        let tree = Lua::chunk().tree(text);
        Self { tree }
    }

    pub fn apply(&mut self, change: &Change) {
        self.tree.edit(self.span(change.range), &change.text);
    }

    pub fn diagnostics(&self) -> Vec<Value> {
        let diagnostic = |error: &lr_runtime::ParseError| {
            // The editor shows the place, so the message goes without it.
            let (range, text) = (self.range(error.span()), error.to_string());
            let message = text.split_once(": ").map_or(&*text, |(_, message)| message);
            json!({ "range": range, "severity": 1, "source": "lua", "message": message })
        };
        self.tree.errors().iter().map(diagnostic).collect()
    }

    /// As the protocol asks, a position past the end of its line or of the file means that end.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let (line, character) = (line as usize, character as usize);
        match character.checked_sub(self.mark_on(line)) {
            None => 0,
            Some(column) => {
                (self.tree.offset_utf16(line + 1, column + 1)).unwrap_or(self.tree.len())
            }
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let (line, column) = self.tree.line_column_utf16(offset);
        let character = column - 1 + self.mark_on(line - 1).min(offset);
        Position {
            line: line as u32 - 1,
            character: character as u32,
        }
    }

    /// No range means all the text.
    pub fn span(&self, range: Option<Range>) -> Span {
        range.map_or(0..self.tree.len(), |Range { start, end }| {
            let (start, end) = (self.offset(start), self.offset(end));
            start.min(end)..end.max(start)
        })
    }

    pub fn range(&self, span: Span) -> Range {
        Range {
            start: self.position(span.start),
            end: self.position(span.end),
        }
    }

    /// A tree gives a byte-order mark no column, but an editor that sends one counts it.
    fn mark_on(&self, line: usize) -> usize {
        usize::from(line == 0 && self.tree.offset(1, 1) != Some(0))
    }
}
