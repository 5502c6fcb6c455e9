//! A tree from a text and the tokens that the user's own lexer has found in it.

use alloc::vec::Vec;

use super::{Builder, Tree};
use crate::driver::RecoveryEvent;
use crate::error::{locate_all, sort_by_place};
use crate::recovery::{Queue, Recovered};
use crate::tables::{Language, Terminal};
use crate::token::{LexError, Span, Token, TokenSource};

/// The user's tokens, with spans that a tree can hold: in order, within the text, and on the
/// boundaries of characters.
pub(crate) struct CheckedTokens<'a> {
    source: &'a mut dyn FnMut() -> (Token<()>, LexError),
    text: &'a str,
    given: &'a mut Vec<Token<()>>,
    lex_error: LexError,
}

/// `source` gives each token, and what is wrong with it if it is invalid. `parse` is a recovering
/// parse of its input, with the builder for its actions.
pub(crate) fn tree_from_tokens(
    (language, entry): (&'static Language, usize),
    text: &str,
    source: &mut dyn FnMut() -> (Token<()>, LexError),
    parse: impl FnOnce(&mut Queue<CheckedTokens<'_>>, &mut Builder<'_>) -> Recovered<()>,
) -> Tree {
    let (mut builder, mut given) = (Builder::new(language, entry, text), Vec::new());
    let tokens = CheckedTokens::new(source, text, &mut given);
    let Recovered { value, mut errors } = parse(&mut Queue::new(language, tokens), &mut builder);
    if value.is_none() {
        let mut rest = CheckedTokens::new(source, text, &mut given);
        while rest.next(|_| true).terminal != Terminal::END {}
        let taken_end = builder.writer.taken_end();
        given.retain(|Token { span, .. }| taken_end <= span.start && span.start < span.end);
        for token in given {
            builder.writer.observe(RecoveryEvent::Deleted(token));
        }
    }
    sort_by_place(&mut errors);
    locate_all(&mut errors, text);
    builder.finish(value.is_some(), None, errors)
}

impl<'a> CheckedTokens<'a> {
    fn new(
        source: &'a mut dyn FnMut() -> (Token<()>, LexError),
        text: &'a str,
        given: &'a mut Vec<Token<()>>,
    ) -> Self {
        Self {
            source,
            text,
            given,
            lex_error: LexError::Unknown,
        }
    }
}

impl TokenSource for CheckedTokens<'_> {
    type Value = ();
    const ASKS_PARSER: bool = false;

    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> Token<()> {
        let (Token { terminal, span, .. }, lex_error) = (self.source)();
        let previous_end = self.given.last().map_or(0, |token| token.span.end);
        let start = self.text.floor_char_boundary(span.start).max(previous_end);
        let end = self.text.ceil_char_boundary(span.end).max(start);
        let token = Token::bare(terminal, Span { start, end });
        self.lex_error = lex_error;
        self.given.push(token);
        token
    }

    fn lex_error(&self, _: Span) -> LexError {
        self.lex_error.clone()
    }
}
