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
    /// For each core, and each of its transitions in the order in which textbooks take them: the
    /// transition's index, and then for each kernel item of its target the slot that it comes from.
    pub successors: Lists,
    /// For each core, the slot of each reduction.
    pub reductions: Lists,
}

impl Flows {
    pub fn new(items: &Items, cores: &Automaton) -> Self {
        let mut slots = Slots::new(items, cores);
        let mut always = BitMatrix::new(slots.count(), items.terminals);
        let (mut inherited, mut successors) = (Lists::default(), Lists::default());
        let (mut includes, mut reductions) = (Vec::new(), Lists::default());
        for (core, state) in cores.states.iter().enumerate() {
            let (start, end) = (slots.starts[core], slots.starts[core + 1]);
            slots.enter(core);
            let known = includes.len();
            slots.close(core, &mut always, &mut includes);
            add_inherited(state, start..end, &includes[known..], &mut inherited);
            successors.push(&sources(items, &slots, cores, core));
            let reduced = (state.reductions.iter())
                .map(|reduction| slots.of_reduction(reduction.production) as u32 - start);
            reductions.push(&reduced.collect::<Vec<_>>());
        }
        digraph(&Lists::grouped(slots.count(), &includes), &mut always);
        Self {
            starts: slots.starts,
            always,
            inherited,
            successors,
            reductions,
        }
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

/// The entered core's list of [`Flows::successors`].
fn sources(items: &Items, slots: &Slots, cores: &Automaton, core: usize) -> Vec<u32> {
    let state = &cores.states[core];
    let start = slots.starts[core];
    let slot_of = |&origin: &u32| slots.by_key[origin as usize] - start;
    // The first item with a symbol after its dot gives the symbol its turn, kernel items first.
    let turn = |target: usize| {
        let from_kernel = (slots.origins.get(target).iter().map(slot_of))
            .find(|&slot| (slot as usize) < state.kernel.len());
        let first_item = || state.kernel.len() + items.number(cores.states[target].kernel[0]);
        from_kernel.map_or_else(first_item, |slot| slot as usize)
    };
    let mut order: Vec<u64> = (state.transitions.iter().zip(0..))
        .map(|(&(_, target), index)| (turn(target.index()) as u64) << 32 | index)
        .collect();
    order.sort_unstable();
    let mut list = Vec::new();
    for key in order {
        list.push(key as u32);
        let target = state.transitions[key as u32 as usize].1;
        list.extend(slots.origins.get(target.index()).iter().map(slot_of));
    }
    list
}
