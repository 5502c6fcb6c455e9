//! Texts on which a lexer that forgets its dead ends, or what the parser told it, is quadratic.

use lr_runtime::grammar;
use lr_tests::steps::assert_linear;

use crate::support::Built;

const SIZE: usize = 1000;

#[test]
fn backing_up_from_the_end_of_the_text() {
    grammar! {
        parser Bits;
        %token TAGGED = r"[01]+#";
        pub s: usize = tokens:("0" | "1" | TAGGED)* { tokens.len() };
    }
    assert_linear(SIZE, |n| assert_eq!(Bits::s().parse(&"0".repeat(n)), Ok(n)));
}

/// Lexes `unit` many times over, and `end`. `count` says how many tokens of this name there are.
#[track_caller]
fn lexes_in_linear_time(
    grammar: &str,
    [unit, end]: [&str; 2],
    name: &str,
    count: fn(usize) -> usize,
) {
    let built = Built::new(grammar);
    assert_linear(SIZE, |n| {
        let text = unit.repeat(n) + end;
        let tokens = built.tokens(&text, |name, _| name == "TAKEN");
        assert_eq!(
            tokens.iter().filter(|token| token.0 == name).count(),
            count(n)
        );
    });
}

#[test]
fn backing_up_out_of_step_with_earlier_scans() {
    let grammar = r#"%token ONE = "é"; %token MANY = r"(ééé)+!";"#;
    lexes_in_linear_time(grammar, ["é", "?"], "ONE", |n| n);
}

#[test]
fn going_on_after_invalid_tokens() {
    lexes_in_linear_time(r#"%token TAG = r"<[^>]*>";"#, ["<", ""], "?", |n| n);
}

#[test]
fn backing_up_to_skipped_text() {
    let grammar = r#"%skip " "; %token END = r" +;"; %token X = "x";"#;
    lexes_in_linear_time(grammar, [" ", "x"], "X", |_| 1);
}

#[test]
fn refusing_long_contextual_tokens() {
    let grammar = r#"
        %token SLASH = "/"; %token PATH = r"/[^\n]*"; %token ROOTS = r"/+";
        %token TAKEN = r"/+!"; %contextual PATH ROOTS TAKEN;"#;
    lexes_in_linear_time(grammar, ["/", ""], "SLASH", |n| n);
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
    lexes_in_linear_time(grammar, ["([", ""], "BACK", |n| n);
}

/// Trying `end` reduces the whole of a right-recursive list, only to find no `do` under it.
macro_rules! soft_end {
    ($test:ident, $algorithm:ident, $($tail:ident)?) => {
        #[test]
        fn $test() {
            grammar! {
                parser Blocks;
                %algorithm $algorithm;
                %skip r"\s+";
                %token ID = r"[a-z]+";
                %contextual "end";
                pub block = %empty | stmt block $($tail)?;
                stmt = ID ";" | "do" block "end";
                $($tail = %empty;)?
            }
            let text = |n| "end; ".repeat(n);
            let parser = Blocks::block();
            assert_linear(SIZE, |n| assert_eq!(parser.parse(&text(n)), Ok(())));
            assert_linear(SIZE, |n| assert_eq!(parser.parse_recovering(&text(n)).errors, []));
            assert_linear(SIZE, |n| assert_eq!(parser.tree(&text(n)).errors(), []));
            assert_linear(SIZE, |n| assert!(parser.expected_after(&text(n)).is_ok()));
            let nested = |n| format!("{0} do {1} end {0}", text(n), "a;".repeat(n));
            assert_linear(SIZE, |n| assert_eq!(parser.parse(&nested(n)), Ok(())));
        }
    };
}

soft_end!(a_contextual_token_on_a_deep_stack, lalr,);
soft_end!(a_contextual_token_on_a_deep_stack_under_glr, glr,);
soft_end!(
    a_contextual_token_where_each_item_ends_in_an_empty_rule,
    lalr,
    nothing
);
