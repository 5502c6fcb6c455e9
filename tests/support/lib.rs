//! What the tests share: seeded randomness, outside tools and data, and the oracles.

pub mod built;
pub mod grammars;
pub mod naive;
pub mod outside;
pub mod random;
