//! The machine alone as a parser that recovers, for tables without splits.

use alloc::vec::Vec;
use core::mem;

use super::{
    CactusStack, Ending, ErrorCooldown, Input, Plan, PlanTarget, Recovered, RecoveringActions,
    RecoveringParser, RecoveryContext, TokensAhead, going_on,
};
use crate::driver::{Actions, Failure, Machine, RecoveryEvent, START_UNKNOWN, Stop};
use crate::error::{Expecting, ParseError};
use crate::tables::{Language, Nonterminal, Symbol, Tables};
use crate::token::{Span, Token};

pub(crate) struct LrParser<'a, A: Actions<E>, E> {
    machine: Machine,
    /// Why the machine had stopped when it came here, until that is dealt with.
    stop: Stop<A::Value, E>,
    actions: RecoveringActions<'a, A, E>,
}

impl<'a, A: Actions<E>, E> LrParser<'a, A, E> {
    /// Takes over a machine that is new, and so has `Paused`, or that has run warily on `actions`.
    #[inline(always)]
    pub(crate) fn after(
        language: &'a Language,
        (machine, stop): (Machine, Stop<A::Value, E>),
        actions: &'a mut A,
    ) -> Self {
        Self {
            machine,
            stop,
            actions: RecoveringActions::new(language, actions),
        }
    }

    /// Makes up for an action that failed before there were [`RecoveringActions`] to do so.
    #[cold]
    fn get_past_failure(&mut self, failure: Failure<A::Value, E>) -> Result<(), Ending> {
        let Failure {
            error,
            span,
            production,
            token,
        } = failure;
        let (machine, actions) = (&mut self.machine, &mut self.actions);
        let tables = &actions.language.tables;
        let next = (token.as_ref()).map_or(Span::empty_at(START_UNKNOWN), |token| token.span);
        actions.fail(error, span, production, machine.handle());
        (machine.reduce(
            tables,
            None::<&mut RecoveringActions<'_, A, E>>,
            production,
            next,
        ))
        .and_then(|target| machine.reduce_fused(tables, Some(actions), target, next))
        .or_else(going_on)?;
        token.map_or(Ok(()), |token| self.feed(token))
    }
}

impl<A: Actions<E>, E> RecoveringParser<A::Value, E> for LrParser<'_, A, E> {
    #[inline(always)]
    fn run(
        &mut self,
        language: &Language,
        input: &mut impl Input<Value = A::Value>,
        cooldown: &mut ErrorCooldown,
    ) -> Result<(), Ending> {
        let mut stop = match mem::replace(&mut self.stop, Stop::Paused).unless_failed() {
            Ok(stop) => stop,
            Err(failure) => self.get_past_failure(failure).map(|()| Stop::Paused)?,
        };
        let mut read = 0usize;
        if let Stop::Paused = stop {
            stop = self.machine.run_warily(
                &language.tables,
                &mut self.actions,
                #[inline(always)]
                |mut stack, actions| {
                    let guards = &|guard, span| actions.guard(guard, span);
                    read += 1;
                    Some(input.next(move |terminal| stack.can_take(language, terminal), guards))
                },
            );
        }
        let Stop::Rejected(token) = stop else {
            return going_on(stop);
        };
        cooldown.shifted(read.saturating_sub(1));
        self.machine.undo_reductions();
        input.unread(token);
        Ok(())
    }

    fn take_errok(&mut self) -> bool {
        self.actions.take_errok()
    }

    fn plan(
        &mut self,
        context: RecoveryContext<'_>,
        ahead: &mut dyn TokensAhead,
    ) -> Result<Plan, Ending> {
        let tops = [self.machine.stack_top()];
        let (frames, lac) = self.machine.frames_and_lac();
        let mut stacks = CactusStack::new(context.language, &frames, lac);
        let start = stacks.start();
        let guards = &|guard, span| self.actions.guard(guard, span);
        let decision =
            RecoveryContext { guards, ..context }.decide(&mut stacks, start, ahead, &tops);
        Ok(self.actions.report(decision))
    }

    fn conclude(self, limit_at: Option<Span>, _: Option<&str>) -> Recovered<(), E> {
        let too_deep = limit_at.map(|span| ParseError::too_deep(self.machine.max_depth(), span));
        self.actions.conclude(Vec::from_iter(too_deep))
    }
}

impl<A: Actions<E>, E> PlanTarget<A::Value> for LrParser<'_, A, E> {
    fn end(&self) -> usize {
        self.machine.top().span.end
    }

    fn observe(&mut self, event: RecoveryEvent) {
        self.actions.observe(event);
    }

    fn feed(&mut self, token: Token<A::Value>) -> Result<(), Ending> {
        let (tables, mut token) = (&self.actions.language.tables, Some(token));
        going_on(
            self.machine
                .run(tables, &mut self.actions, |_, _| token.take()),
        )
    }

    fn pop(&mut self) -> (Symbol, Span) {
        pop_symbol(&mut self.machine, &self.actions.language.tables)
    }

    fn push_rule(&mut self, rule: Nonterminal, span: Span) -> Result<(), Ending> {
        let tables = &self.actions.language.tables;
        push_rule(&mut self.machine, tables, &mut self.actions, rule, span)
    }
}

/// [`PlanTarget::pop`] on a machine.
pub(crate) fn pop_symbol(machine: &mut Machine, tables: &Tables) -> (Symbol, Span) {
    let frame = machine.top();
    machine.pop(1);
    (tables.accessing_symbol(frame.state), frame.span)
}

/// [`PlanTarget::push_rule`] on a machine.
pub(crate) fn push_rule<A: Actions<E>, E>(
    machine: &mut Machine,
    tables: &Tables,
    actions: &mut RecoveringActions<'_, A, E>,
    rule: Nonterminal,
    span: Span,
) -> Result<(), Ending> {
    actions.finish(rule, span);
    let target = tables.goto(machine.top().state, rule);
    let pushed = machine.push(target, span, span);
    pushed
        .and_then(|()| machine.reduce_fused(tables, Some(actions), target, span))
        .or_else(going_on)
}
