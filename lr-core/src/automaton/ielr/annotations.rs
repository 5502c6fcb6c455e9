//! Which kernel lookaheads of which cores decide the outcome of an inadequate cell.

use crate::automaton::split::Flows;
use crate::automaton::{Automaton, Cell, TooLarge, limits};
use crate::bits::BitMatrix;
use crate::grammar::Grammar;
use crate::ids::{ProductionId, TerminalId};
use crate::lists::{Interner, Lists};

/// In place of a count of kernel items: the reduction is in the cell whatever their lookaheads.
const ALWAYS: u32 = u32::MAX;

/// How the kernel of one core decides an inadequate cell, in that state or in one after it.
///
/// Its numbers are the core, the terminal, and 1 if the cell has a shift. Then, for each reduction
/// that may be in the cell: its production, and [`ALWAYS`] or else a count and that many kernel
/// items. The reduction is in the cell if the terminal is a lookahead of one of them.
#[derive(Clone, Copy)]
pub(super) struct Annotation<'a>(&'a [u32]);

/// What a cell does after precedence: whether it shifts, whether it is forbidden, and its first
/// reduction if it does not shift.
pub(super) type Outcome = (bool, bool, Option<ProductionId>);

/// The outcome of a cell without actions. It agrees with any other, as a reduction in its place
/// only puts the error off.
pub(super) const UNDEFINED: Outcome = (false, false, None);

impl<'a> Annotation<'a> {
    pub fn core(self) -> usize {
        self.0[0] as usize
    }

    pub fn terminal(self) -> TerminalId {
        TerminalId::new(self.0[1] as usize)
    }

    /// Each reduction, with its kernel items unless it is always there.
    pub fn contributions(self) -> impl Iterator<Item = (ProductionId, Option<&'a [u32]>)> {
        let (numbers, mut at) = (self.0, 3);
        std::iter::from_fn(move || {
            if at == numbers.len() {
                return None;
            }
            let (production, count) = (ProductionId::new(numbers[at] as usize), numbers[at + 1]);
            at += 2;
            if count == ALWAYS {
                return Some((production, None));
            }
            at += count as usize;
            Some((production, Some(&numbers[at - count as usize..at])))
        })
    }

    /// The outcome if, of the reductions that depend on the kernel, just those are `present`.
    pub fn outcome(
        self,
        grammar: &Grammar,
        cell: &mut Cell,
        present: impl Fn(ProductionId, &[u32]) -> bool,
    ) -> Outcome {
        (cell.shift, cell.forbidden) = (self.0[2] == 1, false);
        cell.reductions.clear();
        for (production, items) in self.contributions() {
            if items.is_none_or(|items| present(production, items)) {
                cell.reductions.push(production);
            }
        }
        cell.settle(grammar, self.terminal(), |_| {});
        let first = cell.reductions.first().filter(|_| !cell.shift);
        (cell.shift, cell.forbidden, first.copied())
    }

    /// Whether the outcome is the same for all lookaheads, so that none need be tracked for it.
    fn is_split_stable(self, grammar: &Grammar, cell: &mut Cell) -> bool {
        let mut potential = (self.contributions())
            .filter(|(_, items)| items.is_some())
            .peekable();
        if potential.peek().is_none() {
            return true;
        }
        let least = self.outcome(grammar, cell, |_, _| false);
        least == self.outcome(grammar, cell, |_, _| true)
            && potential.all(|(one, _)| least == self.outcome(grammar, cell, |id, _| id == one))
    }
}

pub(super) struct Annotations {
    all: Interner,
    by_core: Lists,
}

impl Annotations {
    pub fn of(&self, core: usize) -> impl Iterator<Item = Annotation<'_>> {
        (self.by_core.get(core).iter()).map(|&number| Annotation(self.all.get(number as usize)))
    }
}

