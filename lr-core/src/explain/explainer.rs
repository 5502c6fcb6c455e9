//! Runs the phases of an explanation within their budgets: grouping, examples, then reasons and
//! fixes.

use super::budget::Budget;
use super::cause::{self, Cause, Reason};
use super::fix::Trials;
use super::group::{self, Group, GroupKind};
use super::operators::Operators;
use super::search::{ExampleFinder, Outcome, StepBudget};
use super::{Effort, Explanation, Kind, Overlap};
use crate::actions::ActionTable;
use crate::grammar::{Algorithm, Grammar};
use crate::lean::{Map, Sort};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Untouched,
    /// LALR does not have it, so no input suits both actions. It has no example yet.
    Spurious,
    /// No input was found that leads to the conflict.
    Unreached,
    /// There may be an input with two parses.
    Open,
    /// No input up to the token suits both actions.
    NoCommonPrefix,
    /// The search for two parses ended without any.
    Exhausted,
    Ambiguous,
}

pub(super) struct Explainer<'a> {
    grammar: &'a Grammar,
    explanation: &'a mut Explanation,
    budget: Budget,
    finder: ExampleFinder<'a>,
    operators: Operators<'a>,
    trials: Trials<'a>,
    prefix_steps: StepBudget,
    example_steps: StepBudget,
    progress: Vec<Progress>,
}

impl<'a> Explainer<'a> {
    pub fn new(
        grammar: &'a Grammar,
        table: &'a ActionTable,
        effort: Effort,
        explanation: &'a mut Explanation,
    ) -> Self {
        let budget = Budget::new(grammar, table, effort);
        Self {
            grammar,
            finder: ExampleFinder::new(grammar, table),
            operators: Operators::new(grammar, table),
            trials: Trials::new(grammar, table, budget.trials),
            prefix_steps: StepBudget(budget.prefixes),
            example_steps: StepBudget(budget.examples),
            progress: vec![Progress::Untouched; explanation.conflicts.len()],
            explanation,
            budget,
        }
    }

    pub fn run(mut self, wanted: Vec<usize>) {
        let mut groups = self.groups(wanted);
        for group in groups
            .iter()
            .filter(|group| group.kind == GroupKind::WeakAlgorithm)
        {
            (group.conflicts.iter()).for_each(|&index| self.progress[index] = Progress::Spurious);
        }
        self.join_overlaps(&mut groups);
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
        members.order_by(|&(rank, _)| rank);
        let members: Vec<_> = members.into_iter().map(|(_, index)| index).collect();
        members.iter().for_each(|&index| self.find_example(index));
        self.find_ambiguities(&members);

        for group in groups {
            let cause = self.cause_of(group);
            // One cycle makes conflicts of many shapes.
            let is_same = |other: &&mut Cause| {
                matches!(cause.reason, Reason::Cycle(_)) && other.reason == cause.reason
            };
            match self.explanation.causes.iter_mut().find(is_same) {
                Some(other) => other.conflicts.extend(cause.conflicts),
                None => self.explanation.causes.push(cause),
            }
        }
    }

    fn groups(&mut self, mut rest: Vec<usize>) -> Vec<Group> {
        let mut groups = Vec::new();
        let algorithm = self.grammar.algorithm;
        if matches!(algorithm, Algorithm::Lr0 | Algorithm::Slr) {
            let gone =
                (self.trials).gone_under(Algorithm::Lalr, &self.explanation.conflicts, &rest);
            groups.push(Group::new(
                GroupKind::WeakAlgorithm,
                gone.unwrap_or_default(),
            ));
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
            group.conflicts.order_by(|&index| {
                let pair = &conflicts[index];
                let example_rank =
                    (group.kind == GroupKind::Operators).then(|| self.operators.example_rank(pair));
                (example_rank, self.finder.distance(pair.state), pair.reduce)
            });
        }
        groups.order_by(|group| {
            let first = self
                .grammar
                .production(conflicts[group.conflicts[0]].reduce);
            (!self.is_error(group), first.alternative)
        });
        groups
    }

    /// Joins the groups whose conflicts come from one [`Overlap`].
    fn join_overlaps(&mut self, groups: &mut Vec<Group>) {
        let examined = groups.len().min(self.budget.causes.saturating_mul(4));
        for index in 0..examined {
            if !matches!(
                groups[index].kind,
                GroupKind::Rules(..) | GroupKind::Alternative(_)
            ) {
                continue;
            }
            let first = groups[index].conflicts[0];
            self.find_example(first);
            let example = self.explanation.conflicts[first].example.as_ref();
            let Some(overlap) = example.and_then(|it| Overlap::of(self.grammar, it)) else {
                continue;
            };
            let is_error = self.is_error(&groups[index]);
            let is_like = |it: &Group| {
                it.overlap.is_some_and(|it| it.is_like(&overlap)) && self.is_error(it) == is_error
            };
            let Some(earlier) = groups[..index].iter().position(is_like) else {
                groups[index].overlap = Some(overlap);
                continue;
            };
            // A conflict that is a true ambiguity has another cause, however its example begins.
            let both = [groups[earlier].conflicts[0], first];
            let limit = self.budget.rounds[0];
            if !both
                .into_iter()
                .any(|it| self.seek_ambiguity(it, &mut StepBudget(limit)))
            {
                let conflicts = std::mem::take(&mut groups[index].conflicts);
                groups[earlier].conflicts.extend(conflicts);
            }
        }
        // Merged states repeat the conflicts of an overlap on more tokens, and those go with it.
        let pairs = &self.explanation.conflicts;
        let actions = |index: usize| pairs[index].productions();
        if let Some(merging) = groups
            .iter()
            .position(|it| matches!(it.kind, GroupKind::Merging { .. }))
        {
            let mut owners = Map::default();
            for (number, group) in groups
                .iter()
                .enumerate()
                .filter(|it| it.1.overlap.is_some())
            {
                for &index in &group.conflicts {
                    owners.insert(actions(index), number);
                }
            }
            for index in std::mem::take(&mut groups[merging].conflicts) {
                groups[*owners.get(&actions(index)).unwrap_or(&merging)]
                    .conflicts
                    .push(index);
            }
        }
        groups.retain(|group| !group.conflicts.is_empty());
    }

