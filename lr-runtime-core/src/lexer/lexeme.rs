//! One match of the automaton, with its callback and its change of mode.

use super::longest::{Answers, Scanner};
use super::tables::{Matcher, TriviaId};
use super::{Lexer, bad_string};
use crate::tables::Terminal;
use crate::token::{LexError, Span};

/// A token, or text that is skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    /// For skipped text, the name of its `%skip`, if that has one.
    pub trivia: Option<TriviaId>,
    pub span: Span,
    /// No text from here on has a bearing on the lexeme. The end of the text counts as one byte.
    pub examined: usize,
    /// Whether it may depend on what the parser said.
    pub contextual: bool,
}

impl Lexeme {
    #[inline(always)]
    pub(super) fn token(terminal: Terminal, span: Span, examined: usize) -> Self {
        Self {
            terminal: Some(terminal),
            trivia: None,
            span,
            examined,
            contextual: false,
        }
    }
}

impl Lexer<'_> {
    /// The next token or skipped text as the automaton finds it, before `%indent`, guards and the
    /// hook see it; at the end, [`Terminal::END`] for ever. It shows what a gap between two tokens
    /// is made of, which [`Self::scan`] does not always do.
    pub fn next_lexeme(&mut self, can_take: &mut dyn FnMut(Terminal) -> bool) -> Lexeme {
        self.match_once(can_take, &[]).0
    }

    /// The same, and the matcher that won. None of the `declined` ones does.
    pub(super) fn match_once(
        &mut self,
        can_take: &mut dyn FnMut(Terminal) -> bool,
        declined: &[Matcher],
    ) -> (Lexeme, Option<Matcher>) {
        let (tables, source, start) = (self.tables, self.source, self.position);
        let context = tables.context(
            self.mode,
            self.state.previous,
            tables.has_line_starts() && self.is_at_line_start(),
        );
        let (state, mut answers) = (tables.starts.get(context), Answers::new(can_take));
        let mut scanner = Scanner {
            tables,
            source,
            rare: &mut self.rare,
            declined,
            examined: 0,
        };
        let found = scanner
            .longest(state, start, &mut answers)
            .map(|(index, end)| (tables.matcher(index), end));
        let examined = scanner.examined;
        let mut lexeme = match found {
            Some((matcher, end)) => self.matched(matcher, Span { start, end }),
            None => self.unmatched(state, examined),
        };
        (lexeme.examined, lexeme.contextual) = (lexeme.examined.max(examined), answers.has_asked());
        self.move_to(lexeme.span.end);
        (lexeme, found.map(|(matcher, _)| matcher))
    }

    /// Runs the matcher's callback and changes the mode.
    fn matched(&mut self, matcher: Matcher, mut span: Span) -> Lexeme {
        let (source, mut examined) = (self.source, 0);
        if let Some(callback) = matcher.callback {
            let Some(end) = self.tables.end_by_callback(callback, source, span) else {
                let error = LexError::Unterminated {
                    opening: span.end - span.start,
                };
                let lexeme = self.invalid(
                    Span {
                        end: source.len(),
                        ..span
                    },
                    error,
                );
                return Lexeme {
                    examined: source.len() + 1,
                    ..lexeme
                };
            };
            span.end = end;
            examined = source.character_at(end).map_or(end + 1, |(_, next)| next);
        }
        if let Some(change) = matcher.mode_change {
            self.change_mode(change);
        }
        Lexeme {
            terminal: matcher.terminal,
            trivia: matcher.trivia,
            span,
            examined,
            contextual: false,
        }
    }

    /// What lies here, where the automaton found nothing from `state` after looking up to `examined`.
    fn unmatched(&mut self, state: usize, examined: usize) -> Lexeme {
        let (source, start) = (self.source, self.position);
        let Some((character, end)) = source.character_at(start) else {
            return Lexeme::token(Terminal::END, Span::empty_at(start), 0);
        };
        let (mut span, is_cut_short) = (Span { start, end }, examined > source.len());
        if character == '\u{feff}' && self.is_at_text_start() {
            return Lexeme {
                terminal: None,
                ..Lexeme::token(Terminal::END, span, 0)
            };
        }
        let (mut error, mut examined_too) = (LexError::NoMatch, 0);
        if source.text().is_none() {
            error = LexError::Byte {
                byte: character as u8,
                is_cut_short,
            };
        } else if is_cut_short {
            error = LexError::CutShort;
        } else if examined > end {
            let string;
            (string, examined_too) = bad_string::find(self.tables, source, state, start);
            error = string.map_or(LexError::Malformed, |string| {
                span.end = string.end;
                LexError::BadPart {
                    start: string.bad.start - start,
                    end: string.bad.end - start,
                }
            });
        }
        Lexeme {
            examined: examined_too,
            ..self.invalid(span, error)
        }
    }

    pub(super) fn invalid(&mut self, span: Span, error: LexError) -> Lexeme {
        self.rare().lex_error = Some(error);
        Lexeme::token(Terminal::new(self.tables.invalid), span, 0)
    }
}
