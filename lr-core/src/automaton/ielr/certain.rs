//! The lookaheads that a slot has however its core is split. They can decide nothing, and most
//! inadequacies, such as those between binary operators, then need no tracing at all.

use crate::automaton::Automaton;
use crate::automaton::split::Flows;
use crate::bits::{BitMatrix, unite};

/// Adds these lookaheads to [`Flows::always`], for each core that `is_relevant`. It is a greatest
/// fixed point: it starts from LALR's `lookaheads`, and removes each that some incoming transition
/// does not carry.
pub(super) fn widen_always(
    cores: &Automaton,
    is_relevant: &[bool],
    lookaheads: &BitMatrix,
    flows: &mut Flows,
) {
    let mut certain = lookaheads.clone();
    let mut stale = is_relevant.to_vec();
    let mut pending: std::collections::VecDeque<_> =
        (0..stale.len()).filter(|&core| is_relevant[core]).collect();
    while let Some(core) = pending.pop_front() {
        stale[core] = false;
        let (state, start) = (&cores.states[core], flows.starts[core] as usize);
        for slot in start + state.kernel.len()..flows.starts[core + 1] as usize {
            certain
                .row_mut(slot)
                .copy_from_slice(flows.always.row(slot));
            for &item in flows.inherited.get(slot) {
                certain.unite_rows(slot, start + item as usize);
            }
        }
        let (transitions, mut index) = (state.transitions.as_slice(), state.transitions.len());
        while index > 0 {
            index -= 1;
            let target = transitions[index].1.index();
            if !is_relevant[target] {
                continue;
            }
            let (mut slot, mut shrank) = (flows.starts[target] as usize, false);
            for &source in flows.sources_of_transition(core, index) {
                shrank |= certain.intersect_rows(slot, start + source as usize);
                slot += 1;
            }
            if shrank && !std::mem::replace(&mut stale[target], true) {
                pending.push_back(target);
            }
        }
    }
    for core in (0..is_relevant.len()).filter(|&core| is_relevant[core]) {
        for slot in flows.starts[core] as usize..flows.starts[core + 1] as usize {
            unite(flows.always.row_mut(slot), certain.row(slot));
        }
    }
}
