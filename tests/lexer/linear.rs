//! Texts on which a lexer that forgets its dead ends takes tens of billions of steps.

use lr_runtime::grammar;

use crate::support::Built;

const LENGTH: usize = 200_000;

#[test]
fn backing_up_from_the_end_of_the_text() {
    grammar! {
        parser Bits;
        %token TAGGED = r"[01]+#";
        pub s: usize = tokens:("0" | "1" | TAGGED)* { tokens.len() };
    }
    assert_eq!(Bits::s().parse(&"0".repeat(1_000_000)), Ok(1_000_000));
}

/// How many tokens of this name there are in `unit` many times over, and `end`.
fn count(grammar: &str, unit: &str, end: &str, name: &str) -> usize {
    let (built, text) = (Built::new(grammar), unit.repeat(LENGTH) + end);
    let tokens = built.tokens(&text, |name, _| name == "TAKEN");
    tokens.iter().filter(|token| token.0 == name).count()
}

#[test]
fn backing_up_out_of_step_with_earlier_scans() {
    let grammar = r#"%token ONE = "é"; %token MANY = r"(ééé)+!";"#;
    assert_eq!(count(grammar, "é", "?", "ONE"), LENGTH);
}

#[test]
fn going_on_after_invalid_tokens() {
    let grammar = r#"%token TAG = r"<[^>]*>";"#;
    assert_eq!(count(grammar, "<", "", "?"), LENGTH);
}

#[test]
fn backing_up_to_skipped_text() {
    let grammar = r#"%skip " "; %token END = r" +;"; %token X = "x";"#;
    assert_eq!(count(grammar, " ", "x", "X"), 1);
}

#[test]
fn refusing_long_contextual_tokens() {
    let grammar = r#"
        %token SLASH = "/"; %token PATH = r"/[^\n]*"; %token ROOTS = r"/+";
        %token TAKEN = r"/+!"; %contextual PATH ROOTS TAKEN;"#;
    assert_eq!(count(grammar, "/", "", "SLASH"), LENGTH);
}

#[test]
fn a_dead_end_opens_when_the_parser_changes_its_mind() {
    let grammar = r#"%token A = "a"; %token ALL = r"a+b"; %token NOT = r"a+c"; %contextual ALL;"#;
    let (built, text) = (Built::new(grammar), "a".repeat(200) + "b");
    let tokens = built.tokens(&text, |_, before| before == 2);
    assert_eq!(tokens, [("A", "a"), ("A", "a"), ("ALL", &text[2..])]);
}

#[test]
fn deep_stacks_of_modes() {
    let grammar = r#"%token OPEN = "(" push other; %mode other { %token BACK = "[" push main; }"#;
    assert_eq!(count(grammar, "([", "", "BACK"), LENGTH);
}
