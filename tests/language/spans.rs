//! `span!`, and the spans of errors.

use std::ops::Range;

use lr_runtime::{ErrorKind, grammar};

#[test]
fn an_empty_symbol_pulls_no_skipped_text_into_a_span() {
    grammar! {
        parser P;
        %skip r"\s+";
        pub s: (Range<usize>, Range<usize>) = "<" d:decl e:init ">" { (span!(d), span!(e)) };
        decl = vis "v" ty;
        vis = %empty | "pub";
        ty = %empty | ":" "t";
        init = %empty | "=" "1";
    }
    assert_eq!(P::s().parse("<  v  >"), Ok((3..4, 4..4)));
    assert_eq!(P::s().parse("< pub v : t >"), Ok((2..11, 11..11)));
    assert_eq!(P::s().parse("< v = 1 >"), Ok((2..3, 4..7)));
}

#[test]
fn options_groups_and_inline_rules_have_spans() {
    grammar! {
        parser P;
        %skip " ";
        pub s: String = a:"a"? b:("b" "c")* i:inner { format!("{:?}", [span!(), span!(a), span!(b), i]) };
        #[inline] inner: Range<usize> = "(" ")" { span!() } | { span!() };
    }
    assert_eq!(
        P::s().parse(" a b c b c ( ) ").unwrap(),
        "[1..14, 1..2, 3..10, 11..14]"
    );
    assert_eq!(P::s().parse("  b c ").unwrap(), "[2..5, 0..0, 2..5, 5..5]");
    assert_eq!(P::s().parse("  ").unwrap(), "[0..0, 0..0, 0..0, 0..0]");
}

#[test]
fn an_inline_action_fails_at_its_own_span() {
    grammar! {
        parser P;
        pub s: u8 = "[" byte "]";
        #[inline] byte: u8 = n:r"[0-9]+" { n.parse()? };
    }
    let error = P::s().parse("[999]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..4));
}

#[test]
fn another_crate_s_span_macro_is_left_alone() {
    mod tracing {
        macro_rules! span {
            ($($level:expr),*) => { 7 $(+ $level)* };
        }
        pub(crate) use span;
    }
    grammar! {
        parser P;
        pub s: usize = "x" { tracing::span!() + tracing::span!(1, 2) + span!().end };
    }
    assert_eq!(P::s().parse("x"), Ok(18));
}

#[test]
fn merged_states_do_not_widen_the_expected_tokens() {
    grammar! {
        parser P;
        %skip r"\s+";
        pub s = "if" v "then" | "[" v "]" | v;
        v = r"[A-Z]+";
    }
    for (text, kind, span, expected) in [
        ("if A  ", ErrorKind::UnexpectedEnd, 4..4, "then"),
        ("[ A then", ErrorKind::UnexpectedToken, 4..8, "]"),
        ("A ]", ErrorKind::UnexpectedToken, 2..3, "end of input"),
    ] {
        let error = P::s().parse(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.span(), error.expected()),
            (kind, span, &[expected][..])
        );
        assert_eq!(error.is_incomplete(), kind == ErrorKind::UnexpectedEnd);
    }
}

#[test]
fn default_reductions_do_not_narrow_them() {
    grammar! {
        parser P;
        pub decl = name ty init;
        name = "v";
        ty = %empty | ":" "t";
        init = %empty | "=" "e";
    }
    assert_eq!(
        P::decl().parse("vv").unwrap_err().expected(),
        [":", "=", "end of input"]
    );
    let error = P::decl().parse("v=e:t").unwrap_err();
    assert_eq!(
        (error.span(), error.expected()),
        (3..4, &["end of input"][..])
    );
}

#[test]
fn lines_end_in_any_way_and_columns_count_characters() {
    grammar! {
        parser P;
        %skip r"\s+";
        pub s = "é"*;
    }
    let error = P::s().parse("é\né\r\né\ré é !").unwrap_err();
    assert_eq!((error.span(), error.line_column()), (16..17, Some((4, 5))));
}
