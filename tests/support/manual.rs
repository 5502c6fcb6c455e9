//! The manual's pages, so that their Rust examples run as doctests.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/algorithms.md")]
mod algorithms {}

#[doc = include_str!("../../docs/architecture.md")]
mod architecture {}

#[doc = include_str!("../../docs/cli.md")]
mod cli {}

#[doc = include_str!("../../docs/conflicts.md")]
mod conflicts {}

#[doc = include_str!("../../docs/editors.md")]
mod editors {}

#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/fast-grammars.md")]
mod fast_grammars {}

#[doc = include_str!("../../docs/from-yacc-and-lalrpop.md")]
mod from_yacc_and_lalrpop {}

#[doc = include_str!("../../docs/glr.md")]
mod glr {}

#[doc = include_str!("../../docs/grammar-files.md")]
mod grammar_files {}

#[doc = include_str!("../../docs/language.md")]
mod language {}

#[doc = include_str!("../../docs/lexer.md")]
mod lexer {}

#[doc = include_str!("../../docs/limits.md")]
mod limits {}

#[doc = include_str!("../../docs/outline.md")]
mod outline {}

#[doc = include_str!("../../docs/performance.md")]
mod performance {}

#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}

#[doc = include_str!("../../docs/testing.md")]
mod testing {}

#[doc = include_str!("../../docs/trees.md")]
mod trees {}

#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}
