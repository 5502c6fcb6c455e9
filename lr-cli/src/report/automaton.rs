//! The states and their actions, as `page/common.js` describes them. What the script can work out
//! is left out: the items that closure adds, and the shifts that are in no conflict.

use std::io::{self, Write};

use lr_core::actions::Action;
use lr_core::automaton::{Closures, ItemProduction};
use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::StateId;
use serde_json::{Value, json};

use super::pool::{SetPool, runs};
use super::{Report, write_json};
use crate::bottomup::table::ItemSets;

/// A state at a time, because all of a large automaton would not fit in memory as JSON values.
pub fn write(report: &Report, pool: &mut SetPool, out: &mut dyn Write) -> io::Result<()> {
    let item_sets = report.table.item_sets();
    write!(out, "[")?;
    for id in report.table.actions.automaton.state_ids() {
        write!(out, "{}", if id.index() == 0 { "" } else { "," })?;
        write_json(out, &state(report, &item_sets, pool, id))?;
    }
    write!(out, "]")
}

fn state(report: &Report, item_sets: &ItemSets, pool: &mut SetPool, id: StateId) -> Value {
    let (grammar, state) = (
        report.names.grammar,
        report.table.actions.automaton.state(id),
    );
    let (mut kernel, mut closure) = (Vec::new(), Vec::new());
    for (item, set) in item_sets.representatives(id) {
        let set = set.map(|set| pool.number(&set));
        match item.production {
            ItemProduction::Start(_) => kernel.push(json!([report.names.item(item), 0, set])),
            ItemProduction::Written(id) if item.dot > 0 => {
                kernel.push(json!([id.index(), item.dot, set]))
            }
            ItemProduction::Written(id) => {
                closure.push(json!([grammar.production(id).lhs.index(), set]))
            }
        }
    }
    let mut groups = report.table.action_groups(id);
    groups.retain(|group| group.is_settled || !matches!(group.actions[..], [Action::Shift(_)]));
    let groups = groups.iter().map(|group| {
        let actions: Value = group.actions.iter().map(|&it| action(it)).collect();
        json!([
            pool.number(&group.terminals),
            actions,
            u8::from(group.is_settled)
        ])
    });
    let mut targets: Vec<_> = state.transitions.iter().map(|it| it.1.index()).collect();
    targets.sort_unstable();
    let symbol = state.accessing_symbol(grammar).map(|it| code(grammar, it));
    json!([
        symbol,
        kernel,
        closure,
        groups.collect::<Value>(),
        runs(targets)
    ])
}

/// The names of the symbols, and the productions.
pub fn grammar(report: &Report) -> Value {
    let (names, grammar) = (report.names, report.names.grammar);
    let terminals = grammar.terminal_ids().map(|id| names.terminal(id));
    let nonterminals = grammar.nonterminal_ids().map(|id| names.nonterminal(id));
    let production = |id| {
        let production = grammar.production(id);
        let rhs: Value = production.rhs.iter().map(|&it| code(grammar, it)).collect();
        json!([
            names.number(id),
            code(grammar, Symbol::Nonterminal(production.lhs)),
            rhs
        ])
    };
    let closures = Closures::new(grammar);
    let useful = |lhs| -> Value {
        closures
            .productions(lhs)
            .iter()
            .map(|id| id.index())
            .collect()
    };
    json!({
        "symbols": terminals.chain(nonterminals).collect::<Value>(),
        "terminals": grammar.terminals.len(),
        "productions": grammar.production_ids().map(production).collect::<Value>(),
        "useful": grammar.nonterminal_ids().map(useful).collect::<Value>(),
    })
}

fn code(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => grammar.terminals.len() + id.index(),
    }
}

fn action(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(id) => format!("r{}", id.index()),
        Action::Accept => "acc".to_owned(),
    }
}
