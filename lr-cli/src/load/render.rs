//! Diagnostics as rustc shows them, with the lines that they are about.

use std::collections::BTreeMap;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lr_core::diagnostic::{Diagnostic, Remark, Severity, abridged};
use lr_core::source::{Place, Source, Sources};

use crate::output::{Output, Palette, Style};

/// Prints diagnostics on standard error.
pub fn report(diagnostics: &[Diagnostic], sources: &Sources, out: &mut Output) {
    for diagnostic in &abridged(diagnostics) {
        out.message(&render(diagnostic, sources, out.message_palette));
    }
}

/// Renders one diagnostic, ending in one newline.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, palette: Palette) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.headline));
    let related = diagnostic
        .related
        .iter()
        .map(|(place, label)| (*place, Some(label.as_str())));
    // By source, with that of the diagnostic itself first.
    let mut marks: BTreeMap<_, Vec<(Place, Option<&str>)>> = BTreeMap::new();
    for (place, label) in [(diagnostic.place, None)].into_iter().chain(related) {
        let key = (place.source != diagnostic.place.source, place.source);
        marks.entry(key).or_default().push((place, label));
    }
    let mut correction = None;
    for ((_, source), marks) in marks {
        group = match sources.get(source) {
            Some(Source::File { name, text, .. }) => {
                match (&marks[..], excerpt(text, marks[0].0)) {
                    (&[(place, None)], Some((before, marked, after))) => {
                        let (_, line, column) = sources.position(place).unwrap_or_default();
                        let mark =
                            AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
                        let snippet =
                            Snippet::source([before, marked, after].concat()).line_start(line);
                        // The renderer counts columns from the start of what it is given.
                        let columns = [before.chars().count() + 1, column];
                        correction = Some(columns.map(|column| format!("{name}:{line}:{column}")));
                        group.element(snippet.path(name).annotation(mark))
                    }
                    _ => group.element(snippet(name, text, &marks)),
                }
            }
            _ => group.elements(
                marks
                    .iter()
                    .filter_map(|mark| Some(Level::NOTE.message(mark.1?))),
            ),
        };
    }
    let group = group.elements(diagnostic.remarks.iter().map(|remark| match remark {
        Remark::Note(text) => Level::NOTE.message(without_controls(text)),
        Remark::Help(text) => Level::HELP.message(without_controls(text)),
    }));
    let renderer = if palette.coloured {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let rendered = renderer.render(&[group]) + "\n";
    match correction {
        Some([wrong, right]) => rendered.replacen(&wrong, &right, 1),
        None => rendered,
    }
}

/// One line: the place and the headline.
pub fn render_briefly(diagnostic: &Diagnostic, sources: &Sources, palette: Palette) -> String {
    let label = match diagnostic.severity {
        Severity::Error => palette.paint(Style::Bad, "error"),
        Severity::Warning => palette.paint(Style::Heading, "warning"),
    };
    let place = sources.position(diagnostic.place);
    let place = place.map(|(file, line, column)| format!("{file}:{line}:{column}: "));
    format!(
        "{}{label}: {}",
        place.unwrap_or_default(),
        without_controls(&diagnostic.headline)
    )
}

/// If the lines of a place are too long to render whole: the start of the place, and the text just
/// before and after it. The renderer takes some tens of bytes for each one that it is given.
fn excerpt(text: &str, place: Place) -> Option<(&str, &str, &str)> {
    const LONGEST_LINES: usize = 10_000;
    const CONTEXT: usize = 200;
    let Range { start, end } = place.range();
    let before = text[..start].rsplit('\n').next()?;
    let after = text[end..].split('\n').next()?;
    let marked = &text[start..text.floor_char_boundary(end.min(start + CONTEXT))];
    (before.len() + (end - start) + after.len() > LONGEST_LINES).then(|| {
        let before = &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT))..];
        let room = if marked.len() == end - start {
            CONTEXT
        } else {
            0
        };
        (before, marked, &after[..after.floor_char_boundary(room)])
    })
}

/// The lines from the first mark to the last. The renderer takes time for every line it is given.
fn snippet<'a>(
    name: &'a str,
    text: &'a str,
    marks: &[(Place, Option<&'a str>)],
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let first = marks
        .iter()
        .map(|mark| mark.0.range().start)
        .min()
        .unwrap_or(0);
    let last = marks
        .iter()
        .map(|mark| mark.0.range().end)
        .max()
        .unwrap_or(0);
    let start = text[..first].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[last..]
        .find('\n')
        .map_or(text.len(), |newline| last + newline);
    let annotations = marks.iter().map(|&(place, label)| {
        let kind = label.map_or(AnnotationKind::Primary, |_| AnnotationKind::Context);
        let range = place.range();
        kind.span(range.start - start..range.end - start)
            .label(label)
    });
    Snippet::source(&text[start..end])
        .line_start(1 + text[..start].matches('\n').count())
        .path(name)
        .annotations(annotations)
}

/// Replaces control characters, because a remark may quote the user's file and the renderer does
/// not escape it.
pub(super) fn without_controls(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
