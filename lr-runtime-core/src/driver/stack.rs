//! The stack of states, and what can be learnt from it without changing it.

use alloc::vec::Vec;

use super::{BaseStack, ReductionCache, VirtualStack};
use crate::error::Expecting;
use crate::tables::{Action, Language, Nonterminal, Production, State, Tables, Terminal};
use crate::token::Span;

/// A symbol on the stack, and the state after it. The first frame holds only the start state.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) state: State,
    /// An empty symbol starts where the next token starts, and ends where the last one ended. So
    /// a run of symbols spans from its first start to its last end, whichever of them are empty.
    pub(crate) span: Span,
}

impl BaseStack for &[Frame] {
    #[inline(always)]
    fn state_at(&self, height: usize) -> State {
        self[height - 1].state
    }
}

/// Answers "can the parser take this token?" for one stack as it changes. Default reductions and
/// merged states make the table too generous, so this tries the reductions out: Denny and Malloy's
/// lookahead correction, LAC.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lac {
    pub(crate) cache: ReductionCache,
    /// The buffer of a [`VirtualStack`].
    pub(crate) pushed: Vec<State>,
}

impl Lac {
    /// The stack after the reductions that `terminal` calls for, and the action that follows them.
    /// It starts as `prefix` of `base`, whose lowest `height` states are the real stack's.
    #[inline(always)]
    pub(crate) fn reduce_on(
        &mut self,
        tables: &Tables,
        (base, height): (impl BaseStack, usize),
        prefix: usize,
        terminal: Terminal,
    ) -> (VirtualStack<'_>, Action) {
        let mut stack =
            VirtualStack::new(base.pop(prefix, 1), base.state_at(prefix), &mut self.pushed);
        let action = self.cache.run(
            base,
            height,
            Some(terminal),
            #[inline(always)]
            |base| stack.reduce_on(tables, base, terminal),
        );
        (stack, action)
    }
}

/// A machine's stack between two tokens.
pub(crate) struct Stack<'a> {
    /// Those above `top` are left over.
    frames: &'a [Frame],
    top: usize,
    lac: &'a mut Lac,
}

impl<'a> Stack<'a> {
    #[inline(always)]
    pub(crate) fn new(frames: &'a [Frame], top: usize, lac: &'a mut Lac) -> Self {
        Self { frames, top, lac }
    }

    #[inline]
    pub(crate) fn frames(&self) -> &'a [Frame] {
        &self.frames[..=self.top]
    }

    /// The first action on `terminal` that is not a plain reduction.
    #[inline(always)]
    pub(crate) fn outcome(&mut self, tables: &Tables, terminal: Terminal) -> Action {
        self.reduce_on(tables, terminal).1
    }

    /// Whether `terminal` is an error once `production` is reduced, with `state` for the top one.
    #[inline(always)]
    pub(crate) fn fails_after(
        &mut self,
        tables: &Tables,
        (state, mut production): (State, Production),
        terminal: Terminal,
    ) -> bool {
        let is_sure = |production| tables.is_sure(tables.left_side(production), terminal);
        if is_sure(production) {
            return false;
        }
        let mut stack = VirtualStack::new(self.top, state, &mut self.lac.pushed);
        self.lac.cache.run(
            self.frames,
            self.top + 1,
            Some(terminal),
            #[inline(always)]
            |base| loop {
                stack.reduce(tables, base, production, tables.lookahead(terminal));
                match tables.action(stack.state, terminal) {
                    Action::Reduce(next) if !is_sure(next) => production = next,
                    action => return action == Action::Error,
                }
            },
        )
    }

    #[inline(always)]
    fn reduce_on(&mut self, tables: &Tables, terminal: Terminal) -> (VirtualStack<'_>, Action) {
        let height = self.top + 1;
        (self.lac).reduce_on(tables, (self.frames, height), height, terminal)
    }
}

impl Expecting for Stack<'_> {
    fn can_take(&mut self, language: &Language, terminal: Terminal) -> bool {
        self.outcome(&language.tables, terminal) != Action::Error
    }

    fn named_rule(&mut self, language: &Language, terminal: Terminal) -> Option<Nonterminal> {
        let (reduced, _) = self.reduce_on(&language.tables, terminal);
        reduced.named_rule(language, terminal)
    }
}
