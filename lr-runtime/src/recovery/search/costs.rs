//! How unlikely each edit is. It chooses among repairs that are equally short and go equally far.

use crate::tables::{Language, Terminal};

/// People leave out separators and closing brackets more than anything else. A token whose value is
/// needed comes last, since the actions cannot go on after it.
pub(super) fn insertion_cost(language: &Language, terminal: Terminal) -> usize {
    let symbols = &language.symbols;
    match symbols.expected_as(terminal) {
        _ if symbols.needs_value(terminal) => 20,
        _ if !symbols.is_literal(terminal) => 6,
        "," | ";" | ")" | "]" | "}" => 2,
        _ => 4,
    }
}

/// A stray mark is likelier than a stray word, name or number.
pub(super) fn deletion_cost(language: &Language, terminal: Terminal) -> usize {
    let symbols = &language.symbols;
    match terminal {
        _ if terminal == language.tables.invalid() => 0,
        _ if !symbols.is_literal(terminal) => 5,
        _ if symbols
            .expected_as(terminal)
            .starts_with(char::is_alphabetic) =>
        {
            3
        }
        _ => 1,
    }
}
