//! Inputs on which recovery could easily be quadratic, for values and for trees.

use lr_runtime::{Recovery, grammar};
use lr_tests::steps::assert_linear;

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
    let text = |lines| "let a = 1);\n".repeat(lines);
    assert_linear(100, |lines| {
        let recovered = Sums::program().parse_recovering(&text(lines));
        assert_eq!(
            (recovered.value.unwrap().len(), recovered.errors.len()),
            (lines, lines)
        );
        assert_eq!(recovered.errors[lines - 1].line_column(), Some((lines, 10)));
    });
    assert_linear(100, |lines| {
        assert_eq!(Sums::program().tree(&text(lines)).errors().len(), lines);
    });
}

#[test]
fn every_line_has_an_error_on_a_deep_stack() {
    let text = |lines| {
        let wrong = "x = 1; = x = 1; x = 1;\n".repeat(lines);
        format!("begin {}{wrong} end", "x = 1;".repeat(7 * lines))
    };
    for recovery in EVERY_RECOVERY {
        let parser = Deep::list().recovery(recovery);
        assert_linear(100, |lines| {
            let recovered = parser.parse_recovering(&text(lines));
            assert_eq!(
                (recovered.value, recovered.errors.len()),
                (Some(10 * lines), lines),
                "{recovery:?}"
            );
            assert_eq!(recovered.errors[lines - 1].expected(), ["end", "x"]);
        });
        assert_linear(100, |lines| {
            assert_eq!(parser.tree(&text(lines)).errors().len(), lines)
        });
    }
}

#[test]
fn invalid_tokens_deep_in_brackets() {
    let text = |depth| format!("{}1{}", "($".repeat(depth), ")".repeat(depth));
    for recovery in EVERY_RECOVERY {
        let parser = Sums::expr().recovery(recovery);
        assert_linear(200, |depth| {
            let recovered = parser.parse_recovering(&text(depth));
            assert_eq!(
                (recovered.value, recovered.errors.len()),
                (Some(1), depth),
                "{recovery:?}"
            );
        });
        assert_linear(200, |depth| {
            assert_eq!(parser.tree(&text(depth)).errors().len(), depth)
        });
    }
}

#[test]
fn junk_deep_in_brackets() {
    for recovery in [Recovery::Repair, Recovery::Panic] {
        assert_linear(2000, |depth| {
            let text = "(".repeat(depth) + &"let ".repeat(depth);
            assert_eq!(
                Sums::expr()
                    .recovery(recovery)
                    .parse_recovering(&text)
                    .errors
                    .len(),
                1
            );
        });
    }
}
