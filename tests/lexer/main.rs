//! The built-in lexer.

mod faults;
mod features;
mod linear;
mod naive;
mod random;
mod support;
