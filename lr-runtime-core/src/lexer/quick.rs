//! The quick path: for a token that ends where the automaton stops. It keeps no note of earlier
//! matches, and leaves all else to the general path.
//!
//! Its functions take the lexer's tables again as an argument. Given as a constant they fold into the
//! loop, which does away with each feature that the grammar does not use.

use super::general::Questions;
use super::indent::{Indentation, LevelChange, Line};
use super::tables::{ASK_PARSER, DEAD, LINE_BREAK, SKIP};
use super::{Lexeme, Lexer, LexerTables, runs, words};
use crate::tables::Terminal;
use crate::token::{Guards, NO_GUARDS, Span, Token};

/// A match on the quick path.
#[derive(Clone, Copy)]
struct Found {
    /// A terminal, or the invalid one plus a number that says what else it is.
    outcome: usize,
    /// Where the automaton stopped.
    state: usize,
    span: Span,
}

/// Why the quick path has no token.
enum Detour {
    /// The parser or a guard must say which token this match is.
    Ask(Found),
    /// The general path must find it, from this position.
    General(usize),
}

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn next_by(
        &mut self,
        tables: &LexerTables,
        can_take: impl FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> Token<()> {
        let detour = match self.quick_token(tables) {
            Ok(lexeme) => {
                return Token::bare(lexeme.terminal.unwrap_or(Terminal::END), lexeme.span);
            }
            Err(detour) => detour,
        };
        // PERF: what has its address taken is written to memory, so that is put off until here. It
        // spares each token some 25 stores.
        let (mut can_take, mut takes_all) = (can_take, |_| true);
        let parser = &mut Questions {
            can_take: if tables.asks_parser() || tables.has_guards() {
                &mut can_take
            } else {
                &mut takes_all
            },
            guards: if tables.has_guards() {
                guards
            } else {
                NO_GUARDS
            },
        };
        let start = match detour {
            Detour::General(start) => start,
            Detour::Ask(Found {
                outcome,
                state,
                span,
            }) => {
                let mut terminal = Terminal::new(outcome);
                if outcome == tables.invalid + ASK_PARSER {
                    terminal = tables.soft_winner(state, parser);
                }
                if tables.has_guard(terminal) {
                    terminal = tables.guarded(self.source, terminal, span, parser);
                }
                if tables.has_indent() {
                    self.state.line = Line::Within;
                }
                self.take(tables, terminal, span, span.end);
                return Token::bare(terminal, span);
            }
        };
        // PERF: only a copy has its address taken, so that this lexer can live in registers. That
        // is worth 2% to 7% on JSON.
        let mut copy = Lexer {
            position: start,
            rare: self.rare.take(),
            ..*self
        };
        let lexeme = copy.general(false, parser);
        self.window = &self.source.bytes()[..copy.window.len()];
        self.position = copy.position;
        if tables.has_modes() || tables.is_stateful() {
            (self.mode, self.state) = (copy.mode, copy.state);
        }
        core::mem::swap(&mut self.rare, &mut copy.rare);
        Token::bare(lexeme.terminal.unwrap_or(Terminal::END), lexeme.span)
    }

    /// As [`Self::scan`] with `stops_at_skips`, if the quick path can tell without the parser. It may
    /// overstate what it examined.
    #[inline(always)]
    pub(crate) fn quick_lexeme(&mut self, tables: &LexerTables) -> Option<Lexeme> {
        if tables.keeps_gaps_whole() {
            return self.quick_token(tables).ok();
        }
        let mut start = self.position;
        let mut first = tables.first(self.context(tables, start), *self.window.get(start)?);
        // Blanks go with the lexeme after them, which spares the caller a round.
        while tables.is_blank(first) {
            let blank = self.window[start];
            start += 1;
            if *self.window.get(start)? == blank {
                start = runs::pass_repeats(blank, self.window, start + 1);
            }
            first = tables.first(self.context(tables, start), *self.window.get(start)?);
        }
        let Found {
            outcome,
            state,
            span,
        } = finish(tables, self.window, first, start);
        let mut lexeme = Lexeme::token(Terminal::new(outcome), span, span.end + 1);
        if outcome == tables.invalid + SKIP {
            (lexeme.terminal, lexeme.trivia) = (None, tables.trivia_at(state));
            if lexeme.trivia.is_some() {
                self.note_trivia(span, || lexeme.trivia);
            }
        } else if outcome >= tables.invalid {
            return None;
        }
        self.position = span.end;
        Some(lexeme)
    }

    #[inline(always)]
    fn quick_token(&mut self, tables: &LexerTables) -> Result<Lexeme, Detour> {
        let (bytes, gap) = (self.window, self.position);
        let (mut start, mut indentation) = (gap, Indentation::default());
        if tables.has_hook() && !self.state.queue.is_empty() {
            return Err(Detour::General(gap));
        }
        let is_first_of_line = tables.has_indent() && self.state.line != Line::Within;
        if is_first_of_line {
            match self.state.line {
                _ if !self.state.queue.is_empty() => return Err(Detour::General(gap)),
                Line::Start => (indentation, start) = Indentation::measure(bytes, gap),
                Line::Indented => {}
                _ => return Err(Detour::General(gap)),
            }
        }
        let Found {
            outcome,
            state,
            mut span,
        } = loop {
            let found = match self.pass_skips(tables, start) {
                Ok(found) => found,
                Err(start) => {
                    return Err(Detour::General(if tables.is_stateful() {
                        gap
                    } else {
                        start
                    }));
                }
            };
            if !tables.has_indent() || found.outcome != tables.invalid + LINE_BREAK {
                break found;
            }
            if !is_first_of_line && self.state.brackets == 0 {
                self.state.line = Line::Start;
                return Ok(self.take(tables, tables.newline(), found.span, found.span.end));
            }
            (indentation, start) = Indentation::measure(bytes, found.span.end);
        };

        // Skipped text in the first column may join this line to one that is indented.
        if is_first_of_line && span.start != start && indentation == Indentation::default() {
            return Err(Detour::General(gap));
        }

        let (mut terminal, end) = (Terminal::new(outcome), span.end);
        let is_soft = tables.asks_parser() && outcome == tables.invalid + ASK_PARSER;
        if is_first_of_line
            && let Some(change) = self
                .quick_level_change(tables, indentation, end)
                .map_err(Detour::General)?
        {
            (terminal, span) = match change {
                LevelChange::Indent => (tables.indent(), Span::empty_at(span.start)),
                _ => (tables.dedent(), Span::empty_at(gap)),
            };
            return Ok(self.take(tables, terminal, span, end));
        }
        if is_soft || tables.has_guard(terminal) {
            return Err(Detour::Ask(Found {
                outcome,
                state,
                span,
            }));
        }
        if is_first_of_line {
            self.state.line = Line::Within;
        }
        Ok(self.take(tables, terminal, span, end))
    }

    /// Passes plain skipped text, and gives the next match. It fails where it can tell no more.
    #[inline(always)]
    fn pass_skips(&mut self, tables: &LexerTables, mut start: usize) -> Result<Found, usize> {
        let bytes = self.window;
        while let Some(&byte) = bytes.get(start) {
            let mut first = tables.first(self.context(tables, start), byte);
            if tables.is_blank(first) {
                start += 1;
                let Some(&byte) = bytes.get(start) else { break };
                first = tables.first(self.context(tables, start), byte);
                if tables.is_blank(first) {
                    start = runs::pass_repeats(byte, bytes, start + 1);
                    continue;
                }
            }
            let found = finish(tables, bytes, first, start);
            if found.outcome < tables.invalid {
                return Ok(found);
            }
            if found.outcome == tables.invalid {
                break;
            }
            if (tables.has_indent() || tables.asks_parser())
                && found.outcome != tables.invalid + SKIP
            {
                return Ok(found);
            }
            if !tables.trivia.is_empty() {
                self.note_trivia(found.span, || tables.trivia_at(found.state));
            }
            start = found.span.end;
        }
        Err(start)
    }

    /// Opens or closes blocks for a line whose first token ends at `end`. Errors are left to the general path.
    #[inline(always)]
    fn quick_level_change(
        &mut self,
        tables: &LexerTables,
        indentation: Indentation,
        end: usize,
    ) -> Result<Option<LevelChange>, usize> {
        let rare = self.rare.get_or_insert_default();
        if self.state.line == Line::Indented
            || rare.states.is_in_block(self.state.levels, indentation)
        {
            return Ok(None);
        }
        let mut state = self.state;
        let change = rare
            .states
            .change_level(&mut state, tables, Some(indentation));
        match change {
            Some(LevelChange::Indent) => state.line = Line::Indented,
            Some(LevelChange::Dedent) => {}
            Some(LevelChange::Wrong(_)) | None => return Err(self.position),
        }
        (self.state, rare.examined) = (state, rare.examined.max(end + 1));
        Ok(change)
    }

    #[inline(always)]
    fn context(&self, tables: &LexerTables, position: usize) -> usize {
        let mode = if tables.has_modes() { self.mode } else { 0 };
        let is_line_start = tables.has_line_starts()
            && starts_line(self.window, position, self.state.is_within_line);
        tables.context(mode, self.state.previous, is_line_start)
    }

    /// Moves past a token, for which the text up to `end` was read.
    #[inline(always)]
    fn take(&mut self, tables: &LexerTables, terminal: Terminal, span: Span, end: usize) -> Lexeme {
        self.position = span.end;
        self.state.note(tables, terminal);
        if tables.has_line_starts() {
            self.state.is_within_line =
                !starts_line(self.window, span.end, self.state.is_within_line);
        }
        Lexeme::token(terminal, span, end + 1)
    }
}

