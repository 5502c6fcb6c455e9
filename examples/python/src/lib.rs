//! A parser for all of Python 3.11, which gives the trees of CPython's `ast.parse`.
//!
//! ```
//! use python_example::ast::StmtKind;
//! use python_example::{Arena, parse};
//!
//! let arena = Arena::new();
//! let module = parse(&arena, "def double(x)\n    return 2 * x\n");
//! assert_eq!(module.errors[0].to_string(), "line 1, column 14: missing `:`");
//! assert!(matches!(module.body[0].kind, StmtKind::FunctionDef(it) if it.name == "double"));
//! ```

// Each module imports only those before it.

pub mod ast;

mod mistake;

mod build;
mod lexing;

mod grammar;

pub mod json;

pub use bumpalo::Bump as Arena;
use lr_runtime::{ParseError, Tree};

use ast::Block;
use build::Builder;
use grammar::Python;
pub use mistake::Mistake;

/// The longest text that a [`Span`](ast::Span) can index, in bytes.
pub const MAX_LENGTH: usize = u32::MAX as usize;

/// A parsed file. If it has errors, its body is what recovery made of it.
pub struct Module<'a> {
    pub body: Block<'a>,
    pub errors: Vec<ParseError<Mistake>>,
}

/// Parses a file, and finds all of its errors.
///
/// # Panics
/// If the text is longer than [`MAX_LENGTH`].
pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Module<'a> {
    assert!(text.len() <= MAX_LENGTH, "the text is too long");
    let builder = Builder::new(arena, text);
    let parsed = Python::file(&builder).parse_recovering(text);
    // There is no value only if the text nests too deeply.
    let broken = || builder.block(&[builder.broken_line(0..text.len())]);
    Module {
        body: parsed.value.unwrap_or_else(broken),
        errors: parsed.errors,
    }
}

/// A lossless tree that can follow edits. It lacks the errors that are a [`Mistake`], as no action
/// runs.
pub fn tree(text: &str) -> Tree {
    Python::file(&Builder::new(&Arena::new(), "")).tree(text)
}
