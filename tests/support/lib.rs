//! What the tests share: seeded randomness, outside tools and data, and the oracles.

pub mod built;
pub mod grammars;
#[cfg(doctest)]
mod manual;
pub mod naive;
pub mod outside;
pub mod random;
pub mod rustc;
pub mod steps;
