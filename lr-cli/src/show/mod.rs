//! Puts what the other modules compute into words, columns and drawings.

pub mod derivation;
pub mod escape;
pub mod grid;
pub mod merges;
pub mod names;
pub mod reason;
pub mod states;
pub mod syntax_error;
pub mod table;
pub mod trace;
pub mod tree;

use lr_core::diagnostic::listed;

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
