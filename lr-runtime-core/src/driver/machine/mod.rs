//! The stack of a parse under way. [`run`] has the loop that drives it.

mod run;

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

pub use run::parse;
pub(crate) use run::start_warily;

use super::{Actions, Frame, Handle, Lac, Stack};
use crate::error::{Expected, ParseError, StackTop};
use crate::tables::{Goto, Language, Production, State, Tables};
use crate::token::{LexError, Span, Token, TokenSource};

/// How many frames a parse starts with.
const FIRST_FRAMES: usize = 16;
/// How many it has once those are too few.
const SECOND_FRAMES: usize = 64;
/// The start of an empty symbol that an eager state has made, until the next token is read.
pub(crate) const START_UNKNOWN: usize = usize::MAX;

/// A parse under way. Its values are in the [`Actions`].
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    /// Never longer than `max_depth + 1`, so that one comparison guards both room and depth.
    frames: Vec<Frame>,
    top: usize,
    max_depth: usize,
    /// What the reductions made on the current token have overwritten. If the token turns out to
    /// be wrong, this gives back the stack from which the expected tokens can be worked out.
    undo: Vec<Overwritten>,
    lac: Lac,
}

#[derive(Clone, Copy, Debug)]
struct Overwritten {
    slot: usize,
    state: State,
    top_before: usize,
}

/// Why [`Machine::run`] returned. Only after `Paused` do the values still fit the stack.
#[derive(Debug)]
pub(crate) enum Stop<V, E> {
    Accepted,
    /// No token was supplied.
    Paused,
    /// The token is a syntax error, or meets a conflict that `glr` keeps.
    Rejected(Token<V>),
    Failed(Failure<V, E>),
    TooDeep(Span),
}

/// An action that has failed. The symbols of its production are still on the stack, but not their values.
#[derive(Debug)]
pub(crate) struct Failure<V, E> {
    pub(crate) error: E,
    pub(crate) span: Span,
    pub(crate) production: Production,
    /// The token that has been read and is yet to be shifted.
    pub(crate) token: Option<Token<V>>,
}

impl<V, E> Stop<V, E> {
    pub(crate) fn unless_failed(self) -> Result<Stop<V, Infallible>, Failure<V, E>> {
        match self {
            Self::Accepted => Ok(Stop::Accepted),
            Self::Paused => Ok(Stop::Paused),
            Self::Rejected(token) => Ok(Stop::Rejected(token)),
            Self::TooDeep(span) => Ok(Stop::TooDeep(span)),
            Self::Failed(failure) => Err(failure),
        }
    }

    /// What `source` says of a rejected token, which counts only if that token is invalid. One that
    /// is given only because the text ends is reported as the end.
    #[inline(always)]
    pub(crate) fn explain(&mut self, source: &impl TokenSource) -> LexError {
        let Self::Rejected(token) = self else {
            return LexError::NoMatch;
        };
        token.terminal = source.reported_as(token.terminal);
        source.lex_error(token.span)
    }
}

impl Machine {
    #[inline]
    pub(crate) fn new(entry: usize, max_depth: usize) -> Self {
        let mut frames = vec![Frame::default(); max_depth.min(FIRST_FRAMES - 1) + 1];
        frames[0].state = State::new(entry);
        Self::with_frames(frames, max_depth)
    }

    #[inline(always)]
    fn with_frames(frames: Vec<Frame>, max_depth: usize) -> Self {
        Self {
            frames,
            top: 0,
            max_depth,
            undo: Vec::new(),
            lac: Lac::default(),
        }
    }

    pub(crate) fn max_depth(&self) -> usize {
        self.max_depth
    }

