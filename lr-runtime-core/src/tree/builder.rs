//! A tree from the steps of a parse that is made elsewhere: by a forest, or on `%extern` tokens.

use alloc::vec::Vec;

use super::store::{Boundary, EventKind, Rope, StackState};
use super::writer::Writer;
use super::{Tree, TreeConfig};
use crate::driver::{Actions, Handle, RecoveryEvent};
use crate::error::ParseError;
use crate::lexer::Trivia;
use crate::tables::{Language, Production};
use crate::token::Token;

/// Takes shifts and reductions in the order that an LR parser makes them. Such a tree knows nothing
/// of what they depended on, so an edit parses all the text again.
pub(crate) struct Builder<'a> {
    language: &'static Language,
    entry: usize,
    text: &'a str,
    rope: Rope,
    /// The trivia that is in no chunk yet, last first.
    trivia: Vec<Trivia>,
    pub(super) writer: Writer,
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
            trivia: Vec::new(),
        }
    }

    /// `trivia` is in the order of the text.
    pub(crate) fn add_trivia(&mut self, trivia: &[Trivia]) {
        self.trivia.extend(trivia.iter().rev());
    }

    pub(crate) fn token(&mut self, token: Token<()>) {
        self.make_room();
        self.writer.shift(token, StackState::NONE);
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
    }

    /// Puts what is on the stack under the root. The errors already have their lines and columns.
    pub(crate) fn finish(
        mut self,
        is_accepted: bool,
        config: Option<TreeConfig>,
        errors: Vec<ParseError>,
    ) -> Tree {
        if is_accepted {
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
        while let Some(trivia) = self.trivia.pop_if(|it| it.span.start < end) {
            self.writer.trivia.push(trivia);
        }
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
        }
    }

    fn needs_values(&self) -> bool {
        false
    }
}
