//! Stands between the machine and the user's actions, so that the parse can outlive its values.
//!
//! A symbol lacks a value if recovery made it up and it needs one, or if its action failed. In a
//! grammar without `%recover`, no action runs after that. In one with it, only the reductions that
//! take such a symbol are left out:
//!
//! ```text
//! stack       stmt+  "let"  NAME  "="  expr  ";"     NAME was inserted
//! has_value                 no    yes  yes   yes     reducing drops `expr`, and runs `stmt`'s `%recover`
//! ```

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem;

use super::{Decision, Plan, Recovered};
use crate::driver::{Actions, Handle, RecoveryEvent, Reduced};
use crate::error::ParseError;
use crate::tables::{Lack, Language, Nonterminal, Production, Symbol, Tables};
use crate::token::{Span, Token};

pub(crate) struct RecoveringActions<'a, A, E> {
    pub(crate) language: &'a Language,
    actions: &'a mut A,
    /// Whether the three fields below have nothing to say. Right text tests only this.
    is_whole: bool,
    /// Whether no action runs again.
    has_stopped: bool,
    /// Whether the next token to be shifted lacks its value.
    next_lacks_value: bool,
    /// For each symbol from the lowest that lacks a value to the top of the stack.
    has_value: Vec<bool>,
    errors: Vec<ParseError<E>>,
}

