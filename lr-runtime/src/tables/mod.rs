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
pub use parse_table::{Action, Goto, Tables};
pub use symbols::Symbols;

/// All that the runtime knows of a grammar's syntax.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub tables: Tables,
    pub symbols: Symbols,
}

/// An entry point whose tables are constants. `grammar!` implements it for each `pub` rule.
pub trait Entry {
    const LANGUAGE: &'static Language;
    /// Which entry point it is.
    const INDEX: usize;
}
