//! The lexer of a generated parser.

use core::marker::PhantomData;

use super::{Checkpoint, LexState, Lexer, LexerTables, Text};
use crate::tables::{Language, Terminal};
use crate::token::{Guards, LexError, NO_GUARDS, Rewind, Span, Token, TokenSource};

/// An entry point whose tables are constants. `grammar!` implements it for each `pub` rule.
pub trait Entry {
    /// What it reads: `str`, or `[u8]` under `%bytes`.
    type Text: Text + ?Sized;
    const LANGUAGE: &'static Language;
    /// Which entry point it is.
    const INDEX: usize;
}

#[diagnostic::on_unimplemented(
    message = "this grammar has `%extern` tokens, so it cannot read text",
    label = "this method needs the built-in lexer",
    note = "give the tokens of your own lexer to `.parse_tokens(…)`"
)]
pub trait BuiltInLexer: Entry {
    const LEXER: &'static LexerTables;
}

/// A [`Lexer`] whose type names its tables. The optimiser loses track of a constant in a field as
/// soon as anything takes the lexer's address.
pub struct ConstantLexer<'input, S>(Lexer<'input>, PhantomData<S>);

impl<'input, S: BuiltInLexer> ConstantLexer<'input, S> {
    #[inline(always)]
    pub fn new(text: &'input S::Text) -> Self {
        Self(Lexer::of(S::LEXER, text.source()), PhantomData)
    }

    pub(crate) fn end_at(&mut self, checkpoint: Checkpoint) {
        self.0.end_at(checkpoint);
    }
}

impl<S: BuiltInLexer> TokenSource for ConstantLexer<'_, S> {
    type Value = ();
    const ASKS_PARSER: bool = S::LEXER.asks_parser();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.next_guarded(can_take, NO_GUARDS)
    }

    #[inline(always)]
    fn next_guarded(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> Token<()> {
        self.0.next_by(S::LEXER, can_take, guards)
    }

    #[inline(always)]
    fn reported_as(&self, last: Terminal) -> Terminal {
        if S::LEXER.is_stateful() {
            self.0.reported_as(last)
        } else {
            last
        }
    }

    #[inline(always)]
    fn lex_error(&self, span: Span) -> LexError {
        self.0.lex_error(span)
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        self.0.text()
    }
}

impl<S: BuiltInLexer> Rewind for ConstantLexer<'_, S> {
    type Checkpoint = Checkpoint;

    #[inline(always)]
    fn checkpoint(&self) -> Checkpoint {
        let mut checkpoint = self.0.checkpoint();
        // Recovery saves one before each token, so what cannot change is best a constant.
        if !S::LEXER.has_modes() && !S::LEXER.is_stateful() {
            checkpoint.state = LexState::default();
        }
        checkpoint
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.0.restore(checkpoint);
    }

    fn after_inserting(&mut self, at: Checkpoint, terminal: Terminal) -> Checkpoint {
        self.0.after_inserting(at, terminal)
    }

    fn after_deleting(
        &mut self,
        before: Checkpoint,
        after: Checkpoint,
        terminal: Terminal,
    ) -> Checkpoint {
        self.0.after_deleting(before, after, terminal)
    }

    fn after_error(&mut self, at: Checkpoint) -> Checkpoint {
        self.0.after_error(at)
    }
}
