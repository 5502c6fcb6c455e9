//! Takes the machine through the steps of the parse that has won.

use super::linearize::ParseStep;
use crate::driver::{Actions, Machine, RecoveryEvent, Stop};
use crate::tables::{Goto, Language};
use crate::token::Token;

pub(super) struct Replay<'a, A> {
    pub(super) machine: &'a mut Machine,
    pub(super) language: &'a Language,
    /// `None` keeps only the states and spans.
    pub(super) actions: Option<&'a mut A>,
    /// What recovery did, each with the number of tokens that are shifted before it.
    pub(super) events: &'a [(usize, RecoveryEvent)],
}

impl<A> Replay<'_, A> {
    /// `tokens` are those that `steps` shift, and perhaps the end of input. `values` are theirs.
    pub(super) fn run<E>(
        mut self,
        steps: &[ParseStep],
        tokens: &[Token<()>],
        mut values: impl Iterator<Item = A::Value>,
    ) -> Result<(), Stop<A::Value, E>>
    where
        A: Actions<E>,
    {
        let (tables, mut shifted) = (&self.language.tables, 0);
        // The spans of empty symbols, and of the error for too deep a stack, need the next token.
        let next = |shifted: usize| tokens[shifted.min(tokens.len() - 1)].span;
        let start = Goto::State(self.machine.top().state);
        let top = steps.iter().try_fold(start, |top, &step| {
            if let Goto::State(_) = top {
                self.notify(shifted);
            }
            let actions = self.actions.as_deref_mut();
            let Token { terminal, span, .. } = match step {
                ParseStep::Reduce(production) => {
                    return self
                        .machine
                        .reduce(tables, actions, production, next(shifted));
                }
                ParseStep::Shift(token) => token,
            };
            let target = tables.shift_target(self.machine.top().state, terminal);
            let target = target.expect("the stack that has won shifted this token here");
            self.machine.push(target, span, span)?;
            if let Some(actions) = actions {
                let value = values.next().unwrap_or_default();
                actions.shift(Token {
                    terminal,
                    span,
                    value,
                });
            }
            shifted += 1;
            Ok(target)
        });
        let actions = self.actions.as_deref_mut();
        let outcome = top.and_then(|top| {
            self.machine
                .reduce_fused(tables, actions, top, next(shifted))
        });
        let error = self.language.symbols.error_terminal();
        // If the stack has overflowed, a tree must still get the tokens that are left.
        for &token in &tokens[shifted..] {
            self.notify(shifted);
            let is_in_text = token.span.start < token.span.end && Some(token.terminal) != error;
            if let Some(actions) = self.actions.as_mut().filter(|_| is_in_text) {
                actions.observe(RecoveryEvent::Deleted(token));
            }
            shifted += 1;
        }
        self.notify(shifted);
        outcome
    }

    /// Passes on the events that are due.
    fn notify<E>(&mut self, shifted: usize)
    where
        A: Actions<E>,
    {
        while let [(due, event), later @ ..] = self.events
            && *due <= shifted
        {
            self.events = later;
            if let Some(actions) = &mut self.actions {
                actions.observe(*event);
            }
        }
    }
}
