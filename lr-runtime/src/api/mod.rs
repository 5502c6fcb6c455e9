//! What a user and the generated code call: [`Parser`], with every way to parse.

mod engine;
mod entry;
mod forest;
mod glue;
mod params;
mod parser;
pub mod private;
mod push;

pub use forest::Forest;
pub use parser::Parser;
pub use push::Push;
