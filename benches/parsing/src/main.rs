//! The speed of generated parsers. Arguments choose among the works by name.

mod expression;
mod json;
mod ladder;
mod scaling;

fn main() {
    if harness::wanted("scaling") {
        scaling::run();
    }
    if harness::wanted("ladder") {
        ladder::run();
    }
    json::run();
    expression::run();
}

/// Whether a contender is a parser generator, and not written by hand.
fn is_generator(name: &str) -> bool {
    name != "hand-written" && !name.starts_with("lr")
}