/// Whether `position` follows a line break. Before the first byte, only the lexer's state can tell.
#[inline(always)]
pub(super) fn starts_line(bytes: &[u8], position: usize, is_within_line: bool) -> bool {
    bytes
        .get(position.wrapping_sub(1))
        .map_or(!is_within_line, |&byte| byte == b'\n')
}

/// Runs the automaton until it stops. `state` is the entry of `first` for the byte at `start`.
#[inline(always)]
fn finish(tables: &LexerTables, bytes: &[u8], mut state: usize, start: usize) -> Found {
    let mut end = start + 1;
    if let Some(outcome) = tables.sole_terminal(state) {
        return Found {
            outcome,
            state: DEAD,
            span: Span { start, end },
        };
    }
    let found = |state, end| Found {
        outcome: tables.outcomes.get(state),
        state,
        span: Span { start, end },
    };
    if let Some((after, length)) = tables.words.read(state, bytes, start) {
        (state, end) = (after, start + length);
        if length < words::WIDTH && tables.after_byte(state, bytes[end]) == DEAD {
            return found(state, end);
        }
    }
    loop {
        if state >= tables.run_bounds[0] {
            // Written out, so that each run is a constant.
            macro_rules! pass_one_of {
                ($($run:literal)*) => {
                    $(if state < tables.run_bounds[$run + 1] {
                        runs::pass(&tables.runs[$run], bytes, end)
                    } else)* {
                        break;
                    }
                };
            }
            end = pass_one_of!(0 1 2 3 4 5);
        }
        let Some(&byte) = bytes.get(end) else { break };
        let next = tables.after_byte(state, byte);
        if next == DEAD {
            break;
        }
        state = next;
        end += 1;
    }
    found(state, end)
}
