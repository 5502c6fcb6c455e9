//! Finds the directives and rules of a file, before any right side is taken apart.

mod clean;
mod endings;
mod head;
mod lines;
mod survey;

pub use clean::clean;
pub use endings::remove_endings;
pub use head::{Sign, is_left_side};
pub use lines::{Lines, RuleLines};
pub use survey::{Survey, begins_with_arrow_rule, has_rules};
