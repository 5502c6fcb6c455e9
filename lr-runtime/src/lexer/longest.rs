//! The longest match at one position, a character at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::dead_ends::{Answer, BLOCK, DeadEnd};
use super::tables::DEAD;
use super::{LexerTables, RareState};
use crate::tables::Terminal;

pub(super) struct Longest {
    pub rule: Option<usize>,
    pub end: usize,
    pub examined: usize,
    pub contextual: bool,
}

/// What the parser has said of contextual tokens here. It is asked once about each.
struct Answers<'a> {
    can_take: &'a mut dyn FnMut(Terminal) -> bool,
    given: Vec<Answer>,
}

impl Answers<'_> {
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

pub(super) fn longest_match(
    tables: &LexerTables,
    text: &str,
    start: usize,
    mode: usize,
    rare: &mut Option<Box<RareState>>,
    can_take: &mut dyn FnMut(Terminal) -> bool,
) -> Longest {
    let mut answers = Answers {
        can_take,
        given: Vec::new(),
    };
    let (mut position, mut state) = (start, tables.starts.get(mode));
    let (mut rule, mut end, mut end_state) = (None, position, state);
    let mut characters = text[start..].chars();
    let examined = loop {
        let Some(character) = characters.next() else {
            break text.len() + 1;
        };
        let width = character.len_utf8();
        state = tables.after_character(state, character);
        if state == DEAD {
            break position + width;
        }
        position += width;
        if let Some(winner) = tables.winner(state, |terminal| answers.allows(terminal, position)) {
            (rule, end, end_state) = (Some(winner), position, state);
        }
        if state >= tables.closed {
            break position;
        }
        if let Some(terminal) = tables.gate(state)
            && !answers.allows(terminal, position + 1)
        {
            break position;
        }
        if enters_block(position, width)
            && let Some(rare) = rare
            && let Some(dead_end) = rare
                .dead_ends
                .ahead(position, state)
                .find(|dead_end| answers.confirm(dead_end, position))
        {
            break dead_end.examined;
        }
    };
    let contextual = !answers.given.is_empty();

    if position - end > 2 * BLOCK {
        let mut state = end_state;
        let path = text[end..position].char_indices();
        let path = path.filter_map(|(offset, character)| {
            let after = end + offset + character.len_utf8();
            state = tables.after_character(state, character);
            enters_block(after, character.len_utf8()).then_some((after, state))
        });
        let answers = answers.given;
        let dead_ends = &mut rare.get_or_insert_default().dead_ends;
        dead_ends.add(DeadEnd { examined, answers }, path);
    }
    Longest {
        rule,
        end,
        examined,
        contextual,
    }
}

/// Whether the character of this width that ends at `position` started in an earlier block.
fn enters_block(position: usize, width: usize) -> bool {
    position % BLOCK < width
}
