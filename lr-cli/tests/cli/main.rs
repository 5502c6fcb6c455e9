//! The `lr` command, run as a user runs it.

mod check;
mod convert;
mod course;
mod descent;
mod habits;
mod parsing;
mod properties;
mod support;
mod textbook;
mod views;
