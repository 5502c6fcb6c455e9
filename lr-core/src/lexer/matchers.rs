//! What the states of the automaton accept. A *matcher* is a regex with no assertion, and what a
//! match of it means. Most rules have one; a rule has more if its choices differ in their conditions.

use std::cmp::Reverse;

use regex_syntax::hir::{Class, Hir, HirKind};

use super::branches::{self, Branch};
use super::limits::Budget;
use super::nfa::Nfa;
use super::rewrite::without_groups;
use super::{Fault, FaultKind, Lexicon, Limit, Pattern, TokenRule, regex};
use crate::byte_literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It matches for its rule.
    Lexeme,
    /// It matches for a condition of its rule.
    Condition,
    /// The line break of `%indent`, which has no rule.
    LineBreak,
}

#[derive(Debug)]
pub(super) struct Matcher {
    pub role: Role,
    /// Its index in the lexicon.
    pub rule: usize,
    pub at_line_start: bool,
    pub conditions: Vec<Condition>,
    /// Whether the line breaks in its text count for `%indent`.
    pub has_line_breaks: bool,
    /// Whether each of its matches is one character.
    is_one_character: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Condition {
    /// An index of [`Matchers::tests`].
    pub test: usize,
    pub is_behind: bool,
    pub is_negated: bool,
}

pub(super) struct Matchers<'a> {
    pub lexicon: &'a Lexicon,
    /// Numbered as the NFA numbers them.
    pub all: Vec<Matcher>,
    /// For each condition, the matchers of which one must match.
    pub tests: Vec<Vec<usize>>,
    pub nfa: Nfa,
}

impl<'a> Matchers<'a> {
    pub(super) fn new(lexicon: &'a Lexicon, budget: &mut Budget) -> Result<Self, Vec<Fault>> {
        let mut matchers = Self {
            lexicon,
            all: Vec::new(),
            tests: Vec::new(),
            nfa: Nfa::new(lexicon.bytes),
        };
        let mut faults = Vec::new();
        // A fault in a `%pattern` is reported there, and not in each regex that names it.
        for (_, pattern, place) in &lexicon.patterns {
            if let Pattern::Regex(text) = pattern
                && let Err(kind) = regex::parse(text, lexicon, true, budget)
                && !matches!(kind, FaultKind::Lazy(_))
            {
                return Err(vec![Fault {
                    kind,
                    place: *place,
                }]);
            }
        }
        for (index, rule) in lexicon.rules.iter().enumerate() {
            if let Err(kind) = matchers.add_rule(index, budget) {
                let is_last = matches!(kind, FaultKind::TooLarge(_));
                faults.push(Fault {
                    kind,
                    place: rule.place,
                });
                if is_last {
                    break;
                }
            }
        }
        if lexicon.indent.is_some() && faults.is_empty() {
            let line_break =
                Hir::alternation([&b"\n"[..], b"\r\n", b"\r"].map(Hir::literal).to_vec());
            if let Err(limit) = matchers.add(Role::LineBreak, 0, &Branch::plain(line_break), budget)
            {
                faults.push(Fault {
                    kind: limit.into(),
                    place: matchers.blamed(0).place,
                });
            }
        }
        if faults.is_empty() {
            Ok(matchers)
        } else {
            Err(faults)
        }
    }

    fn add_rule(&mut self, index: usize, budget: &mut Budget) -> Result<(), FaultKind> {
        let (lexicon, rule) = (self.lexicon, &self.lexicon.rules[index]);
        let is_skip = rule.terminal.is_none();
        let branches = match &rule.pattern {
            Pattern::Literal(text) if text.is_empty() && !is_skip => {
                return Err(FaultKind::MatchesEmpty { instead: None });
            }
            Pattern::Literal(text) => {
                let codes: Vec<u32> = match lexicon.bytes {
                    true => byte_literal::bytes(text)
                        .into_iter()
                        .map(u32::from)
                        .collect(),
                    false => text.chars().map(u32::from).collect(),
                };
                self.nfa.add_literal(&codes, lexicon.caseless)?;
                self.push(Role::Lexeme, index, false, Vec::new());
                return Ok(());
            }
            Pattern::Regex(text) => regex::parse(text, lexicon, is_skip, budget)?,
        };
        for mut branch in branches {
            if let Some(one) = self.one_blank_at_a_time(rule, &branch) {
                branch.body = one;
            }
            self.add(Role::Lexeme, index, &branch, budget)?;
        }
        Ok(())
    }

