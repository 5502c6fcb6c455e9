//! ACTION and GOTO.
//!
//! # Format
//! With S states, T terminals (the end of input among them), N nonterminals and P productions:
//!
//! | Field | Kind | Holds |
//! |---|---|---|
//! | S, T, N | numbers | |
//! | glr | number | 1 under `%algorithm glr` |
//! | may loop | number | 1 if reductions would not end on some stack that no input leads to |
//! | empty | number | 1 if some production is empty |
//! | lengths | cells | the number of symbols in each production |
//! | left sides | cells | the nonterminal of each production |
//! | accessing | cells | for each state, the symbol that leads to it: a terminal, or T + a nonterminal |
//! | eager | cells | for each state, 1 if it reduces without reading a token; empty if none does |
//! | split bounds | cells | split `i` has the choices from bound `i` to bound `i + 1` |
//! | choices | cells | entries |
//! | sure | cells | for each terminal and the invalid token, a bit for each nonterminal, eight to a cell; or empty |
//! | idle | cells | for each production, 1 if it has one symbol and the actions have nothing to do for it |
//! | classes | cells | for each terminal and the invalid token, where its class starts in the shortcuts |
//! | shortcuts | cells | for each class and nonterminal, a column of GOTO; the first class is for no lookahead |
//! | C | number | the columns of GOTO: one for each nonterminal, and then the shortcuts |
//! | layout | see `layout` | for each state, entries for T terminals, the invalid token and C columns |
//!
//! | Entry | Under a terminal | Under a nonterminal |
//! |---|---|---|
//! | below S | shift, and go to that state | go to that state |
//! | S + p | shift, then reduce by p | reduce by p at once |
//! | S + P + p | reduce by p | |
//! | S + 2P | accept | |
//! | S + 2P + 1 | error | |
//! | S + 2P + 2 + i | split `i`: a conflict that `glr` keeps, or a reduction that might not end | |
//!
//! The fused entries S + p stand for a state whose one action is to reduce by p, which is not
//! empty and does not end in `error`. Such a state has no row. A state may reduce by default on a
//! terminal that is an error, but never shifts one; its entry for the invalid token is that default.
//!
//! A *shortcut* has the entry that follows a goto and all the idle reductions after it. Without
//! shortcuts the classes are empty too, and so is `idle` if no production is.

use super::blob::{Cells, Reader};
use super::layout::Layout;
use super::{Nonterminal, Production, State, Symbol, Terminal, steps};

#[derive(Clone, Copy, Debug)]
pub struct Tables {
    states: usize,
    terminals: usize,
    nonterminals: usize,
    glr: bool,
    may_loop: bool,
    empty_productions: bool,
    lengths: Cells,
    left_sides: Cells,
    accessing: Cells,
    eager: Cells,
    split_bounds: Cells,
    choices: Cells,
    sure: Cells,
    idle: Cells,
    classes: Cells,
    shortcuts: Cells,
    layout: Layout,
}

/// What the shortcuts know of the next token.
#[derive(Clone, Copy, Debug)]
pub struct Lookahead(usize);

impl Lookahead {
    pub const UNREAD: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    ShiftReduce(Production),
    Reduce(Production),
    Accept,
    Error,
    /// Several actions, which [`Tables::choices`] lists.
    Split(usize),
}

/// A [`Goto`] that is still an entry of the table. The machine takes it apart only where it branches on it.
#[derive(Clone, Copy)]
pub struct Target(usize);

