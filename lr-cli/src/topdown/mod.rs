//! The top-down methods. Each keeps an explicit stack, so that deep input cannot overflow the
//! thread's.

pub mod backtrack;
pub mod descent;
pub mod operators;
pub mod pratt;
pub mod predictive;
