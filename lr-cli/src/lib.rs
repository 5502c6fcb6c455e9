//! The `lr` command: a workbench for grammars, on the same core as the `grammar!` macro.
//!
//! **Internal**: it is a library only so that the fuzz targets can call it.

mod algorithms;
mod analysis;
mod bottomup;
mod budget;
mod commands;
mod convert;
mod draft;
mod failure;
mod format;
mod lalrpop;
mod load;
mod output;
mod parse;
mod progress;
mod report;
mod show;
mod spelling;
mod textbook;
mod topdown;
mod transform;

use std::ffi::OsString;
use std::process::ExitCode;

use crate::commands::Cli;
use crate::failure::{Failure, Outcome};
use crate::output::Output;

/// Runs a command line, whose first word is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let cli = Cli::from_arguments(arguments);
    let mut out = Output::new(cli.output, cli.color);
    let result = cli.command.run(&mut out).and_then(|outcome| {
        out.finish()?;
        Ok(outcome)
    });
    match result {
        Ok(Outcome::Fine) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Outcome::Rejected) => ExitCode::from(1),
        Err(failure) => {
            out.report(&failure);
            ExitCode::from(2)
        }
    }
}
