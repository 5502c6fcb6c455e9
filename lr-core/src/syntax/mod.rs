//! The `grammar!` language as written, and its reader.

pub mod ast;
