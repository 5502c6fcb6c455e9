//! Why a table has conflicts, and what removes them.
//!
//! Conflicts are first sorted into groups that have one cause, by the shape of their rules. Then
//! a search finds inputs that run into them, the inputs tell the reason, and each fix that the
//! reason suggests is tried on a copy of the grammar.

mod budget;
mod cause;
mod counts;
mod example;
mod explainer;
mod fix;
mod group;
mod operators;
mod overlap;
mod search;
mod sketch;

pub use cause::{Cause, Reason};
pub use counts::{CountMismatch, count_mismatches, ignored_expect_rr};
pub use example::{Derivation, Example, Node};
pub use fix::{Edit, Effect, Fix, Line, Member};
pub use overlap::Overlap;
pub use sketch::{Sketch, SketchNode};

use crate::actions::{ActionTable, Conflict};
use crate::automaton::ItemProduction;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};
use explainer::Explainer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For the macro, which runs unoptimised: only the first few causes of conflicts that the
    /// grammar does not allow for, and only a few conflicts of each.
    Compile,
    /// Every cause, with examples for a few of its conflicts. `n` operators make `n²` conflicts.
    Causes,
    /// An example for every conflict.
    Full,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub count_mismatches: Vec<CountMismatch>,
    /// One for each conflict that Bison counts, in the order of the table.
    pub conflicts: Vec<ConflictPair>,
    /// Errors first, and then in the order of their alternatives.
    pub causes: Vec<Cause>,
    /// How many more causes of errors there are.
    pub further_causes: usize,
}

/// Two actions in one cell of the table: its first reduction, and one other action.
#[derive(Clone, Debug)]
pub struct ConflictPair {
    pub state: StateId,
    pub terminal: TerminalId,
    pub reduce: ProductionId,
    pub rival: RivalAction,
    /// `None` if none was sought or found. Precedence can keep every input from a conflict.
    pub example: Option<Example>,
}

/// What the parser could do in place of a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RivalAction {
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

/// Finds the causes of the conflicts, with examples and fixes. It does no search if there is no
/// conflict to report.
pub fn explain(grammar: &Grammar, table: &ActionTable, effort: Effort) -> Explanation {
    let mut explanation = Explanation::counted(grammar, table);
    let is_wanted =
        |pair: &ConflictPair| effort != Effort::Compile || explanation.forbids(pair.kind());
    let wanted: Vec<usize> = (0..explanation.conflicts.len())
        .filter(|&index| is_wanted(&explanation.conflicts[index]))
        .collect();
    if !wanted.is_empty() {
        Explainer::new(grammar, table, effort, &mut explanation).run(wanted);
    }
    explanation
}

impl Explanation {
    /// The conflicts, without examples or causes.
    pub fn counted(grammar: &Grammar, table: &ActionTable) -> Self {
        let pairs = |conflict| ConflictPair::all_in(grammar, table, conflict);
        Self {
            count_mismatches: count_mismatches(grammar, table),
            conflicts: table.conflicts.iter().flat_map(pairs).collect(),
            causes: Vec::new(),
            further_causes: 0,
        }
    }

    /// Whether there are more conflicts of this kind than the grammar allows for.
    pub fn forbids(&self, kind: Kind) -> bool {
        (self.count_mismatches.iter())
            .any(|count| count.kind == kind && count.within.is_none() && count.is_excess())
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

impl ConflictPair {
    fn new(state: StateId, terminal: TerminalId, reduce: ProductionId, rival: RivalAction) -> Self {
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
        let shift = shifted.map_or(RivalAction::Accept, |(_, id)| RivalAction::Shift(id));
        let reductions = conflict.reductions[1..]
            .iter()
            .map(|&id| RivalAction::Reduce(id));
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
            RivalAction::Shift(_) | RivalAction::Accept => Kind::ShiftReduce,
            RivalAction::Reduce(_) => Kind::ReduceReduce,
        }
    }

    /// The reduced production, and the rival's.
    pub fn productions(&self) -> Vec<ProductionId> {
        match self.rival {
            RivalAction::Shift(rival) | RivalAction::Reduce(rival) => vec![self.reduce, rival],
            RivalAction::Accept => vec![self.reduce],
        }
    }

    /// The same productions, as the user wrote them. A list's productions are shared by all
    /// alternatives that have the list, so each is replaced by the production that holds the list
    /// in the example.
    pub fn written_productions(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let host = |side: usize| {
            let derivation = self.example.as_ref()?.derivations[side].as_ref()?;
            derivation.nodes[derivation.written(grammar, derivation.decided()?)?].production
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

    /// Sets the example. If several productions could shift the token, the rival action becomes
    /// that of the example.
    fn set_example(&mut self, example: Example) {
        if let (RivalAction::Shift(rival), Some(derivation)) =
            (&mut self.rival, &example.derivations[1])
        {
            let shifted = derivation
                .decided()
                .and_then(|node| derivation.nodes[node].production);
            *rival = shifted.unwrap_or(*rival);
        }
        self.example = Some(example);
    }
}
