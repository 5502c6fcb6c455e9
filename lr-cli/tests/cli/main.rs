//! The `lr` command, run as a user runs it.

mod habits;
mod support;
