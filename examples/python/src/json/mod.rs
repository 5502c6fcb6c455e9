//! Trees as JSON, in the form that `tests/python/dump.py` gives to those of CPython.
//!
//! A node has its `type`, its fields, and `at`: line, column, end line and end column. Lines count
//! from 1, and columns in bytes from 0. Inside an f-string there are no positions.

mod nodes;
mod value;
mod write;

use lr_runtime::ParseError;

use crate::ast::Block;
use crate::mistake::Mistake;
use value::{Value, object};
use write::write;

/// The tree of `text`.
pub fn module(text: &str, body: Block<'_>) -> String {
    write(text, nodes::module(body))
}

/// `{"file", "errors", "ast"}`, on one line.
pub fn file(name: &str, text: &str, body: Block<'_>, errors: &[ParseError<Mistake>]) -> String {
    let errors = errors.iter().map(|error| {
        let (line, column) = error.line_column().unzip();
        object! { "message": error.to_string(), "line": line, "column": column, "hint": error.hint() }
    });
    write(
        text,
        object! { "file": name, "errors": Value::list(errors), "ast": nodes::module(body) },
    )
}

/// The same for a file that could not be read, which has no tree.
pub fn unreadable(name: &str, message: &str) -> String {
    let errors = Value::list([object! { "message": message }]);
    write(
        "",
        object! { "file": name, "errors": errors, "ast": Value::Null },
    )
}
