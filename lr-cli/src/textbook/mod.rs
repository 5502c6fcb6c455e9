//! Grammars as a textbook prints them: `E -> E + T | T`.

mod fault;
mod lines;
mod read;
mod split;
mod words;
mod write;

pub use read::read;
pub use write::write;

const ARROWS: [&str; 7] = ["::=", "-->", "->", "→", "⟶", "➝", "⇾"];

/// Each stands for the empty alternative, when it stands alone.
const EMPTY: [&str; 5] = ["ε", "ϵ", "λ", "epsilon", "%empty"];

/// Word processors turn `'` into the other two.
const PRIMES: [char; 3] = ['\'', '′', '’'];

/// Whether a line is a rule in this notation.
pub fn is_rule(line: &str) -> bool {
    lines::rule_head(line).is_some()
}
