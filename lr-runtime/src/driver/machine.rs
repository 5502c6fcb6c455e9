//! The shift-reduce loop.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::{Actions, Frame, Handle, Lac, Stack};
use crate::error::{Expected, Expecting, ParseError, StackTop};
use crate::tables::{
    Action, Goto, Language, Lookahead, Nonterminal, Production, State, Step, Tables, Terminal,
};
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
    /// Whether a token is tried out before any action runs on it.
    trial: bool,
}

impl Upkeep {
    const WARY: Self = Self {
        spans: true,
        lac: true,
        trial: true,
    };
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
    let upkeep = Upkeep {
        spans: A::NEEDS_SPANS,
        lac: S::ASKS_PARSER,
        trial: false,
    };
    let (mut machine, mut stop) = start(
        &language.tables,
        (entry, max_depth),
        upkeep,
        actions,
        #[inline(always)]
        |mut stack, actions| {
            let guards = &|guard, span| actions.guard(guard, span);
            Some(source.next_guarded(move |terminal| stack.can_take(language, terminal), guards))
        },
    );
    if let Stop::Accepted = stop {
        return Ok(());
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

/// A new machine after [`Machine::run_warily`].
#[inline(always)]
pub(crate) fn start_warily<A: Actions<E>, E>(
    tables: &Tables,
    entry: usize,
    max_depth: usize,
    actions: &mut A,
    next: impl FnMut(Stack<'_>, &A) -> Option<Token<A::Value>>,
) -> (Machine, Stop<A::Value, E>) {
    start(tables, (entry, max_depth), Upkeep::WARY, actions, next)
}

/// Runs a new machine until it stops. One that has accepted may have no frames.
#[inline(always)]
fn start<A: Actions<E>, E>(
    tables: &Tables,
    (entry, max_depth): (usize, usize),
    upkeep: Upkeep,
    actions: &mut A,
    next: impl FnMut(Stack<'_>, &A) -> Option<Token<A::Value>>,
) -> (Machine, Stop<A::Value, E>) {
    // PERF: the first frames are a local, so that a short parse allocates none.
    let mut frames = [Frame::default(); FIRST_FRAMES];
    let frames = &mut frames[..=max_depth.min(FIRST_FRAMES - 1)];
    frames[0].state = State::new(entry);
    let mut machine = Machine::with_frames(Vec::new(), max_depth);
    let stop = machine.run_on(Some(frames), upkeep, tables, actions, next);
    if machine.frames.is_empty() && !matches!(stop, Stop::Accepted) {
        machine.frames = frames.to_vec();
    }
    (machine, stop)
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
            trial: false,
        };
        self.run_on(None, upkeep, tables, actions, next)
    }

    /// The same, but no action runs on a token that is rejected. So [`Self::undo_reductions`] then gives
    /// a stack that fits the values.
    #[inline(always)]
    pub(crate) fn run_warily<A: Actions<E>, E>(
        &mut self,
        tables: &Tables,
        actions: &mut A,
        next: impl FnMut(Stack<'_>, &A) -> Option<Token<A::Value>>,
    ) -> Stop<A::Value, E> {
        self.run_on(None, Upkeep::WARY, tables, actions, next)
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
            // These are macros because they leave the loop, and must keep its variables in registers.
            macro_rules! push {
                ($span:expr, $token:expr) => {
                    while top + 1 >= frames.len() {
                        let Some(more) = grown(frames, self.max_depth) else {
                            break 'parse Stop::TooDeep($token);
                        };
                        self.frames = more;
                        frames = &mut self.frames;
                    }
                    top += 1;
                    // Even without upkeep, since an error may point at an opening bracket.
                    frames[top].span = $span;
                };
            }
            let top_before = top;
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
            // Gives the goto. The last token ends at `$end`, and the next is at `$next`.
            macro_rules! reduce {
                ($production:expr, $may_be_empty:expr, $end:expr, $next:expr, $lookahead:expr, $token:expr) => {{
                    let handle = Handle::new(frames, top + 1);
                    let (length, rule, result) = actions.reduce_to(tables, $production, handle);
                    if let Err(error) = result {
                        let span = handle.failure(actions, length);
                        if length == 0 {
                            frames[top].state = state;
                        }
                        let (production, token) = ($production, $token);
                        break 'parse Stop::Failed(Failure {
                            error,
                            span,
                            production,
                            token,
                        });
                    }
                    if $may_be_empty && length == 0 {
                        write_state_undoably!();
                        let (start, end) = ($next.start, $end);
                        push!(Span { start, end }, $next);
                    } else {
                        top = top + 1 - length;
                        if upkeep.spans {
                            frames[top].span.end = $end;
                        }
                        if upkeep.lac {
                            self.lac.cache.forget_above(top);
                        }
                    }
                    let (below, rule) = (frames[top - 1].state, Nonterminal::new(rule));
                    tables.target(below, rule, actions.ignores_idle().then_some($lookahead))
                }};
            }

            frames[top].state = state;
            if tables.has_empty_productions() {
                self.undo.clear();
            }
            let mut end = if upkeep.spans {
                frames[top].span.end
            } else {
                0
            };
            let eager = tables
                .eager_reduction(state)
                .filter(|_| top < self.max_depth);
            let mut target = if let Some(target) = eager {
                target
            } else {
                let Some(token) = next(Stack::new(frames, top, &mut self.lac), actions) else {
                    break Stop::Paused;
                };
                let (terminal, span) = (token.terminal, token.span);
                if upkeep.spans
                    && tables.has_eager_states()
                    && frames[top].span.start == START_UNKNOWN
                {
                    let mut stack = Stack::new(frames, top, &mut self.lac);
                    if upkeep.trial && stack.outcome(tables, terminal) == Action::Error {
                        break Stop::Rejected(token);
                    }
                    set_unknown_starts(&mut frames[..=top], span.start);
                }
                // PERF: TRIAL
                let mut needs_trial = upkeep.trial;
                let target = loop {
                    let mut production = match tables.step(state, terminal, actions.ignores_idle())
                    {
                        Step::Shift(target) => break target,
                        Step::Reduce(production) => production,
                        Step::Accept => {
                            frames[top].state = state;
                            break 'parse Stop::Accepted;
                        }
                        Step::Stop => {
                            write_state_undoably!();
                            break 'parse Stop::Rejected(token);
                        }
                    };
                    let (lookahead, may_be_empty) =
                        (tables.lookahead(terminal), tables.has_empty_productions());
                    state = loop {
                        if needs_trial && !(tables.is_idle(production) && actions.ignores_idle()) {
                            needs_trial = false;
                            let mut stack = Stack::new(frames, top, &mut self.lac);
                            if stack.fails_after(tables, (state, production), terminal) {
                                break 'parse Stop::Rejected(token);
                            }
                        }
                        match tables.open(reduce!(
                            production,
                            may_be_empty,
                            end,
                            span,
                            lookahead,
                            Some(token)
                        )) {
                            Goto::State(target) => break target,
                            Goto::Reduce(fused) => production = fused,
                        }
                    };
                };
                frames[top].state = state;
                push!(span, span);
                actions.shift(token);
                end = span.end;
                target
            };
            // PERF: TWO
            state = loop {
                match tables.open(target) {
                    Goto::State(target) => break target,
                    Goto::Reduce(production) => {
                        let (is_eager, next) =
                            (tables.has_eager_states(), Span::empty_at(START_UNKNOWN));
                        target = reduce!(production, is_eager, end, next, Lookahead::UNREAD, None);
                    }
                }
            };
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
        let handle = Handle::new(&self.frames, self.top + 1);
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

    /// The symbols of the production whose action has failed.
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
