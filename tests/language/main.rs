//! The `grammar!` language and the generated API, used as a user would.

mod actions;
mod conditions;
mod ebnf;
mod end;
mod external;
mod guest;
mod header;
mod limits;
mod names;
mod order;
mod precedence;
mod slips;
mod spans;
mod templates;
mod written_out;
