//! Generalised LR: where the tables keep a conflict, every choice is tried.
//!
//! The plain [`Machine`](crate::driver::Machine) runs until it meets a conflict. There a [`fork`]
//! begins: a graph-structured stack ([`graph`]) grows on the machine's frames, one [`level`] for
//! each token, and its parses are kept in a shared [`packed`] forest. When one stack is left, the
//! [`engine`] replays its shifts and reductions on the machine, which runs the actions, and the
//! machine goes on alone.

mod ambiguity;
mod count;
mod engine;
mod forest;
mod fork;
mod graph;
mod level;
mod memo;
mod packed;
mod parses;
mod prospect;
mod recognizer;
mod recovering;
mod replay;
mod tree;
mod walk;

pub(crate) use ambiguity::{Ambiguity, Reading};
pub use engine::parse;
pub(crate) use engine::{Glr, expected_after};
pub use forest::Forest;
pub use parses::Parses;
pub(crate) use recovering::Recovering;
pub(crate) use tree::tree;
pub use walk::Step;

/// What a parse may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Symbols on the stack.
    pub max_depth: usize,
    /// Steps of a fork. Each keeps a few words of memory at most, until the fork ends.
    pub max_steps: usize,
}

impl Limits {
    pub(crate) const DEFAULT_MAX_STEPS: usize = 30_000_000;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_depth: crate::parser::DEFAULT_MAX_DEPTH,
            max_steps: Self::DEFAULT_MAX_STEPS,
        }
    }
}
