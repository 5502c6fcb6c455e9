//! Reading tokens ahead of the parser, and coming back for them.

use alloc::collections::VecDeque;

use crate::tables::{Language, Terminal};
use crate::token::{Guards, LexError, Token, TokenSource};

/// A place between two tokens ahead. It also names the token that ends there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor(pub(super) usize);

impl Cursor {
    /// Just before the token that the parser cannot take.
    pub const START: Self = Self(0);
}

/// The tokens from a syntax error on.
pub trait TokensAhead {
    /// The token after `at`. As for [`TokenSource::next`], it may depend on `can_take`
    /// and on the guards.
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> (Terminal, Cursor);

    /// The place `at`, as the lexer would stand there after a `terminal` that repair inserts.
    fn after_inserting(&mut self, at: Cursor, _terminal: Terminal) -> Cursor {
        at
    }

    /// The place `after`, without the effects on the lexer of the token between `at` and there.
    fn after_deleting(&mut self, _at: Cursor, after: Cursor) -> Cursor {
        after
    }

    /// A number that grows along the input, and compares places on paths whose tokens differ.
    fn progress(&self, cursor: Cursor) -> usize {
        cursor.0
    }

    /// The place `after`, if its token is skipped as one of many. These keep their modes, so that the
    /// inside of a string is not read as code.
    fn after_skipping(&mut self, after: Cursor) -> Cursor {
        after
    }

    fn token(&self, cursor: Cursor) -> Token<()>;

    /// The token that the parser rejected, if the error has changed the lexer's state, so that another
    /// may now come first: the line break after a bracket that was never closed.
    fn rejected(&self) -> Option<Token<()>> {
        None
    }

    /// As [`TokenSource::reported_as`].
    fn reported_as(&self, cursor: Cursor) -> Terminal {
        self.token(cursor).terminal
    }

    /// What is wrong with the token, if it is invalid.
    fn lex_error(&self, cursor: Cursor) -> Option<&LexError>;

    /// The text that spans index, if it is known.
    fn text(&self) -> Option<&str>;
}

/// A source of tokens that can be read ahead.
pub trait Input: TokensAhead {
    type Value: Default;

    /// As [`TokenSource::next_guarded`].
    fn next(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> Token<Self::Value>;

    /// Puts back the token that `next` has just given. [`Cursor::START`] now lies before it.
    fn unread(&mut self, token: Token<Self::Value>);

    /// Takes the next token, which has been read ahead as `cursor`.
    fn take(&mut self, cursor: Cursor) -> Token<Self::Value>;

    /// Gives the lexer the state that it has at `cursor`, where it already stands.
    fn resume_at(&mut self, _cursor: Cursor) {}
}

/// Keeps the tokens that were read ahead, for a source whose tokens do not depend on the parser.
pub struct Queue<S: TokenSource> {
    source: S,
    invalid: Terminal,
    tokens: VecDeque<(Token<S::Value>, Option<LexError>)>,
    /// The error of the last token to leave the queue. The source may know only of later ones.
    last_lex_error: Option<LexError>,
}

impl<S: TokenSource> Queue<S> {
    #[inline(always)]
    pub fn new(language: &Language, source: S) -> Self {
        let invalid = language.tables.invalid();
        Self {
            source,
            invalid,
            tokens: VecDeque::new(),
            last_lex_error: None,
        }
    }

    fn lex_error_of(&self, token: &Token<S::Value>) -> Option<LexError> {
        (token.terminal == self.invalid).then(|| self.source.lex_error(token.span))
    }

    #[cold]
    fn pop(&mut self) -> Token<S::Value> {
        let (token, lex_error) = self.tokens.pop_front().expect("a token was read ahead");
        self.last_lex_error = lex_error;
        token
    }
}

impl<S: TokenSource> TokensAhead for Queue<S> {
    fn read(
        &mut self,
        at: Cursor,
        _: &mut dyn FnMut(Terminal) -> bool,
        _: Guards<'_>,
    ) -> (Terminal, Cursor) {
        if at.0 == self.tokens.len() {
            let token = self.source.next(|_| true);
            let lex_error = self.lex_error_of(&token);
            self.tokens.push_back((token, lex_error));
        }
        (self.tokens[at.0].0.terminal, Cursor(at.0 + 1))
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        self.tokens[cursor.0 - 1].0.without_value()
    }

    fn lex_error(&self, cursor: Cursor) -> Option<&LexError> {
        self.tokens[cursor.0 - 1].1.as_ref()
    }

    fn text(&self) -> Option<&str> {
        self.source.text()
    }
}

impl<S: TokenSource> Input for Queue<S> {
    type Value = S::Value;

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool, _: Guards<'_>) -> Token<S::Value> {
        if self.tokens.is_empty() {
            self.source.next(can_take)
        } else {
            self.pop()
        }
    }

    fn unread(&mut self, token: Token<S::Value>) {
        let lex_error = self
            .last_lex_error
            .take()
            .or_else(|| self.lex_error_of(&token));
        self.tokens.push_front((token, lex_error));
    }

    fn take(&mut self, _: Cursor) -> Token<S::Value> {
        let token = self.pop();
        self.last_lex_error = None;
        token
    }
}
