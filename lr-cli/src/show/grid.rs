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

/// The cells of a row that are not empty, each with the columns that it stands in. Most of a parse
/// table is empty, or the same reduction again.
pub type Row = Vec<(Cell, Vec<usize>)>;

/// Where the rows of a grid come from. They may be gone through more than once.
pub trait Rows {
    fn rows(&self) -> impl Iterator<Item = Row>;
}

impl Rows for Vec<Row> {
    fn rows(&self) -> impl Iterator<Item = Row> {
        self.iter().cloned()
    }
}

/// Rows that are made as they are written, so that only one is in memory.
impl<F: Fn() -> I, I: Iterator<Item = Row>> Rows for F {
    fn rows(&self) -> impl Iterator<Item = Row> {
        self()
    }
}

#[derive(Clone, Debug)]
pub struct Grid<R = Vec<Row>> {
    columns: Vec<Column>,
    rows: R,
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
        Self::of(columns, Vec::new())
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(row_of(cells));
    }
}

/// A row with a cell for each column in turn.
pub fn row_of(cells: impl IntoIterator<Item = Cell>) -> Row {
    let filled = cells
        .into_iter()
        .zip(0..)
        .filter(|(cell, _)| !cell.text.is_empty());
    filled.map(|(cell, column)| (cell, vec![column])).collect()
}

impl<R: Rows> Grid<R> {
    pub fn of(columns: Vec<Column>, rows: R) -> Self {
        Self { columns, rows }
    }

    /// The headings, then the rows.
    fn lines(&self) -> impl Iterator<Item = Row> {
        let heading = |column: &Column| Cell::styled(Style::Heading, &column.heading);
        std::iter::once(row_of(self.columns.iter().map(heading))).chain(self.rows.rows())
    }

    /// Calls `visit` for each column with its cell of the row, which is rendered only once.
    fn for_each_cell<T>(
        &self,
        row: &Row,
        render: impl Fn(&Cell) -> T,
        mut visit: impl FnMut(usize, &T),
    ) {
        let empty = render(&Cell::default());
        let rendered: Vec<_> = row.iter().map(|(cell, _)| render(cell)).collect();
        let mut cells = vec![&empty; self.columns.len()];
        for ((_, columns), cell) in row.iter().zip(&rendered) {
            columns.iter().for_each(|&column| cells[column] = cell);
        }
        cells
            .into_iter()
            .enumerate()
            .for_each(|(column, cell)| visit(column, cell));
    }

    /// Writes aligned columns. The line of headings is left out if all of them are empty.
    pub fn write_text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let mut widths: Vec<_> = self.columns.iter().map(|it| it.heading.width()).collect();
        for (cell, columns) in self.rows.rows().flatten() {
            let width = cell.text.width().min(WIDEST_COLUMN);
            columns
                .iter()
                .for_each(|&column| widths[column] = widths[column].max(width));
        }
        let (titles, rule) = self.titles_and_rule(&widths);
        if !titles.is_empty() {
            writeln!(out, "{}", palette.paint(Style::Heading, &titles))?;
        }
        let spaces = " ".repeat(widths.iter().copied().max().unwrap_or(0));
        let mut lines = self
            .lines()
            .map(|row| self.aligned(&row, &widths, &spaces, palette));
        if let Some(headings) = lines.next().filter(|line| !line.is_empty()) {
            writeln!(out, "{headings}\n{}", palette.paint(Style::Faint, &rule))?;
        }
        lines.try_for_each(|line| writeln!(out, "{line}"))
    }

    fn titles_and_rule(&self, widths: &[usize]) -> (String, String) {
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
            rule += &"─".repeat(widths[index]);
            width += widths[index];
        }
        (titles, rule)
    }

    /// `spaces` is as wide as any column.
    fn aligned(&self, row: &Row, widths: &[usize], spaces: &str, palette: Palette) -> String {
        let painted = |cell: &Cell| {
            let (style, start) = cell.style.unwrap_or((Style::Faint, cell.text.len()));
            let (plain, styled) = cell.text.split_at(start);
            (
                plain.to_owned() + &palette.paint(style, styled),
                cell.text.width(),
            )
        };
        let mut line = String::new();
        self.for_each_cell(row, painted, |index, (text, width)| {
            let column = &self.columns[index];
            if column.group.is_some() {
                line += &palette.paint(Style::Faint, " │ ");
            } else if index > 0 {
                line += "  ";
            }
            let padding = &spaces[..widths[index].saturating_sub(*width)];
            line.extend(if column.right_aligned {
                [padding, text]
            } else {
                [text, padding]
            });
        });
        line.truncate(line.trim_end().len());
        line
    }

    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        let marked = |cell: &Cell| match (cell.style, escape::markdown(&cell.text)) {
            (Some((Style::Bad, _)), text) => format!("| **{text}** "),
            (_, text) => format!("| {text} "),
        };
        for (index, row) in self.lines().enumerate() {
            let mut line = String::new();
            self.for_each_cell(&row, marked, |_, text| line += text);
            writeln!(out, "{line}|")?;
            if index == 0 {
                writeln!(out, "{}|", "| --- ".repeat(self.columns.len()))?;
            }
        }
        Ok(())
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lines().try_for_each(|row| {
            let mut line = String::new();
            self.for_each_cell(
                &row,
                |cell| escape::csv(&cell.text) + ",",
                |_, field| line += field,
            );
            line.pop();
            writeln!(out, "{line}")
        })
    }
}
