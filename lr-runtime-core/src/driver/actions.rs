//! The machine's view of the user's actions.

use alloc::vec::Vec;

use super::Frame;
use crate::lexer::Text;
use crate::tables::{Nonterminal, Production, Symbol, Tables, Terminal};
use crate::token::{Span, Token};

/// The values of a parse and the code that makes them. Generated code keeps one stack for each
/// type of value. `E` is a parameter and not an associated type, so that it may be private.
pub trait Actions<E> {
    /// What a token carries. The default is no value.
    type Value: Default;

    /// Whether an action may fail or ask for a span or a text. If not, the end of input must lie
    /// just after the last token.
    const NEEDS_SPANS: bool = true;

    fn shift(&mut self, token: Token<Self::Value>);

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

    /// Whether the machine may leave out the reductions that the tables call idle.
    #[inline(always)]
    fn ignores_idle(&self) -> bool {
        false
    }

    /// Runs a guard of the lexer that needs the params, on the text at `span`.
    fn guard(&self, _guard: usize, _span: Span) -> bool {
        false
    }

    /// Drops the top value of a stack, which [`crate::tables::Symbols::value_stack`] names.
    fn discard(&mut self, _stack: usize) {}

    /// Whether an action has called `errok!()` since this was last asked.
    fn take_errok(&mut self) -> bool {
        false
    }

    /// Told what recovery does, in order with the shifts and reductions. `error` and an inserted
    /// token are then shifted with the default value.
    fn observe(&mut self, _event: RecoveryEvent) {}

    /// Whether the actions must stop at a symbol that has no value. Those that build a tree need not.
    fn needs_values(&self) -> bool {
        true
    }

    /// The span of the action that has just failed, if it is not that of the whole production: the
    /// action was an `#[inline]` rule's, or chose a span.
    fn take_failed_at(&mut self) -> Option<Span> {
        None
    }

    /// Runs the `%recover` of `rule`, which has one, and pushes its value.
    fn recover(&mut self, _rule: Nonterminal, _span: Span) -> Result<(), E> {
        Ok(())
    }

    /// From now on `report_at!` does not make a reduction fail.
    fn keep_reports(&mut self) {}

    fn has_reports(&self) -> bool {
        false
    }

    /// What `report_at!` has reported since this was last asked.
    fn take_reports(&mut self) -> Vec<(E, Span)> {
        Vec::new()
    }
}

/// Something that recovery does, for [`Actions::observe`].
#[derive(Clone, Copy, Debug)]
pub enum RecoveryEvent {
    /// The parser cannot take the next token.
    Rejected,
    Popped(Symbol),
    Deleted(Token<()>),
    /// The next shift is of this token, which is not in the input. It may be `error`.
    Inserted(Terminal),
    /// This rule goes on the stack without a reduction.
    Finished(Nonterminal),
    GaveUp,
    /// Under `glr`, the next shifts and reductions are those of one of several parses.
    Guessed,
}

/// A production's length, the index of its nonterminal, and how its action went.
pub type Reduced<E> = (usize, usize, Result<(), E>);

/// Makes the machine a recogniser.
#[derive(Clone, Copy, Debug)]
pub struct NoActions;

impl<E> Actions<E> for NoActions {
    type Value = ();

    #[inline(always)]
    fn shift(&mut self, _: Token<()>) {}

    #[inline(always)]
    fn ignores_idle(&self) -> bool {
        true
    }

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
}

impl<'a> Handle<'a> {
    /// The symbols are the last of `frames[..height]`, and at least one frame lies below them.
    #[inline(always)]
    pub(crate) fn new(frames: &'a [Frame], height: usize) -> Self {
        // There is no path that panics, so this is free where no action asks for a span.
        let frames = frames.get(..height).unwrap_or(frames);
        Self { frames }
    }

    /// The span of `count` symbols, from the one that is `depth` deep.
    #[inline(always)]
    pub fn span(self, depth: usize, count: usize) -> Span {
        let first = self.frames.len() - depth;
        let end = self.frames[first + count - 1].span.end;
        let start = if count == 0 {
            end
        } else {
            self.frames[first].span.start.min(end)
        };
        Span { start, end }
    }

    /// Where the action that has just failed on these `length` symbols is reported.
    #[inline(always)]
    pub(crate) fn failure<E>(self, actions: &mut impl Actions<E>, length: usize) -> Span {
        actions
            .take_failed_at()
            .unwrap_or(self.span(length, length))
    }

    /// The text of the token that is `depth` deep.
    #[inline(always)]
    pub fn text<T: Text + ?Sized>(self, depth: usize, text: &T) -> &T {
        text.slice(self.frames[self.frames.len() - depth].span)
    }

    /// The same for a `%caseless` literal, which has no text if recovery inserted it.
    #[inline(always)]
    pub fn text_or<'t, T: Text + ?Sized>(
        self,
        depth: usize,
        text: &'t T,
        spelling: &'t T,
    ) -> &'t T {
        let written = self.text(depth, text);
        if written.as_ref().is_empty() {
            spelling
        } else {
            written
        }
    }
}
