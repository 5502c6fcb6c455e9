//! Tokens from the user's own lexer.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::iter::Fuse;
use core::marker::PhantomData;
use core::ops::Range;

use crate::tables::Terminal;
use crate::token::{LexError, Span, Token, TokenSource};

/// What a lexer may yield for a grammar with `%extern Tok`. `E` is any `Debug` type.
///
/// | Item | Spans |
/// |---|---|
/// | `Tok` | count tokens |
/// | `(Tok, Range<usize>)` | as given |
/// | `(Result<Tok, E>, Range<usize>)`, from logos's `.spanned()` | as given |
/// | `Result<(Tok, Range<usize>), E>` | as given; an `Err` lies just after the last token |
/// | `Result<(usize, Tok, usize), E>`, as LALRPOP takes | the same |
///
/// It cannot be implemented for other types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar",
    note = "an item is `Tok`, `(Tok, Range<usize>)`, `(Result<Tok, E>, Range<usize>)`, \
            `Result<(Tok, Range<usize>), E>` or `Result<(usize, Tok, usize), E>`",
    note = "a lexer from logos needs `.spanned()`, as in `.parse_tokens(Tok::lexer(text).spanned())`"
)]
pub trait TokenItem<Tok>: sealed::Split<Tok> {}

mod sealed {
    use super::{Span, String};

    pub trait Split<Tok> {
        /// The token or the lexer's error, and its span. The item before it ended at `end`.
        fn split(self, end: usize) -> (Result<Tok, String>, Span);
    }
}

macro_rules! item {
    (<$($error:ident)?> $item:ty, |$this:ident, $end:pat_param| $split:expr) => {
        #[diagnostic::do_not_recommend]
        impl<Tok $(, $error: Debug)?> TokenItem<Tok> for $item {}

        impl<Tok $(, $error: Debug)?> sealed::Split<Tok> for $item {
            #[inline(always)]
            fn split(self, $end: usize) -> (Result<Tok, String>, Span) {
                let $this = self;
                $split
            }
        }
    };
}

item!(<> Tok, |token, end| (Ok(token), span(end..end + 1)));
item!(<> (Tok, Range<usize>), |item, _| (Ok(item.0), span(item.1)));
item!(<E> (Result<Tok, E>, Range<usize>), |item, _| (item.0.map_err(describe), span(item.1)));
item!(<E> Result<(Tok, Range<usize>), E>, |item, end| match item {
    Ok((token, range)) => (Ok(token), span(range)),
    Err(error) => (Err(describe(error)), Span::empty_at(end)),
});
item!(<E> Result<(usize, Tok, usize), E>, |item, end| match item {
    Ok((start, token, end)) => (Ok(token), Span { start, end }),
    Err(error) => (Err(describe(error)), Span::empty_at(end)),
});

#[inline(always)]
fn span(range: Range<usize>) -> Span {
    Span {
        start: range.start,
        end: range.end,
    }
}

#[cold]
fn describe(error: impl Debug) -> String {
    format!("{error:?}")
}

/// Turns items into tokens, one at a time.
#[derive(Clone, Debug)]
pub(crate) struct ItemReader {
    invalid: Terminal,
    /// Where the last item ended.
    pub(crate) end: usize,
    /// The lexer's error, if that is what the last invalid token was.
    lexer_error: Option<(Span, String)>,
}

impl ItemReader {
    #[inline(always)]
    pub(crate) fn new(invalid: Terminal) -> Self {
        Self {
            invalid,
            end: 0,
            lexer_error: None,
        }
    }

    /// `None` is the end of input.
    #[inline(always)]
    pub(crate) fn read<Tok, V: Default>(
        &mut self,
        item: Option<impl TokenItem<Tok>>,
        classify: impl FnOnce(Tok) -> (Terminal, V),
    ) -> Token<V> {
        let Some(item) = item else {
            return Token::bare(Terminal::END, Span::empty_at(self.end));
        };
        let (token, span) = item.split(self.end);
        self.end = span.end;
        let (terminal, value) = match token {
            Ok(token) => classify(token),
            Err(message) => {
                self.lexer_error = Some((span, message));
                (self.invalid, V::default())
            }
        };
        Token {
            terminal,
            span,
            value,
        }
    }

    #[inline(always)]
    pub(crate) fn lex_error(&self, span: Span) -> LexError {
        match &self.lexer_error {
            Some((at, message)) if *at == span => LexError::Lexer(message.clone()),
            _ => LexError::Unknown,
        }
    }
}

/// An iterator of items, as a source of tokens.
pub(crate) struct Items<I, F, Tok> {
    items: Fuse<I>,
    classify: F,
    reader: ItemReader,
    token: PhantomData<fn(Tok)>,
}

impl<I: Iterator, F, Tok> Items<I, F, Tok> {
    #[inline(always)]
    pub(crate) fn new(items: I, invalid: Terminal, classify: F) -> Self {
        let reader = ItemReader::new(invalid);
        Self {
            items: items.fuse(),
            classify,
            reader,
            token: PhantomData,
        }
    }
}

impl<I, F, Tok, V> TokenSource for Items<I, F, Tok>
where
    I: Iterator<Item: TokenItem<Tok>>,
    F: Fn(Tok) -> (Terminal, V) + Copy,
    V: Default,
{
    type Value = V;
    const ASKS_PARSER: bool = false;

    #[inline(always)]
    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> Token<V> {
        self.reader.read(self.items.next(), self.classify)
    }

    #[inline(always)]
    fn lex_error(&self, span: Span) -> LexError {
        self.reader.lex_error(span)
    }
}
