//! `%expect`, `%expect_rr`, `%shift` and `glr`.

use lr_core::compile::compile;
use lr_core::explain::Effort;
use lr_tests::built;

use crate::support::Explained;

/// Four shift/reduce conflicts.
const SUMS: &str = r#"pub e = e "+" e | e "*" e | "n";"#;
/// One reduce/reduce conflict.
const TWINS: &str = r#"pub s = x | y; x = "a"; y = "a";"#;

/// The headlines of the errors that the whole pipeline gives.
fn errors(directives: &str, rules: &str) -> Vec<String> {
    let compiled = compile(&built::read(&format!("{directives} {rules}")), Vec::new());
    let errors = compiled.diagnostics.into_iter().filter(|it| it.is_error());
    let errors: Vec<_> = errors.map(|error| error.headline).collect();
    assert_eq!(compiled.packed.is_some(), errors.is_empty());
    errors
}

#[test]
fn conflicts_are_errors_unless_they_are_meant() {
    assert!(errors("", SUMS)[0].starts_with("shift/reduce conflict"));
    assert!(errors("", TWINS)[0].starts_with("reduce/reduce conflict"));
    assert!(errors("%expect 4;", SUMS).is_empty());
    assert!(errors("%expect_rr 1;", TWINS).is_empty());
    assert!(errors("", r#"pub s = "if" s %shift | "if" s "else" s | "x";"#).is_empty());
}

#[test]
fn a_count_that_is_off_says_by_how_much() {
    let too_low = errors("%expect 1;", SUMS);
    assert_eq!(
        too_low[0],
        "the grammar has 4 shift/reduce conflicts, 3 more than `%expect 1` says"
    );
    assert!(too_low[1].starts_with("shift/reduce conflict"));
    assert_eq!(
        errors("%expect 6;", SUMS),
        ["the grammar has 4 shift/reduce conflicts, 2 fewer than `%expect 6` says"]
    );
    assert_eq!(
        errors("%expect 4; %expect_rr 1;", SUMS),
        ["the grammar has no reduce/reduce conflicts, 1 fewer than `%expect_rr 1` says"]
    );
}

#[test]
fn one_kind_does_not_excuse_the_other() {
    let errors = errors("%expect 4;", &format!("{SUMS} {TWINS}"));
    assert!(
        errors.len() == 1 && errors[0].starts_with("reduce/reduce conflict"),
        "{errors:?}"
    );
}

#[test]
fn glr_takes_any_count_that_is_not_stated() {
    assert!(errors("%algorithm glr;", SUMS).is_empty());
    assert!(errors("%algorithm glr; %expect 4;", &format!("{SUMS} {TWINS}")).is_empty());
    assert!(errors("%algorithm glr; %expect 3;", SUMS)[0].contains("1 more than"));
}

#[test]
fn conflicts_that_are_meant_cost_the_macro_no_search() {
    let text = format!("%expect 4; {SUMS}");
    let compiled = Explained::with(&text, Effort::Compile);
    assert!(
        compiled
            .explanation
            .conflicts
            .iter()
            .all(|pair| pair.example.is_none())
    );
    assert_eq!(compiled.message(), "");
    Explained::new(&text).says("warning: shift/reduce conflict");
}

#[test]
fn the_macro_shows_a_handful_of_causes_and_counts_the_rest() {
    let rule = |n| format!(r#"pub s{n} = "if" s{n} | "if" s{n} "else" s{n} | "x";"#);
    let text: String = (0..8).map(rule).collect();
    let errors = errors("", &text);
    assert_eq!(errors.len(), 6);
    assert_eq!(
        errors[5],
        "the grammar's conflicts have 3 more causes: `lr check` lists them all"
    );
    assert_eq!(Explained::new(&text).diagnostics().len(), 8);
}
