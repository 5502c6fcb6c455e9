//! Reading ahead with a lexer that can go back.
//!
//! Each path of a search is lexed on its own, since `%contextual` tokens depend on the stack, and
//! modes and indentation on the tokens before. Paths that bring the lexer to one checkpoint, and give
//! it the same answers, share the token that follows.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Cursor, Input, TokensAhead};
use crate::tables::{Interner, Language, Terminal};
use crate::token::{Guards, LexError, Rewind, Span, Token};

pub struct Relexer<'a, L: Rewind> {
    lexer: &'a mut L,
    invalid: Terminal,
    before_last: L::Checkpoint,
    checkpoints: Interner<L::Checkpoint>,
    /// For each checkpoint, the latest reading of the text there.
    latest: Vec<Option<usize>>,
    readings: Vec<Reading>,
    /// A reading, and the checkpoint from which the lexer goes on after it. Cursors number these.
    places: Interner<(usize, usize)>,
    answers: Vec<(Terminal, bool)>,
    /// The token of the last two errors, if it was the same. Then recovery's own reductions keep
    /// changing what a guard says of it, and would do so for ever, so guards leave it alone.
    unguarded: Option<Span>,
    /// See [`TokensAhead::rejected`].
    rejected: Option<Token<()>>,
}

/// A token that the lexer has given at some checkpoint.
struct Reading {
    token: Token<()>,
    reported_as: Terminal,
    lex_error: Option<LexError>,
    /// What the lexer asked to find this token.
    answers: Range<usize>,
    after: Cursor,
    /// An earlier reading at the same checkpoint, with other answers.
    earlier: Option<usize>,
}

impl<'a, L: Rewind> Relexer<'a, L> {
    #[inline(always)]
    pub fn new(language: &Language, lexer: &'a mut L) -> Self {
        let here = lexer.checkpoint();
        Self::after(language, lexer, here)
    }

