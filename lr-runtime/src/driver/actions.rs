//! The machine's view of the user's actions.

use super::{Frame, Span};
use crate::recovery::Event;
use crate::tables::{Production, Tables};

/// The values of a parse and the code that makes them. Generated code keeps one stack for each
/// type of value. `E` is a parameter and not an associated type, so that it may be private.
pub trait Actions<E> {
    /// What a token carries. The default is no value.
    type Value: Default;

    /// Whether an action may fail or ask for a span or a text. If not, the end of input must lie
    /// just after the last token.
    const NEEDS_SPANS: bool = true;

    fn shift(&mut self, value: Self::Value);

    /// Replaces the values of the production's symbols by that of its nonterminal.
    fn reduce(&mut self, production: Production, handle: Handle<'_>) -> Result<(), E>;

    /// The same, with what the goto needs to know of the production. Generated code has that as
    /// constants, so the goto that follows need not wait for two more loads.
    #[inline(always)]
    fn reduce_to(
        &mut self,
        tables: &Tables,
        production: Production,
        handle: Handle<'_>,
    ) -> Reduced<E> {
        (
            tables.length(production),
            tables.left_side(production).index(),
            self.reduce(production, handle),
        )
    }

    /// Drops the top value of a stack, which [`crate::tables::Symbols::value_stack`] names.
    fn discard(&mut self, _stack: usize) {}

    /// Whether an action has called `errok!()` since this was last asked.
    fn take_errok(&mut self) -> bool {
        false
    }

    /// Told what recovery does, in order with the shifts and reductions. `error` and an inserted
    /// token are then shifted with the default value.
    fn observe(&mut self, _event: Event) {}

    /// If not, recovery goes on calling these actions where nobody can supply a value.
    fn needs_values(&self) -> bool {
        true
    }

    /// The span of the action that failed, if it was an `#[inline]` rule's and so covers only part
    /// of the production.
    fn failed_at(&self) -> Option<Span> {
        None
    }
}

/// A production's length, the index of its nonterminal, and how its action went.
pub type Reduced<E> = (usize, usize, Result<(), E>);

/// Makes the machine a recogniser.
#[derive(Clone, Copy, Debug)]
pub struct NoActions;

impl<E> Actions<E> for NoActions {
    type Value = ();

    #[inline(always)]
    fn shift(&mut self, (): ()) {}

    #[inline(always)]
    fn reduce(&mut self, _: Production, _: Handle<'_>) -> Result<(), E> {
        Ok(())
    }
}

/// The spans of the symbols being reduced. They are counted back from the top of the stack: the
/// last symbol is 1 deep, and the first as deep as the production is long.
#[derive(Clone, Copy, Debug)]
pub struct Handle<'a> {
    frames: &'a [Frame],
    height: usize,
}

impl<'a> Handle<'a> {
    /// The symbols are the last of `frames[..height]`, and at least one frame lies below them.
    #[inline(always)]
    pub fn new(frames: &'a [Frame], height: usize) -> Self {
        Self { frames, height }
    }

    /// The span of `count` symbols, from the one that is `depth` deep.
    #[inline(always)]
    pub fn span(self, depth: usize, count: usize) -> Span {
        let first = self.height - depth;
        let end = self.frames[first + count - 1].span.end;
        let start = if count == 0 {
            end
        } else {
            self.frames[first].span.start.min(end)
        };
        Span { start, end }
    }

    /// The text of the token that is `depth` deep.
    #[inline(always)]
    pub fn text(self, depth: usize, text: &str) -> &str {
        // Not an index, whose panic would keep the slice alive where an action ignores it.
        text.get(self.frames[self.height - depth].span.range())
            .unwrap_or_default()
    }

    /// The same for a `%caseless` literal, which has no text if recovery inserted it.
    #[inline(always)]
    pub fn text_or<'t>(self, depth: usize, text: &'t str, spelling: &'t str) -> &'t str {
        match self.text(depth, text) {
            "" => spelling,
            written => written,
        }
    }
}
