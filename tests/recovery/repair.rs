//! Repair, and the values that survive it.

use std::ops::Range;

use lr_runtime::{Edit, ErrorKind, grammar};

use crate::grammars::{Sums, messages, places};

#[test]
fn the_message_says_what_was_repaired() {
    for (text, message, value) in [
        (
            "let a = 1\nlet b = 2;",
            "line 2, column 1: missing `;`",
            [1, 2],
        ),
        (
            "let a = 1; let b = 2);",
            "line 1, column 21: unexpected `)`",
            [1, 2],
        ),
        (
            "let a = (1; let b = 2;",
            "line 1, column 11: missing `)`",
            [1, 2],
        ),
        (
            "let a + 1; let b = 2;",
            "line 1, column 7: unexpected `+`, expected `=`",
            [1, 2],
        ),
        (
            "let a = 1; let b = ((2",
            "line 1, column 23: missing `)` and `)` and `;`",
            [1, 2],
        ),
        (
            "let a = 1 + + 2; let b = 2;",
            "line 1, column 13: unexpected `+`",
            [3, 2],
        ),
        (
            "let = 1; let b = 2;",
            "line 1, column 5: missing name",
            [1, 2],
        ),
    ] {
        let recovered = Sums::program().parse_recovering(text);
        assert_eq!(messages(&recovered.errors), [message]);
        assert_eq!(recovered.value.unwrap(), value, "{text}");
    }
}

#[test]
fn the_edits_have_the_positions_of_the_input() {
    let errors = Sums::program()
        .parse_recovering("let a = 1  let b + 2; let c = 3);")
        .errors;
    let edits: Vec<_> = errors
        .iter()
        .flat_map(|error| error.repair().unwrap().edits())
        .collect();
    let wanted = [
        &Edit::Insert { at: 9, token: ";" },
        &Edit::Replace {
            span: 17..18,
            token: "=",
        },
        &Edit::Delete { span: 31..32 },
    ];
    assert_eq!(edits[..], wanted);
    assert_eq!(
        errors[0].repair().unwrap().to_string(),
        "missing `;`; then unexpected `+`, expected `=`"
    );
}

#[test]
fn a_repair_starts_from_the_stack_before_any_reduction() {
    // Had `1 + 2` been reduced on the `)`, this would be 9.
    assert_eq!(Sums::expr().parse_recovering("1 + 2 ) * 3").value, Some(7));
}

#[test]
fn of_the_cheapest_the_one_that_goes_furthest_wins() {
    let text = "let a = 1 + * 2 + 3 + 4 + 5); let b = 1;";
    let recovered = Sums::program().parse_recovering(text);
    assert_eq!(
        messages(&recovered.errors),
        ["line 1, column 13: unexpected `*`, expected `(`"]
    );
    assert_eq!(recovered.value.unwrap(), [15, 1]);
}

#[test]
fn without_a_value_the_parse_goes_on_for_the_errors() {
    let recovered = Sums::program().parse_recovering("let a = ;\nlet b = 1 / 0;\nlet c = 2");
    assert_eq!(recovered.value, None);
    assert_eq!(
        messages(&recovered.errors),
        [
            "line 1, column 9: missing number",
            "line 3, column 10: missing `;`"
        ]
    );
}

#[test]
fn after_an_action_fails_no_other_runs() {
    let recovered = Sums::program().parse_recovering("let a = 1 / 0; let b = 2 / 0; let c = 3");
    assert_eq!(recovered.value, None);
    assert_eq!(
        places(&recovered.errors),
        [
            (ErrorKind::Action, 8..13),
            (ErrorKind::UnexpectedEnd, 39..39)
        ]
    );
}

#[test]
fn an_action_may_fail_on_text_that_starts_before_an_earlier_error() {
    let errors = Sums::expr().parse_recovering("\n1 /\n/ 0").errors;
    assert_eq!(
        messages(&errors),
        [
            "line 3, column 1: unexpected `/`",
            "line 2, column 1: division by zero"
        ]
    );
}

#[test]
fn inserted_tokens_pull_no_skipped_text_into_spans() {
    grammar! {
        parser P;
        %skip " ";
        pub s: Vec<(Range<usize>, &'input str)> = item*;
        item: (Range<usize>, &'input str) = "<" "a" "b" close:">" { (span!(), close) };
    }
    let recovered = P::s().parse_recovering("< a b   < a b >   a b >");
    assert_eq!(
        recovered.value.unwrap(),
        [(0..5, ">"), (8..15, ">"), (18..23, ">")]
    );
}

#[test]
fn it_falls_back_on_panic_and_has_a_budget_again_for_the_next_error() {
    let text = format!(
        "let a = 1 {}; {} let z = ((1 + 2;",
        "= ".repeat(100),
        "let b = 2; ".repeat(5)
    );
    let recovered = Sums::program().parse_recovering(&text);
    let repairs: Vec<_> = recovered
        .errors
        .iter()
        .map(|error| error.repair().map(ToString::to_string))
        .collect();
    assert_eq!(repairs, [None, Some("missing `)` and `)`".into())]);
    assert_eq!(recovered.value.unwrap(), [1, 2, 2, 2, 2, 2, 3]);
}

#[test]
fn too_deep_ends_the_parse() {
    let recovered = Sums::expr()
        .max_depth(5)
        .parse_recovering("1 + + ((((((2))))))");
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.kind()).collect();
    assert_eq!(
        (recovered.value, kinds),
        (None, vec![ErrorKind::UnexpectedToken, ErrorKind::TooDeep])
    );
}

#[test]
fn many_open_brackets_are_all_closed() {
    let recovered = Sums::program().parse_recovering(&format!("let a = {}7", "(".repeat(30)));
    assert_eq!(recovered.errors[0].repair().unwrap().edits().len(), 31);
    assert!(recovered.errors[0].to_string().ends_with("and `)` …"));
    assert_eq!(recovered.value.unwrap(), [7]);
}

#[test]
fn a_token_made_up_for_a_named_rule_is_not_called_the_one_expected() {
    grammar! {
        parser P;
        %skip " ";
        pub s = ("x" "=" expr ";")*;
        #[name = "expression"]
        expr = "nil" | "true" | "(" expr ")";
    }
    let errors = P::s()
        .parse_recovering("x = ; x = nil; x = =; x = nil; x = nil);")
        .errors;
    assert!(errors.iter().all(|error| error.repair().is_some()));
    assert_eq!(
        messages(&errors),
        [
            "line 1, column 5: expected expression, found `;`",
            "line 1, column 20: expected expression, found `=`",
            "line 1, column 39: unexpected `)`",
        ]
    );
}
