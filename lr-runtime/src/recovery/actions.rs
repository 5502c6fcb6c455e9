//! Stands between the machine and the user's actions, so that the parse can outlive its values.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Decision, Plan, Recovered};
use crate::driver::{Actions, Handle, RecoveryEvent};
use crate::error::ParseError;
use crate::tables::{Language, Production, Symbol};
use crate::token::Token;

pub(crate) struct RecoveringActions<'a, A, E> {
    pub(crate) language: &'a Language,
    actions: &'a mut A,
    /// Whether the values still fit the stack. If not, no action runs again.
    has_values: bool,
    errors: Vec<ParseError<E>>,
}

impl<'a, A: Actions<E>, E> RecoveringActions<'a, A, E> {
    #[inline(always)]
    pub(crate) fn new(language: &'a Language, actions: &'a mut A) -> Self {
        Self {
            language,
            actions,
            has_values: true,
            errors: Vec::new(),
        }
    }

    /// Lists the errors of `decision` after those of the actions so far.
    pub(crate) fn report(&mut self, decision: Decision<E>) -> Plan {
        self.errors.extend(decision.errors);
        decision.plan
    }

    pub(crate) fn conclude(mut self, last_errors: Vec<ParseError<E>>) -> Recovered<(), E> {
        self.errors.extend(last_errors);
        Recovered {
            value: self.has_values.then_some(()),
            errors: self.errors,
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
        let span = handle.failure(self.actions, length);
        self.errors.push(ParseError::action(error, span));
        self.has_values = false;
    }
}

impl<A: Actions<E>, E> Actions<Infallible> for RecoveringActions<'_, A, E> {
    type Value = A::Value;

    #[inline(always)]
    fn shift(&mut self, token: Token<A::Value>) {
        if self.has_values {
            self.actions.shift(token);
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

    fn observe(&mut self, event: RecoveryEvent) {
        match event {
            RecoveryEvent::Popped(symbol) => self.popping(symbol),
            RecoveryEvent::Inserted(terminal) => self.making_up(Symbol::Terminal(terminal)),
            RecoveryEvent::Finished(rule) => self.making_up(Symbol::Nonterminal(rule)),
            RecoveryEvent::Guessed => self.has_values &= !self.actions.needs_values(),
            RecoveryEvent::Rejected | RecoveryEvent::Deleted(_) | RecoveryEvent::GaveUp => {}
        }
        self.actions.observe(event);
    }

    fn take_errok(&mut self) -> bool {
        self.actions.take_errok()
    }

    fn needs_values(&self) -> bool {
        false
    }
}