/// An [`Action`] as the machine tells them apart.
pub(crate) enum Step {
    Shift(Target),
    Reduce(Production),
    Accept,
    /// An error or a split.
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goto {
    State(State),
    /// The nonterminal is the last symbol of this production, which is now complete.
    Reduce(Production),
}

impl Tables {
    pub const fn load(blob: &'static [u8]) -> Self {
        let mut reader = Reader::new(blob);
        let (states, terminals, nonterminals) = (reader.number(), reader.number(), reader.number());
        Self {
            states,
            terminals,
            nonterminals,
            glr: reader.number() == 1,
            may_loop: reader.number() == 1,
            empty_productions: reader.number() == 1,
            lengths: reader.cells(),
            left_sides: reader.cells(),
            accessing: reader.cells(),
            eager: reader.cells(),
            split_bounds: reader.cells(),
            choices: reader.cells(),
            sure: reader.cells(),
            idle: reader.cells(),
            classes: reader.cells(),
            shortcuts: reader.cells(),
            layout: Layout::load(&mut reader, terminals),
        }
    }

    /// Whether reductions would never end on some stack. If so, recovery must keep to
    /// stacks that some input leads to.
    pub const fn may_loop(&self) -> bool {
        self.may_loop
    }

    pub const fn is_glr(&self) -> bool {
        self.glr
    }

    #[inline(always)]
    pub const fn has_empty_productions(&self) -> bool {
        self.empty_productions
    }

    #[inline(always)]
    pub(crate) const fn has_eager_states(&self) -> bool {
        self.eager.len() > 0
    }

    /// Whether `state` makes its default reduction before the next token is read, so that an
    /// action in the middle of a rule runs before the lexer does.
    #[inline(always)]
    pub(crate) const fn is_eager(&self, state: State) -> bool {
        self.has_eager_states() && self.eager.get(state.index()) == 1
    }

    /// The reduction of an eager state, which is its action on the invalid token.
    #[inline(always)]
    pub(crate) fn eager_reduction(&self, state: State) -> Option<Target> {
        match self
            .is_eager(state)
            .then(|| self.action(state, self.invalid()))
        {
            Some(Action::Reduce(production)) => Some(Target(self.states + production.index())),
            _ => None,
        }
    }

    #[inline(always)]
    pub const fn state_count(&self) -> usize {
        self.states
    }

    pub const fn production_count(&self) -> usize {
        self.lengths.len()
    }

    pub const fn nonterminal_count(&self) -> usize {
        self.nonterminals
    }

