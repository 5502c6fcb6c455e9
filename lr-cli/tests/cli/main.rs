//! The `lr` command, run as a user runs it.

mod check;
mod convert;
mod course;
mod descent;
mod generate;
mod habits;
mod parsing;
mod properties;
mod report;
mod support;
mod textbook;
mod views;
