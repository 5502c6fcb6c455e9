//! The tables that lr-core packs, and their formats.

pub(crate) mod blob;
mod ids;
mod interner;
mod layout;
mod nodes;
mod parse_table;
pub(crate) mod steps;
mod symbols;

pub use ids::{Nonterminal, Production, State, Symbol, Terminal};
pub(crate) use interner::Interner;
pub(crate) use parse_table::Step;
pub use parse_table::{Action, Goto, Lookahead, Tables};
pub(crate) use symbols::Lack;
pub use symbols::Symbols;

/// All that the runtime knows of a grammar's syntax.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub tables: Tables,
    pub symbols: Symbols,
}

impl Language {
    /// The symbol that leads to `target`, which is no start state.
    pub(crate) fn symbol_before(&self, target: Goto) -> Symbol {
        match target {
            Goto::State(state) => self.tables.accessing_symbol(state),
            Goto::Reduce(production) => (self.symbols.right_side(production).next_back())
                .expect("an empty production is never fused"),
        }
    }
}
