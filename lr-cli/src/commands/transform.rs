//! `lr transform`

use clap::{ArgGroup, Args};
use lr_core::grammar::Grammar;

use super::method;
use crate::budget::Exhausted;
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::Output;
use crate::transform;

const EXAMPLES: &str = "\
Whatever the order of the flags, useless rules go first, then left recursion, then common prefixes.

Examples:
  lr transform expr.bnf --remove-left-recursion --left-factor -o expr-ll.bnf
  lr transform grammar.y --remove-useless";

/// Print a grammar of the same language, in textbook notation
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("change").required(true).multiple(true))]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// Remove left recursion: direct, indirect, behind empty rules, and cycles
    #[arg(long, group = "change")]
    remove_left_recursion: bool,

    /// Merge the alternatives that begin alike
    #[arg(long, group = "change")]
    left_factor: bool,

    /// Remove the rules that derive no sentence or are never reached
    #[arg(long, group = "change")]
    remove_useless: bool,

    /// Print one JSON object, with the result under `text`
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let loaded = arguments.grammar.load(out)?;
    method::require_sentences(&loaded, out)?;
    let mut grammar = loaded.lowered.grammar;
    let had_precedence = !grammar.levels.is_empty();
    let mut apply = |grammar: &mut Grammar, result: Option<Grammar>, nothing: &str| match result {
        Some(result) => *grammar = result,
        None => out.note(nothing),
    };
    if arguments.remove_useless {
        let result = transform::remove_useless(&grammar);
        apply(&mut grammar, result, "no rule is useless");
    }
    if arguments.remove_left_recursion {
        let result = transform::remove_left_recursion(&grammar).map_err(too_large)?;
        apply(&mut grammar, result, "no rule is left-recursive");
    }
    if arguments.left_factor {
        let result = transform::left_factor(&grammar);
        apply(
            &mut grammar,
            result,
            "no two alternatives of a rule begin alike",
        );
    }
    if had_precedence && grammar.levels.is_empty() {
        out.note("the precedence declarations are left out: they spoke of the old alternatives");
    }
    out.text(&crate::textbook::write(&grammar), arguments.json)?;
    Ok(Outcome::Fine)
}

fn too_large(Exhausted { limit }: Exhausted) -> Failure {
    Failure::new("without its left recursion the grammar would be too large")
        .note(format!(
            "writing rules out in each other passed the limit of {limit} symbols"
        ))
        .help("the bottom-up methods take left recursion as it is")
}
