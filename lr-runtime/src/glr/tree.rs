//! `.tree(text)` under `glr`: a recovering parse whose actions build the tree.

use alloc::collections::VecDeque;
use core::cell::RefCell;
use core::{iter, mem};

use super::{Limits, Recovering};
use crate::driver::{Actions, Flaw, Handle, Token};
use crate::lexer::Lexer;
use crate::recovery::{Ahead, Cursor, Event, Input, Relexer, recover_with};
use crate::tables::{Production, Terminal};
use crate::tree::{Builder, Recipe, Tree};

/// The tokens that the parser has read and the tree does not have yet.
type Undecided = RefCell<VecDeque<Token<()>>>;

pub(crate) fn tree(recipe: Recipe, text: &str) -> Tree {
    let Recipe {
        language,
        max_depth,
        max_steps,
        ..
    } = recipe;
    let undecided = &Undecided::default();
    let mut relexer = Relexer::new(language, Lexer::new(recipe.lexer, text));
    let mut building = Building {
        builder: Builder::new(recipe, text),
        undecided,
        error_terminal: language.symbols.error_terminal(),
        inserted: None,
        popped: 0,
    };
    let driver = Recovering::new(
        recipe.entry,
        Limits {
            max_depth,
            max_steps,
        },
    );
    let input = Noting {
        input: &mut relexer,
        undecided,
    };
    let mut errors = recover_with(driver, language, recipe.recovery, input, &mut building).errors;
    errors.sort_by_key(|error| error.span().start);

    let unread = iter::repeat_with(|| relexer.next(|_| false));
    let rest = undecided.take().into_iter().chain(unread);
    for token in rest.take_while(|token| token.terminal != Terminal::END) {
        building.builder.discard(token.terminal, token.span);
    }
    building.builder.finish(errors)
}

struct Building<'a> {
    builder: Builder<'a>,
    undecided: &'a Undecided,
    error_terminal: Option<Terminal>,
    /// The next shift is of this made-up token.
    inserted: Option<Terminal>,
    /// The symbols that the next error node takes in.
    popped: usize,
}

impl Building<'_> {
    fn next_token(&self) -> Token<()> {
        let token = self.undecided.borrow_mut().pop_front();
        token.expect("a token is read before it is shifted or dropped")
    }
}

impl<E> Actions<E> for Building<'_> {
    type Value = ();

    fn shift(&mut self, (): ()) {
        match self.inserted.take() {
            None => {
                let token = self.next_token();
                self.builder.shift(token.terminal, token.span);
            }
            error if error == self.error_terminal => {
                self.builder.error(mem::take(&mut self.popped))
            }
            Some(terminal) => self.builder.insert(terminal),
        }
    }

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), E> {
        self.builder.reduce(production);
        Ok(())
    }

    fn observe(&mut self, event: Event) {
        match event {
            Event::Popped(_) => self.popped += 1,
            Event::Deleted(..) => {
                let token = self.next_token();
                self.builder.discard(token.terminal, token.span);
            }
            Event::Inserted(terminal) => self.inserted = Some(terminal),
            Event::Finished(_) => self.builder.error(mem::take(&mut self.popped)),
            Event::Rejected(..) => self.builder.set_aside(),
            Event::GaveUp | Event::Guessed => {}
        }
    }

    fn needs_values(&self) -> bool {
        false
    }
}

/// Notes each token that it hands out, as actions are not told which one is shifted.
struct Noting<'a, I> {
    input: &'a mut I,
    undecided: &'a Undecided,
}

impl<I> Noting<'_, I> {
    fn noted(&self, token: Token<()>) -> Token<()> {
        self.undecided.borrow_mut().push_back(token);
        token
    }
}

impl<I: Input<Value = ()>> Input for Noting<'_, I> {
    type Value = ();

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        let token = self.input.next(can_take);
        self.noted(token)
    }

    fn unread(&mut self, token: Token<()>) {
        self.undecided.borrow_mut().pop_back();
        self.input.unread(token);
    }

    fn take(&mut self, cursor: Cursor) -> Token<()> {
        let token = self.input.take(cursor);
        self.noted(token)
    }
}

impl<I: Ahead> Ahead for Noting<'_, I> {
    fn read(
        &mut self,
        at: Cursor,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Cursor) {
        self.input.read(at, can_take)
    }

    fn token(&self, cursor: Cursor) -> Token<()> {
        self.input.token(cursor)
    }

    fn flaw(&self, cursor: Cursor) -> Option<&Flaw> {
        self.input.flaw(cursor)
    }

    fn text(&self) -> Option<&str> {
        self.input.text()
    }
}
