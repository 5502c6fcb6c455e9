//! Inputs on which anything quadratic would take hours.

use lr_runtime::{Recovery, grammar};

use crate::grammars::{EVERY_RECOVERY, Sums};

grammar! {
    parser Deep;
    %skip r"\s+";
    // The stack grows with the text, and `end` reduces all of it.
    pub list: usize = "begin" n:items "end" { n };
    items: usize = %empty { 0 } | item n:items { n + 1 };
    item = "x" "=" "1" ";" | error ";";
}

#[test]
fn every_line_has_an_error() {
    let lines = 20_000;
    let text = "let a = 1);\n".repeat(lines);
    let recovered = Sums::program().parse_recovering(&text);
    assert_eq!(
        (recovered.value.unwrap().len(), recovered.errors.len()),
        (lines, lines)
    );
    assert_eq!(recovered.errors[lines - 1].line_column(), Some((lines, 10)));
}

#[test]
fn every_line_has_an_error_on_a_deep_stack() {
    let lines = 10_000;
    let text = format!(
        "begin {}{} end",
        "x = 1;".repeat(70_000),
        "x = 1; = x = 1; x = 1;\n".repeat(lines)
    );
    for recovery in EVERY_RECOVERY {
        let recovered = Deep::list()
            .recovery(recovery)
            .max_depth(200_000)
            .parse_recovering(&text);
        assert_eq!(
            (recovered.value, recovered.errors.len()),
            (Some(70_000 + 3 * lines), lines),
            "{recovery:?}"
        );
        assert_eq!(recovered.errors[lines - 1].expected(), ["end", "x"]);
    }
}

#[test]
fn invalid_tokens_deep_in_brackets() {
    let depth = 20_000;
    let text = format!("{}1{}", "($".repeat(depth), ")".repeat(depth));
    for recovery in EVERY_RECOVERY {
        let recovered = Sums::expr().recovery(recovery).parse_recovering(&text);
        assert_eq!(
            (recovered.value, recovered.errors.len()),
            (Some(1), depth),
            "{recovery:?}"
        );
    }
}

#[test]
fn junk_deep_in_brackets() {
    let text = "(".repeat(50_000) + &"let ".repeat(50_000);
    for recovery in [Recovery::Repair, Recovery::Panic] {
        assert_eq!(
            Sums::expr()
                .recovery(recovery)
                .parse_recovering(&text)
                .errors
                .len(),
            1
        );
    }
}
