//! Stand-ins for the standard library's sorts and B-trees, which are compiled anew for each type and
//! were a third of this crate's code. Here the work is done once, on indices, and asks a `dyn` for
//! each comparison.

mod map;
mod ranking;
mod sort;

pub use map::{Map, Set};
pub use sort::Sort;
