//! `%algorithm glr`, against counts that are known and oracles that know no LR.

mod actions;
mod ambiguity;
mod expected;
mod forest;
mod limits;
mod random;
mod recovery;
mod tokens;
mod trees;

use lr_runtime::grammar;

grammar! {
    parser Sum;
    %algorithm glr;
    pub e = e "+" e | "n";
}

/// `n+n+n` and so on.
fn sum(operands: usize) -> String {
    vec!["n"; operands].join("+")
}
