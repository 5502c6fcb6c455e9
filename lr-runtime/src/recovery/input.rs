//! Reading tokens ahead of the parser, and coming back for them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use crate::driver::{Flaw, Token, TokenSource};
use crate::lexer::{Checkpoint, Lexer};
use crate::tables::{Language, Terminal};

/// A place between two tokens ahead. It also names the token that ends there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor(usize);

impl Cursor {
    /// Just before the token that the parser cannot take.
    pub const START: Self = Self(0);
}

/// The tokens from a syntax error on.
pub trait Ahead {
    /// The token after `at`. As for [`TokenSource::next`], it may depend on `can_take`.
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Cursor);

    fn token(&self, cursor: Cursor) -> Token<()>;

    /// What is wrong with the token, if it is invalid.
    fn flaw(&self, cursor: Cursor) -> Option<&Flaw>;

    /// The text that spans index, if it is known.
    fn text(&self) -> Option<&str>;
}

/// A source of tokens that can be read ahead.
pub trait Input: Ahead {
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
    tokens: VecDeque<(Token<S::Value>, Option<Flaw>)>,
    /// That of the last token to leave the queue. The source may know only of later ones.
    last_flaw: Option<Flaw>,
}

impl<S: TokenSource> Queue<S> {
    #[inline(always)]
    pub fn new(language: &Language, source: S) -> Self {
        let invalid = language.tables.invalid();
        Self {
            source,
            invalid,
            tokens: VecDeque::new(),
            last_flaw: None,
        }
    }

    fn flaw_of(&self, token: &Token<S::Value>) -> Option<Flaw> {
        (token.terminal == self.invalid).then(|| self.source.flaw(token.span))
    }

    #[cold]
    fn pop(&mut self) -> Token<S::Value> {
        let (token, flaw) = self.tokens.pop_front().expect("a token was read ahead");
        self.last_flaw = flaw;
        token
    }
}

impl<S: TokenSource> Ahead for Queue<S> {
    fn read(&mut self, at: Cursor, _: &mut dyn FnMut(Terminal) -> bool) -> (Terminal, Cursor) {
        if at.0 == self.tokens.len() {
            let token = self.source.next(|_| true);
            let flaw = self.flaw_of(&token);
            self.tokens.push_back((token, flaw));
        }
        (self.tokens[at.0].0.terminal, Cursor(at.0 + 1))
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        let Token { terminal, span, .. } = self.tokens[cursor.0 - 1].0;
        Token {
            terminal,
            span,
            value: (),
        }
    }

    fn flaw(&self, cursor: Cursor) -> Option<&Flaw> {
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
        let flaw = self.last_flaw.take().or_else(|| self.flaw_of(&token));
        self.tokens.push_front((token, flaw));
    }

    fn take(&mut self, _: Cursor) -> Token<S::Value> {
        let token = self.pop();
        self.last_flaw = None;
        token
    }
}

/// A lexer that can go back, and forth again.
pub trait Rewind: TokenSource<Value = ()> {
    type Checkpoint: Copy;

    fn checkpoint(&self) -> Self::Checkpoint;

    fn restore(&mut self, checkpoint: Self::Checkpoint);
}

impl Rewind for Lexer<'_> {
    type Checkpoint = Checkpoint;

    #[inline(always)]
    fn checkpoint(&self) -> Checkpoint {
        Lexer::checkpoint(self)
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        Lexer::restore(self, checkpoint);
    }
}

/// Lexes ahead along each path of a search, since `%contextual` tokens depend on the stack and
/// modes on the tokens. Paths that give the lexer the same answers share their tokens.
pub struct Relexer<L: Rewind> {
    pub(crate) lexer: L,
    invalid: Terminal,
    before_last: L::Checkpoint,
    /// Indexed by cursor.
    places: Vec<Place<L::Checkpoint>>,
    answers: Vec<(Terminal, bool)>,
}

struct Place<C> {
    checkpoint: C,
    token: Token<()>,
    flaw: Option<Flaw>,
    /// What the lexer asked to find this token.
    answers: Range<usize>,
    /// The latest of the tokens that follow this one.
    follower: Option<Cursor>,
    /// An earlier reading of the same text.
    rival: Option<Cursor>,
}

impl<L: Rewind> Relexer<L> {
    #[inline(always)]
    pub fn new(language: &Language, lexer: L) -> Self {
        Self {
            invalid: language.tables.invalid(),
            before_last: lexer.checkpoint(),
            lexer,
            places: Vec::new(),
            answers: Vec::new(),
        }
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
        let rival = self.places[at.0].follower.replace(cursor);
        self.places.push(Place {
            checkpoint: self.lexer.checkpoint(),
            token,
            flaw: (token.terminal == self.invalid).then(|| self.lexer.flaw(token.span)),
            answers: first_answer..self.answers.len(),
            follower: None,
            rival,
        });
        self.lexer.restore(here);
        cursor
    }
}

impl<L: Rewind> Ahead for Relexer<L> {
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Cursor) {
        let mut known = self.places[at.0].follower;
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
            known = place.rival;
        };
        (self.places[cursor.0].token.terminal, cursor)
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        self.places[cursor.0].token
    }

    fn flaw(&self, cursor: Cursor) -> Option<&Flaw> {
        self.places[cursor.0].flaw.as_ref()
    }

    fn text(&self) -> Option<&str> {
        self.lexer.text()
    }
}

impl<L: Rewind> Input for Relexer<L> {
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
            flaw: None,
            answers: 0..0,
            follower: None,
            rival: None,
        });
    }

    fn take(&mut self, cursor: Cursor) -> Token<()> {
        self.lexer.restore(self.places[cursor.0].checkpoint);
        self.token(cursor)
    }
}
