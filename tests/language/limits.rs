//! Grammars that would grow without bound when lowered are refused.

use lr_core::lower::{Fault, Limit, lower};
use lr_tests::built::read;

fn faults(text: &str) -> Vec<Fault> {
    lower(&read(text)).faults
}

#[test]
fn a_rule_with_parameters_that_never_closes_is_named() {
    for rule in [
        r#"nest<X> = X | "[" nest<(X X)> "]";"#,
        r#"nest<X> = X | "[" nest<X?> "]";"#,
        r#"nest<X> = X | nest<(X "a")> | nest<(X "b")>;"#,
        r#"nest<X> = X | nest<nest<X>>;"#,
    ] {
        let found = faults(&format!(r#"pub s = nest<"a">; {rule}"#));
        assert!(
            matches!(&found[..], [Fault::EndlessExpansion { name, .. }] if name == "nest"),
            "{rule}"
        );
    }
}

#[test]
fn inline_rules_that_multiply_are_refused() {
    let chain = |length: usize, body: fn(usize) -> String| {
        let rules = (0..length).map(|index| format!("#[inline] r{index} = {};", body(index + 1)));
        format!(
            "pub s = r0; {} r{length} = \"a\";",
            rules.collect::<String>()
        )
    };
    for (text, wanted) in [
        (
            chain(60, |next| format!("r{next} r{next}")),
            Limit::WrittenOut,
        ),
        (
            chain(60, |next| format!("r{next} | r{next}")),
            Limit::WrittenOut,
        ),
        (chain(5_000, |next| format!("r{next}")), Limit::InlineDepth),
        (
            format!("pub s = {};", "\"a\"? ".repeat(5_000)),
            Limit::Fragments,
        ),
    ] {
        assert!(
            matches!(faults(&text)[..], [Fault::TooLarge { limit, .. }] if limit == wanted),
            "{wanted:?}"
        );
    }
}

#[test]
fn a_hundred_options_stay_small() {
    let options: String = (0..100).map(|index| format!("\"t{index}\"? ")).collect();
    let lowered = lower(&read(&format!("pub s = {options};")));
    assert!(lowered.faults.is_empty() && lowered.grammar.productions.len() < 1_000);
}
