//! `lr completions`

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use crate::failure::{Failure, Outcome};
use crate::output::Output;

const EXAMPLES: &str = "\
Examples:
  source <(lr completions bash)
  lr completions fish -o ~/.config/fish/completions/lr.fish";

/// Print a script that completes lr's commands and flags in a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell to write it for
    shell: Shell,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    // Into memory first, because `generate` panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "lr", &mut script);
    out.write_all(&script)?;
    Ok(Outcome::Fine)
}
