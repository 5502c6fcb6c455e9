//! Generalised LR: where the tables keep a conflict, every choice is tried.
//!
//! The plain [`Machine`](crate::driver::Machine) runs until it meets a conflict. There a [`fork`]
//! begins: a graph-structured stack ([`graph`]) grows on the machine's frames, one [`level`] for
//! each token, and its parses are kept in a shared [`packed`] forest. When one stack is left, the
//! [`engine`] replays its shifts and reductions on the machine, which runs the actions, and the
//! machine goes on alone. A tree has no machine, and runs its forks through a [`resolver`].

mod ambiguity;
mod count;
mod engine;
mod fork;
mod graph;
mod level;
mod linearize;
mod live_stacks;
mod memo;
mod packed;
mod parses;
mod recognizer;
mod recovering;
mod replay;
mod resolver;

pub(crate) use engine::Glr;
pub use linearize::ParseStep;
pub use parses::Parses;
pub(crate) use recovering::GlrParser;
pub(crate) use resolver::{ForkInput, Resolver};