    /// Every terminal but the invalid token.
    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.terminals).map(Terminal::new)
    }

    /// The terminal of text that is no token. No state takes it, so the driver needs no test for it.
    #[inline(always)]
    pub const fn invalid(&self) -> Terminal {
        Terminal::new(self.terminals)
    }

    #[inline(always)]
    pub const fn length(&self, production: Production) -> usize {
        self.lengths.get(production.index())
    }

    #[inline(always)]
    pub const fn left_side(&self, production: Production) -> Nonterminal {
        Nonterminal::new(self.left_sides.get(production.index()))
    }

    /// The symbol that leads to `state`, which is no start state.
    pub fn accessing_symbol(&self, state: State) -> Symbol {
        let code = self.accessing.get(state.index());
        match code.checked_sub(self.terminals) {
            None => Symbol::Terminal(Terminal::new(code)),
            Some(index) => Symbol::Nonterminal(Nonterminal::new(index)),
        }
    }

    #[inline(always)]
    pub fn action(&self, state: State, terminal: Terminal) -> Action {
        steps::count();
        self.decode(self.layout.action(state, terminal, false))
    }

    /// The same action. With `skips_idle`, a shift may lead past idle reductions that are fused with it.
    #[inline(always)]
    pub(crate) fn step(&self, state: State, terminal: Terminal, skips_idle: bool) -> Step {
        steps::count();
        self.step_of(self.layout.action(state, terminal, skips_idle))
    }

    #[inline(always)]
    fn step_of(&self, entry: usize) -> Step {
        let reduces = self.states + self.production_count();
        match entry.checked_sub(reduces) {
            None => Step::Shift(Target(entry)),
            Some(index) if index < self.production_count() => Step::Reduce(Production::new(index)),
            Some(index) if index == self.production_count() => Step::Accept,
            Some(_) => Step::Stop,
        }
    }

    /// Whether `state` can take `nonterminal`.
    pub fn has_goto(&self, state: State, nonterminal: Nonterminal) -> bool {
        self.layout.has_goto(state, nonterminal, self.error_entry())
    }

    /// Only for a nonterminal that `state` can take.
    #[inline(always)]
    pub fn goto(&self, state: State, nonterminal: Nonterminal) -> Goto {
        self.open(self.target(state, nonterminal, None))
    }

    /// The same goto. With `next`, it may lead past the idle reductions that are made on that.
    ///
    /// PERF: that makes a ladder of twelve rules 1.6 times as fast, and Python 1.4 times.
    #[inline(always)]
    pub fn target(
        &self,
        state: State,
        nonterminal: Nonterminal,
        next: Option<Lookahead>,
    ) -> Target {
        steps::count();
        let column = match next {
            Some(next) if self.has_shortcuts() => self.shortcuts.get(next.0 + nonterminal.index()),
            _ => nonterminal.index(),
        };
        Target(self.layout.goto(state, column))
    }

    #[inline(always)]
    pub fn lookahead(&self, terminal: Terminal) -> Lookahead {
        if !self.has_shortcuts() {
            return Lookahead::UNREAD;
        }
        Lookahead(self.classes.get(terminal.index()))
    }

    /// Whether `terminal` is no error after a reduction to `nonterminal`, on any stack.
    ///
    /// PERF: such a token needs no trial, which saves `parse_recovering` 5% to 8% on operators.
    #[inline(always)]
    pub fn is_sure(&self, nonterminal: Nonterminal, terminal: Terminal) -> bool {
        let bit = terminal.index() * self.nonterminals + nonterminal.index();
        self.sure.len() > 0 && self.sure.get(bit / 8) >> (bit % 8) & 1 == 1
    }

    /// Whether the actions have nothing to do for `production`, which then has one symbol.
    #[inline(always)]
    pub const fn is_idle(&self, production: Production) -> bool {
        self.idle.len() > 0 && self.idle.get(production.index()) == 1
    }

    #[inline(always)]
    const fn has_shortcuts(&self) -> bool {
        self.shortcuts.len() > 0
    }

    #[inline(always)]
    pub fn open(&self, Target(entry): Target) -> Goto {
        match entry.checked_sub(self.states) {
            None => Goto::State(State::new(entry)),
            Some(production) => Goto::Reduce(Production::new(production)),
        }
    }

    /// The actions of a split: any shift first, then the reductions in the order written.
    pub fn choices(&self, split: usize) -> impl Iterator<Item = Action> + '_ {
        let range = self.split_bounds.get(split)..self.split_bounds.get(split + 1);
        range.map(|index| self.decode(self.choices.get(index)))
    }

    /// Where `state` shifts `terminal` to, whatever else it may do on it.
    pub(crate) fn shift_target(&self, state: State, terminal: Terminal) -> Option<Goto> {
        let first = match self.action(state, terminal) {
            Action::Split(split) => self.choices(split).next()?,
            action => action,
        };
        match first {
            Action::Shift(state) => Some(Goto::State(state)),
            Action::ShiftReduce(production) => Some(Goto::Reduce(production)),
            _ => None,
        }
    }

    #[inline(always)]
    fn decode(&self, entry: usize) -> Action {
        match self.step_of(entry) {
            Step::Shift(target) => match self.open(target) {
                Goto::State(state) => Action::Shift(state),
                Goto::Reduce(production) => Action::ShiftReduce(production),
            },
            Step::Reduce(production) => Action::Reduce(production),
            Step::Accept => Action::Accept,
            Step::Stop if entry == self.error_entry() => Action::Error,
            Step::Stop => Action::Split(entry - self.error_entry() - 1),
        }
    }

    #[inline(always)]
    const fn error_entry(&self) -> usize {
        self.states + 2 * self.production_count() + 1
    }
}
