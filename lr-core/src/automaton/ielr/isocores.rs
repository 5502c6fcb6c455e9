//! Splits each core into as few states, its *isocores*, as its annotations allow.

use std::collections::VecDeque;

use super::annotations::{Annotations, UNDEFINED};
use crate::automaton::split::Flows;
use crate::automaton::{Automaton, Cell, TooLarge, limits};
use crate::bits::{BitMatrix, has_bit, unite};
use crate::grammar::Grammar;
use crate::ids::{ProductionId, StateId};

struct Isocore {
    core: usize,
    /// The lookaheads of each kernel item that some annotation needs. `None` until a transition
    /// into the state has been followed.
    lookaheads: Option<BitMatrix>,
    /// The target state of each transition of the core.
    targets: Vec<u32>,
    queued: bool,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    cores: &'a Automaton,
    flows: &'a Flows,
    annotations: &'a Annotations,
    /// For each slot, the lookaheads that some annotation asks for.
    tracked: BitMatrix,
    /// The states so far. State `i` is the first isocore of core `i`; those split off come after.
    states: Vec<Isocore>,
    /// The states of each core. The list is empty if the core has no annotations, and so is never
    /// split.
    isocores: Vec<Vec<u32>>,
    /// The states whose successors have yet to get their latest lookaheads.
    queue: VecDeque<usize>,
    cell: Cell,
    item_count: usize,
    steps: usize,
}

/// The split automaton with the lookaheads of its cores, or `None` if nothing needs splitting.
pub(super) fn split(
    grammar: &Grammar,
    cores: &Automaton,
    flows: &Flows,
    annotations: &Annotations,
) -> Result<Option<Automaton>, TooLarge> {
    let mut splitter = Splitter {
        grammar,
        cores,
        flows,
        annotations,
        tracked: BitMatrix::new(flows.inherited.count(), grammar.terminals.len()),
        states: Vec::new(),
        isocores: vec![Vec::new(); cores.states.len()],
        queue: VecDeque::new(),
        cell: Cell::default(),
        item_count: 0,
        steps: 0,
    };
    for core in 0..cores.states.len() {
        splitter.add_state(core);
        for annotation in annotations.of(core) {
            splitter.isocores[core].resize(1, core as u32);
            for &item in annotation
                .contributions()
                .flat_map(|(_, items)| items)
                .flatten()
            {
                let slot = flows.starts[core] + item;
                (splitter.tracked).insert(slot as usize, annotation.terminal().index());
            }
        }
    }
    while let Some(state) = splitter.queue.pop_front() {
        splitter.states[state].queued = false;
        splitter.propagate(state);
        limits::check(splitter.states.len(), splitter.item_count)?;
        limits::check_steps(splitter.steps)?;
    }
    Ok((splitter.states.len() > cores.states.len()).then(|| splitter.reachable()))
}

impl Splitter<'_> {
    fn add_state(&mut self, core: usize) -> usize {
        let transitions = &self.cores.states[core].transitions;
        self.item_count += self.flows.item_count(core);
        self.queue.push_back(self.states.len());
        self.states.push(Isocore {
            core,
            lookaheads: None,
            targets: (transitions.iter().map(|(_, to)| to.index() as u32)).collect(),
            queued: true,
        });
        self.states.len() - 1
    }

    /// Leads each transition of `state` to an isocore that suits the lookaheads that it carries.
    fn propagate(&mut self, state: usize) {
        let core = self.states[state].core;
        let transitions = self.cores.states[core].transitions.as_slice();
        for (index, &(_, target)) in transitions.iter().enumerate() {
            if !self.isocores[target.index()].is_empty() {
                let carried = self.carried(state, index, target.index());
                self.states[state].targets[index] = self.place(target.index(), carried) as u32;
            }
        }
    }

    fn carried(&self, state: usize, transition: usize, target: usize) -> BitMatrix {
        let (flows, state) = (self.flows, &self.states[state]);
        let sources = flows.sources_of_transition(state.core, transition);
        let mut carried = BitMatrix::new(sources.len(), self.grammar.terminals.len());
        for (item, &source) in sources.iter().enumerate() {
            let slot = (flows.starts[state.core] + source) as usize;
            let row = carried.row_mut(item);
            unite(row, flows.always.row(slot));
            if let Some(lookaheads) = &state.lookaheads {
                for &inherited in flows.inherited.get(slot) {
                    unite(row, lookaheads.row(inherited as usize));
                }
            }
            let tracked = self.tracked.row(flows.starts[target] as usize + item);
            row.iter_mut()
                .zip(tracked)
                .for_each(|(word, mask)| *word &= mask);
        }
        carried
    }

    /// Merges `carried` into the first isocore that agrees with it, or else into a new one.
    fn place(&mut self, core: usize, carried: BitMatrix) -> usize {
        let agreeing = (0..self.isocores[core].len())
            .find(|&index| self.agrees(self.isocores[core][index] as usize, &carried));
        let id = match agreeing {
            Some(index) => self.isocores[core][index] as usize,
            None => {
                let id = self.add_state(core);
                self.isocores[core].push(id as u32);
                id
            }
        };
        let state = &mut self.states[id];
        let grew = match &mut state.lookaheads {
            Some(lookaheads) => lookaheads.union_with(&carried),
            none => {
                *none = Some(carried);
                true
            }
        };
        if grew && !std::mem::replace(&mut state.queued, true) {
            self.queue.push_back(id);
        }
        id
    }

    fn agrees(&mut self, state: usize, theirs: &BitMatrix) -> bool {
        let Isocore {
            core,
            lookaheads: Some(ours),
            ..
        } = &self.states[state]
        else {
            return true;
        };
        let differing = ours.differing_columns(theirs);
        self.steps += 1;
        if differing.iter().all(|&word| word == 0) {
            return true;
        }
        self.annotations.of(*core).all(|annotation| {
            let terminal = annotation.terminal().index();
            self.steps += 1;
            if !has_bit(&differing, terminal) {
                return true;
            }
            let mut outcome = |sides: &[&BitMatrix]| {
                annotation.outcome(self.grammar, &mut self.cell, |_: ProductionId, items| {
                    let has = |side: &&BitMatrix| {
                        items
                            .iter()
                            .any(|&item| side.contains(item as usize, terminal))
                    };
                    sides.iter().any(has)
                })
            };
            let (our, their) = (outcome(&[ours]), outcome(&[theirs]));
            our == UNDEFINED
                || their == UNDEFINED
                || (our == their && our == outcome(&[ours, theirs]))
        })
    }

    /// Numbers the states breadth first. One that all its transitions have left is dropped.
    fn reachable(&self) -> Automaton {
        let mut order: Vec<usize> = (0..self.grammar.starts.len()).collect();
        let mut numbers = vec![None; self.states.len()];
        for &entry in &order {
            numbers[entry] = Some(StateId::new(entry));
        }
        let mut states = Vec::new();
        while let Some(&next) = order.get(states.len()) {
            let Isocore { core, targets, .. } = &self.states[next];
            let mut state = self.cores.states[*core].clone();
            for &index in self.flows.transition_order.get(*core) {
                let target = targets[index as usize] as usize;
                state.transitions[index as usize].1 = *numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    StateId::new(order.len() - 1)
                });
            }
            states.push(state);
        }
        Automaton { states }
    }
}
