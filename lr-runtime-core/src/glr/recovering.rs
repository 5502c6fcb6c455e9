//! GLR as a parser that recovers.
//!
//! Inserting and deleting tokens serves all live stacks alike. To pop symbols, one is chosen.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::{iter, mem};

use super::packed::Label;
use super::recognizer::GlrRecognizer;
use super::replay::Replay;
use super::{Glr, ParseStep};
use crate::driver::{Actions, Limits, Machine, RecoveryEvent, Stop};
use crate::error::{Expecting, ParseError};
use crate::recovery::{
    Cursor, Decision, Ending, ErrorCooldown, Input, Plan, PlanKind, PlanStep, PlanTarget,
    Recognizer, Recovered, RecoveringActions, RecoveringParser, Recovery, RecoveryContext,
    TokensAhead, going_on, pop_symbol, push_rule,
};
use crate::tables::{Language, Nonterminal, Symbol};
use crate::token::{NO_GUARDS, Span, Token};

pub(crate) struct GlrParser<'a, A: Actions<E>, E> {
    pub(super) machine: Machine,
    pub(super) glr: Glr<A::Value>,
    actions: RecoveringActions<'a, A, E>,
    /// Whether symbols are popped for the next `error`, which is then shifted at once, as in yacc.
    has_unwound: bool,
}

/// What a search on the live stacks has found.
struct Searched<E> {
    decision: Decision<E>,
    /// The token that no stack takes.
    wrong: Token<()>,
    /// The symbols of the stack on which an `error` rule fits.
    unwound: Option<Vec<Label>>,
}

impl<'a, A: Actions<E>, E> GlrParser<'a, A, E> {
    pub(crate) fn new(
        language: &'a Language,
        entry: usize,
        limits: Limits,
        actions: &'a mut A,
    ) -> Self {
        Self {
            machine: Machine::new(entry, limits.max_depth),
            glr: Glr::new(limits),
            actions: RecoveringActions::new(language, actions),
            has_unwound: false,
        }
    }

    fn search(&mut self, context: RecoveryContext<'_>, ahead: &mut dyn TokensAhead) -> Searched<E> {
        let (frames, Glr { fork, trial, .. }) = (self.machine.frames(), &mut self.glr);
        let (heads, tops) = (fork.heads(frames), fork.stack_tops(frames));
        let mut recognizer = GlrRecognizer::new(context.language, frames, &mut fork.graph, trial);
        let start = recognizer.set_of(heads);
        let decision = context.decide(&mut recognizer, start, ahead, &tops);
        let (_, first) = ahead.read(
            Cursor::START,
            &mut |terminal| recognizer.takes(start, terminal),
            NO_GUARDS,
        );
        Searched {
            decision,
            wrong: ahead.token(first),
            unwound: recognizer.unwound.take(),
        }
    }

    /// Ends the fork with the stack of `symbols`, or else with its first.
    fn choose(&mut self, symbols: Option<Vec<Label>>) -> Result<(), Stop<A::Value, Infallible>> {
        let (frames, fork) = (self.machine.frames(), &self.glr.fork);
        let first = || {
            fork.graph
                .on(frames)
                .first_path(fork.heads(frames).first)
                .collect()
        };
        self.glr.symbols = symbols.unwrap_or_else(first);
        (self.glr).commit(&mut self.machine, self.actions.language, &mut self.actions)
    }
}

