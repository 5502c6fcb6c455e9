//! The manual. This module has no code, and exists only in the documentation.
//!
//! | To | Read |
//! |---|---|
//! | start | the [tutorial], then [an indented language with an outline](outline) |
//! | write a grammar | [the language](language), [the lexer](lexer), [recipes] for real languages |
//! | make it compile | [conflicts], [algorithms], [GLR](glr) |
//! | handle broken input | [errors and recovery](errors), [limits] |
//! | build tools for an editor | [trees] |
//! | work on a grammar | [editors and formatting](editors), [testing], [the `lr` command](cli) and [its files](grammar_files) |
//! | make it fast | [writing a fast grammar](fast_grammars), [performance] |
//! | bring a grammar over | [from yacc or LALRPOP](from_yacc_and_lalrpop) |
//! | work on lr itself | [architecture] |

#[doc = lr_macros::guide_page!("algorithms.md")]
pub mod algorithms {}

#[doc = lr_macros::guide_page!("architecture.md")]
pub mod architecture {}

#[doc = lr_macros::guide_page!("cli.md")]
pub mod cli {}

#[doc = lr_macros::guide_page!("conflicts.md")]
pub mod conflicts {}

#[doc = lr_macros::guide_page!("editors.md")]
pub mod editors {}

#[doc = lr_macros::guide_page!("errors.md")]
pub mod errors {}

#[doc = lr_macros::guide_page!("fast-grammars.md")]
pub mod fast_grammars {}

#[doc = lr_macros::guide_page!("from-yacc-and-lalrpop.md")]
pub mod from_yacc_and_lalrpop {}

#[doc = lr_macros::guide_page!("glr.md")]
pub mod glr {}

#[doc = lr_macros::guide_page!("grammar-files.md")]
pub mod grammar_files {}

#[doc = lr_macros::guide_page!("language.md")]
pub mod language {}

#[doc = lr_macros::guide_page!("lexer.md")]
pub mod lexer {}

#[doc = lr_macros::guide_page!("limits.md")]
pub mod limits {}

#[doc = lr_macros::guide_page!("outline.md")]
pub mod outline {}

#[doc = lr_macros::guide_page!("performance.md")]
pub mod performance {}

#[doc = lr_macros::guide_page!("recipes.md")]
pub mod recipes {}

#[doc = lr_macros::guide_page!("testing.md")]
pub mod testing {}

#[doc = lr_macros::guide_page!("trees.md")]
pub mod trees {}

#[doc = lr_macros::guide_page!("tutorial.md")]
pub mod tutorial {}
