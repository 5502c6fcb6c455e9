//! A whole parse that recovers from each error.

use alloc::vec::Vec;

use super::describe::describe;
use super::search::plan;
use super::{
    Ending, ErrorCooldown, Input, Plan, PlanStep, PlanTarget, Recognizer, Recovered, Recovery,
    TokensAhead, execute,
};
use crate::error::{ParseError, StackTop, locate_all};
use crate::tables::Language;
use crate::token::{Guards, NO_GUARDS, Span};

/// A parser with its actions, as a session steers it: the machine alone, or GLR.
pub(crate) trait RecoveringParser<V, E>: PlanTarget<V> {
    /// Parses until it meets a token that it cannot take. It makes no reduction on that token, and
    /// puts it back.
    fn run(
        &mut self,
        language: &Language,
        input: &mut impl Input<Value = V>,
        cooldown: &mut ErrorCooldown,
    ) -> Result<(), Ending>;

    /// Whether an action has called `errok!()` since this was last asked.
    fn take_errok(&mut self) -> bool;

    /// Plans for the token that was put back, and reports the errors that the plan deals with.
    fn plan(
        &mut self,
        context: RecoveryContext<'_>,
        ahead: &mut dyn TokensAhead,
    ) -> Result<Plan, Ending>;

    /// All errors, and whether there is a value. The parse may have met a limit at a token.
    fn conclude(self, limit_at: Option<Span>, text: Option<&str>) -> Recovered<(), E>;
}

/// What the search needs besides the stack and the input.
#[derive(Clone, Copy)]
pub(crate) struct RecoveryContext<'a> {
    pub(crate) language: &'a Language,
    pub(crate) guards: Guards<'a>,
    pub(crate) recovery: Recovery,
    pub(crate) cooldown: ErrorCooldown,
    /// Whether an action has called `errok!()`, which ends the cooldown for reports.
    pub(crate) errok: bool,
    /// Where the last token ended.
    pub(crate) previous_end: usize,
}

pub(crate) struct Decision<E> {
    pub(crate) plan: Plan,
    pub(crate) errors: Vec<ParseError<E>>,
}

impl RecoveryContext<'_> {
    /// As in yacc, error rules do not report an error that follows another closely.
    pub(crate) fn suppresses_report(self) -> bool {
        self.recovery == Recovery::ErrorRules && !self.cooldown.is_over() && !self.errok
    }

    pub(crate) fn decide<R: Recognizer, E>(
        self,
        recognizer: &mut R,
        start: R::Config,
        ahead: &mut dyn TokensAhead,
        stacks: &[StackTop],
    ) -> Decision<E> {
        let plan = plan(self, recognizer, start, ahead);
        let errors = describe(self, &plan, (recognizer, start), ahead, stacks);
        Decision { plan, errors }
    }
}

/// Parses all of `input`, whatever errors it has. Any value is left in the parser's actions.
#[inline(always)]
pub(crate) fn recover<I: Input, E>(
    mut parser: impl RecoveringParser<I::Value, E>,
    language: &Language,
    recovery: Option<Recovery>,
    input: &mut I,
) -> Recovered<(), E> {
    let mut context = RecoveryContext {
        language,
        guards: NO_GUARDS,
        recovery: Recovery::or_default(recovery, language),
        cooldown: ErrorCooldown::default(),
        errok: false,
        previous_end: 0,
    };
    let ending = loop {
        let ran = parser.run(language, input, &mut context.cooldown);
        if let Err(ending) = ran.and_then(|()| get_past_error(&mut parser, &mut context, input)) {
            break ending;
        }
    };
    let limit_at = match ending {
        Ending::TooDeep(span) => Some(span.or_after(parser.end().max(context.previous_end))),
        Ending::Accepted | Ending::GaveUp => None,
    };
    let Recovered { value, mut errors } = parser.conclude(limit_at, input.text());
    if let (Some(text), false) = (input.text(), errors.is_empty()) {
        locate_all(&mut errors, text);
    }
    let value = value.filter(|()| ending == Ending::Accepted);
    Recovered { value, errors }
}

#[cold]
#[inline(never)]
pub(crate) fn get_past_error<I: Input, E>(
    parser: &mut impl RecoveringParser<I::Value, E>,
    context: &mut RecoveryContext<'_>,
    input: &mut I,
) -> Result<(), Ending> {
    context.errok = parser.take_errok();
    let previous_end = context.previous_end.max(parser.end());
    let plan = parser.plan(
        RecoveryContext {
            previous_end,
            ..*context
        },
        input,
    )?;
    context.cooldown = plan.cooldown;
    for step in &plan.steps {
        // The parser never sees a deleted token, but the next error may lie just after one.
        if let PlanStep::Delete(cursor) = *step {
            context.previous_end = input.token(cursor).span.end;
        }
    }
    execute(&context.language.tables, &plan.steps, parser, input)
}
