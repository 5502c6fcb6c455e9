//! An error in the input, as a diagnostic.

use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::Grammar;
use lr_core::ids::{SourceId, TerminalId};
use lr_core::source::Place;
use lr_runtime::Edit;

use super::escape::visible;
use super::listed;
use crate::parse::SyntaxError;
use crate::parse::input::Input;

/// How many characters of a token a message quotes.
const LONGEST_QUOTE: usize = 32;

fn quoted(text: &str) -> String {
    let start: String = text.chars().take(LONGEST_QUOTE).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    format!("`{}{more}`", visible(&start))
}

pub fn message(grammar: &Grammar, input: &Input, error: &SyntaxError) -> String {
    if let Some(runtime) = error.runtime.as_ref().filter(|_| !input.is_names) {
        let text = runtime.to_string();
        let place = runtime.line_column().and_then(|_| text.split_once(": "));
        return place
            .map_or(text.as_str(), |(_, message)| message)
            .to_owned();
    }
    let end = grammar.terminal(TerminalId::END).expected_as();
    let found = match input.terminal(error.token_index) {
        _ if input.span(error.token_index).is_empty() && input.is_names => end.to_owned(),
        Some(TerminalId::END) => end.to_owned(),
        _ => quoted(input.text_of(error.token_index)),
    };
    let (ends, tokens): (Vec<_>, Vec<_>) = error.expected.iter().partition(|&it| it == end);
    let expected = tokens
        .into_iter()
        .map(|it| quoted(it))
        .chain(ends.into_iter().cloned());
    match listed(expected, "or") {
        expected if expected.is_empty() => format!("unexpected {found}"),
        expected => format!("expected {expected}, found {found}"),
    }
}

/// `source` holds the input's text.
pub fn diagnostic(
    grammar: &Grammar,
    input: &Input,
    source: SourceId,
    error: &SyntaxError,
) -> Diagnostic {
    let place = Place::new(source, input.span(error.token_index));
    let mut diagnostic = Diagnostic::error(place, message(grammar, input, error));
    if input.terminal(error.token_index).is_none() {
        if input.is_names {
            diagnostic =
                diagnostic.note("the input is read as the names of terminals, and this is none");
        } else if input.text_of(error.token_index).trim().is_empty() {
            diagnostic = diagnostic.note("the lexer skips only what a `%skip` matches");
        }
    }
    if let Some(repair) = error.runtime.as_ref().and_then(|it| it.repair()) {
        let edits = repair.edits().iter().filter_map(|edit| match edit {
            Edit::Insert { token, .. } => Some(format!("inserted {}", quoted(token))),
            Edit::Delete { span } => Some(format!("deleted {}", quoted(&input.text[span.clone()]))),
            Edit::Replace { span, token } => Some(format!(
                "replaced {} by {}",
                quoted(&input.text[span.clone()]),
                quoted(token)
            )),
            _ => None,
        });
        diagnostic = diagnostic.note(format!("to go on, the parser {}", listed(edits, "and")));
    }
    diagnostic
}
