//! Stands between the machine and the user's actions, so that the parse can outlive its values.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::Event;
use crate::driver::{Actions, Handle};
use crate::error::ParseError;
use crate::tables::{Language, Production, Symbol};

pub(super) struct Guard<'a, A, E> {
    language: &'a Language,
    pub(super) actions: &'a mut A,
    /// Whether the values still fit the stack. If not, no action runs again.
    pub(super) has_values: bool,
    pub(super) errors: Vec<ParseError<E>>,
}

impl<'a, A: Actions<E>, E> Guard<'a, A, E> {
    #[inline(always)]
    pub(super) fn new(language: &'a Language, actions: &'a mut A) -> Self {
        Self {
            language,
            actions,
            has_values: true,
            errors: Vec::new(),
        }
    }

    /// `symbol` leaves the stack without being reduced.
    fn popping(&mut self, symbol: Symbol) {
        if self.has_values
            && let Some(stack) = self.language.symbols.value_stack(symbol)
        {
            self.actions.discard(stack);
        }
    }

    /// `symbol` enters the stack without being in the input.
    fn making_up(&mut self, symbol: Symbol) {
        let symbols = &self.language.symbols;
        let needs_value = symbols.value_stack(symbol).is_some()
            || matches!(symbol, Symbol::Terminal(terminal) if symbols.needs_value(terminal));
        if needs_value && self.actions.needs_values() {
            self.has_values = false;
        }
    }

    #[cold]
    fn fail(&mut self, error: E, production: Production, handle: Handle<'_>) {
        let length = self.language.tables.length(production);
        self.errors
            .push(ParseError::action(error, handle.span(length, length)));
        self.has_values = false;
    }
}

impl<A: Actions<E>, E> Actions<Infallible> for Guard<'_, A, E> {
    type Value = A::Value;

    #[inline(always)]
    fn shift(&mut self, value: A::Value) {
        if self.has_values {
            self.actions.shift(value);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, handle: Handle<'_>) -> Result<(), Infallible> {
        if self.has_values
            && let Err(error) = self.actions.reduce(production, handle)
        {
            self.fail(error, production, handle);
        }
        Ok(())
    }

    fn observe(&mut self, event: Event) {
        match event {
            Event::Popped(symbol) => self.popping(symbol),
            Event::Inserted(terminal) => self.making_up(Symbol::Terminal(terminal)),
            Event::Finished(rule) => self.making_up(Symbol::Nonterminal(rule)),
            Event::Guessed => self.has_values &= !self.actions.needs_values(),
            Event::Rejected(..) | Event::Deleted(..) | Event::GaveUp => {}
        }
        self.actions.observe(event);
    }

    fn needs_values(&self) -> bool {
        false
    }
}
