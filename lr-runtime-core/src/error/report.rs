//! A parse error as a snippet in rustc's style.
//!
//! Only a window around the error is read and handed to the renderer, so that a report costs the
//! same in any text.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;
use core::slice;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::ParseError;
use super::labels::Label;
use super::message::{Escaped, Headline, is_unprintable};
use super::position::{Locator, body_start};

/// How many bytes from the error's start a label may lie.
const REACH: usize = 400;
/// How many bytes of its lines are shown before the first label and after the last.
const MARGIN: usize = 100;

impl<E: Display> ParseError<E> {
    /// The error with the lines of `text` that it points at, in rustc's style, without colours or a
    /// final newline. It needs the feature `report`.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %skip " ";
    ///     pub sum = "1" "+" "2";
    /// }
    ///
    /// let text = "1 + + 2";
    /// let error = Sum::sum().parse(text).unwrap_err();
    /// let snippet = "\
    /// error: expected `2`, found `+`
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 1 + + 2
    ///   |     ^ unexpected token";
    /// assert_eq!(error.report("sum.txt", text), snippet);
    /// ```
    ///
    /// If `text` is not what was parsed, the snippet is wrong, but there is one.
    #[must_use]
    pub fn report(&self, file_name: impl Display, text: &str) -> String {
        let start = boundary(text, self.0.span.start);
        let (line, column) = self
            .0
            .line_column
            .unwrap_or_else(|| Locator::new(text).line_column(start));

        let mut labels = self.snippet_labels();
        for label in &mut labels {
            let first = boundary(text, label.span.start);
            let end = boundary(text, label.span.end.min(first.max(start) + REACH)).max(first);
            // A label that ends in a line break would be drawn into the next line.
            label.span = first..first + text[first..end].trim_end_matches(['\n', '\r']).len();
        }
        let (near, far): (Vec<_>, Vec<_>) =
            (labels.into_iter()).partition(|label| label.span.start.abs_diff(start) <= REACH);
        let window = Window::around(text, start, &near);
        let title = Level::ERROR.primary_title(Headline(self).to_string());
        let snippet = window.snippet((start, line), &near, AnnotationKind::Primary);
        let mut group = Group::with_title(title).element(snippet.path("file"));

        // Of the labels that are out of reach, only the opener's gets a snippet of its own.
        let far_opener = (self.0.opener.as_ref()).and_then(|opener| {
            let start = boundary(text, opener.span.start);
            let label = slice::from_ref(far.iter().find(|label| label.span.start == start)?);
            let line = (opener.line).unwrap_or_else(|| Locator::new(text).line_column(start).0);
            Some((Window::around(text, start, label), (start, line), label))
        });
        if let Some((window, place, label)) = &far_opener {
            group = group.element(window.snippet(*place, label, AnnotationKind::Context));
        }
        if let Some(hint) = self.hint() {
            group = group.element(Level::HELP.message(Escaped(hint).to_string()));
        }
        with_place(
            &Renderer::plain().render(&[group]),
            format_args!("{}:{line}:{column}", Escaped(file_name)),
        )
    }
}

/// Rewrites the place after the arrow, whose column the renderer counted within the window.
fn with_place(rendered: &str, place: impl Display) -> String {
    let (title, rest) = rendered.split_once('\n').unwrap_or((rendered, ""));
    let (arrow, snippet) = rest.split_once('\n').unwrap_or_default();
    let indent = arrow.len() - arrow.trim_start().len();
    format!("{title}\n{:indent$}--> {place}\n{snippet}", "")
}

/// The nearest boundary between characters that is not after `offset`, nor in a byte-order mark.
fn boundary(text: &str, offset: usize) -> usize {
    let boundary = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at));
    boundary.unwrap_or(0).max(body_start(text))
}

/// Some of the text, fit to print.
struct Window {
    shown: String,
    /// Where it starts in the text.
    start: usize,
    /// For each of its bytes there, and its end, the offset in `shown`.
    offsets: Vec<usize>,
}

impl Window {
    /// The lines of `start` and of the labels.
    fn around(text: &str, start: usize, labels: &[Label]) -> Self {
        let marked = labels.iter().fold(start..start, |all, label| {
            all.start.min(label.span.start)..all.end.max(label.span.end)
        });
        Self::new(text, marked)
    }

    /// The window with its labels, of which the first has this `kind`. `offset` lies on `line`.
    fn snippet<'a>(
        &'a self,
        (offset, line): (usize, usize),
        labels: &'a [Label],
        kind: AnnotationKind,
    ) -> Snippet<'a, Annotation<'a>> {
        let lines_before = self.shown[..self.offset(offset)].matches('\n').count();
        let annotations = labels.iter().enumerate().map(|(index, label)| {
            let kind = if index == 0 {
                kind
            } else {
                AnnotationKind::Context
            };
            kind.span(self.offset(label.span.start)..self.offset(label.span.end))
                .label(label.text.as_deref())
        });
        Snippet::source(&self.shown)
            .line_start(line.saturating_sub(lines_before).max(1))
            .annotations(annotations)
    }

    /// The lines of `marked`, cut off at the margin.
    fn new(text: &str, marked: Range<usize>) -> Self {
        let is_line_end = |character| matches!(character, '\n' | '\r');
        let earliest = boundary(text, marked.start.saturating_sub(MARGIN));
        let line_start = text[earliest..marked.start]
            .rfind(is_line_end)
            .map(|at| earliest + at + 1);
        let latest = boundary(text, marked.end + MARGIN);
        let line_end = text[marked.end..latest]
            .find(is_line_end)
            .map(|at| marked.end + at);
        let (start, end) = (line_start.unwrap_or(earliest), line_end.unwrap_or(latest));

        let mut shown = String::new();
        let mut offsets = Vec::new();
        if line_start.is_none() && start > body_start(text) {
            shown.push('…');
        }
        for (index, character) in text[start..end].char_indices() {
            offsets.resize(index + character.len_utf8(), shown.len());
            match character {
                '\r' if text[start + index..].starts_with("\r\n") => {}
                '\n' | '\r' => shown.push('\n'),
                _ if is_unprintable(character) && character != '\t' => {
                    shown.extend(character.escape_default())
                }
                _ => shown.push(character),
            }
        }
        offsets.push(shown.len());
        if line_end.is_none() && end < text.len() {
            shown.push('…');
        }
        // The renderer knows no empty last line.
        shown.push('\n');
        Self {
            shown,
            start,
            offsets,
        }
    }

    fn offset(&self, in_text: usize) -> usize {
        self.offsets[in_text - self.start]
    }
}
