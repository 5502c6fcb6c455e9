//! The states and their actions, as `page/common.js` describes them.

use std::collections::HashMap;
use std::hash::Hash;
use std::io::{self, Write};

use lr_core::actions::Action;
use lr_core::bits::TerminalSet;
use lr_core::grammar::Symbol;
use serde_json::{Value, json};

use super::{Report, write_json};
use crate::analysis::end_last;
use crate::show::states::action_groups;

/// Values that many states share, each written once.
struct Pool<K> {
    numbers: HashMap<K, usize>,
    values: Vec<Value>,
}

impl<K: Eq + Hash> Pool<K> {
    fn new() -> Self {
        Self {
            numbers: HashMap::new(),
            values: Vec::new(),
        }
    }

    fn number(&mut self, key: K, value: impl FnOnce(&K) -> Value) -> usize {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.values.push(value(key));
            self.values.len() - 1
        })
    }
}

/// A state at a time, because all of a large automaton would not fit in memory as JSON values.
pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Report { names, table, .. } = report;
    let (grammar, automaton) = (names.grammar, &table.actions.automaton);
    let code = |symbol| match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => grammar.terminals.len() + id.index(),
    };
    let (mut items, mut sets, item_sets) = (Pool::new(), Pool::new(), table.item_sets());
    let mut set_number = |set| {
        sets.number(set, |set: &TerminalSet| {
            let mut members: Vec<_> = set.iter().collect();
            members.sort_by_key(|&id| end_last(id));
            members.iter().map(|id| id.index()).collect()
        })
    };
    write!(out, "{{\"states\":[")?;
    for id in automaton.state_ids() {
        let state = automaton.state(id);
        let (mut own_items, mut lookaheads) = (Vec::new(), Vec::new());
        for (item, set) in item_sets.of(id) {
            own_items.push(items.number(item, |&item| names.item(item).into()));
            lookaheads.extend(set.map(&mut set_number));
        }
        let groups = action_groups(table, id).into_iter().map(|group| {
            let actions: Value = group.actions.iter().map(|&it| action(it)).collect();
            json!([
                set_number(group.terminals),
                actions,
                u8::from(group.is_settled)
            ])
        });
        let edges = (state.transitions.iter()).map(|&(on, to)| json!([code(on), to.index()]));
        let state = json!({
            "kernel": state.kernel.len(),
            "items": own_items,
            "lookaheads": lookaheads,
            "groups": groups.collect::<Value>(),
            "edges": edges.collect::<Value>(),
        });
        write!(out, "{}", if id.index() == 0 { "" } else { "," })?;
        write_json(out, &state)?;
    }
    let terminals = grammar.terminal_ids().map(|id| names.terminal(id));
    let nonterminals = grammar.nonterminal_ids().map(|id| names.nonterminal(id));
    let production = |id| json!([names.number(id), names.production(id)]);
    let legend = json!({
        "symbols": terminals.chain(nonterminals).collect::<Value>(),
        "terminals": grammar.terminals.len(),
        "productions": grammar.production_ids().map(production).collect::<Value>(),
        "items": items.values,
        "sets": sets.values,
    });
    write!(out, "],\"legend\":")?;
    write_json(out, &legend)?;
    write!(out, "}}")
}

fn action(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(id) => format!("r{}", id.index()),
        Action::Accept => "acc".to_owned(),
    }
}
