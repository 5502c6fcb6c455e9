//! The tables that lr-core packs, and their formats.

pub(crate) mod blob;
mod ids;
mod layout;
mod parse_table;
mod symbols;

pub use ids::{Nonterminal, Production, State, Symbol, Terminal};
pub use parse_table::{Action, Goto, Tables};
pub use symbols::Symbols;

/// All that the runtime knows of a grammar's syntax.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub tables: Tables,
    pub symbols: Symbols,
}
