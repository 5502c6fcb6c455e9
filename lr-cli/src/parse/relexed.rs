//! The tokens of a parse that recovers. Recovery lexes ahead along each path that it tries, as in a
//! compiled parser, so only those that it takes in the end are noted.

use lr_runtime::__private::{
    Ahead, Cursor, Flaw, Input, Language, Lexer, Relexer, Terminal, Token,
};

pub struct Relexed<'t> {
    relexer: Relexer<Lexer<'t>>,
    taken: Vec<Token<()>>,
}

impl<'t> Relexed<'t> {
    pub fn new(language: &Language, lexer: Lexer<'t>) -> Self {
        Self {
            relexer: Relexer::new(language, lexer),
            taken: Vec::new(),
        }
    }

    /// Those that the parser took and those that it left, without the end of input.
    pub fn into_tokens(mut self) -> Vec<Token<()>> {
        while (&mut self).next(|_| true).terminal != Terminal::END {}
        self.taken.retain(|token| token.terminal != Terminal::END);
        self.taken
    }
}

impl Ahead for &mut Relexed<'_> {
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Cursor) {
        self.relexer.read(at, can_take)
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        self.relexer.token(cursor)
    }

    fn flaw(&self, cursor: Cursor) -> Option<&Flaw> {
        self.relexer.flaw(cursor)
    }

    fn text(&self) -> Option<&str> {
        self.relexer.text()
    }
}

impl Input for &mut Relexed<'_> {
    type Value = ();

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        let token = self.relexer.next(can_take);
        self.taken.push(token);
        token
    }

    fn unread(&mut self, token: Token<()>) {
        self.taken.pop();
        self.relexer.unread(token);
    }

    fn take(&mut self, cursor: Cursor) -> Token<()> {
        let token = self.relexer.take(cursor);
        self.taken.push(token);
        token
    }
}
