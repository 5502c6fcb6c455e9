//! The places in an automaton that hold a set of lookaheads, and how lookaheads flow between them.
//!
//! A state has one *slot* for each kernel item, and then one for each goto: all the closure items
//! of a nonterminal share their lookaheads, which are what follows the goto on it.
//!
//! ```text
//! E → E + · T      slot 0, a kernel item
//! T → · T * F   ┐  slot 1, the goto on T
//! T → · F       ┘
//! F → · id         slot 2, the goto on F
//! ```

use super::items::Items;
use super::{Automaton, State};
use crate::bits::{BitMatrix, unite};
use crate::ids::{ProductionId, TerminalId};
use crate::lists::Lists;

pub(super) struct Slots<'a> {
    items: &'a Items,
    states: &'a [State],
    /// For each state its first slot, and at the end the number of slots.
    pub starts: Box<[u32]>,
    /// For each slot its key: the number of its item, or its nonterminal's after all items.
    keys: Box<[u32]>,
    /// For each state, the key of the slot that each kernel item had before its dot moved.
    pub origins: Lists,
    /// For each key, its slot in the state that was last entered.
    pub by_key: Box<[u32]>,
}

impl<'a> Slots<'a> {
    pub fn new(items: &'a Items, automaton: &'a Automaton) -> Self {
        let (mut starts, mut keys) = (vec![0], Vec::new());
        let (mut origins, mut origin) = (Lists::default(), Vec::new());
        let item_count = items.next.len();
        for state in &automaton.states {
            origin.clear();
            for &item in &state.kernel {
                let number = items.number(item);
                keys.push(number as u32);
                if item.dot > 0 {
                    origin.push(key(items, number - 1) as u32);
                }
            }
            origins.push(&origin);
            for &(symbol, _) in state.gotos() {
                keys.push((item_count + items.symbol_number(symbol)) as u32);
            }
            starts.push(keys.len() as u32);
        }
        Self {
            items,
            states: &automaton.states,
            starts: starts.into(),
            keys: keys.into(),
            origins,
            by_key: vec![0; item_count + items.symbols.len()].into(),
        }
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// Makes `state` the *entered* one, to which [`Self::by_key`] and the methods below refer.
    pub fn enter(&mut self, state: usize) {
        let mut slot = self.starts[state];
        while slot < self.starts[state + 1] {
            self.by_key[self.keys[slot as usize] as usize] = slot;
            slot += 1;
        }
    }

    pub fn of_reduction(&self, production: ProductionId) -> usize {
        self.by_key[key(self.items, self.items.completed(production))] as usize
    }

    /// The flow within the entered `state`. For each item `A → x · B y`, the slot of `B` reads
    /// FIRST(y), and `includes` the item's slot if `y` can be empty.
    pub fn close(&self, state: usize, reads: &mut BitMatrix, includes: &mut Vec<(u32, u32)>) {
        let items = self.items;
        let item_count = items.next.len();
        let mut flow = |item: usize, slot: u32| {
            let goto = self.by_key[item_count + items.next[item] as usize];
            unite(reads.row_mut(goto as usize), items.first.row(item + 1));
            if items.nullable[item + 1] {
                includes.push((goto, slot));
            }
        };
        let (bounds, left_corners) = items.left_corners.flat();
        let mut slot = self.starts[state];
        while slot < self.starts[state + 1] {
            let key = self.keys[slot as usize] as usize;
            if key >= item_count {
                let mut index = bounds[key - item_count];
                while index < bounds[key - item_count + 1] {
                    flow(left_corners[index as usize] as usize, slot);
                    index += 1;
                }
            } else if items.is_nonterminal(items.next[key]) {
                flow(key, slot);
            }
            slot += 1;
        }
        if state < items.entries {
            reads.insert(self.starts[state] as usize, TerminalId::END.index());
        }
    }

    /// The flow out of the entered `state`: each kernel item of a successor `includes` the slot
    /// that it came from.
    pub fn carry(&self, state: usize, includes: &mut Vec<(u32, u32)>) {
        let (bounds, origins) = self.origins.flat();
        let transitions = self.states[state].transitions.as_slice();
        let mut index = transitions.len();
        while index > 0 {
            index -= 1;
            let target = transitions[index].1.index();
            let (mut slot, mut origin) = (self.starts[target], bounds[target]);
            while origin < bounds[target + 1] {
                includes.push((slot, self.by_key[origins[origin as usize] as usize]));
                slot += 1;
                origin += 1;
            }
        }
    }
}

/// The key of the slot that holds the lookaheads of `item`.
fn key(items: &Items, item: usize) -> usize {
    let in_kernel = items.items[item].dot > 0 || item < 2 * items.entries;
    if in_kernel {
        item
    } else {
        items.next.len() + items.lhs[item] as usize
    }
}
