//! How common each token is in programs, judged by its spelling alone.

use crate::tables::{Language, Terminal};

/// The [`insertion_cost`] of separators and closing brackets, which people leave out more than
/// anything else.
pub(super) const OFTEN_MISSING: usize = 2;

/// How unlikely it is that `terminal` was left out.
pub(super) fn insertion_cost(language: &Language, terminal: Terminal) -> usize {
    let symbols = &language.symbols;
    match symbols.expected_as(terminal) {
        _ if loses_value(language, terminal) => 20,
        _ if !symbols.is_literal(terminal) => 4,
        "," => 1,
        ";" | ")" | "]" | "}" => OFTEN_MISSING,
        "(" | "[" | "{" | "=" | "." | ":" => 3,
        text if text.starts_with(char::is_alphabetic) => 4,
        _ => 6,
    }
}

/// Whether the parse has no value if `terminal` is inserted.
pub(super) fn loses_value(language: &Language, terminal: Terminal) -> bool {
    language.symbols.needs_value(terminal) && !language.symbols.has_recover()
}

/// About how often `terminal` comes up in a few hundred tokens.
pub(super) fn usual_count(language: &Language, terminal: Terminal) -> u64 {
    let symbols = &language.symbols;
    match symbols.expected_as(terminal) {
        "," | ";" | "(" | ")" => 16,
        _ if !symbols.is_literal(terminal) => 8,
        "[" | "]" | "{" | "}" | "=" | "." | ":" => 6,
        text if text.starts_with(char::is_alphabetic) => 2,
        _ => 1,
    }
}
