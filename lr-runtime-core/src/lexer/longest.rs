//! The longest match at one position, a character at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter;

use super::dead_ends::{Answer, BLOCK, DeadEnd};
use super::tables::{Condition, DEAD, Matcher};
use super::{LexerTables, RareState, Source};
use crate::tables::Terminal;

/// What the parser has said of tokens here. It is asked once about each.
pub(super) struct Answers<'a> {
    can_take: &'a mut dyn FnMut(Terminal) -> bool,
    given: Vec<Answer>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(can_take: &'a mut dyn FnMut(Terminal) -> bool) -> Self {
        Self {
            can_take,
            given: Vec::new(),
        }
    }

    pub(super) fn has_asked(&self) -> bool {
        !self.given.is_empty()
    }

    fn allows(&mut self, terminal: Terminal, reach: usize) -> bool {
        if let Some(answer) = self.given.iter_mut().find(|a| a.terminal == terminal) {
            answer.reach = answer.reach.max(reach);
            return answer.is_allowed;
        }
        let is_allowed = (self.can_take)(terminal);
        self.given.push(Answer {
            terminal,
            is_allowed,
            reach,
        });
        is_allowed
    }

    /// Whether the answers that led from `position` to a dead end are given again.
    fn confirm(&mut self, dead_end: &DeadEnd, position: usize) -> bool {
        let mut ahead = dead_end.answers.iter().filter(|old| old.reach > position);
        ahead.all(|old| self.allows(old.terminal, old.reach) == old.is_allowed)
    }
}

/// Runs the automaton, for a lexeme and for the conditions on it.
pub(super) struct Scanner<'a> {
    pub(super) tables: &'a LexerTables,
    pub(super) source: Source<'a>,
    /// Where dead ends are remembered.
    pub(super) rare: &'a mut Option<Box<RareState>>,
    /// What the hook has declined here, which must not match again.
    pub(super) declined: &'a [Matcher],
    /// No text from here on has had a bearing. The end of the text counts as one byte.
    pub(super) examined: usize,
}

impl Scanner<'_> {
    /// The matcher that wins from the start state `state`, and the end of its match.
    pub(super) fn longest(
        &mut self,
        state: usize,
        start: usize,
        answers: &mut Answers<'_>,
    ) -> Option<(usize, usize)> {
        self.run(state, start, answers, false)
    }

    /// Conditions nest no deeper than a regex may, which bounds the recursion.
    fn holds(&mut self, condition: Condition, position: usize) -> bool {
        let start = if condition.is_behind {
            self.source.previous_boundary(position)
        } else {
            position
        };
        let (state, mut never_asked) = (condition.start, |_| false);
        let answers = &mut Answers::new(&mut never_asked);
        let is_match = self.winner(state, start, answers).is_some()
            || state < self.tables.closed && self.run(state, start, answers, true).is_some();
        is_match != condition.is_negated
    }

    #[inline]
    fn winner(
        &mut self,
        state: usize,
        position: usize,
        answers: &mut Answers<'_>,
    ) -> Option<usize> {
        let tables = self.tables;
        let is_eligible = |index| {
            let is_same = |other: &Matcher| tables.matcher(index).gives_the_same_as(*other);
            !self.declined.iter().any(is_same)
                && tables.conditions(index).all(|it| self.holds(it, position))
        };
        tables.winner(state, is_eligible, |terminal| {
            answers.allows(terminal, position)
        })
    }

    /// The last match from `start` on, or for a test the first. Of a test, only whether there is one
    /// counts.
    fn run(
        &mut self,
        mut state: usize,
        start: usize,
        answers: &mut Answers<'_>,
        is_test: bool,
    ) -> Option<(usize, usize)> {
        let (tables, source) = (self.tables, self.source);
        // What was a dead end for all the matchers need not be one for fewer, nor the other way round.
        let remembers = self.declined.is_empty();
        // `unremembered` is the position and state from which the scan has found nothing.
        let (mut position, mut found, mut unremembered) = (start, None, (start, state));
        let examined = loop {
            let Some((character, next)) = source.character_at(position) else {
                break source.len() + 1;
            };
            state = tables.after_character(state, character);
            if state == DEAD {
                break next;
            }
            let previous = core::mem::replace(&mut position, next);
            if let Some(winner) = self.winner(state, position, answers) {
                found = Some((winner, position));
                if is_test {
                    break position;
                }
                unremembered = (position, state);
            }
            if state >= tables.closed {
                break position;
            }
            if let Some(terminal) = tables.gate(state)
                && !answers.allows(terminal, position + 1)
            {
                break position;
            }
            if enters_block(previous, position)
                && let Some(rare) = self.rare.as_ref().filter(|_| remembers)
                && let Some(dead_end) =
                    (rare.dead_ends.ahead(position, state)).find(|it| answers.confirm(it, position))
            {
                found = found.or(dead_end.is_match.then_some((0, position)));
                break dead_end.examined;
            }
        };
        self.examined = self.examined.max(examined);

        let (mut at, mut state) = unremembered;
        if remembers && position - at > 2 * BLOCK {
            let steps = iter::from_fn(|| {
                let (character, next) = source.character_at(at).filter(|_| at < position)?;
                state = tables.after_character(state, character);
                Some((core::mem::replace(&mut at, next), next, state))
            });
            let path = steps.filter(|&(from, to, _)| enters_block(from, to));
            let dead_end = DeadEnd {
                examined: self.examined,
                is_match: is_test && found.is_some(),
                answers: answers.given.clone(),
            };
            let dead_ends = &mut self.rare.get_or_insert_default().dead_ends;
            dead_ends.add(dead_end, path.map(|(_, to, state)| (to, state)));
        }
        found
    }
}

/// Whether the character between these positions ends in another block than it starts in.
fn enters_block(start: usize, end: usize) -> bool {
    start / BLOCK != end / BLOCK
}
