//! The deterministic stack machine, and what it is plugged into: tokens on one side, actions on
//! the other.

mod actions;
mod machine;
mod stack;
mod token;
mod trial;

pub use actions::{Actions, Handle, NoActions};
pub use machine::{Machine, Stop};
pub use stack::{Frame, Stack};
pub use token::{Flaw, Origin, Span, Token, TokenSource};
pub(crate) use trial::{Ground, Trial};

use crate::error::ParseError;
use crate::tables::Language;

/// Parses all of `source`, and stops at the first error. The value is left in `actions`.
#[inline(always)]
pub fn parse<S: TokenSource, A: Actions<E, Value = S::Value>, E>(
    language: &Language,
    entry: usize,
    max_depth: usize,
    mut source: S,
    actions: &mut A,
) -> Result<(), ParseError<E>> {
    let mut machine = Machine::new(entry, max_depth);
    let tables = &language.tables;
    let stop = machine.run(
        tables,
        actions,
        #[inline(always)]
        |stack| Some(source.next(|terminal| stack.can_take(tables, terminal))),
    );
    match stop {
        Stop::Accepted | Stop::Paused => Ok(()),
        stop => Err(machine
            .error(language, stop, &source)
            .located_in(source.text())),
    }
}
