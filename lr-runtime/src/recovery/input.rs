//! Reading tokens ahead of the parser, and coming back for them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Language, Terminal};
use crate::token::{LexError, Rewind, Token, TokenSource};

/// A place between two tokens ahead. It also names the token that ends there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor(usize);

impl Cursor {
    /// Just before the token that the parser cannot take.
    pub const START: Self = Self(0);
}

/// The tokens from a syntax error on.
pub trait TokensAhead {
    /// The token after `at`. As for [`TokenSource::next`], it may depend on `can_take`.
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Cursor);

    fn token(&self, cursor: Cursor) -> Token<()>;

    /// What is wrong with the token, if it is invalid.
    fn lex_error(&self, cursor: Cursor) -> Option<&LexError>;

    /// The text that spans index, if it is known.
    fn text(&self) -> Option<&str>;
}

/// A source of tokens that can be read ahead.
pub trait Input: TokensAhead {
    type Value: Default;

    /// As [`TokenSource::next`].
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<Self::Value>;

    /// Puts back the token that `next` has just given. [`Cursor::START`] now lies before it.
    fn unread(&mut self, token: Token<Self::Value>);

    /// Takes the next token, which has been read ahead as `cursor`.
    fn take(&mut self, cursor: Cursor) -> Token<Self::Value>;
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
    fn read(&mut self, at: Cursor, _: &mut dyn FnMut(Terminal) -> bool) -> (Terminal, Cursor) {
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
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<S::Value> {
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

/// Lexes ahead along each path of a search, since `%contextual` tokens depend on the stack and
/// modes on the tokens. Paths that give the lexer the same answers share their tokens.
pub struct Relexer<'a, L: Rewind> {
    lexer: &'a mut L,
    invalid: Terminal,
    before_last: L::Checkpoint,
    /// Indexed by cursor.
    places: Vec<Place<L::Checkpoint>>,
    answers: Vec<(Terminal, bool)>,
}

struct Place<C> {
    checkpoint: C,
    token: Token<()>,
    lex_error: Option<LexError>,
    /// What the lexer asked to find this token.
    answers: Range<usize>,
    /// The latest of the tokens that follow this one.
    next: Option<Cursor>,
    /// An earlier reading of the same text.
    other_reading: Option<Cursor>,
}

impl<'a, L: Rewind> Relexer<'a, L> {
    #[inline(always)]
    pub fn new(language: &Language, lexer: &'a mut L) -> Self {
        Self {
            invalid: language.tables.invalid(),
            before_last: lexer.checkpoint(),
            lexer,
            places: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub(crate) fn lexer(&self) -> &L {
        self.lexer
    }

    /// After a parse that ended early, goes back to before the last token that it read, which it
    /// may not have taken.
    pub fn unread_last(self) {
        self.lexer.restore(self.before_last);
    }

    fn lex(&mut self, at: Cursor, can_take: &mut dyn FnMut(Terminal) -> bool) -> Cursor {
        let here = self.lexer.checkpoint();
        self.lexer.restore(self.places[at.0].checkpoint);
        let first_answer = self.answers.len();
        let token = self.lexer.next(|terminal| {
            let answer = can_take(terminal);
            self.answers.push((terminal, answer));
            answer
        });
        let cursor = Cursor(self.places.len());
        let other_reading = self.places[at.0].next.replace(cursor);
        self.places.push(Place {
            checkpoint: self.lexer.checkpoint(),
            token,
            lex_error: (token.terminal == self.invalid).then(|| self.lexer.lex_error(token.span)),
            answers: first_answer..self.answers.len(),
            next: None,
            other_reading,
        });
        self.lexer.restore(here);
        cursor
    }
}

impl<L: Rewind> TokensAhead for Relexer<'_, L> {
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Cursor) {
        let mut known = self.places[at.0].next;
        let cursor = loop {
            let Some(cursor) = known else {
                break self.lex(at, can_take);
            };
            let place = &self.places[cursor.0];
            let answers = &self.answers[place.answers.clone()];
            if answers
                .iter()
                .all(|&(terminal, answer)| can_take(terminal) == answer)
            {
                break cursor;
            }
            known = place.other_reading;
        };
        (self.places[cursor.0].token.terminal, cursor)
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        self.places[cursor.0].token
    }

    fn lex_error(&self, cursor: Cursor) -> Option<&LexError> {
        self.places[cursor.0].lex_error.as_ref()
    }

    fn text(&self) -> Option<&str> {
        self.lexer.text()
    }
}

impl<L: Rewind> Input for Relexer<'_, L> {
    type Value = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.before_last = self.lexer.checkpoint();
        self.lexer.next(can_take)
    }

    fn unread(&mut self, token: Token<()>) {
        self.lexer.restore(self.before_last);
        self.answers.clear();
        self.places.clear();
        self.places.push(Place {
            checkpoint: self.before_last,
            token,
            lex_error: None,
            answers: 0..0,
            next: None,
            other_reading: None,
        });
    }

    fn take(&mut self, cursor: Cursor) -> Token<()> {
        self.before_last = self.lexer.checkpoint();
        self.lexer.restore(self.places[cursor.0].checkpoint);
        self.token(cursor)
    }
}
