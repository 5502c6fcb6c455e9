//! The LR automaton, in the one form that every construction gives.

use crate::bits::TerminalSet;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId};

/// States are numbered as textbooks do: breadth first, with none for shifting the end of input.
/// State `i` is the start of entry point `i`. Useless productions appear nowhere.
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

#[derive(Clone, Debug)]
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
}
