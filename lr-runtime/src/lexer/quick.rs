//! The quick path: for a token that ends where the automaton stops. It keeps no note of earlier
//! matches, and leaves all else to the general path.

use super::tables::DEAD;
use super::{Lexeme, Lexer, LexerTables, runs};
use crate::tables::Terminal;
use crate::token::{Span, Token};

impl Lexer<'_> {
    /// `tables` are the lexer's own. Given as a constant, they fold into the loop.
    #[inline(always)]
    pub(super) fn next_by(
        &mut self,
        tables: &LexerTables,
        mut can_take: impl FnMut(Terminal) -> bool,
    ) -> Token<()> {
        let bytes = self.window;
        let mode = if tables.has_modes() { self.mode } else { 0 };
        let mut start = self.position;
        while let Some(&byte) = bytes.get(start) {
            let mut first = tables.first(mode, byte);
            if tables.is_blank(first) {
                start += 1;
                let Some(&byte) = bytes.get(start) else { break };
                first = tables.first(mode, byte);
                if tables.is_blank(first) {
                    start = runs::pass_repeats(byte, bytes, start + 1);
                    continue;
                }
            }
            if let Some(terminal) = tables.sole_terminal(first) {
                return self.token(terminal, start, start + 1);
            }
            let (outcome, end) = finish(tables, bytes, first, start + 1);
            if outcome < tables.invalid {
                return self.token(outcome, start, end);
            }
            if outcome == tables.invalid {
                break;
            }
            start = end;
        }

        // PERF: only a copy has its address taken, so that this lexer can live in registers.
        let mut copy = Lexer {
            position: start,
            rare: self.rare.take(),
            ..*self
        };
        let lexeme = if tables.is_contextual() {
            copy.scan(false, &mut can_take)
        } else {
            copy.scan(false, &mut |_| true)
        };
        self.window = &self.text.as_bytes()[..copy.window.len()];
        (self.mode, self.modes) = (copy.mode, copy.modes);
        core::mem::swap(&mut self.rare, &mut copy.rare);
        let terminal = lexeme.terminal.unwrap_or(Terminal::END);
        self.token(terminal.index(), lexeme.span.start, copy.position)
    }

    /// As [`Self::next_lexeme`], if the quick path can tell. It may overstate what it examined.
    /// `tables` are this lexer's, given again so that they can be constants.
    #[inline(always)]
    pub(crate) fn quick_lexeme(&mut self, tables: &LexerTables) -> Option<Lexeme> {
        let start = self.position;
        let mode = if tables.has_modes() { self.mode } else { 0 };
        let first = tables.first(mode, *self.window.get(start)?);
        let (outcome, end) = match tables.sole_terminal(first) {
            Some(terminal) => (terminal, start + 1),
            None => finish(tables, self.window, first, start + 1),
        };
        (outcome != tables.invalid).then(|| {
            self.position = end;
            Lexeme {
                terminal: (outcome < tables.invalid).then_some(Terminal::new(outcome)),
                span: Span { start, end },
                examined: end + 1,
                contextual: false,
            }
        })
    }

    #[inline(always)]
    fn token(&mut self, terminal: usize, start: usize, end: usize) -> Token<()> {
        self.position = end;
        Token::bare(Terminal::new(terminal), Span { start, end })
    }
}

/// The outcome and the position where the automaton stops.
#[inline(always)]
fn finish(tables: &LexerTables, bytes: &[u8], mut state: usize, mut at: usize) -> (usize, usize) {
    loop {
        if state >= tables.run_bounds[0] {
            // Written out, so that each run is a constant.
            macro_rules! pass_one_of {
                ($($run:literal)*) => {
                    $(if state < tables.run_bounds[$run + 1] {
                        runs::pass(&tables.runs[$run], bytes, at)
                    } else)* {
                        break;
                    }
                };
            }
            at = pass_one_of!(0 1 2 3 4 5);
        }
        let Some(&byte) = bytes.get(at) else { break };
        let next = tables.after_byte(state, byte);
        if next == DEAD {
            break;
        }
        state = next;
        at += 1;
    }
    (tables.outcomes.get(state), at)
}
