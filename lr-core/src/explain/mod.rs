//! Why a table has conflicts, and what removes them.
//!
//! Conflicts are first sorted into groups that have one cause, by the shape of their rules. Then
//! a search finds inputs that run into them, the inputs tell the reason, and each fix that the
//! reason suggests is tried on a copy of the grammar.

mod budget;
mod cause;
mod example;
mod fix;
mod group;
mod inquiry;
mod operators;
mod search;
mod sketch;
mod verdict;

pub use cause::{Cause, Reason};
pub use example::{Example, Node, Reading};
pub use fix::{Edit, Effect, Fix, Line, Member};
pub use sketch::{Sketch, SketchNode};
pub use verdict::{Unsettled, unsettled};

use crate::actions::{ActionTable, Conflict};
use crate::automaton::ItemProduction;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};
use inquiry::Inquiry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For the macro, which runs unoptimised: only the first few causes of conflicts that the
    /// grammar does not allow for, and only a few conflicts of each.
    Compile,
    /// Every conflict.
    Full,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub unsettled: Vec<Unsettled>,
    /// One for each conflict that Bison counts, in the order of the table.
    pub conflicts: Vec<Clash>,
    /// Errors first, and then in the order of their alternatives.
    pub causes: Vec<Cause>,
    /// How many more causes of errors there are.
    pub further_causes: usize,
}

/// Two actions in one cell of the table.
#[derive(Clone, Debug)]
pub struct Clash {
    pub state: StateId,
    pub terminal: TerminalId,
    pub reduce: ProductionId,
    pub rival: Rival,
    /// `None` if none was sought or found. Precedence can keep every input from a conflict.
    pub example: Option<Example>,
}

/// What the parser could do in place of a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    /// Shift the token, as a part of this production.
    Shift(ProductionId),
    Accept,
    /// This production is written later than the other.
    Reduce(ProductionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
}

/// Searches nothing where there is nothing to report.
pub fn explain(grammar: &Grammar, table: &ActionTable, effort: Effort) -> Explanation {
    let mut explanation = Explanation::counted(grammar, table);
    let is_wanted = |clash: &Clash| effort == Effort::Full || explanation.forbids(clash.kind());
    let wanted: Vec<usize> = (0..explanation.conflicts.len())
        .filter(|&index| is_wanted(&explanation.conflicts[index]))
        .collect();
    if !wanted.is_empty() {
        Inquiry::new(grammar, table, effort, &mut explanation).run(wanted);
    }
    explanation
}

impl Explanation {
    /// The conflicts, without examples or causes.
    pub fn counted(grammar: &Grammar, table: &ActionTable) -> Self {
        let clashes = |conflict| Clash::all_in(grammar, table, conflict);
        Self {
            unsettled: unsettled(grammar, table),
            conflicts: table.conflicts.iter().flat_map(clashes).collect(),
            causes: Vec::new(),
            further_causes: 0,
        }
    }

    /// Whether there are more conflicts of this kind than the grammar allows for.
    pub fn forbids(&self, kind: Kind) -> bool {
        (self.unsettled.iter()).any(|count| count.kind == kind && count.is_excess())
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        }
    }
}

impl Clash {
    fn new(state: StateId, terminal: TerminalId, reduce: ProductionId, rival: Rival) -> Self {
        Self {
            state,
            terminal,
            reduce,
            rival,
            example: None,
        }
    }

    /// The first reduction against each of the other actions.
    fn all_in(grammar: &Grammar, table: &ActionTable, conflict: &Conflict) -> Vec<Self> {
        let (state, terminal) = (conflict.state, conflict.terminal);
        let target = (table.automaton.state(state)).successor(Symbol::Terminal(terminal));
        let kernel = target.map_or(&[][..], |target| &table.automaton.state(target).kernel);
        let shifted = kernel.iter().filter_map(|item| match item.production {
            ItemProduction::Written(id) => Some((item.dot, id)),
            ItemProduction::Start(_) => None,
        });
        let first = conflict.reductions[0];
        let length = grammar.production(first).rhs.len() as u32;
        // The production that is most like the reduced one makes the best comparison.
        let shifted = shifted.min_by_key(|&(dot, id)| (dot.abs_diff(length + 1), id));
        let shift = shifted.map_or(Rival::Accept, |(_, id)| Rival::Shift(id));
        let reductions = conflict.reductions[1..].iter().map(|&id| Rival::Reduce(id));
        (conflict
            .shift
            .then_some(shift)
            .into_iter()
            .chain(reductions))
        .map(|rival| Self::new(state, terminal, first, rival))
        .collect()
    }

    pub fn kind(&self) -> Kind {
        match self.rival {
            Rival::Shift(_) | Rival::Accept => Kind::ShiftReduce,
            Rival::Reduce(_) => Kind::ReduceReduce,
        }
    }

    /// The reduced production, and the rival's.
    pub fn productions(&self) -> Vec<ProductionId> {
        match self.rival {
            Rival::Shift(rival) | Rival::Reduce(rival) => vec![self.reduce, rival],
            Rival::Accept => vec![self.reduce],
        }
    }

    /// The same, as the user knows them. A list is shared by all the alternatives that have it, so
    /// one of its productions gives way to the one that holds the list in the example.
    pub fn hosts(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let host = |side: usize| {
            let reading = self.example.as_ref()?.readings[side].as_ref()?;
            reading.nodes[reading.written(grammar, reading.decided()?)?].production
        };
        let productions = self.productions().into_iter().enumerate();
        productions
            .map(|(side, own)| host(side).unwrap_or(own))
            .collect()
    }

    /// Whether the example was shown to have two parses.
    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(Example::is_ambiguous)
    }

    /// Of the productions that can take the token, the rival becomes the one that the example has.
    fn set_example(&mut self, example: Example) {
        if let (Rival::Shift(rival), Some(reading)) = (&mut self.rival, &example.readings[1]) {
            let shifted = reading
                .decided()
                .and_then(|node| reading.nodes[node].production);
            *rival = shifted.unwrap_or(*rival);
        }
        self.example = Some(example);
    }
}
