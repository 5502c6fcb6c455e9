//! Everything between the text of a grammar and its packed tables.
//!
//! **This crate is internal** to `lr-macros` and `lr-cli`, and may change in any release. To
//! write a parser, depend on `lr-runtime`.
//!
//! It does no I/O and has no globals and no clock: budgets count steps, so one grammar gives the
//! same bytes and messages everywhere. Cargo builds it unoptimised for the macro, so its hot loops
//! are plain loops over flat vectors.
//!
//! # Glossary
//! - A *rule* is what the user names and defines, by one or more *alternatives*.
//! - Lowering turns rules into *nonterminals*, tokens into *terminals*, and each alternative into
//!   one or more *productions* of plain BNF.
//! - An *item* is a production with a dot in it. A *state* is a set of items.
//! - A *fault* is something wrong with a grammar, as data. A *diagnostic* is a fault in words.

pub mod actions;
pub mod analysis;
pub mod ast;
pub mod audit;
pub mod automaton;
pub mod bits;
pub mod blob;
pub mod byte_literal;
pub mod compile;
pub mod diagnostic;
pub mod explain;
pub mod grammar;
pub mod ids;
pub mod lean;
pub mod lexer;
pub mod lists;
pub mod lower;
mod node_table;
pub mod pack;
pub mod source;
pub mod suggest;
pub mod symbols;
pub mod syntax;
pub mod text;
pub mod yacc;
