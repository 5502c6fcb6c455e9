//! What the constructions that split LR(0) states need to know of each such *core*: how its
//! kernel's lookaheads decide all its other lookaheads, and those of its successors.
//!
//! Slots are counted from the first of their core here.

use super::items::Items;
use super::slots::Slots;
use super::{Automaton, State};
use crate::analysis::digraph;
use crate::bits::{BitMatrix, ones};
use crate::lists::Lists;

pub(super) struct Flows {
    /// For each core its first row in `always` and `inherited`, and at the end their number.
    pub starts: Box<[u32]>,
    /// For each slot, the lookaheads that it has whatever the kernel's are.
    pub always: BitMatrix,
    /// For each slot, the kernel items whose lookaheads it has too.
    pub inherited: Lists,
    /// For each core, the indices of its transitions in the order in which textbooks take them.
    pub transition_order: Lists,
    /// For each transition of each core, the slot that each kernel item of its target comes from.
    pub sources: Lists,
    /// For each core, its first list in `sources`.
    first_transitions: Box<[u32]>,
    /// For each core, the slot of each reduction.
    pub reductions: Lists,
}

impl Flows {
    pub fn new(items: &Items, cores: &Automaton) -> Self {
        let mut slots = Slots::new(items, cores);
        let mut always = BitMatrix::new(slots.count(), items.terminals);
        let [mut inherited, mut transition_order, mut sources] = [(); 3].map(|()| Lists::default());
        let mut first_transitions = Vec::new();
        let (mut includes, mut reductions) = (Vec::new(), Lists::default());
        for (core, state) in cores.states.iter().enumerate() {
            let (start, end) = (slots.starts[core], slots.starts[core + 1]);
            slots.enter(core);
            let known = includes.len();
            slots.close(core, &mut always, &mut includes);
            add_inherited(state, start..end, &includes[known..], &mut inherited);
            first_transitions.push(sources.count() as u32);
            transition_order.push(&add_sources(items, &slots, cores, core, &mut sources));
            let reduced = (state.reductions.iter())
                .map(|reduction| slots.of_reduction(reduction.production) as u32 - start);
            reductions.push(&reduced.collect::<Vec<_>>());
        }
        digraph(&Lists::grouped(slots.count(), &includes), &mut always);
        Self {
            starts: slots.starts,
            always,
            inherited,
            transition_order,
            sources,
            first_transitions: first_transitions.into(),
            reductions,
        }
    }

    /// The number of items in a core, closure included.
    pub fn item_count(&self, core: usize) -> usize {
        let (bounds, _) = self.sources.flat();
        let first = self.first_transitions[core] as usize;
        let advanced = bounds[first + self.transition_order.get(core).len()] - bounds[first];
        advanced as usize + self.reductions.get(core).len()
    }

    pub fn sources_of_transition(&self, core: usize, transition: usize) -> &[u32] {
        (self.sources).get(self.first_transitions[core] as usize + transition)
    }
}

fn add_inherited(
    state: &State,
    slots: std::ops::Range<u32>,
    includes: &[(u32, u32)],
    inherited: &mut Lists,
) {
    let mut reached = BitMatrix::new(slots.len(), state.kernel.len());
    for item in 0..state.kernel.len() {
        reached.insert(item, item);
    }
    if !includes.is_empty() {
        let local = |&(from, to): &(u32, u32)| (from - slots.start, to - slots.start);
        let includes: Vec<_> = includes.iter().map(local).collect();
        digraph(&Lists::grouped(slots.len(), &includes), &mut reached);
    }
    let mut list = Vec::new();
    for slot in 0..slots.len() {
        list.clear();
        list.extend(ones(reached.row(slot)).map(|item| item as u32));
        inherited.push(&list);
    }
}

/// Adds the entered core's lists to [`Flows::sources`], and returns its [`Flows::transition_order`].
fn add_sources(
    items: &Items,
    slots: &Slots,
    cores: &Automaton,
    core: usize,
    sources: &mut Lists,
) -> Vec<u32> {
    let (states, start) = (cores.states.as_slice(), slots.starts[core]);
    let (transitions, kernel) = (
        states[core].transitions.as_slice(),
        states[core].kernel.len(),
    );
    let (bounds, origins) = slots.origins.flat();
    let mut transition_order = vec![0u64; transitions.len()].into_boxed_slice();
    let mut index = 0;
    while index < transition_order.len() {
        let target = transitions[index].1.index();
        // The first item with a symbol after its dot gives the symbol its turn, kernel items first.
        let mut rank = kernel + items.number(states[target].kernel[0]);
        let mut origin = bounds[target] as usize;
        while origin < bounds[target + 1] as usize {
            let slot = slots.by_key[origins[origin] as usize] - start;
            if (slot as usize) < kernel && (slot as usize) < rank {
                rank = slot as usize;
            }
            sources.push_value(slot);
            origin += 1;
        }
        sources.end_list();
        transition_order[index] = (rank as u64) << 32 | index as u64;
        index += 1;
    }
    transition_order.sort();
    transition_order.iter().map(|&rank| rank as u32).collect()
}
