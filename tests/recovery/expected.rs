//! The expected tokens, `expected_after` and `is_incomplete`.

use lr_core::grammar::Algorithm;
use lr_core::pack;
use lr_runtime::{ErrorKind, grammar};
use lr_tests::built::{self, Built};

use crate::grammars::Sums;

#[test]
fn tokens_that_only_another_context_allows_are_not_expected() {
    let grammar = built::grammar(r#"pub s = "if" v "then" | "[" v "]" | v; v = "A";"#);
    for algorithm in Algorithm::ALL
        .into_iter()
        .filter(|&each| each != Algorithm::Glr)
    {
        let built = Built::with(&grammar, algorithm, pack::Options::default());
        for (text, kind, span, expected) in [
            ("if A  ", ErrorKind::UnexpectedEnd, 4..4, "then"),
            ("[ A then", ErrorKind::UnexpectedToken, 4..8, "]"),
            ("A ]", ErrorKind::UnexpectedToken, 2..3, "end of input"),
        ] {
            let error = built.parse(text).unwrap_err();
            assert_eq!(
                (error.kind(), error.span(), error.expected()),
                (kind, span, &[expected][..])
            );
            assert_eq!(error.is_incomplete(), kind == ErrorKind::UnexpectedEnd);
        }
    }
}

#[test]
fn expected_after_lists_what_may_come_next() {
    let after = |text| Sums::program().expected_after(text);
    assert_eq!(after("").unwrap(), ["end of input", "let", "print"]);
    assert_eq!(after("let x = ").unwrap(), ["(", "number"]);
    assert_eq!(after("let x = (1").unwrap(), [")", "*", "+", "-", "/"]);
    assert_eq!(
        after("let x = 1 / 0;").unwrap(),
        ["end of input", "let", "print"]
    );
    assert_eq!(
        after("let = 1"),
        Err(Sums::program().parse("let = 1").unwrap_err())
    );
}

#[test]
fn only_what_more_text_could_mend_is_incomplete() {
    let is_incomplete = |text| Sums::program().parse(text).unwrap_err().is_incomplete();
    for text in ["let x = (1 +", "print \"abc", "let /* x"] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in ["let x = )", "print \"abc\n", "let $", "let x = 1 / 0;"] {
        assert!(!is_incomplete(text), "{text}");
    }
}

#[test]
fn error_is_never_expected() {
    grammar! {
        parser P;
        pub s = "a" | error ";";
    }
    assert_eq!(P::s().parse(";").unwrap_err().expected(), ["a"]);
    assert_eq!(P::s().parse_recovering(";").errors[0].expected(), ["a"]);
}
