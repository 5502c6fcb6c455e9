//! `lr parse`

mod json;
mod parser;
mod print;

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};
use lr_runtime::Recovery;

use self::parser::Parser;
use super::method::{self, Method};
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::Output;
use crate::show::derivation::Side;
use crate::show::names::Names;

const EXAMPLES: &str = "\
Where the grammar has no lexer, the input is the names of terminals, spaced or run together.

Examples:
  lr parse expr.bnf --text 'a+a*a'                       the tree, and both parses
  lr parse expr.bnf --text 'a+a*a' --trace               every shift and reduction
  lr parse expr-ll.bnf --text 'id+id' -a ll --trace      the same, top-down
  lr parse expr.bnf --text 'a+*a' --recovery repair      go on past an error
  lr parse src/json.rs data/*.json --quiet               only the errors";

/// Parse an input, and show its tree, its derivation or every step
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("source").required(true))]
#[command(
    override_usage = "lr parse [OPTIONS] <FILE> <INPUT>...\n       lr parse [OPTIONS] <FILE> --text <TEXT>"
)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// The files to parse, or - for standard input
    #[arg(value_name = "INPUT", group = "source")]
    inputs: Vec<PathBuf>,

    /// The text to parse
    #[arg(short, long, group = "source", allow_hyphen_values = true)]
    text: Option<String>,

    /// How to parse [default: the grammar's own algorithm, else lalr]
    #[arg(short, long, ignore_case = true, value_parser = Method::parser(&Method::TOP_DOWN))]
    algorithm: Option<Method>,

    /// Go on past errors, in this way
    #[arg(long, value_name = "HOW")]
    recovery: Option<Strategy>,

    /// Read the input as the names of terminals, even if the grammar has a lexer
    #[arg(long)]
    names: bool,

    /// Show the stack, the input and the action of each step
    #[arg(long)]
    trace: bool,

    /// Show the leftmost or the rightmost derivation
    #[arg(long, value_name = "SIDE")]
    derivation: Option<Side>,

    /// Show the tree without chains and punctuation, with operators above their operands
    #[arg(long)]
    ast: bool,

    /// Under glr: how many of an ambiguous input's parses to show
    #[arg(long, value_name = "N", default_value_t = 4)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    max_parses: u16,

    /// Print only the tree, for Graphviz
    #[arg(long, conflicts_with_all = ["trace", "derivation", "json"])]
    dot: bool,

    /// Print one JSON object for each input
    #[arg(long)]
    json: bool,

    /// Print only errors, and keep no tree in memory
    #[arg(short, long, conflicts_with_all = ["trace", "derivation", "ast", "dot", "json"])]
    quiet: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strategy {
    /// By the grammar's `error` alternatives, as yacc does
    ErrorRules,
    /// Insert, delete or replace the fewest tokens
    Repair,
    /// Pop states and skip tokens until some rule can be taken as finished
    Panic,
}

impl From<Strategy> for Recovery {
    fn from(strategy: Strategy) -> Self {
        match strategy {
            Strategy::ErrorRules => Self::ErrorRules,
            Strategy::Repair => Self::Repair,
            Strategy::Panic => Self::Panic,
        }
    }
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let files = arguments.inputs.iter().chain([&arguments.grammar.file]);
    if files.filter(|&path| path == Path::new("-")).count() > 1 {
        return Err(Failure::new("standard input can be read only once"));
    }
    out.is_quiet = arguments.quiet;
    let (loaded, method) = method::load(&arguments.grammar, arguments.algorithm, out)?;
    let parser = Parser::new(arguments, &loaded, method, out)?;
    let names = Names::new(loaded.grammar());
    let show = |name: &str, text: &str, out: &mut Output| -> Result<bool, Failure> {
        let parsed = parser.parse(text)?;
        if arguments.json {
            out.json(&json::object(arguments, &names, name, &parsed))?;
        } else {
            print::print(arguments, &names, name, &parsed, out)?;
        }
        Ok(parsed.is_accepted())
    };
    if let Some(text) = &arguments.text {
        return Ok(Outcome::fine_if(show("--text", text, out)?));
    }
    // One input that cannot be used does not keep the others from being parsed.
    let (mut all_accepted, mut all_usable) = (true, true);
    for path in &arguments.inputs {
        let bytes = load::read_input(path).map_err(|failure| match path.exists() {
            true => failure,
            false => {
                failure.help("an INPUT is a file; to parse the text itself, put `--text` before it")
            }
        });
        let text = bytes.map(|bytes| parser.decode(&bytes));
        match text.and_then(|text| show(&load::display_name(path), &text, out)) {
            Ok(accepted) => all_accepted &= accepted,
            Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
            Err(failure) => {
                out.report(&failure);
                all_usable = false;
            }
        }
    }
    all_usable
        .then_some(Outcome::fine_if(all_accepted))
        .ok_or(Failure::Reported)
}
