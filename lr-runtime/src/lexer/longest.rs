//! The longest match at one position, a character at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::dead_ends::{BLOCK, DeadEnd};
use super::tables::DEAD;
use super::{LexerTables, Memory};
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
    taken: Vec<Terminal>,
    /// With the furthest point that a match reached, or might have.
    refused: Vec<(Terminal, usize)>,
}

impl Answers<'_> {
    fn allows(&mut self, terminal: Terminal, end: usize) -> bool {
        if let Some(refused) = self.refused.iter_mut().find(|(t, _)| *t == terminal) {
            refused.1 = refused.1.max(end);
            return false;
        }
        if !self.taken.contains(&terminal) {
            if !(self.can_take)(terminal) {
                self.refused.push((terminal, end));
                return false;
            }
            self.taken.push(terminal);
        }
        true
    }

    /// Whether all that matched after `position` on the way to a dead end is refused again.
    fn confirm(&mut self, dead_end: &DeadEnd, position: usize) -> bool {
        let mut ahead = dead_end.refused.iter().filter(|(_, end)| *end > position);
        ahead.all(|&(terminal, end)| !self.allows(terminal, end))
    }
}

pub(super) fn longest_match(
    tables: &LexerTables,
    text: &str,
    start: usize,
    mode: usize,
    memory: &mut Option<Box<Memory>>,
    can_take: &mut dyn FnMut(Terminal) -> bool,
) -> Longest {
    let mut answers = Answers {
        can_take,
        taken: Vec::new(),
        refused: Vec::new(),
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
            && let Some(memory) = memory
            && let Some(dead_end) = memory.dead_ends.find(position, state)
            && answers.confirm(dead_end, position)
        {
            break dead_end.examined;
        }
    };
    let contextual = answers.taken.len() + answers.refused.len() > 0;

    if position - end > 2 * BLOCK {
        let mut state = end_state;
        let path = text[end..position].char_indices();
        let path = path.filter_map(|(offset, character)| {
            let after = end + offset + character.len_utf8();
            state = tables.after_character(state, character);
            enters_block(after, character.len_utf8()).then_some((after, state))
        });
        let refused = answers.refused;
        let dead_ends = &mut memory.get_or_insert_default().dead_ends;
        dead_ends.add(DeadEnd { examined, refused }, path);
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
