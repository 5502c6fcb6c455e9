//! The `lr` command, run as a user runs it.

mod boundaries;
mod check;
mod conditions;
mod convert;
mod course;
mod descent;
mod ebnf;
mod encodings;
mod fmt;
mod generate;
mod habits;
mod lalrpop;
#[cfg(target_os = "linux")]
mod large;
#[cfg(target_os = "linux")]
mod limits;
mod parsing;
mod properties;
mod report;
mod support;
mod textbook;
mod views;
mod yacc;
