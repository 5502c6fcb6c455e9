//! One module for each command: its arguments, and how it prints what the other modules compute.

mod check;
mod classify;
mod closure;
mod completions;
mod convert;
mod fmt;
mod generate;
mod help;
mod method;
mod parse;
mod report;
mod sets;
mod states;
mod symbols;
mod table;
mod transform;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::failure::{Failure, Outcome};
use crate::output::Output;

const AFTER_HELP: &str = "\
Grammar files:
  .rs            a grammar! block
  .lr            the grammar! language
  .y, .yy        yacc or Bison
  .lalrpop       LALRPOP
  .bnf, .txt     textbook notation: E -> E + T | T
  .ebnf, .abnf   EBNF, and the ABNF of RFCs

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
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Write to this file, which is left as it was if the command fails
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    pub output: Option<PathBuf>,

    /// When to use colour: `auto` is on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", display_order = 101)]
    #[arg(default_value = "auto")]
    pub color: ColorChoice,
}

impl Cli {
    /// Reads the command line. It exits for `--help`, and for a wrong call.
    pub fn from_arguments(arguments: impl IntoIterator<Item = OsString>) -> Self {
        let matches = help::fit_to_terminal(Self::command()).get_matches_from(arguments);
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}

#[derive(Subcommand)]
pub enum Command {
    Check(check::Arguments),
    Classify(classify::Arguments),
    Sets(sets::Arguments),
    States(states::Arguments),
    Closure(closure::Arguments),
    Table(table::Arguments),
    Parse(parse::Arguments),
    Transform(transform::Arguments),
    Convert(convert::Arguments),
    Fmt(fmt::Arguments),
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
            Self::Closure(arguments) => closure::run(&arguments, out),
            Self::Table(arguments) => table::run(&arguments, out),
            Self::Parse(arguments) => parse::run(&arguments, out),
            Self::Transform(arguments) => transform::run(&arguments, out),
            Self::Convert(arguments) => convert::run(&arguments, out),
            Self::Fmt(arguments) => fmt::run(&arguments, out),
            Self::Generate(arguments) => generate::run(&arguments, out),
            Self::Report(arguments) => report::run(&arguments, out),
            Self::Completions(arguments) => completions::run(&arguments, out),
        }
    }
}
