//! Which tokens a set of stacks would take next.

use super::fork::Fork;
use super::graph::{Heads, Stacks};
use super::level::{Level, Purpose};
use crate::driver::Stack;
use crate::error::Expecting;
use crate::tables::{Action, Language, Nonterminal, Terminal};

/// All live stacks between two tokens: what [`Stack`] is to the plain machine.
pub(crate) struct LiveStacks<'a> {
    pub(super) stack: Stack<'a>,
    /// `None` while the machine runs alone.
    pub(super) fork: Option<&'a Fork>,
    /// Buffers for the reductions that are tried out.
    pub(super) level: &'a mut Level,
}

impl<'a> LiveStacks<'a> {
    fn stacks(&self) -> (Stacks<'a>, Heads) {
        let frames = self.stack.frames();
        match self.fork {
            Some(fork) => (fork.graph.on(frames), fork.heads(frames)),
            None => (Stacks::of(frames), Heads::on(frames)),
        }
    }
}

impl Expecting for LiveStacks<'_> {
    fn can_take(&mut self, language: &Language, terminal: Terminal) -> bool {
        if self.fork.is_none() {
            match self.stack.outcome(&language.tables, terminal) {
                Action::Split(_) => {}
                action => return action != Action::Error,
            }
        }
        let (stacks, heads) = self.stacks();
        // No limit is needed: the graph is within the limit on steps, and a level goes down each of
        // its edges only a few times.
        (self.level).reduce(
            language,
            stacks,
            heads,
            terminal,
            Purpose::Trial,
            usize::MAX,
        );
        self.level.is_taken()
    }

    fn named_rule(&mut self, language: &Language, terminal: Terminal) -> Option<Nonterminal> {
        let (stacks, heads) = self.stacks();
        self.level.named_rule(language, stacks, heads, terminal)
    }
}
