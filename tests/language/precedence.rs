//! Conflicts that are settled on purpose.

use lr_runtime::{ErrorKind, grammar};

#[test]
fn nonassoc_is_an_error_that_no_default_reduction_hides() {
    grammar! {
        parser P;
        %nonassoc "..";
        pub r = r ".." r | "n";
    }
    assert_eq!(P::r().parse("n..n"), Ok(()));
    let error = P::r().parse("n..n..n").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::UnexpectedToken, 4..6)
    );
    assert_eq!(error.expected(), ["end of input"]);
}

#[test]
fn an_expected_reduce_reduce_conflict_takes_the_earlier_alternative() {
    #![allow(
        deprecated,
        reason = "the grammar's warnings are true, and not the point"
    )]
    grammar! {
        parser P;
        %expect_rr 1;
        %left LOW; %left "."; %left HIGH;
        pub s: char = x "." | y ".";
        x: char = "a" %prec LOW { 'x' };
        y: char = "a" %prec HIGH { 'y' };
    }
    assert_eq!(P::s().parse("a."), Ok('x'));
}

#[test]
fn else_goes_to_the_nearest_if() {
    grammar! {
        parser Marked;
        pub s: String = "i" a:s b:("e" s)? %shift { format!("({a}{})", b.unwrap_or_default()) } | x:"x" { x.into() };
    }
    grammar! {
        parser Counted;
        %expect 1;
        pub s: String = "i" a:s b:("e" s)? { format!("({a}{})", b.unwrap_or_default()) } | x:"x" { x.into() };
    }
    assert_eq!(Marked::s().parse("iixex").unwrap(), "((xx))");
    assert_eq!(Counted::s().parse("iixex").unwrap(), "((xx))");
}

#[test]
fn each_operator_of_a_group_or_inline_rule_keeps_its_level() {
    grammar! {
        parser P;
        %left "+" "-"; %left "*"; %precedence NEG; %right "^";
        pub e: String =
            | l:e o:("+" | "*" | more) r:e { format!("({l}{o}{r})") }
            | o:sign e:e { format!("({o}{e})") }
            | n:r"[0-9]" { n.into() };
        #[inline] more: &str = "-" | "^";
        #[inline] sign: &str = "-" %prec NEG;
    }
    assert_eq!(
        P::e().parse("1+2*3-4^5^6").unwrap(),
        "((1+(2*3))-(4^(5^6)))"
    );
    assert_eq!(P::e().parse("-1*-2^3").unwrap(), "((-1)*(-(2^3)))");
}

#[test]
fn canonical_lr1_keeps_apart_what_lalr_merges() {
    grammar! {
        parser P;
        %algorithm lr1;
        pub s: u8 = "(" p ")" | "[" q ")";
        p: u8 = lo | hi "+";
        q: u8 = hi | lo "+";
        lo: u8 = "n" "n" { 0 };
        hi: u8 = "n" "n" { 1 };
    }
    let values = ["(nn)", "(nn+)", "[nn)", "[nn+)"].map(|text| P::s().parse(text).unwrap());
    assert_eq!(values, [0, 1, 1, 0]);
}

#[test]
fn every_algorithm_gives_the_same_values_and_errors() {
    macro_rules! check {
        ($($algorithm:ident)*) => {$({
            grammar! {
                parser P;
                %algorithm $algorithm;
                pub s: u8 = "(" s:s ")" { s + 1 } | "[" s "]" | "x" { 0 };
            }
            assert_eq!(P::s().parse("([(x)])"), Ok(2));
            let error = P::s().parse("([x)").unwrap_err();
            assert_eq!((error.span(), error.expected()), (3..4, &["]"][..]));
        })*};
    }
    check!(lr0 slr lalr ielr lr1 glr);
}
