//! What the targets for grammar files share.

pub mod command;
pub mod pipeline;
