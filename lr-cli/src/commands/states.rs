//! `lr states`

use std::io::{self, Write};

use clap::Args;
use lr_core::audit::Fault;
use lr_core::grammar::{Algorithm, Grammar};
use serde_json::{Value, json};

use super::method::{self, Method};
use crate::bottomup::table::LrTable;
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::{Output, Style};
use crate::progress;
use crate::show::merges::Merges;
use crate::show::names::Names;
use crate::show::{states, table};

const EXAMPLES: &str = "\
Examples:
  lr states expr.bnf --algorithm lr0      the canonical LR(0) collection
  lr states expr.bnf --algorithm lr1      with the lookaheads of each item
  lr states expr.bnf --merges             which LR(1) states LALR merges
  lr states expr.bnf --dot | dot -Tsvg -o states.svg";

/// Show the item sets of the automaton, with their lookaheads and transitions
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// Whose states [default: the grammar's own, else lalr]
    #[arg(short, long, ignore_case = true, value_parser = Method::parser(&[]))]
    algorithm: Option<Method>,

    /// Show which LR(1) states LALR merges, and the conflicts that merging makes
    #[arg(long, conflicts_with = "dot")]
    merges: bool,

    /// Print a graph for Graphviz
    #[arg(long)]
    dot: bool,

    /// Print one JSON object
    #[arg(long, conflicts_with = "dot")]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    if arguments.merges {
        return merges(arguments, out);
    }
    let (loaded, _) = method::load(&arguments.grammar, arguments.algorithm, out)?;
    let (lr, names) = (
        method::lr_table(&loaded, out)?,
        Names::new(loaded.grammar()),
    );
    if arguments.json {
        write_json(out, &names, &lr)?;
    } else if arguments.dot {
        states::write_dot(out, &names, &lr)?;
    } else {
        let palette = out.palette;
        states::write_text(out, palette, &names, &lr)?;
        writeln!(
            out,
            "{}",
            palette.paint(Style::Heading, &table::summary(&lr))
        )?;
    }
    Ok(Outcome::fine_if(lr.conflicts_are_expected()))
}

fn merges(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let [lalr, lr1] = [Algorithm::Lalr, Algorithm::Lr1].map(Method::BottomUp);
    if arguments
        .algorithm
        .is_some_and(|it| it != lalr && it != lr1)
    {
        return Err(
            Failure::new("`--merges` compares the states of `lr1` and `lalr`")
                .help("leave out `--algorithm`"),
        );
    }
    let (loaded, _) = method::load(&arguments.grammar, Some(lalr), out)?;
    let merged = method::lr_table(&loaded, out)?;
    let grammar = Grammar {
        algorithm: Algorithm::Lr1,
        ..loaded.grammar().clone()
    };
    let canonical = progress::while_doing("building the LR(1) table", || LrTable::new(&grammar))
        .map_err(|it| method::refuse(&loaded, &Fault::TooLarge(Algorithm::Lr1, it), out))?;
    let (merges, names) = (Merges::new(&merged, &canonical), Names::new(&grammar));
    if arguments.json {
        out.json(&merges.to_json(&names))?;
    } else {
        let palette = out.palette;
        merges.write_text(out, palette, &names)?;
    }
    Ok(Outcome::fine_if(merged.conflicts_are_expected()))
}

/// Writes one state at a time, because the JSON of a large automaton would not fit in memory.
fn write_json(out: &mut Output, names: &Names, lr: &LrTable) -> io::Result<()> {
    let (automaton, item_sets) = (&lr.actions.automaton, lr.item_sets());
    write!(out, "{{\"states\":{},\"item_sets\":[", lr.state_count())?;
    for id in automaton.state_ids() {
        let state = automaton.state(id);
        let items = item_sets.of(id).enumerate().map(|(index, (item, set))| {
            states::item_json(names, item, index < state.kernel.len(), set)
        });
        let transitions = state
            .transitions
            .iter()
            .map(|&(on, to)| (names.raw(on), to.index()));
        let (items, transitions): (Value, Value) = (items.collect(), transitions.collect());
        let comma = if id.index() == 0 { "" } else { "," };
        write!(
            out,
            "{comma}{}",
            json!({ "items": items, "transitions": transitions })
        )?;
    }
    writeln!(out, "]}}")
}
