//! What may come next, over all live stacks.

use lr_runtime::{ErrorKind, grammar};

grammar! {
    parser Two;
    %algorithm glr;
    pub s = left "-" "x" | right "-" "y" | "a" "z" | "(" left ")";
    left = "a";
    right = "a";
}

#[test]
fn every_live_stack_has_a_say_and_no_other() {
    let expected = |text| Two::s().parse(text).unwrap_err().expected().to_vec();
    assert_eq!(expected("a-"), ["x", "y"]);
    assert_eq!(expected("a)"), ["-", "z"]);
    assert_eq!(expected("(a-"), [")"]);
    assert_eq!(expected("a-xx"), ["end of input"]);
}

#[test]
fn expected_after_sees_into_a_split() {
    assert_eq!(Two::s().expected_after("a").unwrap(), ["-", "z"]);
    assert_eq!(Two::s().expected_after("a-").unwrap(), ["x", "y"]);
    assert_eq!(Two::s().expected_after("a-z").unwrap_err().span(), 2..3);
    assert_eq!(
        crate::Sum::e().expected_after("n+n+n").unwrap(),
        ["+", "end of input"]
    );
}

#[test]
fn a_conflict_that_only_merged_states_have_expects_nothing() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s = "(" lo "+" | "(" hi "+" "+" | "[" lo "]" | "[" hi "]" "]";
        lo = "n";
        hi = "n";
    }
    assert_eq!(P::s().parse("(n]").unwrap_err().expected(), ["+"]);
    assert_eq!(P::s().parse("[n").unwrap_err().expected(), ["]"]);
}

#[test]
fn an_invalid_token_in_a_split() {
    let error = Two::s().parse("a-é").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::InvalidToken, 2..4)
    );
    assert_eq!(error.expected(), ["x", "y"]);
}

#[test]
fn a_contextual_token_matches_where_some_stack_takes_it() {
    grammar! {
        parser P;
        %algorithm glr;
        %skip " ";
        %token ID = r"[a-z]+";
        %contextual "get";
        pub s: u8 =
            | lo "get" "1" { 1 } | hi "get" "2" { 2 }
            | "(" lo ID "3" { 3 } | "(" hi ID "4" { 4 }
            | lo "-" "get" { 5 } | hi "-" ID "6" { 6 }
            | lo "+" ID "7" { 7 } | hi "+" ID "8" { 8 };
        lo = "#";
        hi = "#";
    }
    let texts = ["# get 2", "( # get 4", "# - get", "# - got 6", "# + get 7"];
    assert_eq!(
        texts.map(|text| P::s().parse(text).unwrap()),
        [2, 4, 5, 6, 7]
    );
    assert!(texts.iter().all(|text| P::s().forest(text).is_ok()));
}

#[test]
fn a_rule_with_a_name_is_named_in_a_split() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s = lo "=" value | hi "=" "?";
        lo = "a";
        hi = "a";
        #[name = "a value"]
        value = sign "1" | "(" value ")";
        sign = %empty | "-";
    }
    assert_eq!(
        P::s().parse("a==").unwrap_err().to_string(),
        "line 1, column 3: expected `?` or a value, found `=`"
    );
}
