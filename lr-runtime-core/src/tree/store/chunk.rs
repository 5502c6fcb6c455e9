//! A run of the parser's steps, with its text and all that it depended on.

use alloc::boxed::Box;
use alloc::string::String;

use super::{Event, Lines};
use crate::error::ParseError;
use crate::lexer::LexState;
use crate::recovery::ErrorCooldown;
use crate::tables::{Goto, Production, State, Tables, Terminal};

#[derive(Clone, Debug)]
pub(crate) struct Chunk {
    pub(crate) start: Boundary,
    /// Whole tokens and skipped text.
    pub(crate) text: String,
    /// The length of `text` when it was parsed, before any edit that has made the chunk stale.
    pub(crate) parsed_length: u32,
    /// The parser's steps, and then the skipped text that has a name.
    pub(crate) events: Box<[Event]>,
    pub(crate) step_count: u32,
    /// What the chunk leaves on the stack, from [`Summary::lowest_written`] up.
    pub(crate) pushed: Box<[Slot]>,
    /// Their spans count from the start of `text`.
    pub(crate) errors: Box<[ParseError]>,
}

impl Chunk {
    /// In an error, this offset stands for the end of the last token before the chunk.
    pub(crate) const EARLIER_TOKEN_END: usize = usize::MAX;
    /// In an error, a span with this end stands for the token in a slot that an earlier chunk wrote.
    /// Its start is the depth of the slot when this chunk began.
    pub(crate) const EARLIER_SLOT: usize = usize::MAX - 1;
    /// The same for a token of this chunk. Its start is the event of the slot.
    pub(crate) const OWN_EVENT: usize = usize::MAX - 2;

    pub(crate) fn steps(&self) -> &[Event] {
        &self.events[..self.step_count as usize]
    }

    pub(crate) fn trivia(&self) -> &[Event] {
        &self.events[self.step_count as usize..]
    }
}

/// All that the lexer and the parser know between two chunks, but for the stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Boundary {
    /// Whether any text comes before. A byte-order mark is skipped only where none does.
    pub(crate) follows_text: bool,
    pub(crate) lexer: LexState,
    /// The next token, if reductions have already been made on it.
    pub(crate) lookahead: Option<Terminal>,
    pub(crate) cooldown: ErrorCooldown,
    /// Under `glr`, the steps that the next fork inherits.
    pub(crate) glr_debt: u32,
    /// Whether the parse has stopped, so that the remaining tokens are only collected.
    pub(crate) abandoned: bool,
}

/// A symbol on the stack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) state: StackState,
    /// The event of the chunk that put it there.
    pub(crate) event: u32,
}

/// A [`Goto`] in four bytes: a state, or a reduction that is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StackState(u32);

impl StackState {
    /// For a slot that the parser never reads.
    pub(crate) const NONE: Self = Self(u32::MAX);
    const DUE: u32 = 1 << 31;

    #[inline(always)]
    pub(crate) fn new(goto: Goto) -> Self {
        match goto {
            Goto::State(state) => Self(state.index() as u32),
            Goto::Reduce(production) => Self(production.index() as u32 | Self::DUE),
        }
    }

    #[inline(always)]
    pub(crate) fn due(self) -> Option<Production> {
        (self.0 >= Self::DUE).then(|| Production::new((self.0 - Self::DUE) as usize))
    }

    /// Where a reduction by `production` leads, once it has exposed this state.
    #[inline(always)]
    pub(crate) fn after(self, tables: &Tables, production: Production) -> Self {
        Self::new(tables.goto(self.state(), tables.left_side(production)))
    }

    /// Only if no reduction is due.
    #[inline(always)]
    pub(crate) fn state(self) -> State {
        State::new(self.0 as usize)
    }
}

/// What a run of chunks holds and does. Offsets count from its first byte, and heights from that of
/// the stack before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    pub(crate) chunks: usize,
    pub(crate) bytes: usize,
    pub(crate) lines: Lines,
    /// Where its last token ends, if it has one. That token may be empty.
    pub(crate) token_end: Option<usize>,
    /// It depends on the text up to here. The end of the text counts as one more byte.
    pub(crate) reach: usize,
    /// The height of the stack after it.
    pub(crate) growth: isize,
    /// The greatest height that counted against `max_depth`.
    pub(crate) peak: isize,
    /// The lowest slot on whose state it depends.
    pub(crate) lowest_read: isize,
    pub(crate) lowest_written: isize,
    /// The lowest slot that it fills with a node that shows, or gives to a node in a lower slot. A
    /// list that only grows does neither to its own slot.
    pub(crate) lowest_shown: isize,
    pub(crate) has_trivia: bool,
    pub(crate) has_errors: bool,
    /// Under `glr`, whether its steps are those of one parse among several.
    pub(crate) is_ambiguous: bool,
    /// Whether an edit has changed text that it depends on.
    pub(crate) is_stale: bool,
}

impl Summary {
    #[inline]
    pub(crate) fn then(&self, next: &Self) -> Self {
        Self {
            chunks: self.chunks + next.chunks,
            bytes: self.bytes + next.bytes,
            lines: self.lines.then(next.lines),
            token_end: (next.token_end.map(|end| self.bytes + end)).or(self.token_end),
            reach: self.reach.max(self.bytes + next.reach),
            growth: self.growth + next.growth,
            peak: self.peak.max(self.growth + next.peak),
            lowest_read: self.lowest_read.min(self.growth + next.lowest_read),
            lowest_written: self.lowest_written.min(self.growth + next.lowest_written),
            lowest_shown: self.lowest_shown.min(self.growth + next.lowest_shown),
            has_trivia: self.has_trivia | next.has_trivia,
            has_errors: self.has_errors | next.has_errors,
            is_ambiguous: self.is_ambiguous | next.is_ambiguous,
            is_stale: self.is_stale | next.is_stale,
        }
    }
}
