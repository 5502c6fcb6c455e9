//! `lr report`

use clap::Args;
use lr_core::audit::{self, Fault};
use lr_core::explain::{self, Effort};
use lr_core::grammar::Algorithm;
use lr_core::pack;

use super::method::{self, Method};
use crate::bottomup::driver::{Driver, Options};
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::Output;
use crate::parse::tokens::Tokenizer;
use crate::progress::while_doing;
use crate::report::Report;
use crate::show::names::Names;
use crate::show::{syntax_error, table};

/// Without `--text`, the page parses the one of so many sentences that is nearest this length.
const SAMPLES: usize = 24;
const SAMPLE_WORDS: usize = 9;

const EXAMPLES: &str = "\
Examples:
  lr report src/parser.rs -o parser.html
  lr report expr.bnf --text 'a+a*a' --algorithm slr -o expr.html";

/// Write one offline HTML page: rules, sets, conflicts, states, the tables, and a parse
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// The text whose parse the page steps through [default: a generated sentence]
    #[arg(short, long, allow_hyphen_values = true)]
    text: Option<String>,

    /// Whose states and table [default: the grammar's own algorithm, else lalr]
    #[arg(short, long, ignore_case = true, value_parser = Method::parser(&[]))]
    algorithm: Option<Method>,

    /// Read the text as the names of terminals, even if the grammar has a lexer
    #[arg(long)]
    names: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let (loaded, _) = method::load(&arguments.grammar, arguments.algorithm, out)?;
    let (grammar, table) = (loaded.grammar(), method::lr_table(&loaded, out)?);
    let endless = (grammar.algorithm != Algorithm::Glr)
        .then(|| audit::endless_reduction(grammar, &table.actions))
        .flatten();
    let can_parse = endless.is_none();
    if let Some(endless) = endless.filter(|_| arguments.text.is_some()) {
        return Err(method::refuse(&loaded, &Fault::Endless(endless), out));
    }
    let tokenizer = if arguments.names {
        Tokenizer::of_names(grammar)
    } else {
        Tokenizer::new(&loaded, out)?
    };
    pack::check_size(grammar, &table.actions)
        .map_err(|it| method::refuse(&loaded, &Fault::TooLarge(grammar.algorithm, it), out))?;
    let driver = Driver::new(table, &loaded.lowered.semantics.storage);
    let text =
        (arguments.text.clone()).or_else(|| can_parse.then(|| sample(&driver, &tokenizer))?);
    let options = Options {
        recovery: None,
        traced: true,
        max_parses: 1,
    };
    let parsed = text
        .as_deref()
        .map(|it| driver.parse(&tokenizer, it, options));
    let parsed = parsed.transpose()?;
    let explanation = while_doing("explaining the conflicts", || {
        explain::explain(grammar, &driver.table.actions, Effort::Causes)
    });
    let mut faults = Vec::new();
    if !explanation.count_mismatches.is_empty() {
        let conflicts = table::conflict_counts(&driver.table.actions);
        let is_stated = (explanation.count_mismatches.iter()).any(|it| it.expected.is_some());
        let unlike = if is_stated {
            ", which is not what the grammar expects"
        } else {
            ""
        };
        faults.push(format!(
            "the {} table has {conflicts}{unlike}",
            table::title(grammar.algorithm)
        ));
    }
    if let Some(parsed) = &parsed
        && let Some(error) = parsed.parses[0].errors.first()
    {
        let message = syntax_error::message(grammar, &parsed.input, error);
        faults.push(format!("the text is rejected: {message}"));
    }
    let report = Report {
        title: &arguments.grammar.name(),
        loaded: &loaded,
        names: &Names::new(grammar),
        table: &driver.table,
        explanation: &explanation,
        parsed: parsed.as_ref(),
        is_text_generated: arguments.text.is_none(),
        faults: &faults,
    };
    report.write(out)?;
    for fault in &faults {
        out.note(&format!(
            "the page is whole; the status is 1 because {fault}"
        ));
    }
    Ok(Outcome::fine_if(faults.is_empty()))
}

fn sample(driver: &Driver, tokenizer: &Tokenizer) -> Option<String> {
    let mut generator = driver.generator(tokenizer, 0);
    let sentences = std::iter::from_fn(|| generator.next_random()).take(SAMPLES);
    let best = sentences.min_by_key(|it| it.split_whitespace().count().abs_diff(SAMPLE_WORDS));
    tokenizer.forget_missed_callbacks();
    best
}
