//! The general path, which knows every feature of the lexer.
//!
//! A token goes through four stages. The automaton finds a [`Lexeme`]; `%indent` may make a line
//! break a `NEWLINE`; guards may rename a token; and the hook may replace it by any others, which
//! wait in a queue. Before the first token of a line, `%indent` may give tokens of its own.

use alloc::vec::Vec;

use super::indent::{Indentation, LevelChange, Line};
use super::state::{LexState, ListId};
use super::tables::Matcher;
use super::{Checkpoint, Lexeme, Lexer};
use crate::tables::Terminal;
use crate::token::{Guards, LexError, Span};

/// What the lexer may ask of the parser.
pub(super) struct Questions<'a> {
    pub(super) can_take: &'a mut dyn FnMut(Terminal) -> bool,
    pub(super) guards: Guards<'a>,
}

impl Lexer<'_> {
    /// The next token, or with `stops_at_skips` the next skipped text.
    #[cold]
    #[inline(never)]
    pub(super) fn general(&mut self, stops_at_skips: bool, parser: &mut Questions<'_>) -> Lexeme {
        let lexeme = match self.dequeue() {
            Some(lexeme) => lexeme,
            None => self.read(stops_at_skips && !self.tables.keeps_gaps_whole(), parser),
        };
        if lexeme.examined > self.position + 1 {
            self.rare().examined = self.examined().max(lexeme.examined);
        }
        if self.tables.has_line_starts() {
            self.state.is_within_line = !self.is_at_line_start();
        }
        lexeme
    }

    /// Reads the *gap*, which is the skipped text before a token, and that token. It stops within the
    /// gap only where lexing can go on from there with no more than a checkpoint.
    fn read(&mut self, mut stops_at_skips: bool, parser: &mut Questions<'_>) -> Lexeme {
        let (tables, gap) = (self.tables, self.checkpoint());
        let (mut examined, mut indentation, mut is_line_start) = (
            0,
            <(Indentation, Span)>::default(),
            matches!(self.state.line, Line::Start | Line::Ended),
        );
        // The opening of the comment that the lexer is in, and the modes outside it.
        let mut comment: Option<(Span, ListId)> = None;
        loop {
            if is_line_start && tables.has_indent() {
                indentation = self.pass_indentation();
            }
            let before = self.checkpoint();
            let mut lexeme;
            (lexeme, is_line_start) = self.next_match(gap, parser);
            examined = lexeme.examined.max(examined);
            self.note_trivia(lexeme.span, || lexeme.trivia);
            if lexeme.terminal.is_none() && self.state.queue.is_empty() {
                // After a `\` in the first column, the indentation is that of the next line.
                is_line_start |= self.state.line == Line::Start
                    && indentation.0 == Indentation::default()
                    && matches!(self.source.bytes()[..self.position], [.., b'\n' | b'\r']);
                comment = comment.filter(|&(_, outside)| outside != self.state.modes);
                if tables.must_close(self.mode) {
                    comment = comment.or(Some((lexeme.span, before.state.modes)));
                }
                // Text that is skipped only because the parser refused a token there goes with the
                // token after it, since recovery may lex it again on another stack.
                stops_at_skips &= !lexeme.contextual && comment.is_none();
                if stops_at_skips {
                    return lexeme;
                }
                continue;
            }
            let (is_end, mut is_queued) = (
                lexeme.terminal == Some(Terminal::END),
                !self.state.queue.is_empty(),
            );
            if let Some((opening, outside)) =
                comment.filter(|_| before.position == self.source.len())
            {
                self.set_state(LexState {
                    modes: outside,
                    ..before.state
                });
                self.move_to(self.source.len());
                let error = LexError::Unterminated {
                    opening: opening.end - opening.start,
                };
                (lexeme, is_queued) = (
                    self.invalid(
                        Span {
                            end: self.position,
                            ..opening
                        },
                        error,
                    ),
                    false,
                );
            } else if tables.has_indent()
                && let Some(first) = self.start_line(gap, before, (!is_end).then_some(indentation))
            {
                (lexeme, is_queued) = (first, false);
            }
            if is_queued {
                lexeme = self.dequeue().unwrap_or(lexeme);
            } else if let Some(terminal) = lexeme.terminal {
                self.state.note(tables, terminal);
            }
            return Lexeme { examined, ..lexeme };
        }
    }

    /// The next lexeme once every stage has seen it, and whether it is a skipped line break.
    fn next_match(&mut self, gap: Checkpoint, parser: &mut Questions<'_>) -> (Lexeme, bool) {
        let (tables, before) = (self.tables, self.checkpoint());
        let (mut declined, mut examined) = (Vec::new(), 0);
        loop {
            let (mut lexeme, matcher) = self.match_once(parser.can_take, &declined);
            lexeme.examined = lexeme.examined.max(examined);
            let is_line_break =
                tables.has_indent() && self.end_line(&mut lexeme, matcher, gap, parser);
            if let Some(terminal) = lexeme.terminal.filter(|&it| tables.has_guard(it)) {
                lexeme.terminal = Some(tables.guarded(self.source, terminal, lexeme.span, parser));
                lexeme.contextual = true;
            }
            let is_hooked = lexeme
                .terminal
                .map_or(matcher.is_some_and(|it| it.is_hooked_skip), |it| {
                    tables.is_hooked(it)
                });
            if !is_hooked || self.call_hook(&mut lexeme, gap, before, parser.can_take) {
                return (lexeme, is_line_break);
            }
            match matcher.filter(|it| it.terminal.is_some() || it.trivia.is_some()) {
                Some(matcher) => declined.push(matcher),
                // Nothing else could match in place of a `NEWLINE` or the end of the text.
                None => return (lexeme, is_line_break),
            }
            examined = lexeme.examined;
            self.restore(before);
        }
    }

    /// Gives the first token of the queue.
    fn dequeue(&mut self) -> Option<Lexeme> {
        let (token, rest) = self.rare.as_ref()?.states.queues.split(self.state.queue)?;
        let start = self.position + token.before;
        let span = Span {
            start,
            end: start + token.length,
        };
        self.state.queue = rest;
        self.assume(token.terminal);
        self.move_to(span.end + token.after);
        Some(Lexeme::token(token.terminal, span, self.position + 1))
    }

    fn pass_indentation(&mut self) -> (Indentation, Span) {
        const BYTE_ORDER_MARK: char = '\u{feff}';
        let has_mark = self.is_at_text_start()
            && self
                .source
                .character_at(0)
                .is_some_and(|it| it.0 == BYTE_ORDER_MARK);
        let start = self.position
            + if has_mark {
                BYTE_ORDER_MARK.len_utf8()
            } else {
                0
            };
        let (indentation, end) = Indentation::measure(self.source.bytes(), start);
        self.move_to(end);
        (indentation, Span { start, end })
    }

    /// Makes `lexeme` a `NEWLINE` if it ends a line that has a token. Otherwise tells whether it is
    /// skipped text with a line break.
    fn end_line(
        &mut self,
        lexeme: &mut Lexeme,
        matcher: Option<Matcher>,
        gap: Checkpoint,
        parser: &mut Questions<'_>,
    ) -> bool {
        let (bytes, is_end) = (self.source.bytes(), lexeme.terminal == Some(Terminal::END));
        let mut span = Span::empty_at(gap.position);
        if !is_end {
            let may_have_one =
                lexeme.terminal.is_none() && matcher.is_some_and(|it| it.has_line_breaks);
            let mut breaks = lexeme
                .span
                .range()
                .filter(|&at| may_have_one && matches!(bytes[at], b'\n' | b'\r'));
            let Some(first) = breaks.next() else {
                return false;
            };
            let end_of = |at: usize| at + 1 + usize::from(bytes[at..].starts_with(b"\r\n"));
            span = Span {
                start: first,
                end: end_of(first),
            };
            self.move_to(end_of(breaks.next_back().unwrap_or(first)));
            lexeme.examined = lexeme.examined.max(self.position + 1);
        }
        if self.state.line == Line::InDoubt
            && (is_end || self.next_line_leaves_brackets(lexeme, parser))
        {
            self.state.brackets = 0;
        }
        if !matches!(self.state.line, Line::Within | Line::InDoubt) || self.state.brackets > 0 {
            return !is_end;
        }
        self.state.line = Line::Start;
        if is_end {
            // The gap is read again, on the way to the `DEDENT`s and the end.
            self.set_state(LexState {
                line: Line::Ended,
                brackets: 0,
                ..gap.state
            });
            self.move_to(gap.position);
        }
        (lexeme.terminal, lexeme.trivia, lexeme.span) = (Some(self.tables.newline()), None, span);
        false
    }

    /// After an error, a bracket is taken as never closed if the next line could start a statement.
    fn next_line_leaves_brackets(
        &mut self,
        line_break: &mut Lexeme,
        parser: &mut Questions<'_>,
    ) -> bool {
        let here = self.checkpoint();
        let (indentation, _) = self.pass_indentation();
        let (next, _) = self.match_once(parser.can_take, &[]);
        line_break.examined = line_break.examined.max(next.examined);
        self.restore(here);
        next.terminal
            .is_some_and(|it| it != Terminal::END && self.tables.bracket_change(it) >= 0)
            && self
                .rare()
                .states
                .could_start_statement(here.state.levels, indentation)
    }

    /// To be called once a token is found that starts at `before`. If it is the first of its line, and
    /// the indentation calls for a token, this goes back and gives that one. `None` is the end of text.
    fn start_line(
        &mut self,
        gap: Checkpoint,
        before: Checkpoint,
        line: Option<(Indentation, Span)>,
    ) -> Option<Lexeme> {
        let (tables, mut state) = (self.tables, before.state);
        let change = match state.line {
            Line::Within | Line::InDoubt => return None,
            Line::Indented => None,
            Line::Start | Line::Ended => {
                self.rare()
                    .states
                    .change_level(&mut state, tables, line.map(|it| it.0))
            }
        };
        let next_line = if line.is_some() {
            Line::Within
        } else {
            Line::Ended
        };
        let Some(change) = change else {
            (self.state.levels, self.state.line) = (state.levels, next_line);
            return None;
        };
        if change == LevelChange::Dedent {
            let line = if line.is_some() {
                Line::Start
            } else {
                Line::Ended
            };
            let state = LexState {
                levels: state.levels,
                queue: state.queue,
                line,
                ..gap.state
            };
            self.restore(Checkpoint { state, ..gap });
            return Some(Lexeme::token(
                tables.dedent(),
                Span::empty_at(gap.position),
                0,
            ));
        }
        state.line = Line::Indented;
        self.restore(Checkpoint { state, ..before });
        Some(match change {
            LevelChange::Wrong(error) => {
                self.invalid(line.unwrap_or_default().1, LexError::Indentation(error))
            }
            _ => Lexeme::token(tables.indent(), Span::empty_at(before.position), 0),
        })
    }
}
