//! Which matchers compete at a position. That depends on its *context*: the mode, the token before
//! it as far as `after` can tell, and whether it starts a line. Each context has a start state.

use super::matchers::{Matchers, Role};
use super::{Lexicon, Limit};
use crate::grammar::Grammar;
use crate::ids::TerminalId;
use crate::lists::Interner;

#[derive(Debug)]
pub(super) struct Contexts {
    /// For each terminal, a number that is the same for those that the same `after`s list. It is 0
    /// for those that none lists, and at the start of the text. Empty if there is no `after`.
    pub after_classes: Vec<u32>,
    pub after_class_count: usize,
    pub has_line_starts: bool,
    /// The matchers of each context: by mode, then by class, then with the start of a line last.
    pub matchers: Vec<Vec<usize>>,
}

impl Contexts {
    /// An error has the matcher to blame.
    pub(super) fn new(
        lexicon: &Lexicon,
        grammar: &Grammar,
        matchers: &Matchers,
    ) -> Result<Self, (usize, Limit)> {
        let all = 0..matchers.all.len();
        let after = |matcher| matchers.rule(matcher).map_or(&[][..], |rule| &rule.after);
        let conditional: Vec<_> = all
            .clone()
            .filter(|&matcher| !after(matcher).is_empty())
            .collect();
        let mut classes = Interner::default();
        classes.intern(&[]);
        let class_of = |terminal: TerminalId| {
            let enabled = conditional
                .iter()
                .filter(|&&matcher| after(matcher).contains(&terminal));
            classes.intern(&enabled.map(|&matcher| matcher as u32).collect::<Vec<_>>()) as u32
        };
        let after_classes = grammar
            .terminal_ids()
            .filter(|_| !conditional.is_empty())
            .map(class_of)
            .collect();
        let has_line_starts = matchers.all.iter().any(|matcher| matcher.at_line_start);
        let contexts_of_mode = classes.count() * (1 + usize::from(has_line_starts));
        if classes.count() > Limit::AfterClasses.value() {
            return Err((conditional[conditional.len() - 1], Limit::AfterClasses));
        }

        let (mut by_mode, mut line_breaks) = (vec![Vec::new(); lexicon.modes.len()], Vec::new());
        for matcher in all.clone() {
            match matchers.rule(matcher) {
                Some(rule) => by_mode[rule.mode.index()].push(matcher),
                None if matchers.all[matcher].role == Role::LineBreak => line_breaks.push(matcher),
                None => {}
            }
        }

        let (mut contexts, mut work) = (Vec::new(), 0);
        for mode in lexicon.mode_ids() {
            let mut in_mode = Vec::new();
            for owner in lexicon.lineage(mode) {
                in_mode.extend_from_slice(&by_mode[owner.index()]);
            }
            if !lexicon.is_comment_mode(mode) {
                in_mode.extend_from_slice(&line_breaks);
            }
            in_mode.sort_unstable();
            // Each context also has a row of first bytes.
            work += contexts_of_mode * (in_mode.len() + 256);
            if let Some(last) = all
                .clone()
                .next_back()
                .filter(|_| work > Limit::Work.value())
            {
                return Err((last, Limit::Work));
            }
            for class in 0..classes.count() {
                for &is_line_start in &[false, true][..1 + usize::from(has_line_starts)] {
                    let competes = |&matcher: &usize| {
                        (after(matcher).is_empty()
                            || classes.get(class).contains(&(matcher as u32)))
                            && (is_line_start || !matchers.all[matcher].at_line_start)
                    };
                    contexts.push(in_mode.iter().copied().filter(competes).collect());
                }
            }
        }
        Ok(Self {
            after_classes,
            after_class_count: classes.count(),
            has_line_starts,
            matchers: contexts,
        })
    }
}
