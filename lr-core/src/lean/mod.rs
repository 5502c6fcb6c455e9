//! A sort, a map and a set that compile quickly. The standard library's sorts and B-trees are
//! compiled anew for each type, which costs every user build time. These do the work once, on
//! indices, and compare through a `dyn` function.
//!
//! With `BTreeMap`, `BTreeSet` and `sort_by_key` in their place, an unoptimised build of this crate
//! takes about a second longer, of nine, and the library is 26 MB and not 22.

mod map;
mod ranking;
mod sort;

pub use map::{Map, Set};
pub use sort::Sort;