    fn is_error(&self, group: &Group) -> bool {
        let explanation = &*self.explanation;
        (group.conflicts.iter())
            .any(|&index| explanation.forbids(explanation.conflicts[index].kind()))
    }

    /// The conflicts that only the merging of states makes.
    fn merged(&mut self, candidates: &[usize]) -> Group {
        let mut no_common_prefix = Vec::new();
        for &index in candidates {
            let has_steps = self.example_steps.0 > self.budget.examples / 2
                && self.prefix_steps.0 > self.budget.prefixes / 2;
            if has_steps && self.explanation.conflicts[index].kind() == Kind::ReduceReduce {
                self.find_example(index);
                let example = self.explanation.conflicts[index].example.as_ref();
                let has_both = example.is_some_and(|example| example.both().is_some());
                if has_both && self.progress[index] == Progress::NoCommonPrefix {
                    no_common_prefix.push(index);
                }
            }
        }
        let gone = (!no_common_prefix.is_empty())
            .then(|| {
                (self.trials).gone_under(
                    Algorithm::Ielr,
                    &self.explanation.conflicts,
                    &no_common_prefix,
                )
            })
            .flatten();
        let is_proven = gone.is_some();
        Group::new(
            GroupKind::Merging { is_proven },
            gone.unwrap_or(no_common_prefix),
        )
    }

    fn find_example(&mut self, index: usize) {
        let is_spurious = self.progress[index] == Progress::Spurious;
        if self.progress[index] != Progress::Untouched && !is_spurious {
            return;
        }
        let (finder, limit) = (&mut self.finder, self.budget.one_example);
        let pair = &mut self.explanation.conflicts[index];
        let shortest_prefix =
            (self.prefix_steps).lend(limit / 2, |steps| finder.shortest_prefix(pair, steps));
        let Some(shortest_prefix) = shortest_prefix else {
            self.progress[index] = Progress::Unreached;
            return;
        };
        let steps = &mut self.example_steps;
        let (outcome, limit) = match is_spurious {
            // There can be thousands, and most have an action that no search will bear out.
            true => (Outcome::Nothing, limit / 10),
            false => (
                steps.lend(limit, |steps| finder.common_prefix_example(pair, steps)),
                limit,
            ),
        };
        self.progress[index] = match outcome {
            Outcome::Nothing => Progress::NoCommonPrefix,
            _ => Progress::Open,
        };
        let example = match outcome {
            Outcome::Found(example) => Some(*example),
            _ => steps.lend(limit, |steps| finder.separate_examples(pair, steps)),
        };
        pair.set_example(example.unwrap_or(shortest_prefix));
    }

    fn find_ambiguities(&mut self, members: &[usize]) {
        let mut steps = StepBudget(self.budget.ambiguities);
        for limit in self.budget.rounds {
            for &index in members {
                steps.lend(limit, |steps| self.seek_ambiguity(index, steps));
            }
        }
    }

    /// Whether the conflict is now known to have an example with two parses.
    fn seek_ambiguity(&mut self, index: usize, steps: &mut StepBudget) -> bool {
        let pair = &mut self.explanation.conflicts[index];
        if self.progress[index] == Progress::Open && !steps.are_spent() {
            match self.finder.unifying_example(pair, steps) {
                Outcome::Found(example) => {
                    pair.set_example(*example);
                    self.progress[index] = Progress::Ambiguous;
                }
                Outcome::Nothing => self.progress[index] = Progress::Exhausted,
                Outcome::OutOfSteps => {}
            }
        }
        pair.is_ambiguous()
    }

    fn cause_of(&mut self, mut group: Group) -> Cause {
        let conflicts = &self.explanation.conflicts;
        let evidence = |&index: &usize| {
            let pair = &conflicts[index];
            let derivations = pair
                .example
                .as_ref()
                .map(|example| example.derivations.iter().flatten().count());
            std::cmp::Reverse((pair.is_ambiguous(), derivations))
        };
        group.conflicts.order_by(evidence);
        let is_exhausted = self.progress[group.conflicts[0]] == Progress::Exhausted;
        let pairs: Vec<_> = group
            .conflicts
            .iter()
            .map(|&index| &conflicts[index])
            .collect();
        let reason = cause::reason(
            self.grammar,
            &self.operators,
            group.kind,
            pairs[0],
            is_exhausted,
        );
        let (reason, fix) = cause::find_fix(
            &mut self.trials,
            &self.operators,
            group.kind,
            reason,
            &pairs,
        );
        Cause {
            is_error: self.is_error(&group),
            conflicts: group.conflicts,
            overlap: group.overlap,
            reason,
            fix,
        }
    }
}
