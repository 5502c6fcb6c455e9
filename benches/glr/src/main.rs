//! What GLR costs where it is not needed, and how it grows where it is.

mod json;
mod sum;

fn main() {
    if let Ok(operands) = std::env::var(sum::PEER_OPERANDS) {
        return sum::run_peer(operands.parse().expect("a number of operands"));
    }
    if harness::wanted("glr json") {
        json::run();
    }
    if harness::wanted("glr sum") {
        sum::run();
    }
}
