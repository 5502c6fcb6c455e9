//! The deterministic stack machine. Tokens come in on one side, and [`Actions`] run on the other.

mod actions;
mod machine;
mod reduction_cache;
mod stack;
mod virtual_stack;

pub use actions::{Actions, Handle, NoActions, RecoveryEvent, Reduced};
pub use machine::parse;
pub(crate) use machine::{Failure, Machine, START_UNKNOWN, Stop, start_warily};
pub(crate) use reduction_cache::ReductionCache;
pub(crate) use stack::{Frame, Lac, Stack};
pub(crate) use virtual_stack::{BaseStack, VirtualStack};

/// What a parse may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Symbols on the stack.
    pub max_depth: usize,
    /// Under `glr`, steps while several stacks are alive. Each keeps a few words of memory.
    pub max_steps: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        max_depth: 100_000,
        max_steps: 30_000_000,
    };
}
