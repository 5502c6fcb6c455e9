//! What a user and the generated code call: [`Parser`], with every way to parse.

mod checks;
mod engine;
mod entry;
mod forest;
mod glue;
mod parser;
mod prefix;
pub mod private;
mod push;
mod tokens;

pub use forest::Forest;
pub use parser::Parser;
pub use push::Push;