impl<A: Actions<E>, E> RecoveringParser<A::Value, E> for GlrParser<'_, A, E> {
    #[inline(always)]
    fn run(
        &mut self,
        language: &Language,
        input: &mut impl Input<Value = A::Value>,
        cooldown: &mut ErrorCooldown,
    ) -> Result<(), Ending> {
        going_on(self.glr.run(
            &mut self.machine,
            language,
            &mut self.actions,
            #[inline(always)]
            |mut stacks| {
                let token = input.next(|terminal| stacks.can_take(language, terminal), NO_GUARDS);
                if !stacks.can_take(language, token.terminal) {
                    input.unread(token);
                    return None;
                }
                cooldown.shifted(1);
                Some(token)
            },
        ))
    }

    fn take_errok(&mut self) -> bool {
        self.actions.take_errok()
    }

    fn plan(
        &mut self,
        mut context: RecoveryContext<'_>,
        ahead: &mut dyn TokensAhead,
    ) -> Result<Plan, Ending> {
        let invalid = context.language.tables.invalid();
        let Searched {
            mut decision,
            wrong,
            unwound,
        } = self.search(context, ahead);
        let pops = (decision.plan.steps.iter()).any(|step| matches!(step, PlanStep::Pop(_)));
        let by_error_rule = decision.plan.kind == PlanKind::ErrorRule;
        if !pops || !(by_error_rule || self.glr.is_forked()) {
            return Ok(self.actions.report(decision));
        }
        // The error itself tells what every stack expected, but the plan is made again on one.
        let reported = usize::from(!context.suppresses_report() || wrong.terminal == invalid);
        if self.glr.is_forked() {
            self.choose(unwound).or_else(going_on)?;
        }
        if by_error_rule {
            // What is complete is reduced first, so that it is not popped piece by piece.
            self.feed(Token::bare(invalid, wrong.span))?;
            (context.recovery, context.errok) =
                (Recovery::ErrorRules, !context.suppresses_report());
        } else {
            // Any search for a repair has already failed.
            context.recovery = Recovery::Panic;
        }
        let again = self.search(context, ahead);
        self.has_unwound =
            again.unwound.is_some() && again.decision.plan.kind == PlanKind::ErrorRule;
        decision.errors.truncate(reported);
        (decision.errors).extend(again.decision.errors.into_iter().skip(reported));
        decision.plan.steps = again.decision.plan.steps;
        Ok(self.actions.report(decision))
    }

    fn conclude(mut self, limit_at: Option<Span>, text: Option<&str>) -> Recovered<(), E> {
        let (language, ambiguities) = (self.actions.language, self.glr.ambiguities.iter());
        let mut errors: Vec<_> = ambiguities
            .map(|ambiguity| ParseError::ambiguous(language, ambiguity, text))
            .collect();
        errors.extend(limit_at.map(|span| self.glr.fork.limit_error(span)));
        if self.glr.is_forked() {
            // No stack has won, so an ambiguity in this one is no error, and neither is its depth.
            self.actions.observe(RecoveryEvent::Guessed);
            _ = self.choose(None);
        }
        self.actions.conclude(errors)
    }
}

impl<A: Actions<E>, E> PlanTarget<A::Value> for GlrParser<'_, A, E> {
    fn end(&self) -> usize {
        self.glr.end(&self.machine)
    }

    fn observe(&mut self, event: RecoveryEvent) {
        self.glr.notify(&mut self.actions, event);
    }

    fn feed(&mut self, token: Token<A::Value>) -> Result<(), Ending> {
        let (language, machine, actions) =
            (self.actions.language, &mut self.machine, &mut self.actions);
        let is_error = Some(token.terminal) == language.symbols.error_terminal();
        if !(is_error && mem::take(&mut self.has_unwound)) {
            return going_on(self.glr.feed(machine, language, actions, token));
        }
        let replay = Replay {
            machine,
            language,
            actions: Some(actions),
            events: &[],
        };
        let bare = token.without_value();
        (replay.run(&[ParseStep::Shift(bare)], &[bare], iter::once(token.value))).or_else(going_on)
    }

    fn pop(&mut self) -> (Symbol, Span) {
        pop_symbol(&mut self.machine, &self.actions.language.tables)
    }

    fn push_rule(&mut self, rule: Nonterminal, span: Span) -> Result<(), Ending> {
        let tables = &self.actions.language.tables;
        push_rule(&mut self.machine, tables, &mut self.actions, rule, span)
    }
}
