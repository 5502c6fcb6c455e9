//! The built-in lexer's automaton, made at compile time.

mod lexicon;

pub use lexicon::{Lexicon, ModeChange, Pattern, TokenRule};
