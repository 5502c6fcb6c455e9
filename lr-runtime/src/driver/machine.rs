//! The shift-reduce loop.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::{Actions, Frame, Handle, Lac, Stack};
use crate::error::{Expected, Expecting, ParseError, StackTop};
use crate::tables::{Action, Goto, Language, Nonterminal, Production, State, Tables, Terminal};
use crate::token::{LexError, Span, Token, TokenSource};

/// How many frames a parse starts with.
const FIRST_FRAMES: usize = 16;
/// Up to this many states, the loop tests for a shift before anything else.
const FEW_STATES: usize = 64;
/// The start of an empty symbol that an eager state has made, until the next token is read.
const START_UNKNOWN: usize = usize::MAX;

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
    /// The action for the text at this span has failed.
    Failed(E, Span),
    TooDeep(Span),
}

impl<V, E> Stop<V, E> {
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

/// The work that the loop may leave out. Given as constants, these fold into it.
#[derive(Clone, Copy)]
struct Upkeep {
    spans: bool,
    /// Whether [`Lac`] is asked during the parse, so that it must hear of each reduction.
    lac: bool,
}

/// Parses all of `source`, and stops at the first error. The value is left in `actions`.
#[inline(always)]
pub fn parse<S: TokenSource, A: Actions<E, Value = S::Value>, E>(
    language: &Language,
    entry: usize,
    max_depth: usize,
    mut source: S,
    actions: &mut A,
) -> Result<(), ParseError<E>> {
    // PERF: the first frames are a local, so that a short parse allocates none.
    let mut frames = [Frame::default(); FIRST_FRAMES];
    let frames = &mut frames[..=max_depth.min(FIRST_FRAMES - 1)];
    frames[0].state = State::new(entry);
    let mut machine = Machine::with_frames(Vec::new(), max_depth);
    let upkeep = Upkeep {
        spans: A::NEEDS_SPANS,
        lac: S::ASKS_PARSER,
    };
    let mut stop = machine.run_on(
        Some(frames),
        upkeep,
        &language.tables,
        actions,
        #[inline(always)]
        |mut stack, actions| {
            let guards = &|guard, span| actions.guard(guard, span);
            Some(source.next_guarded(|terminal| stack.can_take(language, terminal), guards))
        },
    );
    if let Stop::Accepted = stop {
        return Ok(());
    }
    if machine.frames.is_empty() {
        machine.frames = frames.to_vec();
    }
    if let (Stop::Rejected(token), false) = (&stop, A::NEEDS_SPANS)
        && token.terminal == Terminal::END
    {
        machine.frames[machine.top].span.end = token.span.start;
    }
    let lex_error = stop.explain(&source);
    let error = machine.error(language, stop, lex_error, source.text());
    Err(error.located_in(source.text()))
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

    /// Takes tokens from `next` until the parse ends or it gives none.
    #[inline(always)]
    pub(crate) fn run<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        actions: &mut A,
        next: impl FnMut(Stack<'_>, &A) -> Option<Token<A::Value>>,
    ) -> Stop<A::Value, E> {
        let upkeep = Upkeep {
            spans: true,
            lac: true,
        };
        self.run_on(None, upkeep, tables, actions, next)
    }

    /// The loop itself, on the `borrowed` frames until they are too few. It is always inlined, so
    /// that constant tables fold into it.
    ///
    /// The top state is kept in a variable, and written to its frame only when a token is read or
    /// a frame is pushed. So a reduction overwrites no state unless its production is empty.
    #[inline(always)]
    fn run_on<A: Actions<E>, E>(
        &mut self,
        borrowed: Option<&mut [Frame]>,
        upkeep: Upkeep,
        tables: &Tables,
        actions: &mut A,
        mut next: impl FnMut(Stack<'_>, &A) -> Option<Token<A::Value>>,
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
            // An eager state makes its default reduction, which the invalid token calls for.
            let is_eager = tables.is_eager(state) && top < self.max_depth;
            let token = if is_eager {
                Token::bare(tables.invalid(), Span::empty_at(START_UNKNOWN))
            } else {
                let Some(token) = next(Stack::new(frames, top, &mut self.lac), actions) else {
                    break Stop::Paused;
                };
                if upkeep.spans && tables.has_eager_states() {
                    set_unknown_starts(&mut frames[..=top], token.span.start);
                }
                token
            };
            let Token {
                terminal,
                span,
                mut value,
            } = token;
            let top_before = top;
            macro_rules! push {
                ($span:expr) => {
                    if top + 1 >= frames.len() {
                        let Some(more) = grown(frames, self.max_depth) else {
                            break 'parse Stop::TooDeep(span);
                        };
                        self.frames = more;
                        frames = &mut self.frames;
                    }
                    top += 1;
                    // Even without upkeep, since an error may point at an opening bracket.
                    frames[top].span = $span;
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
            // PERF: a token that is shifted at once finds the state already written. This second
            // copy of the shift pays in a small grammar, and slows a larger one by a few percent.
            if tables.state_count() <= FEW_STATES
                && let Action::Shift(target) = tables.action(state, terminal)
            {
                push!(span);
                actions.shift(Token {
                    terminal,
                    span,
                    value,
                });
                state = target;
                continue 'parse;
            }
            loop {
                let (mut production, is_token_done) = match tables.action(state, terminal) {
                    Action::Shift(target) => {
                        frames[top].state = state;
                        push!(span);
                        actions.shift(Token {
                            terminal,
                            span,
                            value,
                        });
                        state = target;
                        continue 'parse;
                    }
                    Action::ShiftReduce(production) => {
                        frames[top].state = state;
                        push!(span);
                        let value = mem::take(&mut value);
                        actions.shift(Token {
                            terminal,
                            span,
                            value,
                        });
                        (production, true)
                    }
                    Action::Reduce(production) => (production, is_eager),
                    Action::Accept => {
                        frames[top].state = state;
                        break 'parse Stop::Accepted;
                    }
                    Action::Error | Action::Split(_) => {
                        write_state_undoably!();
                        break 'parse Stop::Rejected(Token {
                            terminal,
                            span,
                            value,
                        });
                    }
                };
                let end = if upkeep.spans {
                    frames[top].span.end
                } else {
                    0
                };
                state = loop {
                    let handle = Handle::new(frames, top + 1);
                    let (length, rule, result) = actions.reduce_to(tables, production, handle);
                    if let Err(error) = result {
                        break 'parse Stop::Failed(error, handle.failure(actions, length));
                    }
                    if tables.has_empty_productions() && length == 0 {
                        write_state_undoably!();
                        push!(Span {
                            start: span.start,
                            end
                        });
                    } else {
                        top = top + 1 - length;
                        if upkeep.spans {
                            frames[top].span.end = end;
                        }
                        if upkeep.lac {
                            self.lac.cache.forget_above(top);
                        }
                    }
                    match tables.goto(frames[top - 1].state, Nonterminal::new(rule)) {
                        Goto::State(target) => break target,
                        Goto::Reduce(next) => production = next,
                    }
                };
                if is_token_done {
                    continue 'parse;
                }
            }
        };
        self.top = top;
        stop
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
            Stop::Failed(error, span) => ParseError::action(error, span),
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
        let handle = Handle::new(&self.frames, self.top + 1);
        if let Some(actions) = actions
            && let Err(error) = actions.reduce(production, handle)
        {
            return Err(Stop::Failed(error, handle.failure(actions, length)));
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
        let length = (frames.len() * 2).min(max_depth.saturating_add(1));
        let mut more = Vec::with_capacity(length);
        more.extend_from_slice(frames);
        more.resize(length, Frame::default());
        more
    })
}
