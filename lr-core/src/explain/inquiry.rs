//! The order of the work, and its budgets.

use super::cause::{self, Cause};
use super::fix::Trials;
use super::group::{self, Group, Tie};
use super::operators::Operators;
use super::search::{Finder, Outcome, Steps};
use super::{Effort, Explanation, Kind};
use crate::actions::ActionTable;
use crate::grammar::{Algorithm, Grammar};

struct Budget {
    causes: usize,
    /// How many conflicts of a cause get examples.
    conflicts_of_a_cause: usize,
    /// Steps for finding any example at all.
    examples: usize,
    /// Steps for finding those with two parses.
    ambiguities: usize,
    /// The sizes of all the tables built to try fixes.
    trials: usize,
}

const COMPILE: Budget = Budget {
    causes: 5,
    conflicts_of_a_cause: 3,
    examples: 300_000,
    ambiguities: 600_000,
    trials: 1_200_000,
};

const FULL: Budget = Budget {
    causes: usize::MAX,
    conflicts_of_a_cause: usize::MAX,
    examples: 30_000_000,
    ambiguities: 4_000_000,
    trials: 10_000_000,
};

/// The most that one search for an example may take.
const STEPS_FOR_AN_EXAMPLE: usize = 100_000;

/// The limits on a search for two parses. Each is tried on all conflicts before the next, so that
/// one that has none takes nothing from the others.
const ROUNDS: [usize; 3] = [5_000, 40_000, 300_000];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Untouched,
    /// There may be an input with two parses.
    Open,
    /// No input up to the token suits both actions.
    Parted,
    /// The search for two parses ended without any.
    Exhausted,
    Ambiguous,
}

pub(super) struct Inquiry<'a> {
    grammar: &'a Grammar,
    explanation: &'a mut Explanation,
    budget: Budget,
    finder: Finder<'a>,
    operators: Operators<'a>,
    trials: Trials<'a>,
    example_steps: Steps,
    progress: Vec<Progress>,
}

impl<'a> Inquiry<'a> {
    pub fn new(
        grammar: &'a Grammar,
        table: &'a ActionTable,
        effort: Effort,
        explanation: &'a mut Explanation,
    ) -> Self {
        let budget = match effort {
            Effort::Compile => COMPILE,
            Effort::Full => FULL,
        };
        Self {
            grammar,
            finder: Finder::new(grammar, table),
            operators: Operators::new(grammar, table),
            trials: Trials::new(grammar, table, budget.trials),
            example_steps: Steps(budget.examples),
            progress: vec![Progress::Untouched; explanation.conflicts.len()],
            explanation,
            budget,
        }
    }

    pub fn run(mut self, wanted: Vec<usize>) {
        let mut groups = self.groups(wanted);
        let kept = groups.len().min(self.budget.causes);
        self.explanation.further_causes = groups.split_off(kept).len();

        // The first conflict of every group, then the second of every group, and so on.
        let members = groups.iter().flat_map(|group| {
            let chosen = group
                .conflicts
                .iter()
                .take(self.budget.conflicts_of_a_cause);
            chosen.copied().enumerate()
        });
        let mut members: Vec<_> = members.collect();
        members.sort_by_key(|&(rank, _)| rank);
        let members: Vec<_> = members.into_iter().map(|(_, index)| index).collect();
        members.iter().for_each(|&index| self.find_example(index));
        self.find_ambiguities(&members);

        self.explanation.causes = groups.into_iter().map(|group| self.judge(group)).collect();
    }

    fn groups(&mut self, mut rest: Vec<usize>) -> Vec<Group> {
        let mut groups = Vec::new();
        let algorithm = self.grammar.algorithm;
        if matches!(algorithm, Algorithm::Lr0 | Algorithm::Slr) {
            let gone =
                (self.trials).gone_under(Algorithm::Lalr, &self.explanation.conflicts, &rest);
            groups.push(Group::new(Tie::WeakAlgorithm, gone.unwrap_or_default()));
            rest.retain(|index| groups[0].conflicts.binary_search(index).is_err());
        }
        if !matches!(algorithm, Algorithm::Ielr | Algorithm::Lr1) {
            let merged = self.merged(&rest);
            rest.retain(|index| merged.conflicts.binary_search(index).is_err());
            groups.push(merged);
        }
        groups.retain(|group| !group.conflicts.is_empty());
        let conflicts = &self.explanation.conflicts;
        groups.extend(group::by_shape(
            self.grammar,
            &self.operators,
            conflicts,
            &rest,
        ));
        for group in &mut groups {
            group.conflicts.sort_by_cached_key(|&index| {
                let clash = &conflicts[index];
                let obscurity =
                    (group.tie == Tie::Operators).then(|| self.operators.obscurity(clash));
                (obscurity, self.finder.distance(clash.state), clash.reduce)
            });
        }
        groups.sort_by_cached_key(|group| {
            let first = self
                .grammar
                .production(conflicts[group.conflicts[0]].reduce);
            (!self.is_error(group), first.alternative)
        });
        groups
    }

