//! The built-in lexer alone, for [`Parser::tokens`](super::Parser::tokens).

use core::iter;
use core::ops::Range;

use crate::error::{Expected, Locator, ParseError};
use crate::lexer::{BuiltInLexer, ConstantLexer, Text};
use crate::tables::{Symbol, Terminal};
use crate::token::{Rewind, Span, TokenSource};

pub(super) fn tokens<'input, S: BuiltInLexer, E>(
    text: &'input S::Text,
    guards: impl Fn(usize, Span) -> bool,
) -> impl Iterator<Item = Result<(&'static str, Range<usize>), ParseError<E>>> {
    let (language, invalid) = (S::LANGUAGE, S::LANGUAGE.tables.invalid());
    let (mut lexer, mut locator) = (ConstantLexer::<'input, S>::new(text), Locator::new(text));
    let tokens = iter::from_fn(move || {
        let before = lexer.checkpoint();
        let mut token = lexer.next_guarded(|_| false, &guards);
        if token.terminal == invalid && S::LEXER.asks_parser() {
            lexer.restore(before);
            token = lexer.next_guarded(|_| true, &guards);
        }
        Some(match token.terminal {
            Terminal::END => return None,
            terminal if terminal != invalid => Ok((
                language.symbols.name(Symbol::Terminal(terminal)),
                token.span.range(),
            )),
            _ => {
                let (lex_error, text) = (lexer.lex_error(token.span), text.source().text());
                Err(
                    ParseError::syntax(language, token, 0, Expected::default(), lex_error, text)
                        .located_by(|offset| locator.line_column(offset)),
                )
            }
        })
    });
    tokens.fuse()
}
