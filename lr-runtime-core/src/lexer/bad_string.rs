//! Finds the end of a string that has a bad escape, so that it is one error which shows the escape.
//! Otherwise its closing quote would open the next string.

use super::tables::DEAD;
use super::{LexerTables, Source};
use crate::token::Span;

/// How far from its opening quote a string is followed. Each quote may cost this much.
const REACH: usize = 4096;

pub(super) struct BadString {
    /// The first part that is wrong.
    pub(super) bad: Span,
    pub(super) end: usize,
}

/// The string that opens at `start`, from the start state `state`, if it closes on its line once its
/// bad parts are left out. Also how far this has looked.
pub(super) fn find(
    tables: &LexerTables,
    source: Source<'_>,
    mut state: usize,
    start: usize,
) -> (Option<BadString>, usize) {
    if !matches!(source.bytes()[start], b'"' | b'\'' | b'`') {
        return (None, start);
    }
    // `body` is the last state that stays as it is on a letter, and where the string was in it.
    let (mut position, mut body, mut bad) = (start, None, None);
    while let Some((character, next)) = source.character_at(position) {
        let target = if state < tables.closed {
            tables.after_character(state, character)
        } else {
            DEAD
        };
        let is_line_break = matches!(character, '\n' | '\r');
        if position > start + REACH || is_line_break && (target == DEAD || bad.is_some()) {
            return (None, next);
        }
        if target != DEAD {
            (state, position) = (target, next);
            if let Some(bad) = bad.filter(|_| tables.winner(state, |_| true, |_| true).is_some()) {
                return (Some(BadString { bad, end: position }), position);
            }
            if state < tables.closed && tables.after_character(state, 'z') == state {
                body = Some((state, position));
            }
            continue;
        }
        let Some((in_body, escape_start)) = body else {
            return (None, next);
        };
        // An escape that is cut short may be followed by the closing quote, so that is read again.
        let is_quote = source.bytes()[position] == source.bytes()[start];
        position = if is_quote && escape_start < position {
            position
        } else {
            next
        };
        bad = bad.or(Some(Span {
            start: escape_start,
            end: position,
        }));
        (state, body) = (in_body, Some((in_body, position)));
    }
    (None, source.len() + 1)
}
