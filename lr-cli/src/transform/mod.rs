//! Rewrites a grammar into another with the same language. Each function gives `None` where there
//! is nothing to do.

mod draft;
mod left_factor;
mod left_recursion;
mod useless;

pub use left_factor::left_factor;
pub use left_recursion::remove_left_recursion;
pub use useless::remove_useless;
