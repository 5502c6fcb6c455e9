//! The Python example, judged by CPython 3.11. The ignored tests take the whole standard library.

mod command;
mod cpython;
mod depth;
mod edits;
mod messages;
mod slips;
mod trees;
