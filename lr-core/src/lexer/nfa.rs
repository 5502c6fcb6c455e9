//! Thompson's construction, over sets of characters.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::Limit;
use super::limits::Budget;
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
        matcher: u32,
    },
}

#[derive(Debug, Default)]
pub(super) struct Nfa {
    /// Whether it reads bytes, as the code points below 256.
    pub is_bytes: bool,
    /// Those of one matcher are adjacent, and the first of them accepts.
    pub nodes: Vec<Node>,
    /// Each set is the bounds of its ranges: a first code point, one past the last, and so on.
    pub sets: Interner,
    /// For each set, the first matcher that has it.
    pub set_matchers: Vec<usize>,
    /// For each matcher, the node where it starts.
    pub starts: Vec<u32>,
    /// For each matcher, the node that accepts it.
    accepts: Vec<u32>,
}

impl Nfa {
    pub(super) fn new(is_bytes: bool) -> Self {
        Self {
            is_bytes,
            ..Self::default()
        }
    }

    pub(super) fn add_literal(&mut self, codes: &[u32], caseless: bool) -> Result<(), Limit> {
        self.add(|nfa, accept| nfa.literal(codes, caseless, accept))
    }

    pub(super) fn add_regex(&mut self, hir: &Hir, budget: &mut Budget) -> Result<(), Limit> {
        self.add(|nfa, accept| nfa.regex(hir, accept, budget))
    }

    /// Adds a matcher. `build` gets the node that accepts it, and gives the one that starts it.
    fn add(
        &mut self,
        build: impl FnOnce(&mut Self, u32) -> Result<u32, Limit>,
    ) -> Result<(), Limit> {
        let accept = self.push(Node::Accept {
            matcher: self.starts.len() as u32,
        })?;
        let start = build(self, accept)?;
        self.starts.push(start);
        self.accepts.push(accept);
        Ok(())
    }

    /// Whether the matcher matches this character alone.
    pub(super) fn matches_one(&self, matcher: usize, character: char) -> bool {
        let first = self.accepts[matcher] as usize;
        let mut seen = vec![[false; 2]; self.nodes.len() - first];
        let mut pending = vec![(self.starts[matcher], false)];
        while let Some((node, has_read)) = pending.pop() {
            if std::mem::replace(
                &mut seen[node as usize - first][usize::from(has_read)],
                true,
            ) {
                continue;
            }
            match self.nodes[node as usize] {
                Node::Accept { .. } if has_read => return true,
                Node::Fork(one, other) => pending.extend([(one, has_read), (other, has_read)]),
                Node::Read { set, next } if !has_read => {
                    let bounds_passed = self
                        .sets
                        .get(set as usize)
                        .partition_point(|&bound| bound <= character.into());
                    pending.extend((bounds_passed % 2 == 1).then_some((next, true)));
                }
                _ => {}
            }
        }
        false
    }

    /// The matcher that a node belongs to.
    pub(super) fn matcher_of(&self, node: u32) -> usize {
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
        self.set_matchers
            .resize(self.sets.count(), self.starts.len());
        self.push(Node::Read { set, next })
    }

    fn literal(&mut self, codes: &[u32], caseless: bool, mut next: u32) -> Result<u32, Limit> {
        for &code in codes.iter().rev() {
            next = if caseless && u8::try_from(code).is_ok_and(|byte| byte.is_ascii_alphabetic()) {
                let (upper, lower) = (code & !0x20, code | 0x20);
                self.read(&[upper, upper + 1, lower, lower + 1], next)?
            } else {
                self.read(&[code, code + 1], next)?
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
                let codes: Vec<u32> = match self.is_bytes {
                    true => bytes.0.iter().map(|&byte| byte.into()).collect(),
                    false => String::from_utf8_lossy(&bytes.0)
                        .chars()
                        .map(u32::from)
                        .collect(),
                };
                self.literal(&codes, false, next)
            }
            // `(?u)` in a regex of bytes: each character is the bytes of its UTF-8.
            HirKind::Class(Class::Unicode(class)) if self.is_bytes && !class.is_ascii() => {
                let mut start = self.read(&[], next)?;
                for sequence in class
                    .iter()
                    .flat_map(|it| Utf8Sequences::new(it.start(), it.end()))
                {
                    budget.spend(40)?;
                    let mut ranges = sequence.as_slice().iter().rev();
                    let first = ranges.try_fold(next, |next, it| {
                        self.read(&[it.start.into(), u32::from(it.end) + 1], next)
                    })?;
                    start = self.push(Node::Fork(first, start))?;
                }
                Ok(start)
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
        // In text only ASCII: the translator refuses a regex that could match part of a character.
        Class::Bytes(class) => {
            for range in class.ranges() {
                bounds.push(range.start() as u32);
                bounds.push(range.end() as u32 + 1);
            }
        }
    }
    bounds
}
