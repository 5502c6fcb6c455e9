//! The shift-reduce loop.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::{Actions, Frame, Handle, Origin, Span, Stack, Token};
use crate::error::ParseError;
use crate::tables::{Action, Goto, Language, Nonterminal, State, Tables};

const FIRST_FRAMES: usize = 16;

/// A parse under way. Its values are in the [`Actions`].
#[derive(Clone, Debug)]
pub struct Machine {
    /// Never longer than `max_depth + 1`, so that one comparison guards both room and depth.
    frames: Vec<Frame>,
    top: usize,
    max_depth: usize,
    /// What the reductions made on the current token have overwritten. If the token turns out to
    /// be wrong, this gives back the stack from which the expected tokens can be worked out.
    undo: Vec<Overwritten>,
}

#[derive(Clone, Copy, Debug)]
struct Overwritten {
    slot: usize,
    state: State,
    top_before: usize,
}

/// Why [`Machine::run`] returned. Only after `Paused` do the values still fit the stack.
#[derive(Debug)]
pub enum Stop<V, E> {
    Accepted,
    /// No token was supplied.
    Paused,
    /// The token is a syntax error, or meets a conflict that `glr` keeps.
    Rejected(Token<V>),
    Failed(E, Span),
    TooDeep(Span),
}

impl Machine {
    #[inline]
    pub fn new(entry: usize, max_depth: usize) -> Self {
        let mut frames = vec![Frame::default(); max_depth.min(FIRST_FRAMES - 1) + 1];
        frames[0].state = State::new(entry);
        Self {
            frames,
            top: 0,
            max_depth,
            undo: Vec::new(),
        }
    }

    #[inline]
    pub fn stack(&self) -> Stack<'_> {
        Stack::new(&self.frames, self.top)
    }

    /// Takes tokens from `next` until the parse ends or it gives none.
    ///
    /// It is always inlined, so that constant tables fold into the loop.
    #[inline(always)]
    pub fn run<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        actions: &mut A,
        mut next: impl FnMut(Stack<'_>) -> Option<Token<A::Value>>,
    ) -> Stop<A::Value, E> {
        let mut frames = self.frames.as_mut_slice();
        let mut top = self.top;
        let mut state = frames[top].state;
        macro_rules! push {
            ($frame:expr, $token:ident) => {
                if top + 1 >= frames.len() {
                    if !grow(&mut self.frames, self.max_depth) {
                        break Stop::TooDeep($token.span);
                    }
                    frames = self.frames.as_mut_slice();
                }
                top += 1;
                frames[top].span = $frame;
            };
        }
        let mut shifted = true;
        let mut token = Token {
            terminal: tables.invalid(),
            span: Span::default(),
            value: A::Value::default(),
        };
        let stop = 'parse: loop {
            if shifted {
                self.undo.clear();
                match next(Stack::new(frames, top)) {
                    Some(next) => token = next,
                    None => break Stop::Paused,
                }
            }
            let top_before = top;
            let mut production = match tables.action(state, token.terminal) {
                Action::Shift(target) => {
                    push!(token.span, token);
                    frames[top].state = target;
                    state = target;
                    actions.shift(mem::take(&mut token.value));
                    shifted = true;
                    continue;
                }
                Action::ShiftReduce(production) => {
                    push!(token.span, token);
                    actions.shift(mem::take(&mut token.value));
                    shifted = true;
                    production
                }
                Action::Reduce(production) => {
                    shifted = false;
                    production
                }
                Action::Accept => break Stop::Accepted,
                Action::Error | Action::Split(_) => break Stop::Rejected(token),
            };
            let end = frames[top].span.end;
            if tables.length(production) == 0 {
                push!(
                    Span {
                        start: token.span.start,
                        end
                    },
                    token
                );
                top -= 1;
            }
            state = loop {
                let length = tables.length(production);
                let handle = Handle::new(frames, top + 1);
                if let Err(error) = actions.reduce(production, handle) {
                    let span = actions.failed_at().unwrap_or(handle.span(length, length));
                    break 'parse Stop::Failed(error, span);
                }
                top = top + 1 - length;
                frames[top].span.end = end;
                match tables.goto(frames[top - 1].state, tables.left_side(production)) {
                    Goto::State(target) => break target,
                    Goto::Reduce(next) => production = next,
                }
            };
            let overwritten = mem::replace(&mut frames[top].state, state);
            if !shifted {
                self.undo.push(Overwritten {
                    slot: top,
                    state: overwritten,
                    top_before,
                });
            }
        };
        self.top = top;
        stop
    }

    /// The error for a `stop` that is neither `Accepted` nor `Paused`. It has no line and column yet.
    #[cold]
    pub fn error<V, E>(
        &mut self,
        language: &Language,
        stop: Stop<V, E>,
        origin: &dyn Origin,
    ) -> ParseError<E> {
        match stop {
            Stop::Rejected(token) => {
                let end = self.stack().end();
                self.undo_reductions();
                let stack = self.stack();
                let expected = stack.expected(language);
                ParseError::syntax(language, &token, end, &expected, origin).naming_rules(
                    language,
                    &expected,
                    &mut |terminal| stack.named_rule(language, terminal),
                )
            }
            Stop::Failed(error, span) => ParseError::action(error, span),
            Stop::TooDeep(span) => {
                ParseError::too_deep(self.max_depth, span.or_after(self.stack().end()))
            }
            Stop::Accepted | Stop::Paused => unreachable!("the parse has not failed"),
        }
    }

    /// Pushes a frame, unless the stack would be too deep.
    #[inline]
    #[must_use]
    pub(crate) fn push(&mut self, frame: Frame) -> bool {
        let has_room = self.top + 1 < self.frames.len() || grow(&mut self.frames, self.max_depth);
        if has_room {
            self.top += 1;
            self.frames[self.top] = frame;
        }
        has_room
    }

    #[inline]
    pub(crate) fn pop(&mut self, symbols: usize) {
        self.top -= symbols;
    }

    /// The current token has turned out to be right, so nothing is left to undo.
    #[inline]
    pub(crate) fn keep_reductions(&mut self) {
        self.undo.clear();
    }

    /// Goes on as if the text at `span` had just been reduced to `rule`, which the top state takes.
    pub(crate) fn finish<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        actions: &mut A,
        mut rule: Nonterminal,
        span: Span,
    ) -> Stop<A::Value, E> {
        if !self.push(Frame {
            span,
            ..Frame::default()
        }) {
            return Stop::TooDeep(span);
        }
        self.frames[self.top].state = loop {
            let production = match tables.goto(self.frames[self.top - 1].state, rule) {
                Goto::State(state) => break state,
                Goto::Reduce(production) => production,
            };
            let length = tables.length(production);
            let handle = Handle::new(&self.frames, self.top + 1);
            if let Err(error) = actions.reduce(production, handle) {
                return Stop::Failed(error, handle.span(length, length));
            }
            self.top -= length - 1;
            self.frames[self.top].span.end = span.end;
            rule = tables.left_side(production);
        };
        Stop::Paused
    }

    /// Puts the states back as they were before the current token.
    pub(crate) fn undo_reductions(&mut self) {
        while let Some(Overwritten {
            slot,
            state,
            top_before,
        }) = self.undo.pop()
        {
            self.frames[slot].state = state;
            self.top = top_before;
        }
    }
}

#[cold]
fn grow(frames: &mut Vec<Frame>, max_depth: usize) -> bool {
    let has_room = frames.len() <= max_depth;
    if has_room {
        frames.resize(
            (frames.len() * 2).min(max_depth.saturating_add(1)),
            Frame::default(),
        );
    }
    has_room
}
