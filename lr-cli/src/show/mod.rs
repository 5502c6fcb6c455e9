//! Puts what the other modules compute into words, columns and drawings.

pub mod derivation;
pub mod escape;
pub mod grid;
pub mod misfit;
pub mod names;
pub mod states;
pub mod syntax_error;
pub mod table;
pub mod trace;
pub mod tree;

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
