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
//! [`grammar!`] describes the language, and [`Parser`] what a parser can do.
//!
//! This crate is `no_std` with `alloc`, and has no `unsafe`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `report` | `ParseError::report`, a snippet in rustc's style |
//! | `miette` | `miette::Diagnostic` for [`ParseError`] |
//! | `testing` | `Parser::sentences`, which makes inputs that cover a grammar |

#![no_std]

extern crate alloc;

// The layers, from the bottom up. Each imports only those before it.

mod tables;

mod token;

mod error;
mod lexer;

mod driver;

mod recovery;

mod glr;

#[cfg(feature = "testing")]
mod sentences;
mod tree;

mod api;

pub use api::{Forest, Parser, Push};
pub use error::{Edit, ErrorKind, ParseError, Repair};
pub use lexer::TokenItem;
#[doc(inline)]
pub use lexer::callbacks as lex;
pub use recovery::{Recovered, Recovery};
#[cfg(feature = "testing")]
pub use sentences::Sentences;
pub use tree::{Children, Descendants, Kind, Node, Tree};

#[doc = include_str!("grammar.md")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}

#[doc(hidden)]
pub use api::private as __private;
