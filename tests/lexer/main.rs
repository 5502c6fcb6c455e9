//! The built-in lexer.

mod bytes;
mod conditions;
mod faults;
mod features;
mod hook;
mod indent;
mod linear;
mod mixed;
mod naive;
mod prefix;
mod random;
mod support;
mod warnings;
mod words;
