//! The top-down methods. None of them recurses: their calls are on stacks of their own.

pub mod backtrack;
pub mod descent;
pub mod operators;
pub mod pratt;
pub mod predictive;
pub mod rust_source;
