//! The manual's pages, so that their Rust examples run as doctests.

#[doc = include_str!("../../docs/trees.md")]
mod trees {}

#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/testing.md")]
mod testing {}

#[doc = include_str!("../../docs/limits.md")]
mod limits {}
