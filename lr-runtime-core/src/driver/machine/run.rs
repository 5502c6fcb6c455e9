//! The shift-reduce loop.

use alloc::vec::Vec;
use core::mem;

use super::{
    FIRST_FRAMES, Failure, Machine, Overwritten, START_UNKNOWN, Stop, grown, set_unknown_starts,
};
use crate::driver::{Actions, Frame, Handle, Stack};
use crate::error::{Expecting, ParseError};
use crate::tables::{
    Action, Goto, Language, Lookahead, Nonterminal, State, Step, Tables, Terminal,
};
use crate::token::{Span, Token, TokenSource};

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
    // PERF: the first frames are a local, so that a short parse allocates none: 3% of one of 25 tokens.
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
            // Gives the goto. The last token ends at `$end`, and `$token`, if it is read, is at `$next`.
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
                // PERF: the trial is put off until an action is about to run, and most tokens are
                // shifted before that. A trial of every token would cost 15% to 90%.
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
                    let lookahead = tables.lookahead(terminal);
                    let may_be_empty = tables.has_empty_productions();
                    state = loop {
                        if needs_trial && !(tables.is_idle(production) && actions.ignores_idle()) {
                            needs_trial = false;
                            let mut stack = Stack::new(frames, top, &mut self.lac);
                            if stack.fails_after(tables, (state, production), terminal) {
                                break 'parse Stop::Rejected(token);
                            }
                        }
                        let target =
                            reduce!(production, may_be_empty, end, span, lookahead, Some(token));
                        match tables.open(target) {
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
            // The reductions that are due before the next token is read.
            state = loop {
                match tables.open(target) {
                    Goto::State(target) => break target,
                    Goto::Reduce(production) => {
                        let may_be_empty = tables.has_eager_states();
                        let next = Span::empty_at(START_UNKNOWN);
                        target =
                            reduce!(production, may_be_empty, end, next, Lookahead::UNREAD, None);
                    }
                }
            };
        };
        self.top = top;
        stop
    }
}
