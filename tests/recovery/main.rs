//! Syntax errors: what they say, how they are shown, and how a parse goes on after them.

mod error_rules;
mod expected;
mod first_failure;
mod grammars;
mod hints;
mod lexing;
mod limits;
mod messages;
mod own_lexer;
mod panic;
mod properties;
mod repair;
mod reports;
mod scale;
mod values;
