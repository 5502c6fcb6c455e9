//! How far a lexical error reaches. The lexer gives up on one character at a time, but a word of
//! unknown characters, or a string without an end, is one mistake.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cursor, Recognizer, Searcher, TokensAhead};
use crate::error::is_quote;
use crate::tables::Terminal;
use crate::token::LexError;

/// Whether both tokens are invalid text of one kind, with nothing between them.
pub(crate) fn is_one_mistake(ahead: &dyn TokensAhead, first: Cursor, second: Cursor) -> bool {
    let is_alike = match (ahead.lex_error(first), ahead.lex_error(second)) {
        (Some(one @ LexError::Lexer(_)), Some(other)) => one == other,
        (Some(_), Some(LexError::NoMatch | LexError::Malformed | LexError::CutShort)) => {
            ahead.text().is_some()
        }
        _ => false,
    };
    is_alike && ahead.token(first).span.end == ahead.token(second).span.start
}

impl<R: Recognizer> Searcher<'_, R> {
    /// The first token, and those that go with it if it is invalid.
    pub(crate) fn invalid_run(&mut self, start: R::Config) -> Vec<Cursor> {
        let (_, first) = self.read(start, Cursor::START);
        let mut tokens = self
            .unclosed_string(start, first)
            .unwrap_or_else(|| vec![first]);
        let mut last = tokens[tokens.len() - 1];
        while self.ahead.lex_error(last).is_some() {
            let (_, next) = self.read(start, last);
            if !is_one_mistake(self.ahead, last, next) {
                break;
            }
            tokens.push(next);
            last = next;
        }
        tokens
    }

    /// The tokens from `first` to the end of its line, if it is a quote that none of them closes.
    fn unclosed_string(&mut self, start: R::Config, first: Cursor) -> Option<Vec<Cursor>> {
        let opening = self.ahead.token(first).span;
        let is_unfinished = matches!(
            self.ahead.lex_error(first)?,
            LexError::Malformed | LexError::CutShort
        );
        if !is_unfinished || !is_quote(self.ahead.text()?.get(opening.range())?) {
            return None;
        }
        let (mut tokens, mut last) = (vec![first], first);
        loop {
            let (terminal, next) = self.read(start, last);
            let (text, span) = (self.ahead.text()?, self.ahead.token(next).span);
            let gap = text.get(self.ahead.token(last).span.end..span.start);
            let written = text.get(span.range())?;
            let ends_line = |text: &str| text.contains(['\n', '\r']);
            if terminal == Terminal::END || gap.is_none_or(ends_line) || ends_line(written) {
                return Some(tokens);
            }
            if written.contains(&text[opening.range()]) {
                return None;
            }
            tokens.push(next);
            last = next;
        }
    }
}
