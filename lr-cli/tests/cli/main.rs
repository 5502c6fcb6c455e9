//! The `lr` command, run as a user runs it.

mod course;
mod descent;
mod habits;
mod parsing;
mod properties;
mod support;
mod views;
