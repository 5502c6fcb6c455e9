//! All of lr-runtime but its macro: the driver, the lexer, errors, recovery, GLR and trees. It is a
//! crate of its own so that Cargo can compile it while it compiles the macro.
//!
//! **This crate is internal.** To write a parser, depend on `lr-runtime`, which exports it all.

#![no_std]
// Only rustdoc sees the API without `__private`, whose items need no documentation.
#![cfg_attr(doc, warn(missing_docs))]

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

#[cfg(not(doc))]
#[doc(hidden)]
pub use api::private as __private;
