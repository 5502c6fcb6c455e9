//! yacc's `error` and `errok!()`.

use std::ops::Range;

use lr_runtime::ErrorKind::{InvalidToken, UnexpectedEnd, UnexpectedToken};
use lr_runtime::{Recovery, grammar};

use crate::grammars::{EVERY_RECOVERY, Sums, places};

grammar! {
    parser Lines;
    %skip " ";
    pub quiet: Vec<Result<String, Range<usize>>> = quiet_line*;
    pub loud: Vec<Result<String, Range<usize>>> = loud_line*;
    quiet_line: Result<String, Range<usize>> = p:pair { Ok(p) } | e:error ";" { Err(e) };
    loud_line: Result<String, Range<usize>> = p:pair { Ok(p) } | e:error ";" { errok!(); Err(e) };
    pair: String = k:word "=" v:word ";" "!"? { k + &v };
    word: String = w:r"[a-z]" { w.into() };
}

#[test]
fn error_stands_for_what_was_popped_and_dropped() {
    let recovered = Lines::quiet().parse_recovering("a=b;  c = = d  ; e=f;");
    assert_eq!(places(&recovered.errors), [(UnexpectedToken, 10..11)]);
    assert_eq!(
        recovered.value.unwrap(),
        [Ok("ab".into()), Err(6..13), Ok("ef".into())]
    );
}

#[test]
fn what_was_complete_before_the_error_is_kept() {
    let recovered = Lines::quiet().parse_recovering("a=b; =;");
    assert_eq!(recovered.value.unwrap(), [Ok("ab".into()), Err(5..6)]);

    grammar! {
        parser Nested;
        pub s: &'static str = "<" g:group ">" { g } | error ">" { "outer" };
        group: &'static str = "(" "x" ")" "!"? { "whole" } | "(" error ")" { "inner" };
    }
    assert_eq!(Nested::s().parse_recovering("<(x))>").value, Some("outer"));
}

#[test]
fn errors_within_three_tokens_are_not_reported_unless_after_errok() {
    let starts = |errors: Vec<lr_runtime::ParseError>| -> Vec<_> {
        errors.iter().map(|e| e.span().start).collect()
    };
    assert_eq!(starts(Lines::quiet().parse_recovering("=;a;").errors), [0]);
    assert_eq!(
        starts(Lines::quiet().parse_recovering("=;a=;").errors),
        [0, 4]
    );
    assert_eq!(
        starts(Lines::loud().parse_recovering("=;a;").errors),
        [0, 3]
    );
    assert_eq!(
        starts(Lines::loud().parse_recovering("=;=;=;").errors),
        [0, 2, 4]
    );
    assert_eq!(
        Lines::quiet().parse_recovering("=;a;").value.unwrap(),
        [Err(0..1), Err(2..3)]
    );
}

#[test]
fn invalid_tokens_are_reported_even_while_it_is_quiet() {
    let recovered = Lines::quiet().parse_recovering("= $;#;a=b;");
    assert_eq!(
        places(&recovered.errors),
        [
            (UnexpectedToken, 0..1),
            (InvalidToken, 2..3),
            (InvalidToken, 4..5)
        ]
    );
    assert_eq!(recovered.value.unwrap().len(), 3);
}

#[test]
fn where_no_error_rule_fits_the_parse_ends() {
    let recovered = Sums::expr()
        .recovery(Recovery::ErrorRules)
        .parse_recovering("1 $ + + 2 2");
    assert_eq!(
        places(&recovered.errors),
        [(InvalidToken, 2..3), (UnexpectedToken, 6..7)]
    );
    assert_eq!(recovered.value, None);
    assert_eq!(Lines::quiet().parse_recovering("a=b; c=").value, None);
}

#[test]
fn recovery_never_loops_without_taking_a_token() {
    grammar! {
        parser P;
        pub block = "{" stmt* "}";
        stmt = "x" ";" | error { errok!() };
    }
    for recovery in EVERY_RECOVERY {
        let errors = |text| places(&P::block().recovery(recovery).parse_recovering(text).errors);
        assert_eq!(errors("{x"), [(UnexpectedEnd, 2..2)], "{recovery:?}");
        assert_eq!(errors("{;}"), [(UnexpectedToken, 1..2)], "{recovery:?}");
    }
}

#[test]
fn the_textbook_grammar_gets_to_the_end() {
    grammar! {
        parser P;
        pub e = e "+" t | t | error "+" t | e "+" error;
        t = t "*" f | f;
        f = "(" e ")" | "i" | "(" error ")";
    }
    for (text, token) in [("+i*i", 0), ("i+*i", 2), ("(+)*i", 1)] {
        let recovered = P::e().parse_recovering(text);
        assert_eq!(
            places(&recovered.errors),
            [(UnexpectedToken, token..token + 1)]
        );
        assert_eq!(recovered.value, Some(()));
    }
}
