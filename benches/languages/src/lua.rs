//! The Lua example.

#![allow(dead_code, reason = "nothing here reads the tree")]

#[path = "../../../examples/lua/ast.rs"]
pub mod ast;
#[path = "../../../examples/lua/grammar.rs"]
pub mod grammar;
#[path = "../../../examples/lua/literals.rs"]
pub mod literals;
