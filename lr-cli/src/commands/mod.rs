//! One module for each command: its arguments, and how it prints what the other modules compute.

mod check;
mod classify;
mod completions;
mod convert;
mod generate;
mod method;
mod parse;
mod report;
mod sets;
mod states;
mod table;
mod transform;

use clap::Subcommand;

use crate::failure::{Failure, Outcome};
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Check(check::Arguments),
    Classify(classify::Arguments),
    Sets(sets::Arguments),
    States(states::Arguments),
    Table(table::Arguments),
    Parse(parse::Arguments),
    Transform(transform::Arguments),
    Convert(convert::Arguments),
    Generate(generate::Arguments),
    Report(report::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    pub fn run(self, out: &mut Output) -> Result<Outcome, Failure> {
        match self {
            Self::Check(arguments) => check::run(&arguments, out),
            Self::Classify(arguments) => classify::run(&arguments, out),
            Self::Sets(arguments) => sets::run(&arguments, out),
            Self::States(arguments) => states::run(&arguments, out),
            Self::Table(arguments) => table::run(&arguments, out),
            Self::Parse(arguments) => parse::run(&arguments, out),
            Self::Transform(arguments) => transform::run(&arguments, out),
            Self::Convert(arguments) => convert::run(&arguments, out),
            Self::Generate(arguments) => generate::run(&arguments, out),
            Self::Report(arguments) => report::run(&arguments, out),
            Self::Completions(arguments) => completions::run(&arguments, out),
        }
    }
}
