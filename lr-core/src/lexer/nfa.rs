//! Thompson's construction, over sets of characters.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::limits::Budget;
use super::{FaultKind, Limit, Pattern, TokenRule, regex};
use crate::lists::Interner;

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    /// Reads a character of one of [`Nfa::sets`].
    Read {
        set: u32,
        next: u32,
    },
    Fork(u32, u32),
    Accept {
        rule: u32,
    },
}

#[derive(Debug, Default)]
pub(super) struct Nfa {
    /// Those of one rule are adjacent, and the first of them accepts.
    pub nodes: Vec<Node>,
    /// Each set is the bounds of its ranges: a first code point, one past the last, and so on.
    pub sets: Interner,
    /// For each set, the first rule that has it.
    pub set_rules: Vec<usize>,
    /// For each rule, the node where it starts.
    pub starts: Vec<u32>,
    /// For each rule, the node that accepts it.
    accepts: Vec<u32>,
}

impl Nfa {
    pub(super) fn add(
        &mut self,
        rule: &TokenRule,
        caseless: bool,
        budget: &mut Budget,
    ) -> Result<(), FaultKind> {
        let is_skip = rule.terminal.is_none();
        let accept = self.push(Node::Accept {
            rule: self.starts.len() as u32,
        })?;
        let start = match &rule.pattern {
            Pattern::Literal(text) if text.is_empty() && !is_skip => {
                return Err(FaultKind::MatchesEmpty { instead: None });
            }
            Pattern::Literal(text) => self.literal(text, caseless, accept)?,
            Pattern::Regex(text) => {
                self.regex(&regex::parse(text, is_skip, budget)?, accept, budget)?
            }
        };
        self.starts.push(start);
        self.accepts.push(accept);
        Ok(())
    }

    /// The rule that a node belongs to.
    pub(super) fn rule_of(&self, node: u32) -> usize {
        self.accepts.partition_point(|&accept| accept <= node) - 1
    }

    fn push(&mut self, node: Node) -> Result<u32, Limit> {
        if self.nodes.len() == Limit::Nodes.value() {
            return Err(Limit::Nodes);
        }
        self.nodes.push(node);
        Ok(self.nodes.len() as u32 - 1)
    }

    fn read(&mut self, bounds: &[u32], next: u32) -> Result<u32, Limit> {
        let set = self.sets.intern(bounds) as u32;
        self.set_rules.resize(self.sets.count(), self.starts.len());
        self.push(Node::Read { set, next })
    }

    fn literal(&mut self, text: &str, caseless: bool, mut next: u32) -> Result<u32, Limit> {
        for character in text.chars().rev() {
            next = if caseless && character.is_ascii_alphabetic() {
                let upper = character.to_ascii_uppercase() as u32;
                let lower = character.to_ascii_lowercase() as u32;
                self.read(&[upper, upper + 1, lower, lower + 1], next)?
            } else {
                self.read(&[character as u32, character as u32 + 1], next)?
            };
        }
        Ok(next)
    }

    /// The node that matches `hir` and goes on to `next`. [`Limit::Nesting`] bounds the recursion.
    fn regex(&mut self, hir: &Hir, mut next: u32, budget: &mut Budget) -> Result<u32, Limit> {
        budget.spend(10)?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(bytes) => {
                self.literal(&String::from_utf8_lossy(&bytes.0), false, next)
            }
            HirKind::Class(class) => {
                let bounds = bounds(class);
                budget.spend(bounds.len() * 4)?;
                self.read(&bounds, next)
            }
            HirKind::Capture(capture) => self.regex(&capture.sub, next, budget),
            HirKind::Repetition(repetition) => self.repetition(repetition, next, budget),
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.regex(part, next, budget)?;
                }
                Ok(next)
            }
            HirKind::Alternation(choices) => {
                let mut start = self.regex(&choices[0], next, budget)?;
                for choice in &choices[1..] {
                    let other = self.regex(choice, next, budget)?;
                    start = self.push(Node::Fork(start, other))?;
                }
                Ok(start)
            }
        }
    }

    fn repetition(
        &mut self,
        Repetition { min, max, sub, .. }: &Repetition,
        next: u32,
        budget: &mut Budget,
    ) -> Result<u32, Limit> {
        let mut start = next;
        let mut required = *min;
        if let Some(max) = *max {
            for _ in *min..max {
                let once_more = self.regex(sub, start, budget)?;
                start = self.push(Node::Fork(once_more, next))?;
            }
        } else {
            let fork = self.push(Node::Fork(next, next))?;
            let body = self.regex(sub, fork, budget)?;
            self.nodes[fork as usize] = Node::Fork(body, next);
            start = if required == 0 { fork } else { body };
            required = required.saturating_sub(1);
        }
        for _ in 0..required {
            start = self.regex(sub, start, budget)?;
        }
        Ok(start)
    }
}

fn bounds(class: &Class) -> Vec<u32> {
    let mut bounds = Vec::new();
    match class {
        Class::Unicode(class) => {
            for range in class.ranges() {
                bounds.push(range.start() as u32);
                bounds.push(range.end() as u32 + 1);
            }
        }
        // Only ASCII: the translator refuses a regex that could match part of a character.
        Class::Bytes(class) => {
            for range in class.ranges() {
                bounds.push(range.start() as u32);
                bounds.push(range.end() as u32 + 1);
            }
        }
    }
    bounds
}
