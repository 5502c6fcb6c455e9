//! The states of an LR automaton, as text and for Graphviz.

use std::collections::HashMap;
use std::io::{self, Write};

use lr_core::automaton::Item;
use lr_core::bits::TerminalSet;
use lr_core::grammar::Symbol;
use lr_core::ids::TerminalId;
use serde_json::{Value, json};

use super::grid::{Cell, Column, Grid};
use super::names::Names;
use super::table::long_action;
use super::{escape, listed};
use crate::bottomup::table::{ActionGroup, LrTable};
use crate::output::{Palette, Style};

/// A set of more tokens gets a name, and is spelt out only once.
const LARGEST_INLINE_SET: usize = 12;

/// Gives large sets of tokens the names `L1`, `L2` and so on.
#[derive(Default)]
struct SetNames {
    numbers: HashMap<TerminalSet, usize>,
    /// `L1 = { … }`, for the names given since this was last emptied.
    definitions: Vec<String>,
}

impl SetNames {
    fn show(&mut self, names: &Names, set: TerminalSet) -> String {
        if set.len() <= LARGEST_INLINE_SET {
            return names.set(set.iter());
        }
        let next = self.numbers.len() + 1;
        let number = self.numbers.entry(set).or_insert_with_key(|set| {
            self.definitions
                .push(format!("L{next} = {}", names.set(set.iter())));
            next
        });
        format!("L{number}")
    }
}

pub fn write_text(
    out: &mut dyn Write,
    palette: Palette,
    names: &Names,
    table: &LrTable,
) -> io::Result<()> {
    let (automaton, item_sets) = (&table.actions.automaton, table.item_sets());
    let mut sets = SetNames::default();
    for id in automaton.state_ids() {
        let state = automaton.state(id);
        writeln!(
            out,
            "{}",
            palette.paint(Style::Heading, &format!("State {}", id.index()))
        )?;
        let mut items = Grid::new(vec![Column::default(); 3]);
        for (index, (item, lookaheads)) in item_sets.of(id).enumerate() {
            let style = (index < state.kernel.len()).then_some((Style::Marked, 0));
            let text = names.item(item);
            let lookaheads = lookaheads.map(|set| sets.show(names, set));
            items.row([
                "".into(),
                Cell { text, style },
                lookaheads.unwrap_or_default().into(),
            ]);
        }
        items.write_text(out, palette)?;

        let mut moves = Grid::new(vec![Column::default(); 4]);
        let mut add =
            |on: &str, action| moves.row(["".into(), "".into(), format!("on {on}").into(), action]);
        for group in table.action_groups(id) {
            let action = describe(names, &group);
            match group.terminals.iter().collect::<Vec<TerminalId>>()[..] {
                [only] => add(names.terminal(only), action),
                _ => add(&sets.show(names, group.terminals), action),
            }
        }
        for &(on, target) in state.gotos() {
            add(names.symbol(on), format!("goto {}", target.index()).into());
        }
        moves.write_text(out, palette)?;
        for definition in sets.definitions.drain(..) {
            writeln!(out, "  {}", palette.paint(Style::Faint, &definition))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn describe(names: &Names, group: &ActionGroup) -> Cell {
    let actions = listed(group.actions.iter().map(|&it| long_action(names, it)), "or");
    match (group.actions.len(), group.is_settled) {
        (0, _) => "error, by %nonassoc".into(),
        (1, false) => actions.into(),
        (1, true) => format!("{actions}, by precedence").into(),
        _ => Cell::styled(Style::Bad, format!("conflict: {actions}")),
    }
}

/// `lookaheads` is `None` for an LR(0) item.
pub fn item_json(
    names: &Names,
    item: Item,
    is_kernel: bool,
    lookaheads: Option<TerminalSet>,
) -> Value {
    let name = |terminal| names.raw(Symbol::Terminal(terminal));
    json!({
        "item": names.item(item),
        "kernel": is_kernel,
        "lookaheads": lookaheads.map(|set| set.iter().map(name).collect::<Value>()),
    })
}

pub fn write_dot(out: &mut dyn Write, names: &Names, table: &LrTable) -> io::Result<()> {
    writeln!(out, "digraph states {{")?;
    writeln!(
        out,
        "  rankdir=LR;\n  node [shape=box, fontname=monospace];"
    )?;
    let (automaton, item_sets) = (&table.actions.automaton, table.item_sets());
    let mut sets = SetNames::default();
    let line = |text: &str| escape::dot(text) + "\\l";
    for id in automaton.state_ids() {
        let (number, state) = (id.index(), automaton.state(id));
        let mut label = format!("I{number}\\n");
        for (item, lookaheads) in item_sets.of(id) {
            let lookaheads = lookaheads.map(|set| format!("  {}", sets.show(names, set)));
            label += &line(&(names.item(item) + &lookaheads.unwrap_or_default()));
        }
        let conflicts = table.actions.conflicts_in(id);
        if !conflicts.is_empty() {
            let tokens = names.set(conflicts.iter().map(|it| it.terminal));
            label += &line(&format!("conflict on {tokens}"));
        }
        let colour = if conflicts.is_empty() {
            ""
        } else {
            ", color=red"
        };
        let border = if state.accepts { ", peripheries=2" } else { "" };
        writeln!(out, "  {number} [label=\"{label}\"{colour}{border}];")?;
        for &(on, target) in &state.transitions {
            let on = escape::dot(names.symbol(on));
            writeln!(out, "  {number} -> {} [label=\"{on}\"];", target.index())?;
        }
    }
    if !sets.definitions.is_empty() {
        let legend: String = sets.definitions.iter().map(|it| line(it)).collect();
        writeln!(out, "  label=\"{legend}\";")?;
    }
    writeln!(out, "}}")
}
