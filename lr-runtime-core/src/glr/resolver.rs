//! One fork on the top of a stack that no machine holds, as a tree's is.

use alloc::vec::Vec;

use super::GlrParser;
use super::fork::{Fork, Rejection};
use super::graph::NodeId;
use super::level::Level;
use super::linearize::{Linearizer, ParseStep};
use super::live_stacks::LiveStacks;
use crate::driver::{Actions, Frame, Lac, Limits, Stack};
use crate::error::Expecting;
use crate::tables::{Language, State, Terminal};
use crate::token::{Span, Token};

/// The states that a fork first gets. It starts again with four times as many whenever it reaches
/// the lowest.
const FIRST_STATES: usize = 16;

/// The buffers that serve one fork after another.
pub(crate) struct Resolver {
    limits: Limits,
    fork: Fork,
    trial: Level,
    linearizer: Linearizer,
    /// The top of the stack, without spans.
    frames: Vec<Frame>,
    /// The height of the first of `frames`.
    base: usize,
}

/// A fork that has come down to one stack.
pub(crate) struct Resolved {
    /// The shifts and reductions that lead to that stack.
    pub(crate) steps: Vec<ParseStep>,
    pub(crate) is_accepted: bool,
    pub(crate) is_ambiguous: bool,
    /// The height of the lowest state that was read, and the greatest that counted against the limit.
    pub(crate) lowest_read: usize,
    pub(crate) peak: usize,
    /// The steps that later forks inherit.
    pub(crate) debt: usize,
}

/// Gives a fork its tokens.
pub(crate) trait ForkInput {
    /// Goes back to just after the token at which the fork begins, and gives that token.
    fn first(&mut self) -> Token<()>;

    fn next(&mut self, can_take: &mut dyn FnMut(Terminal) -> bool) -> Token<()>;
}

impl Resolver {
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            limits,
            fork: Fork::new(limits),
            trial: Level::default(),
            linearizer: Linearizer::default(),
            frames: Vec::new(),
            base: 0,
        }
    }

    /// Whether some run of reductions on the stack takes `terminal`, and the height of the lowest
    /// state that was read to tell. `state_at` gives the stack's states, which are `height` in all.
    pub(crate) fn can_take(
        &mut self,
        language: &Language,
        (height, state_at): (usize, &dyn Fn(usize) -> State),
        terminal: Terminal,
    ) -> (bool, usize) {
        let mut count = FIRST_STATES;
        loop {
            self.load(height, count, state_at);
            let is_taken = self.some_stack_takes(language, terminal);
            if !self.needs_more_states() {
                return (is_taken, self.lowest_read());
            }
            count *= 4;
        }
    }

    /// Runs a fork until one stack is left. It is `None` if the fork meets a syntax error or a limit
    /// first. `debt` is the steps that it inherits from earlier forks.
    pub(crate) fn resolve(
        &mut self,
        language: &Language,
        (height, state_at): (usize, &dyn Fn(usize) -> State),
        debt: usize,
        input: &mut dyn ForkInput,
    ) -> Option<Resolved> {
        let mut count = FIRST_STATES;
        'attempt: loop {
            self.load(height, count, state_at);
            count *= 4;
            self.fork.steps = debt;
            let (mut token, mut peak) = (input.first(), 0);
            loop {
                let outcome = self.fork.take(language, &self.frames, token);
                if outcome != Err(Rejection::Limit) && self.needs_more_states() {
                    continue 'attempt;
                }
                outcome.ok()?;
                let depth = (self.fork).shortest_stack(&self.frames, self.fork.heads(&self.frames));
                peak = peak.max(self.base + depth + 1);
                if let Some(top) = self.fork.survivor(&self.frames) {
                    return Some(self.conclude(top, token.terminal == Terminal::END, peak));
                }
                token = input.next(&mut |terminal| self.some_stack_takes(language, terminal));
            }
        }
    }

    fn conclude(&mut self, top: NodeId, is_accepted: bool, peak: usize) -> Resolved {
        let (fork, frames) = (&self.fork, &self.frames);
        let symbols: Vec<_> = fork.graph.on(frames).first_path(top).collect();
        let is_ambiguous = (self.linearizer).run_first(&fork.forest, fork.leaves(frames), &symbols);
        self.fork.end();
        Resolved {
            steps: self.linearizer.steps.clone(),
            is_accepted,
            is_ambiguous,
            lowest_read: self.lowest_read(),
            peak,
            debt: self.fork.steps,
        }
    }

    /// Ends any fork, and makes frames of the top `count` states.
    fn load(&mut self, height: usize, count: usize, state_at: &dyn Fn(usize) -> State) {
        self.base = height.saturating_sub(count);
        self.frames.clear();
        self.frames.extend((self.base..height).map(|height| Frame {
            state: state_at(height),
            span: Span::default(),
        }));
        self.fork.end();
        self.fork.limits.max_depth = self.limits.max_depth.saturating_sub(self.base);
        let top = NodeId(self.frames.len() as u32 - 1);
        (self.fork.level.lowest, self.trial.lowest) = (top, top);
    }

    fn some_stack_takes(&mut self, language: &Language, terminal: Terminal) -> bool {
        let lac = &mut Lac::default();
        let mut stacks = LiveStacks {
            stack: Stack::new(&self.frames, self.frames.len() - 1, lac),
            fork: Some(&self.fork),
            level: &mut self.trial,
        };
        stacks.can_take(language, terminal)
    }

    fn lowest_read(&self) -> usize {
        self.base + self.fork.level.lowest.min(self.trial.lowest).0 as usize
    }

    /// A reduction that has come down to the first frame may have wanted to go on.
    fn needs_more_states(&self) -> bool {
        self.base > 0 && self.lowest_read() == self.base
    }
}

/// For a tree, which hands a fork with an error to the parser that recovers, and feeds that parser
/// one token at a time.
impl<A: Actions<E>, E> GlrParser<'_, A, E> {
    /// Has a new parser start on this stack.
    pub(crate) fn resume(&mut self, frames: Vec<Frame>, debt: usize) {
        self.machine.set_frames(frames);
        self.glr.fork.steps = debt;
    }

    pub(crate) fn can_take(&mut self, language: &Language, terminal: Terminal) -> bool {
        (self.glr.live_stacks(&mut self.machine)).can_take(language, terminal)
    }

    pub(crate) fn is_forked(&self) -> bool {
        self.glr.is_forked()
    }

    pub(crate) fn debt(&self) -> usize {
        self.glr.fork.steps
    }
}
