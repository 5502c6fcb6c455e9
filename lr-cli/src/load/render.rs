//! Diagnostics as rustc shows them, with the lines that they are about.

use std::collections::BTreeMap;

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
    for ((_, source), marks) in marks {
        group = match sources.get(source) {
            Some(Source::File { name, text, .. }) => group.element(snippet(name, text, &marks)),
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
    renderer.render(&[group]) + "\n"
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
