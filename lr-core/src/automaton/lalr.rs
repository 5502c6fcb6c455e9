//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (TOPLAS, 1982).
//!
//! The paper relates gotos to each other, by walking every production from every goto. Here the
//! kernel items on the way are nodes of `includes` too: each step of those walks is then taken
//! once, `lookback` is the same relation, and every item gets its lookaheads. As all productions
//! in an automaton are useful, the paper's Read sets come straight from FIRST.
//!
//! Nothing here needs the states to be those of LR(0): split states get the lookaheads that the
//! paths to them allow.

use super::items::Items;
use super::slots::Slots;
use super::{Automaton, Item, ItemProduction};
use crate::analysis::{Sets, Usefulness, digraph};
use crate::bits::{BitMatrix, TerminalSet};
use crate::grammar::{Grammar, Symbol};
use crate::ids::StateId;
use crate::lists::Lists;

/// The lookaheads of each slot.
fn solve(items: &Items, slots: &mut Slots) -> BitMatrix {
    let mut lookaheads = BitMatrix::new(slots.count(), items.terminals);
    let mut includes = Vec::new();
    for state in 0..slots.starts.len() - 1 {
        slots.enter(state);
        slots.close(state, &mut lookaheads, &mut includes);
        slots.carry(state, &mut includes);
    }
    digraph(&Lists::grouped(slots.count(), &includes), &mut lookaheads);
    lookaheads
}

/// Gives each reduction its lookaheads, and returns those of all slots.
pub(super) fn add_lookaheads(items: &Items, automaton: &mut Automaton) -> BitMatrix {
    let mut slots = Slots::new(items, automaton);
    let lookaheads = solve(items, &mut slots);
    let mut rows = Vec::new();
    for (index, state) in automaton.states.iter().enumerate() {
        slots.enter(index);
        rows.extend((state.reductions.iter()).map(|each| slots.of_reduction(each.production)));
    }
    let reductions = (automaton.states.iter_mut()).flat_map(|state| &mut state.reductions);
    for (reduction, row) in reductions.zip(rows) {
        reduction.lookaheads = TerminalSet::from_words(lookaheads.row(row));
    }
    lookaheads
}

/// The lookaheads of every item of an automaton, before precedence takes any away. For the states
/// of LR(0) and SLR they are LALR's.
pub struct ItemLookaheads<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    starts: Box<[u32]>,
    lookaheads: BitMatrix,
}

impl<'a> ItemLookaheads<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let usefulness = Usefulness::new(grammar);
        let items = Items::new(grammar, &usefulness, &Sets::of_useful(grammar, &usefulness));
        let mut slots = Slots::new(&items, automaton);
        Self {
            grammar,
            automaton,
            lookaheads: solve(&items, &mut slots),
            starts: slots.starts,
        }
    }

    /// Empty if the item is in neither the kernel nor the closure of the state.
    pub fn of(&self, id: StateId, item: Item) -> TerminalSet {
        let state = self.automaton.state(id);
        let slot = match item.production {
            ItemProduction::Written(production) if item.dot == 0 => {
                let lhs = Symbol::Nonterminal(self.grammar.production(production).lhs);
                let goto = state.gotos().binary_search_by_key(&lhs, |&(on, _)| on);
                goto.map(|goto| state.kernel.len() + goto)
            }
            _ => state.kernel.binary_search(&item),
        };
        match slot {
            Ok(slot) => {
                let row = self.starts[id.index()] as usize + slot;
                TerminalSet::from_words(self.lookaheads.row(row))
            }
            Err(_) => TerminalSet::new(self.grammar.terminals.len()),
        }
    }
}
