//! The shift-reduce loop.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::{Actions, Frame, Handle, Origin, Span, Stack, Token};
use crate::error::ParseError;
use crate::tables::{Action, Goto, Language, Nonterminal, State, Tables};

pub(super) const FIRST_FRAMES: usize = 16;

/// A second copy of the shift pays in a small grammar, and slows a larger one by a few percent.
const FEW_STATES: usize = 64;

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
    #[inline(always)]
    pub fn run<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        actions: &mut A,
        next: impl FnMut(Stack<'_>) -> Option<Token<A::Value>>,
    ) -> Stop<A::Value, E> {
        self.run_on(None, true, tables, actions, next)
    }

    /// For a stack that has kept no spans.
    pub(super) fn set_end(&mut self, end: usize) {
        self.frames[self.top].span.end = end;
    }

    /// A machine whose frames are the caller's, until they are too few or it calls [`Self::adopt`].
    #[inline(always)]
    pub(super) fn without_frames(max_depth: usize) -> Self {
        Self {
            frames: Vec::new(),
            top: 0,
            max_depth,
            undo: Vec::new(),
        }
    }

    pub(super) fn adopt(&mut self, frames: &[Frame]) {
        if self.frames.is_empty() {
            self.frames = frames.to_vec();
        }
    }

    /// The loop itself. It is always inlined, so that constant tables and `keeps_spans` fold into it.
    ///
    /// The top state is kept in a variable, and written to its frame only when a token is read or
    /// a frame is pushed. So a reduction overwrites no state unless its production is empty.
    #[inline(always)]
    pub(super) fn run_on<A: Actions<E>, E>(
        &mut self,
        borrowed: Option<&mut [Frame]>,
        keeps_spans: bool,
        tables: &Tables,
        actions: &mut A,
        mut next: impl FnMut(Stack<'_>) -> Option<Token<A::Value>>,
    ) -> Stop<A::Value, E> {
        let mut frames = borrowed.unwrap_or(&mut self.frames);
        let mut top = self.top;
        let mut state = frames[top].state;
        self.undo.clear();
        let stop = 'parse: loop {
            frames[top].state = state;
            if tables.has_empty_productions() {
                self.undo.clear();
            }
            let Some(mut token) = next(Stack::new(frames, top)) else {
                break Stop::Paused;
            };
            let top_before = top;
            macro_rules! push {
                ($span:expr) => {
                    if top + 1 >= frames.len() {
                        let Some(more) = grown(frames, self.max_depth) else {
                            break 'parse Stop::TooDeep(token.span);
                        };
                        self.frames = more;
                        frames = &mut self.frames;
                    }
                    top += 1;
                    if keeps_spans {
                        frames[top].span = $span;
                    }
                };
            }
            macro_rules! write_state_undoably {
                () => {
                    let state = mem::replace(&mut frames[top].state, state);
                    self.undo.push(Overwritten {
                        slot: top,
                        state,
                        top_before,
                    });
                };
            }
            // A token that is shifted at once finds the state already written.
            if tables.state_count() <= FEW_STATES
                && let Action::Shift(target) = tables.action(state, token.terminal)
            {
                push!(token.span);
                actions.shift(token.value);
                state = target;
                continue 'parse;
            }
            loop {
                let (mut production, shifted) = match tables.action(state, token.terminal) {
                    Action::Shift(target) => {
                        frames[top].state = state;
                        push!(token.span);
                        actions.shift(token.value);
                        state = target;
                        continue 'parse;
                    }
                    Action::ShiftReduce(production) => {
                        frames[top].state = state;
                        push!(token.span);
                        actions.shift(mem::take(&mut token.value));
                        (production, true)
                    }
                    Action::Reduce(production) => (production, false),
                    Action::Accept => {
                        frames[top].state = state;
                        break 'parse Stop::Accepted;
                    }
                    Action::Error | Action::Split(_) => {
                        write_state_undoably!();
                        break 'parse Stop::Rejected(token);
                    }
                };
                let end = if keeps_spans { frames[top].span.end } else { 0 };
                state = loop {
                    let handle = Handle::new(frames, top + 1);
                    let (length, rule, result) = actions.reduce_to(tables, production, handle);
                    if let Err(error) = result {
                        let span = actions.failed_at().unwrap_or(handle.span(length, length));
                        break 'parse Stop::Failed(error, span);
                    }
                    if tables.has_empty_productions() && length == 0 {
                        write_state_undoably!();
                        push!(Span {
                            start: token.span.start,
                            end
                        });
                    } else {
                        top = top + 1 - length;
                        if keeps_spans {
                            frames[top].span.end = end;
                        }
                    }
                    match tables.goto(frames[top - 1].state, Nonterminal::new(rule)) {
                        Goto::State(target) => break target,
                        Goto::Reduce(next) => production = next,
                    }
                };
                if shifted {
                    continue 'parse;
                }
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
        if self.top + 1 >= self.frames.len() {
            let Some(more) = grown(&self.frames, self.max_depth) else {
                return false;
            };
            self.frames = more;
        }
        self.top += 1;
        self.frames[self.top] = frame;
        true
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

/// A copy with more room, unless `max_depth` allows none.
#[cold]
fn grown(frames: &[Frame], max_depth: usize) -> Option<Vec<Frame>> {
    (frames.len() <= max_depth).then(|| {
        let length = (frames.len() * 2).min(max_depth.saturating_add(1));
        let mut more = Vec::with_capacity(length);
        more.extend_from_slice(frames);
        more.resize(length, Frame::default());
        more
    })
}
