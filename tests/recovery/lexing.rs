//! Recovery and the built-in lexer.

use lr_runtime::ErrorKind::{InvalidToken, UnexpectedToken};
use lr_runtime::{Recovery, grammar};

use crate::grammars::{EVERY_RECOVERY, Sums, messages, places};

#[test]
fn every_way_goes_on_past_invalid_tokens() {
    for recovery in EVERY_RECOVERY {
        let recovered = Sums::program()
            .recovery(recovery)
            .parse_recovering("let $a = 1 €+ 2; #@let b = 4;");
        let spans = [4..5, 11..14, 19..20];
        assert_eq!(
            places(&recovered.errors),
            spans.map(|span| (InvalidToken, span)),
            "{recovery:?}"
        );
        assert_eq!(recovered.value.unwrap(), [3, 4]);
    }
}

#[test]
fn an_invalid_token_beside_another_error_is_reported_too() {
    for recovery in [Recovery::Repair, Recovery::Panic] {
        let errors = Sums::expr()
            .recovery(recovery)
            .parse_recovering("1 + ) $ 2")
            .errors;
        assert_eq!(
            places(&errors),
            [(UnexpectedToken, 4..5), (InvalidToken, 6..7)]
        );
    }
}

#[test]
fn an_invalid_token_may_stand_for_a_right_one() {
    let recovered = Sums::program().parse_recovering("let a : 1; let b = 2; /* c");
    assert_eq!(
        messages(&recovered.errors),
        [
            "line 1, column 7: unexpected `:`, expected `=`",
            "line 1, column 23: unterminated `/*`"
        ]
    );
    assert_eq!(recovered.value.unwrap(), [1, 2]);
}

#[test]
fn contextual_tokens_are_read_as_each_repair_would_read_them() {
    grammar! {
        parser P;
        %skip " ";
        %token REGEX = r"/[a-z]+/";
        %contextual REGEX;
        pub s: Vec<&'input str> = statement*;
        statement: &'input str = "match" "(" r:REGEX ")" ";" { r } | "show" n:r"[a-z]" "/" r"[a-z]" ";" { n };
    }
    let recovered = P::s().parse_recovering("match /ab/); show a/b; match ) (/cd/);");
    assert_eq!(
        messages(&recovered.errors),
        [
            "line 1, column 7: missing `(`",
            "line 1, column 30: unexpected `)`"
        ]
    );
    assert_eq!(recovered.value.unwrap(), ["/ab/", "a", "/cd/"]);
}

#[test]
fn reading_ahead_leaves_the_modes_as_they_were() {
    grammar! {
        parser P;
        %skip " ";
        %token OPEN = "<" push text;
        %mode text {
            %token TEXT = r"[^>]+";
            %token CLOSE = ">" pop;
        }
        pub s: Vec<&'input str> = item*;
        item: &'input str = "say" OPEN t:TEXT CLOSE ";" { t };
    }
    let recovered = P::s().parse_recovering("<a b>; say <say ;> say <c>;");
    assert_eq!(
        messages(&recovered.errors),
        [
            "line 1, column 1: missing `say`",
            "line 1, column 20: missing `;`"
        ]
    );
    assert_eq!(recovered.value.unwrap(), ["a b", "say ;", "c"]);
}

#[test]
fn an_unclosed_string_is_one_error() {
    let text = "print \"Is it 1, or 2?;\nlet a = 1);";
    let recovered = Sums::program().parse_recovering(text);
    assert_eq!(
        places(&recovered.errors),
        [(InvalidToken, 6..7), (UnexpectedToken, 32..33)]
    );
    assert_eq!(recovered.value.unwrap(), [0, 1]);
}

#[test]
fn an_inserted_token_changes_the_mode() {
    grammar! {
        parser P;
        %skip r"\s+";
        %token ID = r"[a-z]+";
        %token Q = "\"" push s;
        %token LB = "{" push main;
        %token RB = "}" pop;
        %mode s {
            %token T = r#"[^"$\n]+"#;
            %token H = "${" push main;
            %token QE = "\"" pop;
        }
        pub f = (ID "=" e ";")*;
        e = ID | Q (T | H e RB)* QE | LB RB;
    }
    for (text, message, opener) in [
        (
            r#"a = "x ${b"; c = d; e = "f";"#,
            "line 1, column 11: missing `}`",
            7..9,
        ),
        (
            "a = \"x;\nb = \"y\";\nc = \"z\";",
            "line 1, column 8: missing `\"` and `;`",
            4..5,
        ),
    ] {
        let errors = P::f().parse_recovering(text).errors;
        assert_eq!(messages(&errors), [message]);
        assert_eq!(errors[0].opened_at(), Some(opener));
        assert_eq!(P::f().tree(text).errors(), errors);
    }
}

#[test]
fn a_bracket_that_is_not_closed_spoils_no_later_line() {
    grammar! {
        parser P;
        %skip r"\s+";
        %indent NEWLINE INDENT DEDENT except "(" ")" "[" "]";
        %token NAME = r"[a-z0-9]+";
        pub file = statement*;
        statement =
            | NAME "=" expr NEWLINE
            | "return" expr NEWLINE
            | "def" NAME "(" ")" ":" NEWLINE INDENT statement+ DEDENT
            ;
        expr = NAME | "[" sep<expr, ","> "]";
    }
    let errors = |text| P::file().parse_recovering(text).errors;
    let found = errors("x = [1, 2\ny = 3\ndef f():\n  return 1");
    assert_eq!(
        messages(&found),
        ["line 2, column 1: missing `]` to close the `[` on line 1"]
    );
    assert_eq!(found[0].opened_at(), Some(4..5));
    assert_eq!(
        messages(&errors("def f():\n  x = [[1")),
        ["line 2, column 10: missing `]` and `]`"]
    );
}
