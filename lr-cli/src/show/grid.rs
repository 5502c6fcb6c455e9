//! Rows and columns, as aligned text, Markdown or CSV.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::escape;
use crate::output::{Palette, Style};

/// A wider cell sticks out of its column, and does not widen every row.
const WIDEST_COLUMN: usize = 160;

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// A style, and the byte at which it starts.
    pub style: Option<(Style, usize)>,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    heading: String,
    right_aligned: bool,
    /// Set if the column starts a group: a vertical line is drawn on its left, and this title above.
    group: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Grid {
    columns: Vec<Column>,
    widths: Vec<usize>,
    /// The cells that are not empty, each with its column. Most of a parse table is empty.
    rows: Vec<Vec<(usize, Cell)>>,
}

impl Cell {
    pub fn styled(style: Style, text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            style: Some((style, 0)),
        }
    }
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self {
            text: text.into(),
            style: None,
        }
    }
}

impl Column {
    pub fn left(heading: impl Into<String>) -> Self {
        Self {
            heading: heading.into(),
            ..Self::default()
        }
    }

    pub fn right(heading: impl Into<String>) -> Self {
        Self {
            right_aligned: true,
            ..Self::left(heading)
        }
    }

    pub fn starting_group(self, title: &'static str) -> Self {
        Self {
            group: Some(title),
            ..self
        }
    }
}

impl Grid {
    pub fn new(columns: Vec<Column>) -> Self {
        Self {
            widths: columns.iter().map(|it| it.heading.width()).collect(),
            columns,
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let filled = cells.into_iter().enumerate();
        let row: Vec<_> = filled.filter(|(_, cell)| !cell.text.is_empty()).collect();
        for (column, cell) in &row {
            let width = cell.text.width().min(WIDEST_COLUMN);
            self.widths[*column] = self.widths[*column].max(width);
        }
        self.rows.push(row);
    }

    /// The headings, then the rows, each with all of its cells.
    fn lines(&self) -> impl Iterator<Item = Vec<Cell>> {
        let heading = |column: &Column| Cell::styled(Style::Heading, &column.heading);
        let rows = self.rows.iter().map(|row| {
            let mut cells = vec![Cell::default(); self.columns.len()];
            for (column, cell) in row {
                cells[*column] = cell.clone();
            }
            cells
        });
        std::iter::once(self.columns.iter().map(heading).collect()).chain(rows)
    }

    /// Writes aligned columns. The line of headings is left out if all of them are empty.
    pub fn write_text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let (titles, rule) = self.titles_and_rule();
        if !titles.is_empty() {
            writeln!(out, "{}", palette.paint(Style::Heading, &titles))?;
        }
        let mut lines = self.lines().map(|cells| self.aligned(&cells, palette));
        if let Some(headings) = lines.next().filter(|line| !line.is_empty()) {
            writeln!(out, "{headings}\n{}", palette.paint(Style::Faint, &rule))?;
        }
        lines.try_for_each(|line| writeln!(out, "{line}"))
    }

    fn titles_and_rule(&self) -> (String, String) {
        let (mut titles, mut rule, mut width) = (String::new(), String::new(), 0usize);
        for (index, column) in self.columns.iter().enumerate() {
            if let Some(title) = column.group {
                rule += "─┼─";
                width += 3;
                if !title.is_empty() {
                    titles += &" ".repeat((width - 3).saturating_sub(titles.width()));
                    titles += &format!(" │ {title}");
                }
            } else if index > 0 {
                rule += "──";
                width += 2;
            }
            rule += &"─".repeat(self.widths[index]);
            width += self.widths[index];
        }
        (titles, rule)
    }

    fn aligned(&self, cells: &[Cell], palette: Palette) -> String {
        let mut line = String::new();
        for (index, (cell, column)) in cells.iter().zip(&self.columns).enumerate() {
            if column.group.is_some() {
                line += &palette.paint(Style::Faint, " │ ");
            } else if index > 0 {
                line += "  ";
            }
            let padding = self.widths[index].saturating_sub(cell.text.width());
            let before = if column.right_aligned { padding } else { 0 };
            line.extend(std::iter::repeat_n(' ', before));
            match cell.style {
                Some((style, start)) => {
                    line += &cell.text[..start];
                    line += &palette.paint(style, &cell.text[start..]);
                }
                None => line += &cell.text,
            }
            line.extend(std::iter::repeat_n(' ', padding - before));
        }
        line.truncate(line.trim_end().len());
        line
    }

    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, cells) in self.lines().enumerate() {
            for cell in cells {
                let text = escape::markdown(&cell.text);
                match cell.style {
                    Some((Style::Bad, _)) => write!(out, "| **{text}** ")?,
                    _ => write!(out, "| {text} ")?,
                }
            }
            writeln!(out, "|")?;
            if index == 0 {
                writeln!(out, "{}|", "| --- ".repeat(self.columns.len()))?;
            }
        }
        Ok(())
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lines().try_for_each(|cells| {
            let fields: Vec<_> = cells.iter().map(|cell| escape::csv(&cell.text)).collect();
            writeln!(out, "{}", fields.join(","))
        })
    }
}
