//! The deterministic stack machine, and what it is plugged into: tokens on one side, actions on
//! the other.

mod actions;
mod machine;
mod stack;
mod token;
mod trial;

pub use actions::{Actions, Handle, NoActions, Reduced};
pub use machine::{Machine, Stop};
pub use stack::{Frame, Stack};
pub use token::{Flaw, Origin, Span, Token, TokenSource};
pub(crate) use trial::{Ground, Trial};

use crate::error::ParseError;
use crate::tables::{Language, State};
use machine::FIRST_FRAMES;

/// Parses all of `source`, and stops at the first error. The value is left in `actions`.
#[inline(always)]
pub fn parse<S: TokenSource, A: Actions<E, Value = S::Value>, E>(
    language: &Language,
    entry: usize,
    max_depth: usize,
    mut source: S,
    actions: &mut A,
) -> Result<(), ParseError<E>> {
    let mut frames = [Frame::default(); FIRST_FRAMES];
    let frames = &mut frames[..=max_depth.min(FIRST_FRAMES - 1)];
    frames[0].state = State::new(entry);
    let mut machine = Machine::without_frames(max_depth);
    let tables = &language.tables;
    let stop = machine.run_on(
        Some(frames),
        A::NEEDS_SPANS,
        tables,
        actions,
        #[inline(always)]
        |stack| Some(source.next(|terminal| stack.can_take(tables, terminal))),
    );
    if let Stop::Accepted = stop {
        return Ok(());
    }
    machine.adopt(frames);
    let mut origin = Remembered {
        flaw: Flaw::NoMatch,
        text: source.text(),
    };
    if let Stop::Rejected(token) = &stop {
        origin.flaw = source.flaw(token.span);
        if !A::NEEDS_SPANS {
            machine.set_end(token.span.start);
        }
    }
    Err(machine
        .error(language, stop, &origin)
        .located_in(origin.text))
}

/// What an error needs of a source. The source itself can then live in registers.
struct Remembered<'a> {
    flaw: Flaw,
    text: Option<&'a str>,
}

impl Origin for Remembered<'_> {
    fn flaw(&self, _: Span) -> Flaw {
        self.flaw.clone()
    }

    fn text(&self) -> Option<&str> {
        self.text
    }
}
