//! Grammars that are very large, or whose automata are.

use std::fmt::Write;

use lr_core::diagnostic::Remark;
use lr_core::grammar::Algorithm;
use lr_tests::built::{self, Built};

use crate::{counts, diagnostics, table};

#[test]
fn canonical_lr1_that_explodes_is_refused_in_favour_of_ielr() {
    // Each level may add its own token to what can follow, so the last has every subset of them.
    let mut text = String::from("pub ");
    for level in 0..20 {
        let next = level + 1;
        _ = writeln!(
            text,
            r#"n{level} = "a" n{next} | "b" n{next} end{level}; end{level} = %empty | "t{level}";"#
        );
    }
    text += r#"n20 = "x";"#;
    assert_eq!(diagnostics(&format!("%algorithm ielr; {text}")), []);
    let [refusal] = &diagnostics(&format!("%algorithm lr1; {text}"))[..] else {
        panic!("there is one error");
    };
    assert!(
        refusal.is_error()
            && refusal
                .headline
                .starts_with("the `lr1` automaton has more than")
    );
    assert!(matches!(&refusal.remarks[0], Remark::Help(help) if help.contains("`ielr`")));
}

#[test]
fn a_deep_chain_of_rules_needs_no_deep_stack() {
    let mut text = String::from("pub ");
    for level in 0..10_000 {
        _ = writeln!(text, "n{level} = n{};", level + 1);
    }
    text += r#"n10000 = "x" | %empty;"#;
    let parser = Built::new(&text);
    assert_eq!(parser.parse("x").unwrap().len(), 10_001);
    assert_eq!(
        counts(&table(&built::grammar(&text), Algorithm::Lr1)),
        [10_003, 0, 0]
    );
}
