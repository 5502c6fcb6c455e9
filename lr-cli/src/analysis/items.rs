//! CLOSURE and GOTO of any set of items: figures 4.32 and 4.40 of the Dragon book.

use std::collections::BTreeMap;

use lr_core::automaton::{Item, ItemProduction};
use lr_core::bits::TerminalSet;
use lr_core::grammar::{Grammar, Symbol};

use super::Analysis;

/// Items with their lookaheads. Those of an LR(0) item set are all empty.
pub type ItemSet = BTreeMap<Item, TerminalSet>;

/// The right side of an item's production.
pub fn right_side(grammar: &Grammar, production: ItemProduction) -> Vec<Symbol> {
    match production {
        ItemProduction::Start(entry) => vec![Symbol::Nonterminal(grammar.starts[entry as usize])],
        ItemProduction::Written(id) => grammar.production(id).rhs.clone(),
    }
}

pub fn closure(analysis: &Analysis, kernel: &ItemSet) -> ItemSet {
    let grammar = analysis.grammar;
    let mut set = kernel.clone();
    let mut worklist: Vec<_> = set.keys().copied().collect();
    while let Some(item) = worklist.pop() {
        let Some(Symbol::Nonterminal(next)) = item.next(grammar) else {
            continue;
        };
        // For `A → α · B β` with lookaheads L, the items of `B` get FIRST(β L).
        let mut lookaheads = set[&item].clone();
        if !lookaheads.is_empty() {
            let rest = &right_side(grammar, item.production)[item.dot as usize + 1..];
            let own = std::mem::replace(&mut lookaheads, analysis.sets.first_of(rest));
            if analysis.sets.all_nullable(rest) {
                lookaheads.union_with(&own);
            } else if lookaheads.is_empty() {
                continue;
            }
        }
        for &id in analysis.productions_of(next) {
            let added = Item {
                production: ItemProduction::Written(id),
                dot: 0,
            };
            let is_new = !set.contains_key(&added);
            let known = set.entry(added).or_insert_with(|| lookaheads.clone());
            if known.union_with(&lookaheads) || is_new {
                worklist.push(added);
            }
        }
    }
    set
}

/// The kernel of GOTO: the items of `set` that have `symbol` after the dot, with the dot moved on.
pub fn advance(grammar: &Grammar, set: &ItemSet, symbol: Symbol) -> ItemSet {
    let moving = set
        .iter()
        .filter(|(item, _)| item.next(grammar) == Some(symbol));
    let moved = |(&item, lookaheads): (&Item, &TerminalSet)| {
        (
            Item {
                dot: item.dot + 1,
                ..item
            },
            lookaheads.clone(),
        )
    };
    moving.map(moved).collect()
}
