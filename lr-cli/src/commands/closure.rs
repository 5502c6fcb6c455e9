//! `lr closure`

use std::io::{self, Write};

use clap::Args;
use lr_core::automaton::Item;
use lr_core::bits::TerminalSet;
use lr_core::grammar::Symbol;
use serde_json::{Value, json};

use super::symbols;
use crate::analysis::Analysis;
use crate::analysis::items::{self, ItemSet};
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::{Output, Style};
use crate::show::grid::{Cell, Column, Grid};
use crate::show::names::Names;
use crate::show::states::item_json;

const EXAMPLES: &str = "\
An item is an alternative with a dot in it. Terminals after a comma make it an LR(1) item.

Examples:
  lr closure expr.bnf \"E' -> . E\"                    the start state, and each GOTO from it
  lr closure expr.bnf 'E -> E . + T' --goto +        only one GOTO
  lr closure cc.bnf 'C -> c . C, c/d'                with lookaheads";

/// Show CLOSURE of a set of items, and its GOTO on each symbol
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// The items of the set, one an argument
    #[arg(value_name = "ITEM", required = true)]
    items: Vec<String>,

    /// Show GOTO on this symbol only; the flag may be repeated
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    goto: Vec<String>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// An item of a closure, whether it is in the kernel, and its lookaheads if it is an LR(1) item.
type Row = (Item, bool, Option<TerminalSet>);

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let loaded = arguments.grammar.load(out)?;
    let grammar = loaded.grammar();
    let (analysis, names) = (Analysis::whole(grammar), Names::new(grammar));
    let kernel = read_items(&names, &arguments.items)?;
    let closure = items::closure(&analysis, &kernel);
    let own = rows(&kernel, &closure);

    let mut symbols = Vec::new();
    for written in &arguments.goto {
        let [symbol] = symbols::symbols(&names, written)?[..] else {
            return Err(
                Failure::new("`--goto` takes one symbol").help("repeat the flag for several")
            );
        };
        symbols.push(symbol);
    }
    if symbols.is_empty() {
        for symbol in own.iter().filter_map(|(item, ..)| item.next(grammar)) {
            symbols.extend((!symbols.contains(&symbol)).then_some(symbol));
        }
    }
    let gotos = symbols.into_iter().map(|symbol: Symbol| {
        let kernel = items::advance(grammar, &closure, symbol);
        (symbol, rows(&kernel, &items::closure(&analysis, &kernel)))
    });

    if arguments.json {
        let list = |rows: Vec<Row>| -> Value {
            let json =
                |(item, is_kernel, lookaheads)| item_json(&names, item, is_kernel, lookaheads);
            rows.into_iter().map(json).collect()
        };
        let gotos: Value = gotos
            .map(|(symbol, rows)| (names.raw(symbol), list(rows)))
            .collect();
        out.json(&json!({ "closure": list(own), "goto": gotos }))?;
    } else {
        write_set(out, &names, "I = CLOSURE of the given items", own)?;
        for (symbol, rows) in gotos {
            writeln!(out)?;
            write_set(
                out,
                &names,
                &format!("GOTO(I, {})", names.symbol(symbol)),
                rows,
            )?;
        }
    }
    Ok(Outcome::Fine)
}

fn read_items(names: &Names, written: &[String]) -> Result<ItemSet, Failure> {
    let (mut set, mut is_lr0) = (ItemSet::new(), None);
    for text in written {
        let (item, lookaheads) = symbols::item(names, text)?;
        if *is_lr0.get_or_insert(lookaheads.is_empty()) != lookaheads.is_empty() {
            return Err(
                Failure::new("some of the items have lookaheads, and some have none")
                    .help("give them to all for an LR(1) set, or to none for an LR(0) set"),
            );
        }
        set.entry(item)
            .or_insert_with(|| lookaheads.clone())
            .union_with(&lookaheads);
    }
    Ok(set)
}

/// The kernel first, and then the items that closure adds.
fn rows(kernel: &ItemSet, closure: &ItemSet) -> Vec<Row> {
    let row = |(&item, set): (&Item, &TerminalSet)| {
        (
            item,
            kernel.contains_key(&item),
            (!set.is_empty()).then(|| set.clone()),
        )
    };
    let mut rows: Vec<_> = closure.iter().map(row).collect();
    rows.sort_by_key(|&(_, is_kernel, _)| !is_kernel);
    rows
}

fn write_set(out: &mut Output, names: &Names, title: &str, rows: Vec<Row>) -> io::Result<()> {
    let palette = out.palette;
    writeln!(out, "{}", palette.paint(Style::Heading, title))?;
    if rows.is_empty() {
        return writeln!(out, "  no items");
    }
    let mut grid = Grid::new(vec![Column::default(); 3]);
    for (item, is_kernel, lookaheads) in rows {
        let (text, style) = (names.item(item), is_kernel.then_some((Style::Marked, 0)));
        let lookaheads = lookaheads.map(|set| names.set(set.iter()));
        grid.row([
            "".into(),
            Cell { text, style },
            lookaheads.unwrap_or_default().into(),
        ]);
    }
    grid.write_text(out, palette)
}
