//! The tokens of [`Parser::parse_prefix`](super::Parser::parse_prefix).

use crate::lexer::{BuiltInLexer, ConstantLexer, Text};
use crate::tables::Terminal;
use crate::token::{Guards, LexError, NO_GUARDS, Rewind, Span, Token, TokenSource};

/// Ends the text before the first token that the parser cannot take. The lexer may then still give
/// tokens that close what it has, as a last `NEWLINE` does.
pub(super) struct Prefix<'input, S> {
    lexer: ConstantLexer<'input, S>,
    /// Where the last token that was given ends.
    pub(super) end: usize,
    /// The token at which the text was ended, with how to report it. If what comes before it is not
    /// whole, the error is at this token.
    refused: Option<(Token<()>, Terminal, LexError)>,
    text: Option<&'input str>,
}

impl<'input, S: BuiltInLexer> Prefix<'input, S> {
    pub(super) fn new(text: &'input S::Text) -> Self {
        Self {
            lexer: ConstantLexer::new(text),
            end: 0,
            refused: None,
            text: text.source().text(),
        }
    }
}

impl<S: BuiltInLexer> TokenSource for &mut Prefix<'_, S> {
    type Value = ();

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.next_guarded(can_take, NO_GUARDS)
    }

    fn next_guarded(
        &mut self,
        mut can_take: impl FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> Token<()> {
        loop {
            let before = self.lexer.checkpoint();
            let token = self.lexer.next_guarded(&mut can_take, guards);
            if can_take(token.terminal) {
                if token.span.start < token.span.end {
                    self.end = token.span.end;
                }
                return token;
            }
            if let Some((refused, ..)) = self.refused {
                // The parser may have moved since, so it is made to refuse this one again.
                return Token::bare(S::LANGUAGE.tables.invalid(), refused.span);
            }
            self.refused = Some((
                token,
                self.lexer.reported_as(token.terminal),
                self.lexer.lex_error(token.span),
            ));
            self.lexer.end_at(before);
        }
    }

    fn lex_error(&self, _: Span) -> LexError {
        self.refused
            .as_ref()
            .map_or(LexError::NoMatch, |refused| refused.2.clone())
    }

    fn reported_as(&self, last: Terminal) -> Terminal {
        self.refused.as_ref().map_or(last, |refused| refused.1)
    }

    fn text(&self) -> Option<&str> {
        self.text
    }
}
