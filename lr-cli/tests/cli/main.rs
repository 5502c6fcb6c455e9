//! The `lr` command, run as a user runs it.

mod check;
mod conditions;
mod convert;
mod course;
mod descent;
mod ebnf;
mod fmt;
mod generate;
mod habits;
#[cfg(target_os = "linux")]
mod lalrpop;
mod limits;
mod parsing;
mod properties;
mod report;
mod support;
mod textbook;
mod views;
mod yacc;
