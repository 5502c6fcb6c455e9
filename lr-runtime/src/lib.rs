//! An LR parser generator in a macro.

#![no_std]

extern crate alloc;

mod driver;
mod entry;
mod error;
mod glr;
mod glue;
mod items;
pub mod lex;
mod lexer;
mod parser;
mod push;
mod recovery;
mod tables;
mod tree;

pub use error::{Edit, ErrorKind, ParseError, Repair};
pub use items::TokenItem;
pub use parser::Parser;
pub use push::Push;
pub use recovery::{Recovered, Recovery};
pub use tree::{Children, Node, Tree};

/// Makes a parser from a grammar.
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
