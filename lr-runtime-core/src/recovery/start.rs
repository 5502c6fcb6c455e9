//! The start of a parse that recovers. Up to its first error it is a plain parse, and only there
//! is all that recovery needs set up.

use alloc::vec::Vec;

use super::{LrParser, Queue, Recovered, RecoveringParser, Recovery, Relexer, recover};
use crate::driver::{self, Actions, Machine, Stop};
use crate::error::Expecting;
use crate::lexer::{BuiltInLexer, Checkpoint, ConstantLexer, Entry, Items};
use crate::tables::Language;
use crate::token::{Rewind, TokenSource};

/// A source of tokens from which recovery can go on.
pub(crate) trait Resumable: TokenSource + Sized {
    /// What must be saved before each token, in case that one is wrong.
    type Mark;

    fn mark(&self) -> Self::Mark;

    /// Has `parser` take the rest of the input.
    fn recover<E>(
        self,
        before_last: Self::Mark,
        parser: impl RecoveringParser<Self::Value, E>,
        language: &Language,
        recovery: Option<Recovery>,
    ) -> Recovered<(), E>;
}

impl<S: BuiltInLexer> Resumable for ConstantLexer<'_, S> {
    type Mark = Checkpoint;

    #[inline(always)]
    fn mark(&self) -> Checkpoint {
        self.checkpoint()
    }

    #[inline(always)]
    fn recover<E>(
        mut self,
        before_last: Checkpoint,
        parser: impl RecoveringParser<(), E>,
        language: &Language,
        recovery: Option<Recovery>,
    ) -> Recovered<(), E> {
        let input = &mut Relexer::after(language, &mut self, before_last);
        recover(parser, language, recovery, input)
    }
}

impl<I, F, Tok, A, X> Resumable for Items<'_, I, F, Tok, A, X>
where
    Self: TokenSource,
{
    type Mark = ();

    #[inline(always)]
    fn mark(&self) {}

    #[inline(always)]
    fn recover<E>(
        self,
        (): (),
        parser: impl RecoveringParser<Self::Value, E>,
        language: &Language,
        recovery: Option<Recovery>,
    ) -> Recovered<(), E> {
        recover(parser, language, recovery, &mut Queue::new(language, self))
    }
}

/// Parses all of `source`, whatever errors it has, with tables that have no splits. Any value is left
/// in `actions`.
///
/// PERF: a lexer and actions that recovery has never borrowed can stay in registers. On right text
/// that is worth 7% to 10%.
#[inline(always)]
pub(crate) fn parse_recovering<P: Entry, S: Resumable, A: Actions<E, Value = S::Value>, E>(
    max_depth: usize,
    recovery: Option<Recovery>,
    mut source: S,
    actions: &mut A,
) -> Recovered<(), E> {
    let language = P::LANGUAGE;
    actions.keep_reports();
    let mut before_last = source.mark();
    let (machine, stop) = driver::start_warily(
        &language.tables,
        P::INDEX,
        max_depth,
        actions,
        #[inline(always)]
        |mut stack, actions| {
            before_last = source.mark();
            let guards = &|guard, span| actions.guard(guard, span);
            Some(source.next_guarded(move |terminal| stack.can_take(language, terminal), guards))
        },
    );
    if matches!(stop, Stop::Accepted) && !actions.has_reports() {
        return Recovered {
            value: Some(()),
            errors: Vec::new(),
        };
    }
    go_on::<P, S, A, E>((machine, stop), (source, before_last), recovery, actions)
}

#[inline(never)]
fn go_on<P: Entry, S: Resumable, A: Actions<E, Value = S::Value>, E>(
    stopped: (Machine, Stop<S::Value, E>),
    (source, before_last): (S, S::Mark),
    recovery: Option<Recovery>,
    actions: &mut A,
) -> Recovered<(), E> {
    let parser = LrParser::after(P::LANGUAGE, stopped, actions);
    source.recover(before_last, parser, P::LANGUAGE, recovery)
}
