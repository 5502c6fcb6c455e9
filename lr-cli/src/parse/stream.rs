//! Tokens for a parse that shows only its errors, and so needs memory only for the text and the stack.

use std::ops::Range;

use lr_core::ids::TerminalId;
use lr_runtime::__private::{self as runtime, LexError, Lexer, Span, Terminal, TokenSource};

use super::input::{Input, NameTokens, Token};
use super::trace::{StackKind, Trace};
use super::{Parse, Parsed, SyntaxError};

pub enum TokenStream<'t> {
    /// With the end of the last token given.
    Lexed(Lexer<'t>, usize),
    /// With the terminal that stands for text that is no token.
    Names(NameTokens<'t>, Terminal),
}

impl TokenSource for &mut TokenStream<'_> {
    type Value = ();

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> runtime::Token<()> {
        let (names, invalid) = match self {
            TokenStream::Lexed(lexer, end) => {
                let token = lexer.next(can_take);
                if token.terminal != Terminal::END {
                    *end = token.span.end;
                }
                return token;
            }
            TokenStream::Names(names, invalid) => (names, *invalid),
        };
        let (terminal, Range { start, end }) = match names.next() {
            Some(Token { terminal, span }) => (
                terminal.map_or(invalid, |id| Terminal::new(id.index())),
                span,
            ),
            None => (Terminal::END, names.end..names.end),
        };
        runtime::Token {
            terminal,
            span: Span { start, end },
            value: (),
        }
    }

    fn lex_error(&self, span: Span) -> LexError {
        match self {
            TokenStream::Lexed(lexer, _) => lexer.lex_error(span),
            TokenStream::Names(..) => LexError::NoMatch,
        }
    }

    fn text(&self) -> Option<&str> {
        match self {
            TokenStream::Lexed(lexer, _) => lexer.text(),
            TokenStream::Names(names, _) => Some(names.text),
        }
    }
}

impl TokenStream<'_> {
    /// The result of a parse of this stream. Its input has just the token of each error, which for
    /// an error at the end is [`TerminalId::END`].
    pub fn into_parsed<'t>(self, text: &'t str, errors: Vec<(Token, SyntaxError)>) -> Parsed<'t> {
        let (mut tokens, mut errors): (Vec<_>, Vec<_>) = errors.into_iter().unzip();
        // The end of input is shown just after the last token, and not after what was skipped.
        let (Self::Lexed(_, end) | Self::Names(NameTokens { end, .. }, _)) = self;
        for token in tokens
            .iter_mut()
            .filter(|it| it.terminal == Some(TerminalId::END))
        {
            token.span = end..end;
        }
        for (index, error) in errors.iter_mut().enumerate() {
            error.token_index = index;
        }
        let is_names = matches!(self, Self::Names(..));
        let trace = Trace::new(StackKind::States, false);
        Parsed {
            input: Input {
                text,
                tokens,
                is_names,
            },
            parses: vec![Parse {
                tree: None,
                errors,
                trace,
            }],
            count: None,
        }
    }

    /// The next token, for a parser that the lexer cannot ask anything. `terminals` is their number.
    pub fn next_token(mut self: &mut Self, terminals: usize) -> Token {
        let token = TokenSource::next(&mut self, |_| true);
        let index = token.terminal.index();
        Token {
            terminal: (index < terminals).then(|| TerminalId::new(index)),
            span: token.span.range(),
        }
    }
}
