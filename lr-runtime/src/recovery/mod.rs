//! Going on after a syntax error.
//!
//! [`search`] decides what to do, as a pure function of the stack of states and the tokens ahead;
//! [`describe`] words the decision as errors; [`session`] carries it out on the values.

mod describe;
mod driver;
mod guard;
mod input;
mod methods;
mod numbering;
mod overlay;
mod search;
mod session;
mod shortcuts;

use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use driver::{Decision, Driver, Trouble};
pub use input::{Ahead, Cursor, Input, Queue, Relexer, Rewind};
pub(crate) use numbering::Numbering;
pub(crate) use overlay::{Overlay, States};
pub(crate) use search::{Plan, Quiet, Recognizer, Step, Stepped};
pub(crate) use session::recover_with;
pub use session::{Event, recover};
pub(crate) use shortcuts::Shortcuts;

use crate::error::ParseError;
use crate::tables::Language;

/// How a parse goes on after a syntax error. The default is `ErrorRules` if the grammar uses
/// `error`, and else `Repair`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// yacc's way: pop symbols until `error` fits, shift it, and drop tokens until one fits. A new
    /// error within three tokens is not reported, unless an action has called `errok!()`. Where no
    /// `error` fits, the parse ends.
    ErrorRules,
    /// Insert, delete or replace the fewest tokens that let the parse go on. If a bounded search
    /// finds no such repair, do as `Panic` does.
    Repair,
    /// Pop symbols and drop tokens until some rule can be taken as finished.
    Panic,
}

impl Recovery {
    pub(crate) fn or_default(chosen: Option<Self>, language: &Language) -> Self {
        chosen.unwrap_or(match language.symbols.error_terminal() {
            Some(_) => Self::ErrorRules,
            None => Self::Repair,
        })
    }
}

/// All the errors of a parse, and what value could be made in spite of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
pub struct Recovered<T, E = String> {
    /// `None` if recovery needed a value that nobody can supply, an action failed, or the parse
    /// could not reach the end. Always `Some` if there are no errors.
    pub value: Option<T>,
    /// In the order found.
    pub errors: Vec<ParseError<E>>,
}
