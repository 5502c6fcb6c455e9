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
//! | layout | see `layout` | for each state, entries for T terminals, the invalid token and N nonterminals |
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
    layout: Layout,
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
            layout: Layout::load(&mut reader, terminals, nonterminals),
        }
    }

    /// Whether reductions would never end on some stack. If so, recovery must keep to
    /// stacks that some input leads to.
    pub const fn may_loop(&self) -> bool {
        self.may_loop
    }

    /// Tables with the same states, which skip reductions that generated actions ignore. Trees and
    /// recovery need every reduction.
    #[must_use]
    pub const fn with_shortcuts(self) -> Self {
        Self {
            layout: self.layout.with_shortcuts(),
            ..self
        }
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
        self.decode(self.layout.action(state, terminal))
    }

    /// Whether `state` can take `nonterminal`.
    pub fn has_goto(&self, state: State, nonterminal: Nonterminal) -> bool {
        let error = self.states + 2 * self.production_count() + 1;
        self.layout.has_goto(state, nonterminal, error)
    }

    /// Only for a nonterminal that `state` can take.
    #[inline(always)]
    pub fn goto(&self, state: State, nonterminal: Nonterminal) -> Goto {
        steps::count();
        let entry = self.layout.goto(state, nonterminal);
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
        let reduces = self.states + self.production_count();
        let accept = reduces + self.production_count();
        if entry < self.states {
            Action::Shift(State::new(entry))
        } else if entry < reduces {
            Action::ShiftReduce(Production::new(entry - self.states))
        } else if entry < accept {
            Action::Reduce(Production::new(entry - reduces))
        } else if entry == accept {
            Action::Accept
        } else if entry == accept + 1 {
            Action::Error
        } else {
            Action::Split(entry - accept - 2)
        }
    }
}
