//! Trees, and edits to them.

mod cost;
mod deep;
mod edits;
mod external;
mod fields;
mod navigation;
mod nodes;
mod random_edits;
mod support;
mod trivia;
