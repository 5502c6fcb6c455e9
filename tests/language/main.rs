//! The `grammar!` language and the generated API, used as a user would.

mod actions;
mod ebnf;
mod external;
mod guest;
mod header;
mod precedence;
mod spans;
mod templates;
