//! Reductions tried out on top of a stack that stays as it is.

use alloc::vec::Vec;

use crate::tables::{Action, Goto, Language, Nonterminal, Production, State, Tables, Terminal};

/// The stack under a [`Trial`]. A number stands for each of its lower parts: usually its height.
pub(crate) trait Ground {
    fn top(&self, part: usize) -> State;

    /// `part` without its top `count` states.
    #[inline(always)]
    fn lower(&self, part: usize, count: usize) -> usize {
        part - count
    }

    /// Told that `production` is about to be reduced with one state above `part`. It may answer
    /// with a later such moment of the same run of reductions.
    #[inline(always)]
    fn leap(&mut self, part: usize, production: Production) -> (usize, Production) {
        (part, production)
    }
}

/// A stack made of the part `kept` of the ground, then `pushed`, then `state`.
pub(crate) struct Trial<'a> {
    pub(crate) kept: usize,
    pub(crate) pushed: &'a mut Vec<State>,
    pub(crate) state: State,
}

impl<'a> Trial<'a> {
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
        ground: &mut impl Ground,
        terminal: Terminal,
    ) -> Action {
        loop {
            match tables.action(self.state, terminal) {
                Action::Reduce(production) => self.reduce(tables, ground, production),
                action => return action,
            }
        }
    }

    /// Reduces by `production`, and by those that are fused with the gotos after it.
    #[inline(always)]
    pub(crate) fn reduce(
        &mut self,
        tables: &Tables,
        ground: &mut impl Ground,
        mut production: Production,
    ) {
        self.state = loop {
            match tables.length(production).checked_sub(1) {
                None => self.pushed.push(self.state),
                Some(0) => {}
                Some(_) if self.pushed.is_empty() => {
                    (self.kept, production) = ground.leap(self.kept, production);
                    self.kept = ground.lower(self.kept, tables.length(production) - 1);
                }
                Some(below) => {
                    let of_pushed = below.min(self.pushed.len());
                    self.pushed.truncate(self.pushed.len() - of_pushed);
                    self.kept = ground.lower(self.kept, below - of_pushed);
                }
            }
            let exposed = match self.pushed.last() {
                Some(&state) => state,
                None => ground.top(self.kept),
            };
            match tables.goto(exposed, tables.left_side(production)) {
                Goto::State(state) => break state,
                Goto::Reduce(next) => production = next,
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
