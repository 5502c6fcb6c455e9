//! How messages look.

use lr_core::diagnostic::conflict::{Dialect, diagnostics};

use crate::support::{Explained, render, squeezed};

#[test]
fn the_error_is_at_the_reduction_and_a_second_place_at_its_rival() {
    let text = r#"pub s = "if" s | "if" s "else" s | "x";"#;
    let diagnostic = Explained::new(text).diagnostics().remove(0);
    assert_eq!(&text[diagnostic.place.range()], r#""if" s"#);
    assert_eq!(&text[diagnostic.related[0].0.range()], r#""if" s "else" s"#);
}

#[test]
fn made_up_rules_are_never_named() {
    for text in [
        r#"pub s = x* x*; x = "a";"#,
        r#"pub s = x*; x = "a" | %empty;"#,
        r#"pub s = x*; x = "a" "b"* | "b";"#,
        r#"pub s = sep<x, ","> "," "end"; x = "a" | "a" "," "b";"#,
        "%token A B\n%%\ns : A { one(); } B | A B B;",
    ] {
        let explained = Explained::new(text);
        assert_ne!(explained.counts(), (0, 0), "{text}");
        let message = explained.message();
        for rule in explained
            .grammar
            .nonterminals
            .iter()
            .filter(|it| it.kind.is_made_up())
        {
            assert!(
                text.contains(&rule.name) || !message.contains(&rule.name),
                "{message}"
            );
        }
    }
}

#[test]
fn a_wide_tree_becomes_an_outline() {
    let explained = Explained::new(
        r#"pub statement = "conditionally" a_rather_long_condition "consequently" statement
               ("alternatively" statement)? | "x";
           a_rather_long_condition = "c";"#,
    );
    let message = explained.message();
    assert!(
        message
            .lines()
            .skip(1)
            .all(|line| line.chars().count() <= 100),
        "{message}"
    );
    explained.says(r#"│ statement = │ │ "conditionally" a_rather_long_condition "consequently" statement • │ "alternatively" statement"#);
}

#[test]
fn a_fix_is_spelt_as_the_file_can_take_it() {
    let advice = |text: &str, dialect| {
        let explained = Explained::new(text);
        squeezed(&render(&diagnostics(
            &explained.grammar,
            &explained.explanation,
            dialect,
        )))
    };
    let sums = "%%\ne : e '+' e | 'n';";
    assert!(advice(sums, Dialect::Yacc).contains("%left '+' ="));
    assert!(advice(sums, Dialect::Textbook).contains("%left + ="));
    let merged = "%%\ns : 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e'; A : 'c'; B : 'c';";
    assert!(advice(merged, Dialect::Yacc).contains("%define lr.type ielr"));
    assert!(advice(merged, Dialect::Textbook).contains("--algorithm ielr"));
    let dangling = advice("%%\ns : 'i' s | 'i' s 'e' s | 'x';", Dialect::Yacc);
    assert!(dangling.contains("%expect 1") && !dangling.contains("%shift"));
    assert!(!advice("%%\ns : m 'm'; m : | 'm';", Dialect::Yacc).contains("#[inline]"));
}
