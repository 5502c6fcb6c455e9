//! Knuth's canonical LR(1), by splitting the LR(0) states: a state is a core with a set of
//! lookaheads for each kernel item. Equal sets share a number, so a state is a few numbers.

use super::items::Items;
use super::split::Flows;
use super::{Automaton, TooLarge, limits};
use crate::bits::TerminalSet;
use crate::ids::StateId;
use crate::lists::{Interner, Lists};

pub(super) fn split(items: &Items, cores: &Automaton) -> Result<Automaton, TooLarge> {
    let flows = Flows::new(items, cores);
    let mut sets = SetPool::default();
    let always: Box<[u32]> = (0..flows.inherited.count())
        .map(|slot| sets.number(flows.always.row(slot)))
        .collect();
    // The key of a state is its core, followed by the number of the lookahead set of each kernel
    // item.
    let mut kernels = Interner::default();
    for entry in 0..items.entries {
        kernels.intern(&[entry as u32, always[flows.starts[entry] as usize]]);
    }

    // States are only numbers until all are known to fit the limits.
    let (mut targets, mut lookaheads) = (Lists::default(), Lists::default());
    let (mut item_count, mut reductions) = (0, 0);
    let (mut slots, mut row, mut key) = (Vec::new(), Vec::new(), Vec::new());
    while targets.count() < kernels.count() {
        let kernel = kernels.get(targets.count());
        let core = kernel[0] as usize;
        slots.clear();
        slots.extend_from_slice(&kernel[1..]);
        for slot in flows.starts[core] as usize + slots.len()..flows.starts[core + 1] as usize {
            let inherited = flows.inherited.get(slot).iter();
            let set = inherited.fold(always[slot], |set, &item| {
                sets.union(set, slots[item as usize])
            });
            slots.push(set);
        }

        let own = cores.states[core].transitions.as_slice();
        row.clear();
        row.resize(own.len(), 0);
        for &index in flows.transition_order.get(core) {
            let index = index as usize;
            let target = own[index].1.index();
            key.clear();
            key.push(target as u32);
            for &source in flows.sources_of_transition(core, index) {
                key.push(slots[source as usize]);
            }
            row[index] = kernels.intern(&key) as u32;
        }
        targets.push(&row);
        row.clear();
        row.extend(
            flows
                .reductions
                .get(core)
                .iter()
                .map(|&slot| slots[slot as usize]),
        );
        lookaheads.push(&row);
        item_count += flows.item_count(core);
        reductions += row.len();
        limits::check(kernels.count(), item_count)?;
        limits::check_lookaheads(reductions + sets.sets.len(), items.terminals)?;
    }

    let states = (0..kernels.count()).map(|index| {
        let mut state = cores.states[kernels.get(index)[0] as usize].clone();
        for (transition, &target) in state.transitions.iter_mut().zip(targets.get(index)) {
            transition.1 = StateId::new(target as usize);
        }
        for (reduction, &set) in state.reductions.iter_mut().zip(lookaheads.get(index)) {
            reduction.lookaheads = sets.sets[set as usize].clone();
        }
        state
    });
    Ok(Automaton {
        states: states.collect(),
    })
}

/// Numbers the distinct sets of terminals, and remembers their unions.
#[derive(Default)]
struct SetPool {
    numbers: Interner,
    sets: Vec<TerminalSet>,
    pairs: Interner,
    /// The number of the union of each of `pairs`.
    unions: Vec<u32>,
}

impl SetPool {
    fn number(&mut self, words: &[u64]) -> u32 {
        let mut halves = Vec::with_capacity(2 * words.len());
        for &word in words {
            halves.extend_from_slice(&[word as u32, (word >> 32) as u32]);
        }
        let number = self.numbers.intern(&halves);
        if number == self.sets.len() {
            self.sets.push(TerminalSet::from_words(words));
        }
        number as u32
    }

    fn union(&mut self, left: u32, right: u32) -> u32 {
        let pair = self.pairs.intern(&[left, right]);
        if pair == self.unions.len() {
            let mut union = self.sets[left as usize].clone();
            union.union_with(&self.sets[right as usize]);
            let number = self.number(union.words());
            self.unions.push(number);
        }
        self.unions[pair]
    }
}