    fn is_error(&self, group: &Group) -> bool {
        let explanation = &*self.explanation;
        (group.conflicts.iter())
            .any(|&index| explanation.forbids(explanation.conflicts[index].kind()))
    }

    /// The conflicts that only the merging of states makes.
    fn merged(&mut self, candidates: &[usize]) -> Group {
        let mut parted = Vec::new();
        for &index in candidates {
            let has_steps = self.example_steps.0 > self.budget.examples / 2;
            if has_steps && self.explanation.conflicts[index].kind() == Kind::ReduceReduce {
                self.find_example(index);
                let example = self.explanation.conflicts[index].example.as_ref();
                let has_both = example.is_some_and(|example| example.pair().is_some());
                if has_both && self.progress[index] == Progress::Parted {
                    parted.push(index);
                }
            }
        }
        let gone = (!parted.is_empty())
            .then(|| {
                (self.trials).gone_under(Algorithm::Ielr, &self.explanation.conflicts, &parted)
            })
            .flatten();
        let is_proven = gone.is_some();
        Group::new(Tie::Merging { is_proven }, gone.unwrap_or(parted))
    }

    fn find_example(&mut self, index: usize) {
        if self.progress[index] != Progress::Untouched || self.example_steps.are_spent() {
            return;
        }
        let (finder, steps) = (&mut self.finder, &mut self.example_steps);
        let clash = &mut self.explanation.conflicts[index];
        let outcome = steps.lend(STEPS_FOR_AN_EXAMPLE, |steps| finder.fork(clash, steps));
        self.progress[index] = match outcome {
            Outcome::Nothing => Progress::Parted,
            _ => Progress::Open,
        };
        let example = match outcome {
            Outcome::Found(example) => Some(*example),
            _ => steps.lend(STEPS_FOR_AN_EXAMPLE, |steps| finder.apart(clash, steps)),
        };
        if let Some(example) = example {
            clash.set_example(example);
        }
    }

    fn find_ambiguities(&mut self, members: &[usize]) {
        let mut steps = Steps(self.budget.ambiguities);
        for limit in ROUNDS {
            for &index in members {
                if self.progress[index] != Progress::Open || steps.are_spent() {
                    continue;
                }
                let clash = &mut self.explanation.conflicts[index];
                match steps.lend(limit, |steps| self.finder.ambiguity(clash, steps)) {
                    Outcome::Found(example) => {
                        clash.set_example(*example);
                        self.progress[index] = Progress::Ambiguous;
                    }
                    Outcome::Nothing => self.progress[index] = Progress::Exhausted,
                    Outcome::OutOfSteps => {}
                }
            }
        }
    }

    fn judge(&mut self, mut group: Group) -> Cause {
        let conflicts = &self.explanation.conflicts;
        let worth = |&index: &usize| {
            let clash = &conflicts[index];
            let readings = clash
                .example
                .as_ref()
                .map(|example| example.readings.iter().flatten().count());
            std::cmp::Reverse((clash.is_ambiguous(), readings))
        };
        group.conflicts.sort_by_key(worth);
        let is_exhausted = self.progress[group.conflicts[0]] == Progress::Exhausted;
        let clashes: Vec<_> = group
            .conflicts
            .iter()
            .map(|&index| &conflicts[index])
            .collect();
        let reason = cause::reason(
            self.grammar,
            &self.operators,
            group.tie,
            clashes[0],
            is_exhausted,
        );
        let (reason, fix) = cause::remedy(
            &mut self.trials,
            &self.operators,
            group.tie,
            reason,
            &clashes,
        );
        Cause {
            is_error: self.is_error(&group),
            conflicts: group.conflicts,
            reason,
            fix,
        }
    }
}
