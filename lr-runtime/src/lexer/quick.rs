//! The quick path: a byte at a time, for a token that ends where the automaton stops. It keeps no
//! note of earlier matches, and leaves all else to the general path.

use super::tables::DEAD;
use super::{Lexer, LexerTables, Piece};
use crate::driver::{Span, Token, TokenSource};
use crate::tables::Terminal;

impl TokenSource for Lexer<'_> {
    type Value = ();

    #[inline(always)]
    fn next(&mut self, mut can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        let tables = self.tables;
        let mode = if tables.has_modes() { self.mode } else { 0 };
        let mut start = self.position;
        while let Some(&byte) = self.window.get(start) {
            let first = tables.first.get(mode * 256 + byte as usize);
            let (state, end) = run(tables, self.window, first, start + 1);
            let outcome = tables.outcomes.get(state);
            if outcome < tables.invalid {
                self.position = end;
                return Token {
                    terminal: Terminal::new(outcome),
                    span: Span { start, end },
                    value: (),
                };
            }
            if outcome == tables.invalid {
                break;
            }
            start = end;
        }

        // Only a copy has its address taken, so that this lexer can live in registers.
        let mut copy = Lexer {
            position: start,
            memory: self.memory.take(),
            ..*self
        };
        let token = if tables.is_contextual() {
            copy.next_in_general(&mut can_take)
        } else {
            copy.next_in_general(&mut |_| true)
        };
        (self.window, self.position) = (copy.window, copy.position);
        (self.mode, self.modes) = (copy.mode, copy.modes);
        core::mem::swap(&mut self.memory, &mut copy.memory);
        token
    }
}

impl Lexer<'_> {
    /// As [`Self::next_piece`], if the quick path can tell. It may overstate what it examined.
    #[inline(always)]
    pub(crate) fn quick_piece(&mut self) -> Option<Piece> {
        let (tables, start) = (self.tables, self.position);
        let first = tables
            .first
            .get(self.mode * 256 + *self.window.get(start)? as usize);
        let (state, end) = run(tables, self.window, first, start + 1);
        let outcome = tables.outcomes.get(state);
        (outcome != tables.invalid).then(|| {
            self.position = end;
            Piece {
                terminal: (outcome < tables.invalid).then_some(Terminal::new(outcome)),
                span: Span { start, end },
                examined: end + 1,
                contextual: false,
            }
        })
    }

    #[cold]
    #[inline(never)]
    fn next_in_general(&mut self, can_take: &mut dyn FnMut(Terminal) -> bool) -> Token<()> {
        loop {
            let piece = self.piece(can_take);
            if let Some(terminal) = piece.terminal {
                return Token {
                    terminal,
                    span: piece.span,
                    value: (),
                };
            }
        }
    }
}

/// The state and position at which the automaton stops.
#[inline(always)]
fn run(tables: &LexerTables, bytes: &[u8], mut state: usize, mut at: usize) -> (usize, usize) {
    while state < tables.gated {
        at = tables
            .runs
            .pass(state.wrapping_sub(tables.running), bytes, at);
        let Some(&byte) = bytes.get(at) else { break };
        let next = tables.after_byte(state, byte);
        if next == DEAD {
            break;
        }
        state = next;
        at += 1;
    }
    (state, at)
}
