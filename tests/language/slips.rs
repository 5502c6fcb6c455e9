//! A newcomer's mistakes that the grammar alone gives away.

use lr_core::lower::{Fault, lower};
use lr_tests::built::read;

#[test]
fn a_regex_without_its_r_is_warned_of_and_a_real_literal_is_not() {
    let warns = |literal: &&str| {
        let faults = lower(&read(&format!("pub s = {literal:?};"))).faults;
        matches!(faults[..], [Fault::LiteralLikeRegex { .. }])
    };
    for slip in ["[a-z]+", "[0-9]", "0x[0-9a-f]*", "[ \t]+", r"\s+", r"-?\d+"] {
        assert!(warns(&slip), "{slip}");
    }
    for literal in [
        "[]",
        "[]*",
        "[*]",
        "[-]",
        "--[[",
        "<![CDATA[",
        "]]>",
        ".*",
        r"\d",
        "non-null",
    ] {
        assert!(!warns(&literal), "{literal}");
    }
}
