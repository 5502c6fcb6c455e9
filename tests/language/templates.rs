//! Rules with parameters.

use lr_runtime::grammar;

#[test]
fn a_parameter_stands_for_its_type() {
    grammar! {
        parser P;
        pub s: Vec<(&str, (u8, Option<u8>))> = braced<sep<pair<r"[a-z]", pair<digit, digit?>>, ",">>;
        pair<X, Y>: (X, Y) = x:X "=" y:Y { (x, y) };
        braced<X>: X = "{" X "}";
        digit: u8 = d:r"[0-9]" { d.parse()? };
    }
    assert_eq!(
        P::s().parse("{a=1=2,b=3=}"),
        Ok(vec![("a", (1, Some(2))), ("b", (3, None))])
    );
}

#[test]
fn a_literal_argument_has_a_value() {
    grammar! {
        parser P;
        pub s: (&str, Vec<&str>) = a:quoted<"a"> b:twice<"b"> { (a, b) };
        quoted<X>: X = "'" X "'";
        #[inline] twice<X>: Vec<X> = a:X b:X { vec![a, b] };
    }
    assert_eq!(P::s().parse("'a'bb"), Ok(("a", vec!["b", "b"])));
}

#[test]
fn recursion_that_closes_works() {
    grammar! {
        parser P;
        pub s = turn<"a", "b">;
        turn<X, Y> = X | X turn<Y, X>;
    }
    assert_eq!(P::s().parse("aba"), Ok(()));
    assert!(P::s().parse("aa").is_err());
}

#[test]
fn a_rule_of_the_user_s_hides_a_built_in_one() {
    grammar! {
        parser P;
        pub s: usize = sep1<"a"> sep;
        sep1<X>: usize = xs:X+ { xs.len() };
        sep = ";";
    }
    assert_eq!(P::s().parse("aaa;"), Ok(3));
}
