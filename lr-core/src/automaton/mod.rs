//! The LR automaton, in the one form that every construction gives.

mod cell;
mod closure;
mod ielr;
mod items;
mod lalr;
mod limits;
mod lr0;
mod lr1;
mod slots;
mod split;

pub(crate) use cell::Cell;
pub use cell::{Resolution, resolution};
pub use closure::Closures;
pub use lalr::ItemLookaheads;
pub use limits::{MAX_ENTRIES, MAX_ITEMS, MAX_LOOKAHEAD_BITS, MAX_STATES, TooLarge};

use crate::analysis::{Sets, Usefulness};
use crate::bits::TerminalSet;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::ids::{ProductionId, StateId};
use items::Items;

/// The automaton of the grammar's useful rules, with all its conflicts.
pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Automaton, TooLarge> {
    let item_count = grammar
        .productions
        .iter()
        .map(|each| each.rhs.len() + 1)
        .sum();
    limits::check_lookaheads(item_count, grammar.terminals.len())?;
    let usefulness = Usefulness::new(grammar);
    let sets = Sets::of_useful(grammar, &usefulness);
    let items = Items::new(grammar, &usefulness, &sets);
    let mut automaton = lr0::build(&items)?;
    automaton.check_lookaheads(items.terminals)?;
    match algorithm {
        Algorithm::Lr0 => {
            let mut everything = TerminalSet::new(grammar.terminals.len());
            grammar.terminal_ids().for_each(|id| everything.insert(id));
            automaton.set_lookaheads(|_| everything.clone());
        }
        Algorithm::Slr => {
            automaton.set_lookaheads(|id| sets.follow(grammar.production(id).lhs).clone());
        }
        Algorithm::Lalr | Algorithm::Glr => _ = lalr::add_lookaheads(&items, &mut automaton),
        Algorithm::Ielr => automaton = ielr::split(grammar, &items, automaton)?,
        Algorithm::Lr1 => automaton = lr1::split(&items, &automaton)?,
    }
    Ok(automaton)
}

/// States are numbered as textbooks do: breadth first, with no state after accepting. State `i` is
/// the start of entry point `i`. Useless productions appear nowhere.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<State>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub kernel: Vec<Item>,
    /// Sorted by symbol, so terminals come first.
    pub transitions: Vec<(Symbol, StateId)>,
    /// Sorted by production.
    pub reductions: Vec<Reduction>,
    /// It holds `S' → S ·`, and so accepts at the end of input.
    pub accepts: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    pub production: ProductionId,
    pub lookaheads: TerminalSet,
}

/// A production with a dot before the symbol at `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ItemProduction,
    pub dot: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ItemProduction {
    /// `S' → S`, for the entry point with this index.
    Start(u32),
    Written(ProductionId),
}

impl Automaton {
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    fn check_lookaheads(&self, terminals: usize) -> Result<(), TooLarge> {
        limits::check_lookaheads(
            self.states.iter().map(State::lookahead_sets).sum(),
            terminals,
        )
    }

    fn set_lookaheads(&mut self, of: impl Fn(ProductionId) -> TerminalSet) {
        for state in &mut self.states {
            for reduction in &mut state.reductions {
                reduction.lookaheads = of(reduction.production);
            }
        }
    }
}

impl Item {
    /// The symbol after the dot.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        match self.production {
            ItemProduction::Start(entry) => {
                (self.dot == 0).then(|| Symbol::Nonterminal(grammar.starts[entry as usize]))
            }
            ItemProduction::Written(id) => {
                grammar.production(id).rhs.get(self.dot as usize).copied()
            }
        }
    }
}

impl State {
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        let found = self
            .transitions
            .binary_search_by_key(&symbol, |&(on, _)| on);
        found.ok().map(|index| self.transitions[index].1)
    }

    /// The symbol on which every transition to it is made. A start state has none.
    pub fn accessing_symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        let item = self.kernel[0];
        let dot = item.dot.checked_sub(1)?;
        Item { dot, ..item }.next(grammar)
    }

    /// The transitions on terminals.
    pub fn shifts(&self) -> &[(Symbol, StateId)] {
        &self.transitions[..self.first_goto()]
    }

    /// The transitions on nonterminals.
    pub fn gotos(&self) -> &[(Symbol, StateId)] {
        &self.transitions[self.first_goto()..]
    }

    /// How many sets of lookaheads the constructions keep for this state.
    fn lookahead_sets(&self) -> usize {
        self.kernel.len() + self.gotos().len() + self.reductions.len()
    }

    fn first_goto(&self) -> usize {
        let transitions = self.transitions.as_slice();
        let mut index = transitions.len();
        while index > 0 && matches!(transitions[index - 1].0, Symbol::Nonterminal(_)) {
            index -= 1;
        }
        index
    }
}
