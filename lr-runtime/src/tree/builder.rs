//! A tree from the steps of a parse that was made elsewhere.

use alloc::vec::Vec;

use super::store::{Boundary, Rope, StackState, Step};
use super::writer::Writer;
use super::{Recipe, Tree};
use crate::driver::Span;
use crate::error::ParseError;
use crate::tables::{Production, Terminal};

/// Takes shifts and reductions in the order that an LR parser makes them. Such a tree knows nothing
/// of what they depended on, so its first edit parses all the text again.
pub(crate) struct Builder<'a> {
    recipe: Recipe,
    text: &'a str,
    rope: Rope,
    writer: Writer,
    /// Whether the top of the stack stands for the start rule.
    may_accept: bool,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(recipe: Recipe, text: &'a str) -> Self {
        let mut writer = Writer::new(Boundary::default(), 1);
        writer.deepen(&[StackState::NONE]);
        Self {
            recipe,
            text,
            rope: Writer::bottom(recipe.entry),
            writer,
            may_accept: false,
        }
    }

    pub(crate) fn shift(&mut self, terminal: Terminal, span: Span) {
        self.make_room();
        self.writer.set_aside();
        self.writer.token(terminal, span, StackState::NONE);
        self.may_accept = false;
    }

    pub(crate) fn reduce(&mut self, production: Production) {
        let language = self.recipe.language;
        let length = language.tables.length(production);
        self.make_room();
        self.writer
            .node(Step::Rule(production), length, StackState::NONE);
        self.may_accept = language.tables.left_side(production)
            == language.symbols.start_symbol(self.recipe.entry);
    }

    /// Shifts a token that is missing from the text.
    pub(crate) fn insert(&mut self, terminal: Terminal) {
        self.writer.set_aside();
        self.writer
            .node(Step::Missing(terminal), 0, StackState::NONE);
        self.may_accept = false;
    }

    /// Drops a token, which takes no place on the stack.
    pub(crate) fn discard(&mut self, terminal: Terminal, span: Span) {
        self.writer.drop_token(terminal, span);
    }

    /// Keeps the tokens dropped so far out of the next error's node.
    pub(crate) fn set_aside(&mut self) {
        self.writer.set_aside();
    }

    /// Makes one symbol of the top `popped` symbols and the tokens dropped since.
    pub(crate) fn error(&mut self, popped: usize) {
        self.writer.gather(Step::Error, popped, StackState::NONE);
        self.may_accept = true;
    }

    /// Puts what is on the stack under the root. The errors already have their lines and columns.
    pub(crate) fn finish(mut self, errors: Vec<ParseError>) -> Tree {
        if self.may_accept && self.writer.height() == 2 {
            self.writer.accept();
        } else {
            self.writer.abandon();
            self.writer.close_abandoned();
        }
        self.cut(self.text.len());
        let mut tree = Tree::of(self.recipe, self.rope);
        tree.is_incremental = false;
        tree.errors.get_or(|| errors);
        tree
    }

    fn make_room(&mut self) {
        let end = self.writer.token_end();
        if self.writer.weight(end) >= self.recipe.chunk_weight {
            self.cut(end);
        }
    }

    fn cut(&mut self, end: usize) {
        let chunk = self.writer.cut(self.text, end, Boundary::default());
        self.rope.insert(self.rope.summary().chunks, chunk);
    }
}
