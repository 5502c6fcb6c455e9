//! `Ambiguous`, and `%dprec`.

use lr_runtime::{ErrorKind, grammar};

use crate::{Sum, sum};

grammar! {
    parser Lines;
    %algorithm glr;
    %skip r"\s+";
    pub lines = (e ";")*;
    e = e "+" e | "(" e ")" | r"[a-z]+";
}

#[test]
fn the_message_shows_both_readings() {
    let error = Lines::lines().parse("x;\n a + b + c ;").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 4..13));
    assert_eq!(
        error.to_string(),
        "line 2, column 2: ambiguous `e`: it reads as `e[a] + e[b + c]` and as `e[a + b] + e[c]`"
    );
    assert!(error.expected().is_empty() && !error.is_incomplete());
}

#[test]
fn alternatives_that_look_alike_are_not_shown_twice() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s: u8 = "a" "b"? { 1 } | "a" "c"? { 2 };
    }
    assert_eq!(
        P::s().parse("a").unwrap_err().to_string(),
        "line 1, column 1: ambiguous `s`: two alternatives read it as `a`"
    );
}

#[test]
fn the_message_stays_on_one_line() {
    let message = Lines::lines().parse("a +\nb + c;").unwrap_err().to_string();
    assert!(message.ends_with(r"`e[a +\nb] + e[c]`"), "{message}");
}

#[test]
fn long_phrases_keep_both_ends() {
    let error =
        (Lines::lines().parse("averyveryverylongname + anotherverylongname + z;")).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("e[averyveryver…verylongname] + e[z]"),
        "{error}"
    );
}

#[test]
fn the_span_is_the_smallest_in_the_whole_text() {
    for (text, smallest) in [
        ("aa+bb+c+d+e+ff;", "c+d+e"),
        ("aa+(b+c+d)+ee;", "b+c+d"),
        ("aa+bb+cc; x; d+e+f; g+h+i;", "d+e+f"),
    ] {
        assert_eq!(
            &text[Lines::lines().parse(text).unwrap_err().span()],
            smallest
        );
    }
}

#[test]
fn text_with_a_syntax_error_has_no_parse_to_be_ambiguous() {
    let error = Lines::lines().parse("a+b+c; x; +").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::UnexpectedToken, 10..11)
    );
}

#[test]
fn a_sum_of_many_operands_fails_at_its_first_three() {
    for operands in [30, 100] {
        let error = Sum::e().parse(&sum(operands)).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 0..5));
    }
}

#[test]
fn an_ambiguity_on_a_stack_that_dies_is_no_error() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s: &'static str = loose "." "?" { "loose" } | tight "." "!" { "tight" };
        loose = loose loose | "x";
        tight = tight "x" | "x";
    }
    assert_eq!(P::s().parse("xxxx.!"), Ok("tight"));
    assert_eq!(P::s().parse("xx.?"), Ok("loose"));
    assert_eq!(
        P::s().parse("xxx.?").unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
}

#[test]
fn the_higher_dprec_wins_and_a_tie_is_ambiguous() {
    grammar! {
        parser P;
        %algorithm glr;
        pub e: String =
            | l:e "+" r:e %dprec 2 { format!("({l}+{r})") }
            | l:e "*" r:e %dprec 1 { format!("({l}*{r})") }
            | l:e "^" r:e { format!("({l}^{r})") }
            | n:r"[0-9]" { n.to_owned() };
    }
    assert_eq!(P::e().parse("1+2*3").unwrap(), "(1+(2*3))");
    assert_eq!(P::e().parse("1*2+3^4*5").unwrap(), "((1*2)+((3^4)*5))");
    assert_eq!(
        P::e().parse("1+2+3").unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
}

#[test]
fn inline_does_not_change_what_dprec_picks() {
    grammar! {
        parser P;
        %algorithm glr;
        %left "+";
        %left "*";
        pub outer: char = a | z %dprec 1;
        pub twice: (char, char) = l:a r:a { (l, r) };
        pub listed: Vec<char> = (a ",")*;
        #[inline] a: char = x %dprec 2 | y %dprec 3;
        x: char = "n" { 'x' };
        y: char = "n" { 'y' };
        z: char = "n" { 'z' };

        pub e: u32 = l:e op:op r:e { op(l, r) } | n:r"[0-9]" { n.parse()? };
        #[inline] op: fn(u32, u32) -> u32 =
            | "+" %dprec 1 { |l, r| l - r }
            | "+" %dprec 2 { |l, r| l + r }
            | "*" { |l, r| l * r };
    }
    assert_eq!(P::outer().parse("n"), Ok('z'));
    assert_eq!(P::twice().parse("nn"), Ok(('y', 'y')));
    assert_eq!(P::listed().parse("n,n,"), Ok(vec!['y', 'y']));
    assert_eq!(P::twice().tree("nn").sexp(), r#"(twice (y "n") (y "n"))"#);
    // An inline rule of operators still lends each its precedence.
    assert_eq!(P::e().parse("1+2*3+4"), Ok(11));
}

#[test]
fn an_ambiguity_in_a_beaten_parse_is_no_error() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s: bool = loose %dprec 1 { false } | "x"+ %dprec 2 { true };
        loose = loose loose | "x";
    }
    assert_eq!(P::s().parse("xxxx"), Ok(true));
}

#[test]
fn dprec_can_break_a_cycle_but_not_prefer_one() {
    grammar! {
        parser P;
        %algorithm glr;
        pub broken: u8 = n:broken %dprec 1 { n + 1 } | "n" %dprec 2 { 0 };
        pub preferred = preferred %dprec 2 | "n" %dprec 1;
    }
    assert_eq!(P::broken().parse("n"), Ok(0));
    assert_eq!(
        P::preferred().parse("n").unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
}

#[test]
fn precedence_settles_what_it_can() {
    grammar! {
        parser P;
        %algorithm glr;
        %nonassoc "<";
        %left "-";
        pub e: i32 =
            | l:e "<" r:e { i32::from(l < r) }
            | l:e "-" r:e { l - r }
            | l:e "?" r:e { l.max(r) }
            | n:r"[0-9]" { n.parse()? };
    }
    assert_eq!(P::e().parse("9-3-2"), Ok(4));
    assert_eq!(
        P::e().parse("1<2<3").unwrap_err().kind(),
        ErrorKind::UnexpectedToken
    );
    assert_eq!(
        P::e().parse("1?2-3").unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
}

#[test]
#[expect(deprecated, reason = "`s` is never reduced")]
fn a_cycle_that_precedence_leaves_without_a_rival_still_ends() {
    grammar! {
        parser P;
        %algorithm glr;
        %precedence "." "_";
        %precedence HIGH;
        pub s = item ".";
        item = "a" | item pad;
        pad = %empty %prec HIGH | "_";
    }
    let error = P::s().parse("a.").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::UnexpectedToken, 1..2)
    );
}
