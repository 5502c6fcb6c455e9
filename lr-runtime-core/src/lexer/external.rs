//! Tokens from the user's own lexer.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::iter::{self, Fuse};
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
/// An `Err` is shown as `Debug` shows it. With `%extern Tok, E` it is converted as `?` in an action
/// would, shown by `Display`, and kept for [`ParseError::lexer_error`](crate::ParseError::lexer_error).
///
/// It cannot be implemented for other types.
///
/// ```
/// lr_runtime::grammar! {
///     parser Dots;
///     %extern char { "." = '.' }
///     pub dots = "."*;
/// }
///
/// // Bare tokens are counted. Tokens with spans keep them.
/// assert_eq!(Dots::dots().parse_tokens(['.', '!']).unwrap_err().span(), 1..2);
/// assert_eq!(Dots::dots().parse_tokens([('.', 0..1), ('!', 7..8)]).unwrap_err().span(), 7..8);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar",
    note = "an item is `Tok`, `(Tok, Range<usize>)`, `(Result<Tok, E>, Range<usize>)`, \
            `Result<(Tok, Range<usize>), E>` or `Result<(usize, Tok, usize), E>`",
    note = "a lexer from logos needs `.spanned()`, as in `.parse_tokens(Tok::lexer(text).spanned())`"
)]
pub trait TokenItem<Tok>: sealed::Split<Tok, <Self as TokenItem<Tok>>::Error> {
    /// What the lexer fails with.
    // Not on `Split`, or a wrong item would raise a second error, about that trait.
    type Error: Debug;
}

/// The error type of items that cannot fail.
#[derive(Debug)]
pub enum NoLexerError {}

/// The actions of a grammar whose lexer fails with `X`, and whose errors hold an `E`.
#[diagnostic::on_unimplemented(
    message = "this grammar has no `%extern` declaration for a lexer that fails with `{X}`"
)]
pub trait ConvertLexerError<X, E> {
    /// `None` unless `%extern` declares the type.
    fn convert(_error: X) -> Option<E> {
        None
    }
}

/// [`ConvertLexerError`] as a bound on the error, so that a signature need not name its type.
pub trait LexerErrorOf<A, E>: Debug {
    fn convert(self) -> Option<E>;
}

impl<X: Debug, A: ConvertLexerError<X, E>, E> LexerErrorOf<A, E> for X {
    fn convert(self) -> Option<E> {
        A::convert(self)
    }
}

mod sealed {
    use super::Span;

    pub trait Split<Tok, Error> {
        /// The token or the lexer's error, and its span. The item before it ended at `end`.
        fn split(self, end: usize) -> (Result<Tok, Error>, Span);
    }
}

macro_rules! item {
    (<$($param:ident)?> $item:ty, $error:ty, |$this:ident, $end:pat_param| $split:expr) => {
        #[diagnostic::do_not_recommend]
        impl<Tok $(, $param: Debug)?> TokenItem<Tok> for $item {
            type Error = $error;
        }

        impl<Tok $(, $param: Debug)?> sealed::Split<Tok, $error> for $item {
            #[inline(always)]
            fn split(self, $end: usize) -> (Result<Tok, $error>, Span) {
                let $this = self;
                $split
            }
        }
    };
}

item!(<> Tok, NoLexerError, |token, end| (Ok(token), span(end..end + 1)));
item!(<> (Tok, Range<usize>), NoLexerError, |item, _| (Ok(item.0), span(item.1)));
item!(<E> (Result<Tok, E>, Range<usize>), E, |item, _| (item.0, span(item.1)));
item!(<E> Result<(Tok, Range<usize>), E>, E, |item, end| match item {
    Ok((token, range)) => (Ok(token), span(range)),
    Err(error) => (Err(error), Span::empty_at(end)),
});
item!(<E> Result<(usize, Tok, usize), E>, E, |item, end| match item {
    Ok((start, token, end)) => (Ok(token), Span { start, end }),
    Err(error) => (Err(error), Span::empty_at(end)),
});

#[inline(always)]
fn span(range: Range<usize>) -> Span {
    Span {
        start: range.start,
        end: range.end,
    }
}

/// The converted errors of the user's lexer, in order. The parser knows only their spans and how
/// `Debug` shows them, so that no layer below the API needs their type.
pub(crate) struct LexerErrors<E>(VecDeque<(Span, String, E)>);

impl<E> LexerErrors<E> {
    pub(crate) const fn new() -> Self {
        Self(VecDeque::new())
    }

    /// Keeps `error` if it converts, and gives how `Debug` shows it.
    #[cold]
    fn add<A>(&mut self, error: impl LexerErrorOf<A, E>, span: Span) -> String {
        let shown = format!("{error:?}");
        (self.0).extend(error.convert().map(|error| (span, shown.clone(), error)));
        shown
    }

    /// Takes out the error that matches, and drops those before it.
    pub(crate) fn take(&mut self, span: Span, shown: &str) -> Option<E> {
        let mut errors = iter::from_fn(|| self.0.pop_front());
        let (.., error) = errors.find(|error| error.0 == span && error.1 == shown)?;
        Some(error)
    }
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
    pub(crate) fn read<Tok, V: Default, A, E>(
        &mut self,
        item: Option<impl TokenItem<Tok, Error: LexerErrorOf<A, E>>>,
        errors: &mut LexerErrors<E>,
        classify: impl FnOnce(Tok) -> (Terminal, V),
    ) -> Token<V> {
        let Some(item) = item else {
            return Token::bare(Terminal::END, Span::empty_at(self.end));
        };
        let (token, span) = item.split(self.end);
        self.end = span.end;
        let (terminal, value) = match token {
            Ok(token) => classify(token),
            Err(error) => {
                self.lexer_error = Some((span, errors.add(error, span)));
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

/// An iterator of items, as a source of tokens for the actions `A`.
pub(crate) struct Items<'e, I, F, Tok, A, E> {
    items: Fuse<I>,
    classify: F,
    reader: ItemReader,
    errors: &'e mut LexerErrors<E>,
    token: PhantomData<fn(Tok, A)>,
}

impl<'e, I: Iterator, F, Tok, A, E> Items<'e, I, F, Tok, A, E> {
    #[inline(always)]
    pub(crate) fn new(
        items: I,
        invalid: Terminal,
        classify: F,
        errors: &'e mut LexerErrors<E>,
    ) -> Self {
        let reader = ItemReader::new(invalid);
        Self {
            items: items.fuse(),
            classify,
            reader,
            errors,
            token: PhantomData,
        }
    }
}

impl<I, F, Tok, V, A, E> TokenSource for Items<'_, I, F, Tok, A, E>
where
    I: Iterator<Item: TokenItem<Tok, Error: LexerErrorOf<A, E>>>,
    F: Fn(Tok) -> (Terminal, V) + Copy,
    V: Default,
{
    type Value = V;
    const ASKS_PARSER: bool = false;

    #[inline(always)]
    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> Token<V> {
        self.reader
            .read(self.items.next(), self.errors, self.classify)
    }

    #[inline(always)]
    fn lex_error(&self, span: Span) -> LexError {
        self.reader.lex_error(span)
    }
}