    #[inline]
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames[..=self.top]
    }

    #[inline]
    pub(crate) fn top(&self) -> Frame {
        self.frames[self.top]
    }

    #[inline]
    pub(crate) fn stack(&mut self) -> Stack<'_> {
        Stack::new(&self.frames, self.top, &mut self.lac)
    }

    pub(crate) fn stack_top(&self) -> StackTop {
        let frames = self.frames().iter().rev();
        StackTop::new(frames.map(|frame| (Goto::State(frame.state), frame.span)))
    }

    pub(crate) fn frames_and_lac(&mut self) -> (&[Frame], &mut Lac) {
        (&self.frames[..=self.top], &mut self.lac)
    }

    /// The error for a `stop` that is neither `Accepted` nor `Paused`. It has no line and column yet.
    #[cold]
    pub(crate) fn error<V, E>(
        &mut self,
        language: &Language,
        stop: Stop<V, E>,
        lex_error: LexError,
        text: Option<&str>,
    ) -> ParseError<E> {
        let end = self.top().span.end;
        match stop {
            Stop::Rejected(token) => {
                self.undo_reductions();
                let expected = Expected::by(language, &mut self.stack());
                ParseError::syntax(
                    language,
                    token.without_value(),
                    end,
                    expected,
                    lex_error,
                    text,
                )
                .explained_by(language, token.terminal, &[self.stack_top()])
            }
            Stop::Failed(failure) => ParseError::action(failure.error, failure.span),
            Stop::TooDeep(span) => ParseError::too_deep(self.max_depth, span.or_after(end)),
            Stop::Accepted | Stop::Paused => unreachable!("the parse has not failed"),
        }
    }

    /// Puts the states back as they were before the current token.
    pub(crate) fn undo_reductions(&mut self) {
        while let Some(overwritten) = self.undo.pop() {
            self.frames[overwritten.slot].state = overwritten.state;
            self.lac.cache.forget_above(overwritten.slot);
            self.top = overwritten.top_before;
        }
    }

    /// The current token has turned out to be right, so nothing is left to undo.
    #[inline]
    pub(crate) fn keep_reductions(&mut self) {
        self.undo.clear();
    }
}

/// Single moves, for those who steer the machine from outside its loop: recovery and GLR.
impl Machine {
    /// Replaces the stack of a new machine. `frames` must fit within `max_depth`.
    pub(crate) fn set_frames(&mut self, frames: Vec<Frame>) {
        (self.top, self.frames) = (frames.len() - 1, frames);
    }

    /// Pushes a symbol that leads to `target`. The stack is too deep at `token` if it has no room.
    #[inline]
    pub(crate) fn push<V, E>(
        &mut self,
        target: Goto,
        span: Span,
        token: Span,
    ) -> Result<(), Stop<V, E>> {
        if self.top + 1 >= self.frames.len() {
            self.frames = grown(&self.frames, self.max_depth).ok_or(Stop::TooDeep(token))?;
        }
        set_unknown_starts(&mut self.frames[..=self.top], span.start);
        self.top += 1;
        let state = match target {
            Goto::State(state) => state,
            // The reduction that is due pops it unread.
            Goto::Reduce(_) => State::default(),
        };
        self.frames[self.top] = Frame { state, span };
        Ok(())
    }

    #[inline]
    pub(crate) fn pop(&mut self, symbols: usize) {
        self.top -= symbols;
        self.lac.cache.forget_above(self.top);
    }

    /// Reduces by `production` before the token at `next`, and gives where the goto leads. Without
    /// `actions` it keeps only the states and spans.
    pub(crate) fn reduce<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        actions: Option<&mut A>,
        production: Production,
        next: Span,
    ) -> Result<Goto, Stop<A::Value, E>> {
        let length = tables.length(production);
        let handle = self.handle();
        if let Some(actions) = actions
            && let Err(error) = actions.reduce(production, handle)
        {
            let span = handle.failure(actions, length);
            return Err(Stop::Failed(Failure {
                error,
                span,
                production,
                token: None,
            }));
        }
        let first = self.frames().get(self.top + 1 - length);
        let span = Span {
            start: first.map_or(next.start, |frame| frame.span.start),
            end: self.top().span.end,
        };
        self.pop(length);
        let target = tables.goto(self.top().state, tables.left_side(production));
        self.push(target, span, next).map(|()| target)
    }

    /// The symbols on top of the stack, as an action sees them.
    pub(crate) fn handle(&self) -> Handle<'_> {
        Handle::new(&self.frames, self.top + 1)
    }

    /// Makes the reductions that are due at `target`, since the machine cannot rest in a fused state.
    pub(crate) fn reduce_fused<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        mut actions: Option<&mut A>,
        mut target: Goto,
        next: Span,
    ) -> Result<(), Stop<A::Value, E>> {
        while let Goto::Reduce(production) = target {
            target = self.reduce(tables, actions.as_deref_mut(), production, next)?;
        }
        Ok(())
    }
}

/// Tells the empty symbols that were made without a lookahead where the next token starts.
#[inline(always)]
fn set_unknown_starts(mut frames: &mut [Frame], start: usize) {
    while let [below @ .., top] = frames
        && top.span.start == START_UNKNOWN
    {
        top.span.start = start;
        frames = below;
    }
}

/// A copy with more room, unless `max_depth` allows none.
#[cold]
fn grown(frames: &[Frame], max_depth: usize) -> Option<Vec<Frame>> {
    (frames.len() <= max_depth).then(|| {
        let length = (frames.len() * 2)
            .max(SECOND_FRAMES)
            .min(max_depth.saturating_add(1));
        let mut more = Vec::with_capacity(length);
        more.extend_from_slice(frames);
        more.resize(length, Frame::default());
        more
    })
}