/// `lookaheads` are LALR's, by slot.
pub(super) fn trace(
    grammar: &Grammar,
    cores: &Automaton,
    flows: &Flows,
    lookaheads: &BitMatrix,
) -> Result<Annotations, TooLarge> {
    let mut tracer = Tracer {
        grammar,
        flows,
        lookaheads,
        all: Interner::default(),
        draft: Vec::new(),
        items: Vec::new(),
        cell: Cell::default(),
    };
    for (core, state) in cores.states.iter().enumerate() {
        let Some((inadequate, shifts)) = state.inadequate_terminals(grammar.terminals.len()) else {
            continue;
        };
        for terminal in inadequate.iter() {
            tracer.begin(core, terminal, shifts.contains(terminal).into());
            for (reduction, &slot) in state.reductions.iter().zip(flows.reductions.get(core)) {
                tracer.contribute(reduction.production, std::iter::once(slot));
            }
            tracer.finish();
        }
    }

    let (arrivals, departures) = transitions(cores);
    let (mut cores_of, mut current, mut steps) = (Vec::new(), Vec::new(), 0);
    while cores_of.len() < tracer.all.count() {
        current.clear();
        current.extend_from_slice(tracer.all.get(cores_of.len()));
        let annotation = Annotation(&current);
        let core = annotation.core();
        cores_of.push((core as u32, cores_of.len() as u32));
        for &transition in arrivals.get(core) {
            let sources = flows.sources.get(transition as usize);
            let before = departures[transition as usize];
            tracer.begin(before as usize, annotation.terminal(), current[2]);
            for (production, items) in annotation.contributions() {
                match items {
                    Some(items) => {
                        let slots = items.iter().map(|&item| sources[item as usize]);
                        tracer.contribute(production, slots);
                    }
                    None => tracer.draft.extend([production.index() as u32, ALWAYS]),
                }
            }
            tracer.finish();
            steps += current.len();
        }
        limits::check_steps(steps)?;
    }
    Ok(Annotations {
        by_core: Lists::grouped(cores.states.len(), &cores_of),
        all: tracer.all,
    })
}

/// With all transitions numbered in order: those that lead to each core, and the core that each
/// leaves.
fn transitions(cores: &Automaton) -> (Lists, Vec<u32>) {
    let (mut arrivals, mut departures) = (Vec::new(), Vec::new());
    for (core, state) in cores.states.iter().enumerate() {
        for (_, target) in &state.transitions {
            arrivals.push((target.index() as u32, arrivals.len() as u32));
        }
        departures.resize(arrivals.len(), core as u32);
    }
    (Lists::grouped(cores.states.len(), &arrivals), departures)
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    flows: &'a Flows,
    lookaheads: &'a BitMatrix,
    all: Interner,
    /// The annotation being written.
    draft: Vec<u32>,
    items: Vec<u32>,
    cell: Cell,
}

impl Tracer<'_> {
    fn begin(&mut self, core: usize, terminal: TerminalId, shift: u32) {
        self.draft.clear();
        (self.draft).extend_from_slice(&[core as u32, terminal.index() as u32, shift]);
    }

    /// Adds a reduction that is in the cell if the terminal is in one of `slots`.
    fn contribute(&mut self, production: ProductionId, slots: impl Iterator<Item = u32>) {
        let start = self.flows.starts[self.draft[0] as usize] as usize;
        let terminal = self.draft[1] as usize;
        self.items.clear();
        for slot in slots {
            if self.flows.always.contains(start + slot as usize, terminal) {
                return (self.draft).extend_from_slice(&[production.index() as u32, ALWAYS]);
            }
            for &item in self.flows.inherited.get(start + slot as usize) {
                if self.lookaheads.contains(start + item as usize, terminal) {
                    self.items.push(item);
                }
            }
        }
        if !self.items.is_empty() {
            self.items.sort_unstable();
            self.items.dedup();
            (self.draft).extend_from_slice(&[production.index() as u32, self.items.len() as u32]);
            self.draft.extend_from_slice(&self.items);
        }
    }

    fn finish(&mut self) {
        if !Annotation(&self.draft).is_split_stable(self.grammar, &mut self.cell) {
            self.all.intern(&self.draft);
        }
    }
}