    /// Under `%indent` or `after`, a line break may be a token, which `%skip r"\s+"` would swallow
    /// by its length. So there such a skip matches one character, which comes to the same.
    fn one_blank_at_a_time(&self, rule: &TokenRule, branch: &Branch) -> Option<Hir> {
        let lexicon = self.lexicon;
        let HirKind::Repetition(run) = without_groups(&branch.body).kind() else {
            return None;
        };
        let has_line_break = match without_groups(&run.sub).kind() {
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .any(|it| (it.start()..=it.end()).contains(&'\n')),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .any(|it| (it.start()..=it.end()).contains(&b'\n')),
            kind => matches!(kind, HirKind::Literal(text) if *text.0 == *b"\n"),
        };
        let only_skips =
            rule.terminal.is_none() && rule.callback.is_none() && rule.mode_change.is_none();
        let is_unconditional = !branch.at_line_start && branch.conditions.is_empty();
        let is_run = has_line_break && run.min <= 1 && run.max.is_none();
        let breaks_matter =
            || lexicon.indent.is_some() || lexicon.rules.iter().any(|rule| !rule.after.is_empty());
        (only_skips
            && is_unconditional
            && is_run
            && breaks_matter()
            && !lexicon.is_comment_mode(rule.mode))
        .then(|| (*run.sub).clone())
    }

    /// Adds the matchers of the branch's conditions, and then its own. [`Limit::Nesting`] bounds the
    /// recursion.
    fn add(
        &mut self,
        role: Role,
        rule: usize,
        branch: &Branch,
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        let mut conditions = Vec::new();
        for &branches::Condition {
            ref branches,
            is_behind,
            is_negated,
        } in &branch.conditions
        {
            let test = branches
                .iter()
                .map(|branch| self.add(Role::Condition, rule, branch, budget));
            let test = test.collect::<Result<_, _>>()?;
            conditions.push(Condition {
                test: self.tests.len(),
                is_behind,
                is_negated,
            });
            self.tests.push(test);
        }
        self.nfa.add_regex(&branch.body, budget)?;
        self.push(role, rule, branch.at_line_start, conditions);
        let index = self.all.len() - 1;
        self.all[index].is_one_character =
            matches!(without_groups(&branch.body).kind(), HirKind::Class(_));
        Ok(index)
    }

    /// Describes the matcher that the NFA has just got.
    fn push(&mut self, role: Role, rule: usize, at_line_start: bool, conditions: Vec<Condition>) {
        let (lexicon, index) = (self.lexicon, self.all.len());
        self.all.push(Matcher {
            role,
            rule,
            at_line_start,
            conditions,
            has_line_breaks: role == Role::LineBreak,
            is_one_character: false,
        });
        if let Some(rule) = self
            .rule(index)
            .filter(|rule| lexicon.indent.is_some() && rule.terminal.is_none())
        {
            // A line break within a block comment does not count, but one that ends a comment does.
            let is_in_comment = rule.mode_change.is_none() && lexicon.is_comment_mode(rule.mode);
            self.all[index].has_line_breaks = !is_in_comment && self.nfa.matches_one(index, '\n');
        }
    }

    /// The rule whose token or skipped text a matcher finds.
    pub(super) fn rule(&self, matcher: usize) -> Option<&'a TokenRule> {
        let Matcher { role, rule, .. } = self.all[matcher];
        (role == Role::Lexeme).then(|| &self.lexicon.rules[rule])
    }

    /// The rule at which a fault of the matcher is reported.
    pub(super) fn blamed(&self, matcher: usize) -> &'a TokenRule {
        &self.lexicon.rules[self.all[matcher].rule]
    }

    /// Whether a line break that counts may lie within a match, so that the text must be searched.
    pub(super) fn may_hide_line_break(&self, matcher: usize) -> bool {
        self.all[matcher].has_line_breaks && !self.all[matcher].is_one_character
    }

    pub(super) fn is_contextual(&self, matcher: usize) -> bool {
        self.rule(matcher).is_some_and(|rule| rule.contextual)
    }

    /// Whether nothing can refuse a match of it: no condition, no parser and no hook.
    pub(super) fn is_sure(&self, matcher: usize) -> bool {
        let may_be_refused = |rule: &TokenRule| rule.contextual || self.lexicon.is_hooked(rule);
        self.all[matcher].conditions.is_empty() && !self.rule(matcher).is_some_and(may_be_refused)
    }

    /// Of two matches of one length, the one with the lower rank wins.
    pub(super) fn rank(&self, matcher: usize) -> (Reverse<usize>, bool, bool, usize) {
        let Some(rule) = self.rule(matcher) else {
            return (Reverse(0), true, true, matcher);
        };
        let generation = self.lexicon.lineage(rule.mode).count();
        let is_regex = matches!(rule.pattern, Pattern::Regex(_));
        (
            Reverse(generation),
            rule.after.is_empty(),
            is_regex,
            matcher,
        )
    }
}
