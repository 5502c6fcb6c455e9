//! A parse that recovers is a plain one up to its first error. If that is an action's, recovery takes
//! over in the middle of a run of reductions, and must do as it does for a later one.

use lr_runtime::grammar;

grammar! {
    parser Sums;
    %skip " ";
    %token NUMBER = r"[0-9]+";

    pub lines: Vec<String> = (line ";")*;
    line: String = sum | "!" nothing | %recover { format!("line at {:?}", span!()) };
    nothing: String = %empty { Err("empty")? };
    sum: String = a:sum "+" b:term { format!("{a}+{b}") } | term;
    term: String = product | %recover { format!("term at {:?}", span!()) };
    product: String =
        | a:atom "/" b:product { if b == "0" { Err("by zero")? } format!("{a}/{b}") }
        | atom
        ;
    atom: String = n:NUMBER { n.parse::<u8>()?.to_string() };
}

#[test]
fn the_first_action_to_fail_is_dealt_with_as_the_second_is() {
    for (line, value, message) in [
        // Before the next token is read, with it, and on an empty production.
        ("1+999+2;", "1+term at 10..13+2", "number too large"),
        ("1+3/0+2;", "1+term at 10..13+2", "by zero"),
        ("      !;", "line at 14..15", "empty"),
    ] {
        for (before, earlier_errors) in [("1+2+3+4;", 0), ("1+2+444;", 1)] {
            let parsed = Sums::lines().parse_recovering(&format!("{before}{line}5;"));
            assert_eq!(parsed.value.unwrap()[1..], [value, "5"], "{before}{line}");
            let [error] = &parsed.errors[earlier_errors..] else {
                panic!("{:?}", parsed.errors);
            };
            assert!(error.to_string().contains(message), "{error}");
        }
    }
}
