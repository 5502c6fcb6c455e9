//! `lr convert`

use clap::{Args, ValueEnum};
use lr_core::audit;
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::Algorithm;

use crate::analysis::Analysis;
use crate::convert::{self, descent, rust, yacc};
use crate::failure::{Failure, Outcome};
use crate::format;
use crate::load::{Input, Notation, algorithm_parser, refuse_errors};
use crate::output::Output;
use crate::show::names::Names;
use crate::show::reason;
use crate::textbook;

const EXAMPLES: &str = "\
Examples:
  lr convert parser.y --to rust -o src/parser.rs
  lr convert src/parser.lalrpop --to rust -o src/parser.rs
  lr convert src/parser.rs --to yacc
  lr convert expr.bnf --to descent";

/// Write a grammar in another notation
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// What to write
    #[arg(long, value_name = "FORM")]
    to: Form,

    /// The algorithm that the result asks for, in place of the grammar's own
    #[arg(short, long, ignore_case = true, value_parser = algorithm_parser())]
    algorithm: Option<Algorithm>,

    /// Print one JSON object, with the result under `text`
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Form {
    /// A grammar! block
    Rust,
    /// A file for Bison
    Yacc,
    /// Textbook notation
    Bnf,
    /// A recursive-descent parser in Rust, for an LL(1) grammar
    Descent,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let input = &arguments.input;
    let loaded = input.load_whole(out)?;
    loaded.show_reading_warnings(out);
    let mut grammar = loaded.grammar().clone();
    grammar.algorithm = arguments.algorithm.unwrap_or(grammar.algorithm);
    if arguments.to != Form::Bnf {
        // Neither the macro nor Bison takes an entry point that matches nothing.
        let faults = audit::useless_symbols(&grammar).into_iter();
        let errors = faults
            .map(|fault| fault.diagnostic(&grammar))
            .filter(Diagnostic::is_error);
        refuse_errors(&errors.collect::<Vec<_>>(), &loaded.sources, out)?;
        if loaded.notation == Notation::Textbook {
            convert::terminals_as_literals(&mut grammar, loaded.lowered.lexicon.is_some());
        }
    }
    let stem = input.file.file_stem().unwrap_or_default().to_string_lossy();
    let is_native = matches!(loaded.notation, Notation::Rust | Notation::Native);
    let is_lalrpop = loaded.notation == Notation::Lalrpop;
    let text = match arguments.to {
        Form::Rust if (is_native || is_lalrpop) && input.start.is_some() => {
            return Err(Failure::new(
                "this grammar is kept as written, so `--start` cannot change it",
            )
            .help("put `pub` before the rule instead"));
        }
        Form::Rust if is_lalrpop => {
            convert::lalrpop::write(&loaded, arguments.algorithm, &stem, out)?
        }
        Form::Rust if is_native => rust::wrap_native(&loaded, &grammar, &stem)?,
        Form::Rust => rust::write_recognizer(&grammar, &stem)?,
        Form::Yacc => yacc::write(&grammar)?,
        Form::Bnf => textbook::write(&grammar),
        Form::Descent => {
            super::method::refuse_end_in_rules(&grammar)?;
            grammar.starts.truncate(1);
            let analysis = Analysis::reduced(&grammar);
            descent::write(&analysis).map_err(|cause| {
                reason::not_ll(&analysis, &Names::new(&grammar), &cause)
                    .refusal("recursive descent")
            })?
        }
    };
    let text = match arguments.to {
        Form::Rust => format::generated_rust(&text),
        _ => text,
    };
    out.text(&text, arguments.json)?;
    Ok(Outcome::Fine)
}
