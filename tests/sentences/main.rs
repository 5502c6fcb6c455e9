//! `.sentences(seed)`: what it gives parses, and covers the grammar.

#[allow(dead_code)]
#[path = "../../examples/calc"]
mod calc {
    pub mod grammar;
    pub mod number;
}

#[path = "../../examples/json"]
mod json {
    pub mod grammar;
    mod unescape;
}

mod examples;
mod lexing;
mod properties;
