//! A stretch of input over which several stacks are alive, with all their parses.

use alloc::vec::Vec;

use super::Limits;
use super::graph::{Graph, Heads, NodeId};
use super::level::{Level, Purpose};
use super::packed::{Mark, Packed};
use super::walk::Leaves;
use crate::driver::{Frame, Token};
use crate::tables::Language;

/// A fork inherits the steps of those before it, less this many for each token that they took. So
/// many short forks never meet the limit, but it does bound a run of costly ones.
const STEPS_FORGIVEN_PER_TOKEN: usize = 1000;

/// Ids have 31 bits, and a step makes at most one of each kind.
const MOST_STEPS: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Fork {
    pub(super) limits: Limits,
    pub(super) graph: Graph,
    pub(super) heads: Heads,
    pub(super) forest: Packed,
    /// Those taken since the fork began.
    pub(super) tokens: Vec<Token<()>>,
    level: Level,
    steps: usize,
}

/// Why a fork did not take a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    /// A syntax error, which changes nothing.
    Unexpected,
    TooDeep,
    TooComplex,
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
    ) -> Result<(), Refusal> {
        if !self.is_open() {
            self.heads = Heads::on(frames);
        }
        let mark = self.forest.mark();
        let allowed = self.limits.max_steps - self.steps;
        let (stacks, purpose) = (self.graph.on(frames), Purpose::Parse(&mut self.forest));
        (self.level).reduce(
            language,
            stacks,
            self.heads,
            token.terminal,
            purpose,
            allowed,
        );
        if self.level.steps() > allowed {
            return Err(Refusal::TooComplex);
        }
        if !self.level.is_taken() {
            self.forest.truncate(mark);
            return Err(Refusal::Unexpected);
        }
        self.steps += self.level.steps();
        self.forest.close_level(mark);
        self.heads = self.level.shift(&mut self.graph, frames);
        self.tokens.push(token);
        let stacks = self.graph.on(frames);
        let is_too_deep = |head| stacks.node(head).depth as usize > self.limits.max_depth;
        if self.heads.iter().all(is_too_deep) {
            return Err(Refusal::TooDeep);
        }
        Ok(())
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
        let forgiven = self.tokens.len().saturating_mul(STEPS_FORGIVEN_PER_TOKEN);
        self.steps = self.steps.saturating_sub(forgiven);
        self.graph.clear();
        self.forest.truncate(Mark::default());
        self.tokens.clear();
    }
}
