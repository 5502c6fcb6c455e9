//! A fork: a run of tokens over which several stacks are alive, with all their parses.

use alloc::vec::Vec;

use super::graph::{Graph, Heads, NodeId};
use super::level::{Level, Purpose};
use super::linearize::Leaves;
use super::live_stacks::LiveStacks;
use super::packed::{Mark, Packed};
use crate::driver::{Frame, Lac, Limits, Stack};
use crate::error::{Expected, ParseError, StackTop};
use crate::tables::Language;
use crate::token::{Span, Token};

/// A fork inherits the steps of those before it, less this many for each token that they took. So
/// many short forks never meet the limit, but it does bound a run of costly ones.
const STEPS_REFUNDED_PER_TOKEN: usize = 1000;

/// How many stacks an error's hint and opener are looked for on.
const MOST_STACK_TOPS: usize = 16;

/// Ids have 31 bits, and a step makes at most one of each kind.
const MOST_STEPS: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Fork {
    pub(super) limits: Limits,
    pub(super) graph: Graph,
    heads: Heads,
    pub(super) forest: Packed,
    /// The tokens taken since the fork began.
    pub(super) tokens: Vec<Token<()>>,
    pub(super) level: Level,
    /// Between forks, this is the *debt* that the next one inherits.
    pub(super) steps: usize,
    is_too_complex: bool,
}

/// Why a fork did not take a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rejection {
    /// A syntax error, which changes nothing.
    Unexpected,
    /// A limit on steps or on depth, as [`Fork::limit_error`] tells. The fork is unchanged.
    Limit,
}

impl Fork {
    pub(super) fn new(limits: Limits) -> Self {
        let max_steps = limits.max_steps.min(MOST_STEPS);
        Self {
            limits: Limits {
                max_steps,
                ..limits
            },
            graph: Graph::default(),
            heads: Heads::one(NodeId(0)),
            forest: Packed::default(),
            tokens: Vec::new(),
            level: Level::default(),
            steps: 0,
            is_too_complex: false,
        }
    }

    #[inline]
    pub(super) fn is_open(&self) -> bool {
        !self.tokens.is_empty()
    }

    /// Gives `token` to every stack. If the fork is not open, it begins on `frames`, which must
    /// then stay as they are until it ends.
    pub(super) fn take(
        &mut self,
        language: &Language,
        frames: &[Frame],
        token: Token<()>,
    ) -> Result<(), Rejection> {
        let heads = self.heads(frames);
        let mark = self.forest.mark();
        let allowed = self.limits.max_steps - self.steps;
        let (stacks, purpose) = (self.graph.on(frames), Purpose::Parse(&mut self.forest));
        (self.level).reduce(language, stacks, heads, token.terminal, purpose, allowed);
        if self.level.steps() > allowed {
            self.is_too_complex = true;
            return Err(Rejection::Limit);
        }
        if !self.level.is_taken() {
            self.forest.truncate(mark);
            return Err(Rejection::Unexpected);
        }
        self.steps += self.level.steps();
        self.forest.close_level(mark);
        let heads = self.level.shift(&mut self.graph, frames);
        if self.shortest_stack(frames, heads) > self.limits.max_depth {
            return Err(Rejection::Limit);
        }
        self.heads = heads;
        self.tokens.push(token);
        Ok(())
    }

    /// The number of symbols on the shortest stack that ends at one of `heads`.
    pub(super) fn shortest_stack(&self, frames: &[Frame], heads: Heads) -> usize {
        let depths = heads
            .iter()
            .map(|head| self.graph.on(frames).node(head).depth);
        depths.min().unwrap_or(0) as usize
    }

    /// The tokens that some stack would take next.
    pub(super) fn expected(&self, language: &Language, frames: &[Frame]) -> Expected {
        let (lac, level) = (&mut Lac::default(), &mut Level::default());
        let (stack, fork) = (
            Stack::new(frames, frames.len() - 1, lac),
            self.is_open().then_some(self),
        );
        Expected::by(language, &mut LiveStacks { stack, fork, level })
    }

    /// The first stack of each of the first few heads.
    pub(super) fn stack_tops(&self, frames: &[Frame]) -> Vec<StackTop> {
        let stacks = self.graph.on(frames);
        let symbol = |id| {
            let node = stacks.node(id);
            // The span of the last leaf, which is the symbol's own if that is a token.
            let span = match (node.position as usize).checked_sub(frames.len()) {
                Some(index) => self.tokens[index].span,
                None => frames[node.position as usize].span,
            };
            (node.top, span)
        };
        let heads = self.heads(frames).iter().take(MOST_STACK_TOPS);
        (heads.map(|head| StackTop::new(stacks.first_stack(head).map(symbol)))).collect()
    }

    /// Where the last token ended.
    pub(super) fn token_end(&self, frames: &[Frame]) -> usize {
        let last = self.tokens.last().map(|token| token.span);
        last.unwrap_or(frames[frames.len() - 1].span).end
    }

    /// The error for a limit that the token at `span` has met.
    pub(super) fn limit_error<E>(&self, span: Span) -> ParseError<E> {
        if self.is_too_complex {
            ParseError::too_complex(self.limits.max_steps, span)
        } else {
            ParseError::too_deep(self.limits.max_depth, span)
        }
    }

    #[inline]
    pub(super) fn heads(&self, frames: &[Frame]) -> Heads {
        if self.is_open() {
            self.heads
        } else {
            Heads::on(frames)
        }
    }

    /// The top of the one stack, if only one is left.
    pub(super) fn survivor(&self, frames: &[Frame]) -> Option<NodeId> {
        let Heads { first, count } = self.heads;
        (count == 1 && self.graph.on(frames).node(first).is_linear).then_some(first)
    }

    pub(super) fn leaves<'a>(&'a self, frames: &'a [Frame]) -> Leaves<'a> {
        let tokens = &self.tokens;
        Leaves { frames, tokens }
    }

    pub(super) fn end(&mut self) {
        let refund = self.tokens.len().saturating_mul(STEPS_REFUNDED_PER_TOKEN);
        self.steps = self.steps.saturating_sub(refund);
        self.graph.clear();
        self.forest.truncate(Mark::default());
        self.tokens.clear();
    }
}
