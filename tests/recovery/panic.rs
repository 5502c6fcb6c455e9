//! Panic mode.

use lr_runtime::{ErrorKind, Recovery, grammar};

use crate::grammars::{Sums, places};

#[test]
fn each_bad_statement_is_one_error() {
    let text = "let a = ; let b = 2; let = = 3; let d = 4 4 4; let e = (5";
    let recovered = Sums::program()
        .recovery(Recovery::Panic)
        .parse_recovering(text);
    let starts: Vec<_> = recovered
        .errors
        .iter()
        .map(|error| error.span().start)
        .collect();
    assert_eq!((recovered.value, starts), (None, vec![8, 25, 42, 57]));
    assert!(
        recovered
            .errors
            .iter()
            .all(|error| error.repair().is_none())
    );
}

#[test]
fn actions_go_on_after_a_rule_without_a_value() {
    grammar! {
        parser P(seen: &mut Vec<String>);
        %skip " ";
        pub s: usize = statement* { seen.len() };
        statement = "say" a:word "and" b:word ";" { seen.push(a + &b) };
        word: String = w:r"[A-Z]" { w.into() };
    }
    let mut seen = Vec::new();
    let recovered = P::s(&mut seen)
        .recovery(Recovery::Panic)
        .parse_recovering("say A and B; say C say D and E;");
    assert_eq!(
        places(&recovered.errors),
        [(ErrorKind::UnexpectedToken, 19..22)]
    );
    assert_eq!(
        (recovered.value, seen),
        (Some(2), vec!["AB".into(), "DE".into()])
    );
}
