//! Grammars as books, lectures and standards print them: BNF (`E -> E + T | T`), EBNF and ABNF.
//!
//! [`read`] runs these passes, in order:
//! 1. `settings` reads the directives that override guesses.
//! 2. `layout` removes comments and look-alike characters, and finds the rules.
//! 3. `ebnf` parses their right sides, or else `bnf` does. Both give the rules of `rule`.
//! 4. `build` turns those into the form that every notation is read into.
//!
//! These notations are ambiguous: `#` may begin a comment or be a terminal. Wherever a pass picks one
//! of two plausible readings it records a [`Guess`], which names the way to get the other.

mod bnf;
mod build;
mod charset;
mod ebnf;
mod fault;
mod guess;
mod layout;
mod quotes;
mod read;
mod rule;
mod settings;
mod signs;
mod split;
mod text;
mod undefined;
mod words;
mod write;

pub use guess::Guess;
pub use layout::{begins_with_arrow_rule, has_rules};
pub use read::{Options, read};
pub use settings::Dialect;
pub use signs::{ARROWS, PRIMES};
pub use write::write;
