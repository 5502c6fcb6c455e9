//! What the tests share: seeded randomness, outside tools and data, and the oracles.

pub mod outside;
pub mod random;
