//! Reductions tried out on top of a stack that stays as it is.

use alloc::vec::Vec;

use crate::tables::{
    Action, Goto, Language, Lookahead, Nonterminal, Production, State, Tables, Terminal,
};

/// The stack under a [`VirtualStack`]. A number stands for each of its prefixes: usually the height.
pub(crate) trait BaseStack {
    /// The state on top of `prefix`.
    fn state_at(&self, prefix: usize) -> State;

    /// `prefix` without its top `count` states.
    #[inline(always)]
    fn pop(&self, prefix: usize, count: usize) -> usize {
        prefix - count
    }

    /// Told that a reduction has popped down to `prefix`, and is about to push `rule`. It may answer
    /// with a later such point of the same run of reductions.
    #[inline(always)]
    fn skip_cached(&mut self, prefix: usize, rule: Nonterminal) -> (usize, Nonterminal) {
        (prefix, rule)
    }
}

/// A stack made of the prefix `kept` of a [`BaseStack`], then `pushed`, then `state`.
pub(crate) struct VirtualStack<'a> {
    pub(crate) kept: usize,
    pub(crate) pushed: &'a mut Vec<State>,
    pub(crate) state: State,
}

impl<'a> VirtualStack<'a> {
    #[inline(always)]
    pub(crate) fn new(kept: usize, state: State, pushed: &'a mut Vec<State>) -> Self {
        pushed.clear();
        Self {
            kept,
            pushed,
            state,
        }
    }

    /// Makes the reductions that `terminal` calls for, and gives the action that follows them.
    #[inline(always)]
    pub(crate) fn reduce_on(
        &mut self,
        tables: &Tables,
        base: &mut impl BaseStack,
        terminal: Terminal,
    ) -> Action {
        let next = tables.lookahead(terminal);
        loop {
            match tables.action(self.state, terminal) {
                Action::Reduce(production) => self.reduce(tables, base, production, next),
                action => return action,
            }
        }
    }

    /// Reduces by `production`, and by those that are fused with the gotos after it or are idle on `next`.
    #[inline(always)]
    pub(crate) fn reduce(
        &mut self,
        tables: &Tables,
        base: &mut impl BaseStack,
        mut production: Production,
        next: Lookahead,
    ) {
        self.state = loop {
            let mut rule = tables.left_side(production);
            // `state` is the last symbol's, so one fewer come off what lies below it.
            match tables.length(production).checked_sub(1) {
                None => self.pushed.push(self.state),
                Some(0) => {}
                Some(below) if below > self.pushed.len() => {
                    let prefix = base.pop(self.kept, below - self.pushed.len());
                    (self.kept, rule) = base.skip_cached(prefix, rule);
                    self.pushed.clear();
                }
                Some(below) => self.pushed.truncate(self.pushed.len() - below),
            }
            let exposed = match self.pushed.last() {
                Some(&state) => state,
                None => base.state_at(self.kept),
            };
            match tables.open(tables.target(exposed, rule, Some(next))) {
                Goto::State(state) => break state,
                Goto::Reduce(fused) => production = fused,
            }
        };
    }

    /// After [`Self::reduce_on`], the outermost rule with a `#[name]` that `terminal` starts here.
    pub(crate) fn named_rule(
        &self,
        language: &Language,
        terminal: Terminal,
    ) -> Option<Nonterminal> {
        // The states above the first of these are those of empty symbols, which a rule may start with.
        let states = || self.pushed.iter().chain([&self.state]);
        let mut rules = language.symbols.named_rules_starting_with(terminal);
        rules.find(|&rule| states().any(|&state| language.tables.has_goto(state, rule)))
    }
}