impl<'a, A: Actions<E>, E> RecoveringActions<'a, A, E> {
    #[inline(always)]
    pub(crate) fn new(language: &'a Language, actions: &'a mut A) -> Self {
        actions.keep_reports();
        Self {
            language,
            actions,
            is_whole: true,
            has_stopped: false,
            next_lacks_value: false,
            has_value: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// Lists the errors of `decision` after those of the actions so far.
    pub(crate) fn report(&mut self, decision: Decision<E>) -> Plan {
        self.list(decision.errors);
        decision.plan
    }

    pub(crate) fn conclude(mut self, last_errors: Vec<ParseError<E>>) -> Recovered<(), E> {
        self.list(last_errors);
        Recovered {
            value: self.is_whole.then_some(()),
            errors: self.errors,
        }
    }

    /// `rule` goes on the stack without a reduction, for the text at `span`.
    pub(crate) fn finish(&mut self, rule: Nonterminal, span: Span) {
        self.actions.observe(RecoveryEvent::Finished(rule));
        if self.has_stopped {
            return;
        }
        let start = span.start.min(span.end);
        let needs_value = self.needs_value(Symbol::Nonterminal(rule));
        let has_value = self.recover(rule, Span { start, ..span });
        self.push(has_value.unwrap_or(!needs_value));
    }

    /// Adds `errors` after those that `report_at!` has reported so far.
    fn list(&mut self, errors: impl IntoIterator<Item = ParseError<E>>) {
        let reports = self.actions.take_reports().into_iter();
        (self.errors).extend(reports.map(|(error, span)| ParseError::action(error, span)));
        self.errors.extend(errors);
    }

    /// Whether `symbol` lacks a value if it is not in the input.
    fn needs_value(&self, symbol: Symbol) -> bool {
        let symbols = &self.language.symbols;
        let is_read = symbols.value_stack(symbol).is_some()
            || matches!(symbol, Symbol::Terminal(terminal) if symbols.needs_value(terminal));
        is_read && self.actions.needs_values()
    }

    /// Notes that a symbol has entered the stack.
    fn push(&mut self, has_value: bool) {
        self.has_stopped |= !has_value && !self.language.symbols.has_recover();
        let is_tracked = !has_value || !self.has_value.is_empty();
        if is_tracked && !self.has_stopped {
            self.has_value.push(has_value);
        }
        self.update();
    }

    fn update(&mut self) {
        self.is_whole = !self.has_stopped && !self.next_lacks_value && self.has_value.is_empty();
    }

    /// Drops the value of `symbol`, which leaves the top of the stack.
    fn discard(&mut self, symbol: Symbol) {
        if !self.has_stopped
            && self.has_value.pop() != Some(false)
            && let Some(stack) = self.language.symbols.value_stack(symbol)
        {
            self.actions.discard(stack);
        }
    }

    /// Runs the rule's `%recover` if it has one, and tells whether that gave a value.
    fn recover(&mut self, rule: Nonterminal, span: Span) -> Option<bool> {
        (self.language.symbols.lack(rule) == Lack::Recovers).then(|| {
            let result = self.actions.recover(rule, span);
            let failed = |error| {
                let span = self.actions.take_failed_at().unwrap_or(span);
                self.list([ParseError::action(error, span)]);
            };
            result.map_err(failed).is_ok()
        })
    }

    /// Notes a shift, and tells whether the actions should see it.
    #[cold]
    fn admits_shift(&mut self) -> bool {
        let has_value = !mem::take(&mut self.next_lacks_value);
        self.push(has_value);
        has_value && !self.has_stopped
    }

    /// Notes a reduction, and tells whether its action should run. If not, this makes up for it.
    #[cold]
    fn admits_reduction(&mut self, production: Production, handle: Handle<'_>) -> bool {
        if self.has_stopped {
            return false;
        }
        let language = self.language;
        let first = (self.has_value.len()).saturating_sub(language.tables.length(production));
        if !self.has_value[first..].contains(&false) {
            self.has_value.truncate(first);
            self.push(true);
            return true;
        }
        for symbol in language.symbols.right_side(production).rev() {
            self.discard(symbol);
        }
        self.reduce_without_action(production, handle);
        false
    }

    /// The values of the production's symbols are already gone.
    fn reduce_without_action(&mut self, production: Production, handle: Handle<'_>) {
        let tables = &self.language.tables;
        let length = tables.length(production);
        let has_value = self.recover(tables.left_side(production), handle.span(length, length));
        self.push(has_value == Some(true));
    }

    #[cold]
    pub(crate) fn fail(
        &mut self,
        error: E,
        span: Span,
        production: Production,
        handle: Handle<'_>,
    ) {
        self.list([ParseError::action(error, span)]);
        // This takes back the value that `admits_reduction` counted on.
        self.has_value.pop();
        self.reduce_without_action(production, handle);
    }
}

impl<A: Actions<E>, E> Actions<Infallible> for RecoveringActions<'_, A, E> {
    type Value = A::Value;

    fn guard(&self, guard: usize, span: Span) -> bool {
        self.actions.guard(guard, span)
    }

    /// An idle reduction still runs the `%recover` of its rule, if its symbol lacks a value.
    #[inline(always)]
    fn ignores_idle(&self) -> bool {
        (self.is_whole || self.has_stopped) && self.actions.ignores_idle()
    }

    #[inline(always)]
    fn shift(&mut self, token: Token<A::Value>) {
        if self.is_whole || self.admits_shift() {
            self.actions.shift(token);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, handle: Handle<'_>) -> Result<(), Infallible> {
        self.reduce_to(&self.language.tables, production, handle).2
    }

    #[inline(always)]
    fn reduce_to(
        &mut self,
        tables: &Tables,
        production: Production,
        handle: Handle<'_>,
    ) -> Reduced<Infallible> {
        if !self.is_whole && !self.admits_reduction(production, handle) {
            let rule = tables.left_side(production).index();
            return (tables.length(production), rule, Ok(()));
        }
        let (length, rule, result) = self.actions.reduce_to(tables, production, handle);
        if let Err(error) = result {
            let span = handle.failure(self.actions, length);
            self.fail(error, span, production, handle);
        }
        (length, rule, Ok(()))
    }

    fn observe(&mut self, event: RecoveryEvent) {
        match event {
            RecoveryEvent::Popped(symbol) => self.discard(symbol),
            RecoveryEvent::Inserted(terminal) => {
                self.next_lacks_value = self.needs_value(Symbol::Terminal(terminal));
            }
            RecoveryEvent::Guessed => {
                self.has_stopped |=
                    self.actions.needs_values() && !self.language.symbols.has_recover();
            }
            _ => {}
        }
        self.update();
        self.actions.observe(event);
    }

    fn take_errok(&mut self) -> bool {
        self.actions.take_errok()
    }

    fn needs_values(&self) -> bool {
        false
    }
}
