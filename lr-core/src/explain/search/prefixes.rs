//! The part of the stack that two parsers share. A search knows only as much of it as their
//! reductions have popped.
//!
//! ```text
//!                       ┌ the upper parser's stack
//! unknown … bottom ─ gap ┘
//!                  └ the lower parser's stack
//! ```

use std::rc::Rc;

use super::StepBudget;
use super::graph::{self, Graph, TOO_COSTLY};
use crate::grammar::Symbol;
use crate::ids::{ProductionId, StateId};
use crate::lean::Sort;
use crate::lists::Interner;

/// A set of *bottom* states, on any of which the stack of the *lower* parser may stand, and a
/// *gap*: the symbols from there up to the stack of the other parser, which has popped less.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PrefixId(pub u32);

#[derive(Clone, Copy)]
pub(super) struct Prefix {
    /// The number of the set of bottom states.
    pub bottoms: u32,
    gap: u32,
    pub has_gap: bool,
    /// The least distance of a bottom state from a start state.
    pub distance: u32,
}

/// Which end of the gap a parser's stack stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StackSide {
    Lower,
    Upper,
    /// The two parsers move as one.
    Shared,
}

/// One possible result of a reduction that pops all the known states.
#[derive(Clone, Copy)]
pub(super) struct ReduceResult {
    pub prefix: PrefixId,
    pub top: StateId,
    /// The parser is now the upper one.
    pub is_upper: bool,
    /// How many symbols of the production lie below the old bottom.
    pub uncovered: u32,
}

#[derive(Default)]
pub(super) struct Prefixes {
    lists: Interner,
    numbers: Interner,
    prefixes: Vec<Prefix>,
    reductions: Interner,
    results: Vec<Rc<[ReduceResult]>>,
}

impl Prefixes {
    #[inline(always)]
    pub fn get(&self, id: PrefixId) -> Prefix {
        self.prefixes.as_slice()[id.0 as usize]
    }

    pub fn at(&mut self, graph: &Graph, state: StateId) -> PrefixId {
        self.intern(graph, &[state.index() as u32], &[])
    }

    pub fn bottoms(&self, id: PrefixId) -> Vec<StateId> {
        let bottoms = self.lists.get(self.get(id).bottoms as usize).iter();
        bottoms.map(|&state| StateId::new(state as usize)).collect()
    }

    /// Reduces by a production whose first `depth` symbols lie under the parser's stack.
    pub fn reduce(
        &mut self,
        graph: &Graph,
        (prefix, stack_side): (PrefixId, StackSide),
        (production, depth): (ProductionId, u32),
        steps: &mut StepBudget,
    ) -> Rc<[ReduceResult]> {
        let key = [
            prefix.0,
            stack_side as u32,
            production.index() as u32,
            depth,
        ];
        let number = self.reductions.intern(&key);
        if number == self.results.len() {
            let production = graph.grammar.production(production);
            let Prefix { bottoms, gap, .. } = self.get(prefix);
            let mut bottoms = self.lists.get(bottoms as usize).to_vec();
            let mut gap = self.lists.get(gap as usize).to_vec();
            // How far above the bottoms this parser stands.
            let above = if stack_side == StackSide::Upper {
                gap.len()
            } else {
                0
            };
            let uncovered = (depth as usize).saturating_sub(above);
            let above = above.saturating_sub(depth as usize);
            for _ in 0..uncovered {
                bottoms = predecessors(graph, &bottoms, steps);
            }
            if stack_side == StackSide::Upper {
                gap.truncate(above);
            }
            if stack_side != StackSide::Shared {
                let symbols = production.rhs[..uncovered].iter().copied();
                gap.splice(..0, symbols.map(graph::code));
            }
            let mut path: Vec<_> = gap[..above].iter().copied().map(graph::symbol).collect();
            path.push(Symbol::Nonterminal(production.lhs));
            steps.spend(bottoms.len() * path.len() / 2 + gap.len() / 8);
            let results = by_destination(graph, &bottoms, &path).into_iter();
            let results = results.map(|(top, bottoms)| ReduceResult {
                prefix: self.intern(graph, &bottoms, &gap),
                top,
                is_upper: above > 0,
                uncovered: uncovered as u32,
            });
            let results = results.collect();
            self.results.push(results);
        }
        Rc::clone(&self.results.as_slice()[number])
    }

    fn intern(&mut self, graph: &Graph, bottoms: &[u32], gap: &[u32]) -> PrefixId {
        let key = [
            self.lists.intern(bottoms) as u32,
            self.lists.intern(gap) as u32,
        ];
        let number = self.numbers.intern(&key);
        if number == self.prefixes.len() {
            let distances = (bottoms.iter()).map(|&state| graph.states[state as usize].distance);
            self.prefixes.push(Prefix {
                bottoms: key[0],
                gap: key[1],
                has_gap: !gap.is_empty(),
                distance: distances.min().unwrap_or(TOO_COSTLY),
            });
        }
        PrefixId(number as u32)
    }
}

fn predecessors(graph: &Graph, states: &[u32], steps: &mut StepBudget) -> Vec<u32> {
    let mut all = Vec::new();
    for &state in states {
        all.extend_from_slice(graph.predecessors.get(state as usize));
    }
    steps.spend(1 + all.len() / 2);
    all.sort_unstable();
    all.dedup();
    all
}

/// Groups `bottoms` by the state that `path` leads to.
fn by_destination(graph: &Graph, bottoms: &[u32], path: &[Symbol]) -> Vec<(StateId, Vec<u32>)> {
    let walk = |&bottom: &u32| {
        let step = |state, &symbol| graph.successor(state, symbol);
        let end = path.iter().try_fold(StateId::new(bottom as usize), step)?;
        Some((end, bottom))
    };
    let mut walks: Vec<_> = bottoms.iter().filter_map(walk).collect();
    walks.order();
    let groups = walks.chunk_by(|left, right| left.0 == right.0);
    groups
        .map(|group| (group[0].0, group.iter().map(|walk| walk.1).collect()))
        .collect()
}