    /// For a lexer that has read a token from `before_last`.
    #[inline(always)]
    pub(super) fn after(language: &Language, lexer: &'a mut L, before_last: L::Checkpoint) -> Self {
        Self {
            invalid: language.tables.invalid(),
            before_last,
            lexer,
            checkpoints: Interner::new(),
            latest: Vec::new(),
            readings: Vec::new(),
            places: Interner::new(),
            answers: Vec::new(),
            unguarded: None,
            rejected: None,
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

    fn reading(&self, cursor: Cursor) -> &Reading {
        &self.readings[self.places.key(cursor.0).0]
    }

    fn checkpoint(&self, cursor: Cursor) -> L::Checkpoint {
        self.checkpoints.key(self.places.key(cursor.0).1)
    }

    fn place(&mut self, reading: usize, checkpoint: L::Checkpoint) -> Cursor {
        let (checkpoint, is_new) = self.checkpoints.intern(checkpoint);
        self.latest.extend(is_new.then_some(None));
        Cursor(self.places.intern((reading, checkpoint)).0)
    }

    /// The token of `cursor`, with the lexer at `checkpoint` after it.
    fn moved(&mut self, cursor: Cursor, checkpoint: L::Checkpoint) -> Cursor {
        if checkpoint == self.checkpoint(cursor) {
            return cursor;
        }
        self.place(self.places.key(cursor.0).0, checkpoint)
    }

    /// Lexes at the checkpoint with this number, and gives the number of the reading.
    fn lex(
        &mut self,
        at: usize,
        can_take: &mut dyn FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> usize {
        let here = self.lexer.checkpoint();
        self.lexer.restore(self.checkpoints.key(at));
        let (number, first_answer) = (self.readings.len(), self.answers.len());
        let can_take = |terminal| {
            let answer = can_take(terminal);
            self.answers.push((terminal, answer));
            answer
        };
        let guards = &|guard, span| self.unguarded != Some(span) && guards(guard, span);
        let token = self.lexer.next_guarded(can_take, guards);
        let reading = Reading {
            token,
            reported_as: self.lexer.reported_as(token.terminal),
            lex_error: (token.terminal == self.invalid).then(|| self.lexer.lex_error(token.span)),
            answers: first_answer..self.answers.len(),
            after: self.place(number, self.lexer.checkpoint()),
            earlier: self.latest[at].replace(number),
        };
        self.readings.push(reading);
        self.lexer.restore(here);
        number
    }

    /// Forgets the last search, and has [`Cursor::START`] lie before `token`.
    #[cold]
    fn start_at(&mut self, token: Token<()>) {
        let reported = Token::bare(self.lexer.reported_as(token.terminal), token.span);
        let start = self.lexer.after_error(self.before_last);
        // An invalid token must stay the first that a plan passes, or it would be reported again.
        let has_changed = start != self.before_last && token.terminal != self.invalid;
        self.rejected = has_changed.then_some(reported);
        if has_changed {
            self.before_last = start;
        }
        self.lexer.restore(self.before_last);
        let last_wrong = self.readings.first().map(|reading| reading.token.span);
        self.unguarded = last_wrong.filter(|&span| span == token.span);
        (self.checkpoints, self.places) = (Interner::new(), Interner::new());
        self.latest.clear();
        self.readings.clear();
        self.answers.clear();
        let after = self.place(0, self.before_last);
        self.readings.push(Reading {
            token,
            reported_as: token.terminal,
            lex_error: None,
            answers: 0..0,
            after,
            earlier: None,
        });
    }
}

impl<L: Rewind> TokensAhead for Relexer<'_, L> {
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> (Terminal, Cursor) {
        let (_, checkpoint) = self.places.key(at.0);
        let mut known = self.latest[checkpoint];
        let number = loop {
            let Some(number) = known else {
                break self.lex(checkpoint, can_take, guards);
            };
            let reading = &self.readings[number];
            let mut answers = self.answers[reading.answers.clone()].iter();
            if answers.all(|&(terminal, answer)| can_take(terminal) == answer) {
                break number;
            }
            known = reading.earlier;
        };
        let reading = &self.readings[number];
        (reading.token.terminal, reading.after)
    }

    fn after_inserting(&mut self, at: Cursor, terminal: Terminal) -> Cursor {
        let checkpoint = self.lexer.after_inserting(self.checkpoint(at), terminal);
        self.moved(at, checkpoint)
    }

    fn after_deleting(&mut self, at: Cursor, after: Cursor) -> Cursor {
        let (before, terminal) = (self.checkpoint(at), self.token(after).terminal);
        match self
            .lexer
            .after_deleting(before, self.checkpoint(after), terminal)
        {
            // An empty token that had no effect would be read again and again.
            checkpoint if checkpoint == before => after,
            checkpoint => self.moved(after, checkpoint),
        }
    }

    fn progress(&self, cursor: Cursor) -> usize {
        match self.places.key(cursor.0) {
            (0, _) => 0,
            (reading, _) => self.readings[reading].token.span.end,
        }
    }

    fn after_skipping(&mut self, after: Cursor) -> Cursor {
        self.after_deleting(after, after)
    }

    fn rejected(&self) -> Option<Token<()>> {
        self.rejected
    }

    fn reported_as(&self, cursor: Cursor) -> Terminal {
        self.reading(cursor).reported_as
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        self.reading(cursor).token
    }

    fn lex_error(&self, cursor: Cursor) -> Option<&LexError> {
        self.reading(cursor).lex_error.as_ref()
    }

    fn text(&self) -> Option<&str> {
        self.lexer.text()
    }
}

impl<L: Rewind> Input for Relexer<'_, L> {
    type Value = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool, guards: Guards<'_>) -> Token<()> {
        self.before_last = self.lexer.checkpoint();
        let guards = &|guard, span| self.unguarded != Some(span) && guards(guard, span);
        self.lexer.next_guarded(can_take, guards)
    }

    fn unread(&mut self, token: Token<()>) {
        self.start_at(token);
    }

    fn take(&mut self, cursor: Cursor) -> Token<()> {
        self.before_last = self.lexer.checkpoint();
        self.resume_at(cursor);
        self.token(cursor)
    }

    fn resume_at(&mut self, cursor: Cursor) {
        self.lexer.restore(self.checkpoint(cursor));
    }
}
