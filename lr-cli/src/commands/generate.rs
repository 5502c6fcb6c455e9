//! `lr generate`

use std::io::Write;

use clap::Args;
use lr_core::grammar::{Grammar, Symbol};
use lr_runtime::__private::{Generator, Production};
use serde_json::json;

use super::method::{self, Method};
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::load::Loaded;
use crate::output::Output;
use crate::parse::tokens::Tokenizer;
use crate::show::escape::visible;
use crate::show::names::written_number;

const DEFAULT_COUNT: usize = 10;
/// How many alternatives a note lists.
const MOST_LISTED: usize = 10;

const EXAMPLES: &str = "\
Where the grammar has no lexer, a sentence is the names of terminals.

Examples:
  lr generate expr.bnf --count 100 --seed 7
  lr generate src/json.rs --cover             a few sentences that use every alternative";

/// Print sentences that the parser accepts, one a line
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// How many sentences [default: 10, or with --cover as many as that takes]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,

    /// The same seed gives the same sentences
    #[arg(short, long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Begin with sentences that use every alternative, even if they are more than N
    #[arg(long)]
    cover: bool,

    /// Whose parser [default: the grammar's own algorithm, else lalr]
    #[arg(short, long, ignore_case = true, value_parser = Method::parser(&[]))]
    algorithm: Option<Method>,

    /// Print the names of terminals, even if the grammar has a lexer
    #[arg(long)]
    names: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let (loaded, _) = method::load(&arguments.grammar, arguments.algorithm, out)?;
    let grammar = loaded.grammar();
    let tokenizer = if arguments.names {
        Tokenizer::of_names(grammar)
    } else {
        refuse_what_cannot_be_written(&loaded)?;
        Tokenizer::new(&loaded, out)?
    };
    let mut generator = method::driver(&loaded, out)?.generator(&tokenizer, arguments.seed);
    let mut covering = Vec::new();
    if arguments.cover {
        covering.extend(std::iter::from_fn(|| generator.next_covering()));
    }
    let uncovered = arguments.cover.then(|| uncovered(grammar, &generator));
    let count = match (arguments.count, arguments.cover) {
        (count, true) => count.unwrap_or(1).max(covering.len()),
        (count, false) => count.unwrap_or(DEFAULT_COUNT),
    };
    let random = std::iter::from_fn(|| generator.next_random());
    let mut sentences = covering.into_iter().chain(random).take(count).peekable();
    if count > 0 && sentences.peek().is_none() {
        return Err(no_sentence(
            loaded.lowered.lexicon.is_some() && !arguments.names,
        ));
    }
    if arguments.json {
        let sentences: Vec<_> = sentences.collect();
        out.json(&json!({ "sentences": sentences, "uncovered": uncovered }))?;
        return Ok(Outcome::Fine);
    }
    let mut has_breaks = false;
    for sentence in sentences {
        has_breaks |= sentence.contains(['\n', '\r']);
        writeln!(
            out,
            "{}",
            sentence.replace('\n', "\\n").replace('\r', "\\r")
        )?;
    }
    if has_breaks {
        out.note("line breaks within a sentence are shown as `\\n`; `--json` gives the exact text");
    }
    if let Some(numbers) = uncovered.filter(|it| !it.is_empty()) {
        out.note(&uncovered_note(grammar, &numbers));
    }
    Ok(Outcome::Fine)
}

/// The numbers of the alternatives that no sentence has used, apart from those with `error`.
fn uncovered(grammar: &Grammar, generator: &Generator) -> Vec<usize> {
    let error = grammar.error_terminal().map(Symbol::Terminal);
    let mut is_covered = vec![None; grammar.alternatives.len() + 1];
    for id in grammar.production_ids() {
        let has_error = error.is_some_and(|it| grammar.production(id).rhs.contains(&it));
        if let Some(number) = written_number(grammar, id).filter(|_| !has_error) {
            *is_covered[number].get_or_insert(false) |=
                generator.is_covered(Production::new(id.index()));
        }
    }
    let numbers = 0..is_covered.len();
    numbers
        .filter(|&it| is_covered[it] == Some(false))
        .collect()
}

fn uncovered_note(grammar: &Grammar, numbers: &[usize]) -> String {
    let mut note = "no sentence was found that uses".to_owned();
    for number in numbers.iter().take(MOST_LISTED) {
        let alternative = &grammar.alternatives[number - 1];
        let (rule, text) = (visible(&alternative.rule), visible(&alternative.text));
        note += &format!("\n      ({number}) {rule} → {text}");
    }
    if numbers.len() > MOST_LISTED {
        note += &format!("\n      and {} more", numbers.len() - MOST_LISTED);
    }
    note
}

fn no_sentence(has_lexer: bool) -> Failure {
    let failure = Failure::new("no sentence was found that the parser accepts").note(
        "every derivation may need `error`, be refused by a settled conflict, or have over a million nodes",
    );
    if has_lexer {
        return failure.help(
            "the lexer may be the obstacle, if tokens need a `%skip` between them or a callback \
             that `lr` cannot run: `--names` does without it",
        );
    }
    failure
}

fn refuse_what_cannot_be_written(loaded: &Loaded) -> Result<(), Failure> {
    let why = match &loaded.lowered.lexicon {
        Some(lexicon) if lexicon.bytes => {
            "`lr generate` writes text, and this grammar has `%bytes`"
        }
        Some(lexicon) if lexicon.hook.is_some() || !lexicon.guarded.is_empty() => {
            "`lr` runs no Rust, so it cannot tell which texts this lexer's guards or hook accept"
        }
        _ => return Ok(()),
    };
    Err(Failure::new(why).help("`--names` writes the names of terminals, and `.sentences(seed)` in Rust writes the input itself"))
}
