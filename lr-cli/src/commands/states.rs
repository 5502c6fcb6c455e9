//! `lr states`

use std::io::{self, Write};

use clap::Args;
use lr_core::grammar::Symbol;
use serde_json::{Value, json};

use super::method::{self, Method};
use crate::bottomup::table::LrTable;
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::{Output, Style};
use crate::show::names::Names;
use crate::show::{states, table};

const EXAMPLES: &str = "\
Examples:
  lr states expr.bnf --algorithm lr0      the canonical LR(0) collection
  lr states expr.bnf --algorithm lr1      with the lookaheads of each item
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

    /// Print a graph for Graphviz
    #[arg(long)]
    dot: bool,

    /// Print one JSON object
    #[arg(long, conflicts_with = "dot")]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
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

/// Writes one state at a time, because the JSON of a large automaton would not fit in memory.
fn write_json(out: &mut Output, names: &Names, lr: &LrTable) -> io::Result<()> {
    let (automaton, item_sets) = (&lr.actions.automaton, lr.item_sets());
    write!(out, "{{\"states\":{},\"item_sets\":[", lr.state_count())?;
    for id in automaton.state_ids() {
        let state = automaton.state(id);
        let items = item_sets.of(id).enumerate().map(|(index, (item, set))| {
            let name = |terminal| names.raw(Symbol::Terminal(terminal));
            json!({
                "item": names.item(item),
                "kernel": index < state.kernel.len(),
                "lookaheads": set.map(|set| set.iter().map(name).collect::<Value>()),
            })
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
