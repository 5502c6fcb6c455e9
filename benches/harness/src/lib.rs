//! What the benchmarks share: a fair way to time contenders, their inputs, and Markdown tables.

mod clock;
pub mod inputs;
mod race;
#[path = "../../../lr-runtime-core/src/sentences/random.rs"]
pub mod random;
mod table;

pub use race::{Race, Results};
pub use table::Table;

/// Whether the command line asks for this work: it names some part of `name`, or nothing.
pub fn wanted(name: &str) -> bool {
    let mut filters = std::env::args().skip(1).peekable();
    filters.peek().is_none() || filters.any(|filter| name.contains(&filter))
}
