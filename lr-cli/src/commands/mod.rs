//! One module for each command: its arguments, and how it prints what the other modules compute.

mod completions;
mod convert;

use clap::Subcommand;

use crate::failure::{Failure, Outcome};
use crate::output::Output;

#[derive(Subcommand)]
pub enum Command {
    Convert(convert::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    pub fn run(self, out: &mut Output) -> Result<Outcome, Failure> {
        match self {
            Self::Convert(arguments) => convert::run(&arguments, out),
            Self::Completions(arguments) => completions::run(&arguments, out),
        }
    }
}
