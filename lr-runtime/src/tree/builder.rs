//! A tree from the steps of a parse that is made elsewhere: by a forest, or on `%extern` tokens.

use alloc::vec::Vec;
use core::iter;

use super::store::{Boundary, EventKind, Rope, StackState};
use super::writer::Writer;
use super::{Tree, TreeConfig};
use crate::driver::{Actions, Handle, RecoveryEvent};
use crate::error::ParseError;
use crate::glr::GlrParser;
use crate::lexer::Lexer;
use crate::recovery::{Relexer, recover};
use crate::tables::{Language, Production, Terminal};
use crate::token::{Token, TokenSource};

/// A recovering parse, whose actions build the tree.
pub(super) fn by_glr(config: TreeConfig, text: &str) -> Tree {
    let (language, mut lexer) = (config.language, Lexer::new(config.lexer, text));
    let mut builder = Builder::new(config.language, config.entry, text);
    let mut input = Relexer::new(language, &mut lexer);
    let parser = GlrParser::new(language, config.entry, config.limits, &mut builder);
    let mut errors = recover(parser, language, config.recovery, &mut input).errors;
    errors.sort_by_key(|error: &ParseError| error.span().start);

    input.unread_last();
    let rest = iter::repeat_with(|| lexer.next(|_| false));
    for token in rest.take_while(|token| token.terminal != Terminal::END) {
        if token.span.start >= builder.writer.taken_end() {
            builder.writer.observe(RecoveryEvent::Deleted(token));
        }
    }
    builder.finish(Some(config), errors)
}

/// Takes shifts and reductions in the order that an LR parser makes them. Such a tree knows nothing
/// of what they depended on, so an edit parses all the text again.
pub(crate) struct Builder<'a> {
    language: &'static Language,
    entry: usize,
    text: &'a str,
    rope: Rope,
    writer: Writer,
    /// Whether the top of the stack stands for the start rule.
    may_accept: bool,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(language: &'static Language, entry: usize, text: &'a str) -> Self {
        let mut writer = Writer::new(language, Boundary::default(), 1);
        writer.load_below(&[StackState::NONE]);
        Self {
            language,
            entry,
            text,
            rope: Writer::bottom(entry),
            writer,
            may_accept: false,
        }
    }

    pub(crate) fn token(&mut self, token: Token<()>) {
        self.make_room();
        self.writer.shift(token, StackState::NONE);
        self.may_accept = Some(token.terminal) == self.language.symbols.error_terminal();
    }

    pub(crate) fn rule(&mut self, production: Production) {
        let language = self.language;
        let length = language.tables.length(production);
        self.make_room();
        (self.writer).node(
            EventKind::of_rule(language, production),
            length,
            StackState::NONE,
        );
        self.may_accept =
            language.tables.left_side(production) == language.symbols.start_symbol(self.entry);
    }

    /// Puts what is on the stack under the root. The errors already have their lines and columns.
    pub(crate) fn finish(mut self, config: Option<TreeConfig>, errors: Vec<ParseError>) -> Tree {
        if self.may_accept && self.writer.height() == 2 {
            self.writer.accept();
        } else {
            self.writer.abandon();
            self.writer.close_abandoned();
        }
        self.cut(self.text.len());
        let tree = Tree::of(self.language, self.entry, self.rope, config);
        tree.errors.get_or(|| errors);
        tree
    }

    fn make_room(&mut self) {
        let end = self.writer.token_end().unwrap_or(self.writer.start());
        if self.writer.weight(end) >= TreeConfig::CHUNK_WEIGHT {
            self.cut(end);
        }
    }

    fn cut(&mut self, end: usize) {
        let chunk = self.writer.cut(self.text, end, Boundary::default());
        self.rope.insert(self.rope.summary().chunks, chunk);
    }
}

impl<E> Actions<E> for Builder<'_> {
    type Value = ();

    fn shift(&mut self, token: Token<()>) {
        self.token(token);
    }

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), E> {
        self.rule(production);
        Ok(())
    }

    fn observe(&mut self, event: RecoveryEvent) {
        self.writer.observe(event);
        if let RecoveryEvent::Finished(_) = event {
            self.writer.error(StackState::NONE);
            self.may_accept = true;
        }
    }

    fn needs_values(&self) -> bool {
        false
    }
}
