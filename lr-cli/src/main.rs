//! The `lr` command: a workbench for grammars, on the same core as the `grammar!` macro.

mod analysis;
mod bottomup;
mod budget;
mod commands;
mod convert;
mod failure;
mod load;
mod output;
mod parse;
mod progress;
mod report;
mod show;
mod textbook;
mod topdown;
mod transform;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ColorChoice, Parser};

use crate::commands::Command;
use crate::failure::{Failure, Outcome};
use crate::output::Output;

const AFTER_HELP: &str = "\
Grammar files:
  .rs          a grammar! block          .y, .yy      yacc or Bison
  .lr          the grammar! language     .bnf, .txt   textbook notation: E -> E + T | T

Examples:
  lr check src/parser.rs                      explain the conflicts
  lr table expr.bnf --algorithm slr           ACTION and GOTO
  lr parse expr.bnf --text 'a+a*a' --trace    every step of a parse
  lr help parse                               more about one command

Exit status:
  0 fine; 1 unexpected conflicts, or input rejected; 2 a file or call that cannot be used";

/// Check, explain, convert and try out grammars
#[derive(Parser)]
#[command(name = "lr", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Write to this file, which is left as it was if the command fails
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    output: Option<PathBuf>,

    /// When to use colour: `auto` is on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", display_order = 101)]
    #[arg(default_value = "auto")]
    color: ColorChoice,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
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
