//! `lr sets`

use std::io::Write;

use clap::Args;
use lr_core::grammar::Symbol;
use lr_core::ids::NonterminalId;
use serde_json::{Map, Value, json};

use super::method::{k_parser, too_much_lookahead};
use super::symbols;
use crate::analysis::Analysis;
use crate::analysis::lookahead::{Lookaheads, STEP_LIMIT, Word, Words};
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::Output;
use crate::show::grid::{Cell, Column, Grid};
use crate::show::names::Names;
use crate::show::names::in_order;

const EXAMPLES: &str = "\
Examples:
  lr sets expr.bnf
  lr sets expr.bnf --first 'T * F'      FIRST of a string
  lr sets expr.bnf --k 2 --json";

/// Show which rules are nullable, their FIRST and FOLLOW, and each alternative's LOOKAHEAD
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// How many tokens to look ahead: FIRST_k and FOLLOW_k
    #[arg(short, long, default_value_t = 1, value_parser = k_parser())]
    k: usize,

    /// Show only FIRST of this string of symbols; the flag may be repeated
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    first: Vec<String>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let loaded = arguments.grammar.load(out)?;
    let (analysis, names) = (
        Analysis::whole(loaded.grammar()),
        Names::new(loaded.grammar()),
    );
    let k = arguments.k;
    let sets = Lookaheads::new(&analysis, k, &mut Budget::new(STEP_LIMIT))
        .map_err(|exhausted| too_much_lookahead(k, exhausted))?;
    if !arguments.first.is_empty() {
        return first_of_strings(arguments, &names, &sets, out);
    }
    if arguments.json {
        out.json(&to_json(&analysis, &names, &sets))?;
        return Ok(Outcome::Fine);
    }

    let heading = |name: &str| match k {
        1 => Column::left(name),
        _ => Column::left(format!("{name}_{k}")),
    };
    let (nonterminal, nullable) = (Column::left("Nonterminal"), Column::left("Nullable"));
    let mut grid = Grid::new(vec![
        nonterminal,
        nullable,
        heading("FIRST"),
        heading("FOLLOW"),
    ]);
    for id in analysis.nonterminals() {
        let nullable = if analysis.sets.is_nullable(id) {
            "yes"
        } else {
            "no"
        };
        let (first, follow) = (
            names.words(sets.first(id), k),
            names.words(sets.follow(id), k),
        );
        grid.row([names.nonterminal(id), nullable, &first, &follow].map(Cell::from));
    }
    let palette = out.palette;
    grid.write_text(out, palette)?;
    writeln!(out)?;

    let mut grid = Grid::new(vec![Column::left("Alternative"), heading("LOOKAHEAD")]);
    for id in loaded.grammar().production_ids() {
        grid.row([names.numbered(id), names.words(sets.predict(id), k)].map(Cell::from));
    }
    grid.write_text(out, palette)?;
    Ok(Outcome::Fine)
}

fn first_of_strings(
    arguments: &Arguments,
    names: &Names,
    sets: &Lookaheads,
    out: &mut Output,
) -> Result<Outcome, Failure> {
    let (k, mut budget) = (sets.k, Budget::new(STEP_LIMIT));
    let mut answers = Vec::new();
    for written in &arguments.first {
        let string = symbols::symbols(names, written)?;
        let first = sets.first_of(&string, &mut budget);
        answers.push((
            names.symbols(&string),
            first.map_err(|it| too_much_lookahead(k, it))?,
        ));
    }
    if arguments.json {
        let entry = |(string, first): &(String, Words)| json!({ "string": string, "first": words_json(names, first), "nullable": first.contains(&Word::new()) });
        out.json(&json!({ "strings": answers.iter().map(entry).collect::<Value>() }))?;
    } else {
        let subscript = if k > 1 {
            format!("_{k}")
        } else {
            String::new()
        };
        for (string, first) in &answers {
            writeln!(
                out,
                "FIRST{subscript}({string}) = {}",
                names.words(first, k)
            )?;
        }
    }
    Ok(Outcome::Fine)
}

/// The words in order, without the empty one.
fn words_json(names: &Names, words: &Words) -> Value {
    let words = in_order(words).into_iter().filter(|word| !word.is_empty());
    words.map(|word| names.raw_word(word)).collect()
}

fn to_json(analysis: &Analysis, names: &Names, sets: &Lookaheads) -> Value {
    let name = |id| names.raw(Symbol::Nonterminal(id));
    let list = |words| words_json(names, words);
    let by_name = |set: fn(&Lookaheads, NonterminalId) -> &Words| -> Map<_, _> {
        let entry = |id| (name(id).to_owned(), list(set(sets, id)));
        analysis.nonterminals().map(entry).collect()
    };
    let nullable = analysis
        .nonterminals()
        .filter(|&id| analysis.sets.is_nullable(id));
    let lookahead = |id| (names.number(id).to_owned(), list(sets.predict(id)));
    json!({
        "nullable": nullable.map(name).collect::<Vec<_>>(),
        "first": by_name(Lookaheads::first),
        "follow": by_name(Lookaheads::follow),
        "lookahead": analysis.grammar.production_ids().map(lookahead).collect::<Map<_, _>>(),
    })
}
