//! The machine alone as a parser that recovers, for tables without splits.

use alloc::vec::Vec;

use super::{
    CactusStack, Ending, ErrorCooldown, Input, Plan, PlanTarget, Recovered, RecoveringActions,
    RecoveringParser, RecoveryContext, TokensAhead, going_on,
};
use crate::driver::{Actions, Machine, RecoveryEvent};
use crate::error::{Expecting, ParseError};
use crate::tables::{Action, Language, Nonterminal, Symbol, Tables};
use crate::token::{Span, Token};

pub(crate) struct LrParser<'a, A, E> {
    machine: Machine,
    max_depth: usize,
    actions: RecoveringActions<'a, A, E>,
}

impl<'a, A: Actions<E>, E> LrParser<'a, A, E> {
    #[inline(always)]
    pub(crate) fn new(
        language: &'a Language,
        entry: usize,
        max_depth: usize,
        actions: &'a mut A,
    ) -> Self {
        Self {
            machine: Machine::new(entry, max_depth),
            max_depth,
            actions: RecoveringActions::new(language, actions),
        }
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
        let tables = &language.tables;
        going_on(self.machine.run(
            tables,
            &mut self.actions,
            #[inline(always)]
            |mut stack, actions| {
                let guards = &|guard, span| actions.guard(guard, span);
                let token = input.next(|terminal| stack.can_take(language, terminal), guards);
                if stack.outcome(tables, token.terminal) == Action::Error {
                    input.unread(token);
                    return None;
                }
                cooldown.shifted();
                Some(token)
            },
        ))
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
        let too_deep = limit_at.map(|span| ParseError::too_deep(self.max_depth, span));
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
