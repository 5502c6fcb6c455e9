//! Text that is being written line by line, and blocks of Rust that move to another indentation.

use lr_core::syntax::{Lexeme, lexemes};
use unicode_width::UnicodeWidthStr;

/// rustfmt's `max_width`, `tab_spaces` and `hard_tabs`.
#[derive(Clone, Copy)]
pub struct Style {
    pub width: usize,
    /// The columns of one level of indentation.
    pub step: usize,
    pub hard_tabs: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            width: 100,
            step: 4,
            hard_tabs: false,
        }
    }
}

impl Style {
    /// The columns of white space that `line` starts with.
    pub fn indentation_of(self, line: &str) -> usize {
        let columns = line.bytes().map_while(|byte| match byte {
            b' ' => Some(1),
            b'\t' => Some(self.step),
            _ => None,
        });
        columns.sum()
    }

    pub fn line_break(self, indent: usize) -> String {
        let tabs = if self.hard_tabs {
            indent / self.step
        } else {
            0
        };
        let spaces = indent - tabs * self.step;
        format!("\n{}{}", "\t".repeat(tabs), " ".repeat(spaces))
    }

    /// A block in braces, moved so that its closing brace is at `indent`. Lines that start inside a
    /// string or a doc comment stay as they are, for their white space has meaning.
    pub fn reindent(self, block: &str, indent: usize) -> String {
        let mut lines = Vec::new();
        let (mut start, mut searched) = (0, 0);
        let fixed = lexemes(block).filter(|it| matches!(it.0, Lexeme::Literal | Lexeme::Doc));
        for range in fixed.map(|it| it.1).chain(Some(block.len()..block.len())) {
            for (at, _) in block[searched..range.start].match_indices('\n') {
                lines.push(&block[start..searched + at]);
                start = searched + at + 1;
            }
            searched = range.end;
        }
        lines.push(&block[start..]);

        let (last, later_lines) = (lines[lines.len() - 1], &lines[1..]);
        let (old, new) = if last.trim_start().starts_with('}') {
            (self.indentation_of(last), indent)
        } else {
            let filled = later_lines.iter().filter(|line| !line.trim().is_empty());
            let least = filled.map(|line| self.indentation_of(line)).min();
            (least.unwrap_or(0), indent + self.step)
        };
        let mut moved = lines[0].to_owned();
        for line in later_lines {
            if line.trim().is_empty() {
                moved.push('\n');
            } else {
                moved += &self.line_break(new + self.indentation_of(line).saturating_sub(old));
                moved += line.trim_start_matches([' ', '\t']);
            }
        }
        moved
    }
}

/// The columns that the first line of `text` takes.
pub fn width(text: &str) -> usize {
    text.lines().next().unwrap_or_default().width()
}

pub struct Writer {
    pub style: Style,
    text: String,
    line: usize,
    column: usize,
    /// The line ends in a comment, so nothing more may go on it.
    is_line_over: bool,
}

impl Writer {
    pub fn new(style: Style) -> Self {
        Self {
            style,
            text: String::new(),
            line: 0,
            column: 0,
            is_line_over: false,
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether so many more columns fit on this line.
    pub fn has_room(&self, columns: usize) -> bool {
        !self.is_line_over && self.column + columns <= self.style.width
    }

    pub fn push(&mut self, text: &str) {
        self.text += text;
        self.line += text.matches('\n').count();
        self.column = match text.rsplit_once('\n') {
            Some((_, line)) => self.style.indentation_of(line) + line.trim_start().width(),
            None => self.column + text.width(),
        };
    }

    pub fn end_line(&mut self) {
        self.is_line_over = true;
    }

    pub fn new_line(&mut self, indent: usize) {
        self.push(&self.style.line_break(indent));
        self.is_line_over = false;
    }

    /// Writes `space`, or after a comment goes on at `indent` on a new line.
    pub fn separate(&mut self, space: &str, indent: usize) {
        if self.is_line_over {
            self.new_line(indent);
        } else {
            self.push(space);
        }
    }
}
