//! What is said of rules, tokens and precedence that do nothing.

use lr_core::audit;
use lr_core::diagnostic::Remark;
use lr_tests::built::Built;

use crate::cases::MERGED_AND_SETTLED;
use crate::{diagnostics, headlines};

#[track_caller]
fn assert_warns(text: &str, expected: &[&str]) {
    assert_eq!(headlines(text), expected);
    assert!(diagnostics(text).iter().all(|each| !each.is_error()));
}

#[test]
fn an_entry_point_without_a_sentence_is_an_error_at_its_name() {
    let [error] = &diagnostics(r#"pub s = "a" s;"#)[..] else {
        panic!("there is one error");
    };
    assert!(error.is_error() && error.headline.starts_with("`s` derives no sentence"));
    assert_eq!((error.place.start, error.place.end), (4, 5));
}

#[test]
fn useless_rules() {
    assert_warns(
        r#"pub s = "a" | "b" pit; pit = "c" pit; spare = "d";"#,
        &[
            "`pit` derives no sentence, so no alternative that uses it can match",
            "rule `spare` is never used",
        ],
    );
}

#[test]
fn made_up_rules_are_never_named() {
    assert_warns(
        r#"pub s = "a"; spare = "b"+ sep<"c", ",">;"#,
        &["rule `spare` is never used"],
    );
    assert_warns(
        r#"pub s = "a" | pit+; pit = "(" pit+ ")";"#,
        &["`pit` derives no sentence, so no alternative that uses it can match"],
    );
}

#[test]
fn unused_tokens() {
    assert_warns(
        r#"%extern T { "a" = T::A, "b" = T::B, #[allow(unused)] "c" = T::C } pub s = "a";"#,
        &[r#"token `"b"` is never used"#],
    );
    assert_warns(
        r#"%token B = "b"; %left B; pub s = "a";"#,
        &["token `B` is never used"],
    );
    assert_warns(
        "%token N NEG\n%left '+'\n%left NEG\n%%\ne: e '+' e | '-' e %prec NEG | N;",
        &[],
    );
}

#[test]
fn allow_unused_covers_what_the_rule_uses() {
    assert_warns(
        r#"%token B = "b"; pub s = "a"; #[allow(unused)] spare = part; part = B;"#,
        &[],
    );
    assert_warns(r#"#[allow(unused)] %token B = "b"; pub s = "a";"#, &[]);
}

#[test]
fn useless_precedence() {
    let rules = r#"pub e = e "+" e | "-" e %prec NEG | "(" e ")" | "n";"#;
    assert_warns(&format!(r#"%left "+"; %precedence NEG; {rules}"#), &[]);
    assert_warns(
        &format!(r#"%left "+" "-" "("; %precedence NEG; %right SPARE; {rules}"#),
        &[
            r#"the precedence of `"-"` and `"("` settles no conflict"#,
            "the precedence of `SPARE` settles no conflict",
        ],
    );
    assert_warns(
        r#"%left "+"; %left "*"; pub e = e ("+" | "*") e | "n";"#,
        &[],
    );
}

#[test]
fn alternatives_that_lose_every_conflict() {
    assert_warns(
        r#"%expect_rr 1; pub s = x | y; x = "a"; y = "a";"#,
        &[r#"`y = "a"` is never reduced"#],
    );
    assert_warns(r#"%algorithm glr; pub s = x | y; x = "a"; y = "a";"#, &[]);
    assert_warns(
        r#"%expect_rr 1; pub s = x | y; x = "a"; y = "a" "b"?;"#,
        &[r#"`y = "a" "b"?` is never reduced in the form `"a"`"#],
    );
}

#[test]
fn where_merging_changes_the_parser() {
    let Built { grammar, table, .. } = Built::new(MERGED_AND_SETTLED);
    let [fault] = &audit::merging(&grammar, &table)[..] else {
        panic!("there is one difference");
    };
    let note =
        r#"after `"[" "x"`, with `"x"` next, `lalr` reduces `run = "x"` where `ielr` shifts"#;
    assert_eq!(
        fault.diagnostic(&grammar).remarks[0],
        Remark::Note(note.into())
    );
}

#[test]
fn rules_with_parameters_and_repetitions_are_audited_too() {
    assert_warns(
        r#"pub s = "a" | nest<"b">; nest<X> = X nest<X>;"#,
        &[r#"`nest<"b">` derives no sentence, so no alternative that uses it can match"#],
    );
    assert_warns(
        r#"pub s = "a"; spare = part+; part = "b";"#,
        &["rule `spare` is never used", "rule `part` is never used"],
    );
    let rules = r#"pub s = "a"+ "." | "a" "a" "!" | "a" "." "?";"#;
    assert_warns(
        &format!("%expect 2; {rules}"),
        &[r#"a part of `s = "a"+ "."` is never reduced"#],
    );
    assert_warns(&format!("%expect 2; #[allow(unused)] {rules}"), &[]);
}
