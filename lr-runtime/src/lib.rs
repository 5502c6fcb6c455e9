//! An LR parser generator in a macro. Write BNF with precedence and typed actions inside
//! [`grammar!`], and the compiler builds the tables: there is no build script.
//!
//! ```
//! lr_runtime::grammar! {
//!     parser Sum;
//!     %skip " ";
//!     pub sum: u32 = terms:sep1<number, "+"> { terms.iter().sum() };
//!     number: u32 = digits:r"[0-9]+" { digits.parse()? };
//! }
//!
//! assert_eq!(Sum::sum().parse("1 + 2"), Ok(3));
//! ```
//!
//! New here? Read the [tutorial](guide::tutorial). The [guide] has the whole manual.
//!
//! | To | Use |
//! |---|---|
//! | define a parser | [`grammar!`] |
//! | turn a text into your own values | [`Parser::parse`], which fails with a [`ParseError`] |
//! | find every error, and keep a value | [`Parser::parse_recovering`] |
//! | serve an editor | [`Parser::tree`], which gives a [`Tree`] |
//! | use your own lexer | [`Parser::parse_tokens`], [`Parser::push`] |
//!
//! This crate is `no_std` with `alloc`, and has no `unsafe`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `report` | `ParseError::report`, a snippet in rustc's style |
//! | `miette` | `miette::Diagnostic` for [`ParseError`] |
//! | `testing` | `Parser::sentences`, which makes inputs that cover a grammar |

#![no_std]
#![warn(missing_docs)]

// The pages' examples need other crates, so they run from `tests/support/manual.rs`.
#[cfg(all(doc, not(doctest)))]
pub mod guide;

#[cfg(feature = "testing")]
#[doc(inline)]
pub use lr_runtime_core::Sentences;
#[doc(inline)]
pub use lr_runtime_core::{
    Children, Descendants, Edit, ErrorKind, Forest, Kind, Node, ParseError, Parser, Push,
    Recovered, Recovery, Repair, TokenItem, Tree, kind, lex,
};

#[doc = include_str!("grammar.md")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}

#[doc(hidden)]
pub use internal::private as __private;

// Only the name above is hidden, for rustc's messages give the items of a hidden module their whole paths.
mod internal {
    /// What generated code and the `lr` command need. **Internal**: it may change in any release.
    pub mod private {
        pub use lr_macros::{configured_grammar, grammar};
        pub use lr_runtime_core::__private::*;
    }
}
