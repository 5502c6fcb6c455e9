//! What rules and tokens may be called, and who may see them.

use lr_runtime::grammar;

#[test]
fn names_may_be_raw_or_in_any_case() {
    grammar! {
        parser P;
        %token lower = r"[a-z]";
        %token r#match = r"[0-9]";
        pub r#type: (&str, &str) = l:lower '+' r:UPPER { (l, r) };
        UPPER: &str = r#match;
    }
    assert_eq!(P::r#type().parse("a+1"), Ok(("a", "1")));
    assert_eq!(P::r#type().parse("a+").unwrap_err().expected(), ["match"]);
    assert_eq!(P::r#type().tree("a+1").root().kind(), "type");
}

#[test]
fn a_literal_is_the_token_declared_with_its_text() {
    grammar! {
        parser P;
        %token ARROW = "->";
        %token PLUS "plus sign" = "+";
        pub s = ARROW "->" '+' "+" PLUS;
    }
    assert_eq!(P::s().parse("->->+++"), Ok(()));
    assert_eq!(P::s().parse("").unwrap_err().expected(), ["->"]);
    assert_eq!(P::s().parse("->->").unwrap_err().expected(), ["plus sign"]);
}

#[test]
fn a_public_parser_may_use_private_types() {
    mod inner {
        struct Secret(u8);
        lr_runtime::grammar! {
            pub parser P;
            pub s: u8 = secret:secret { secret.0 };
            secret: Secret = "x" { Secret(7) };
        }
    }
    assert_eq!(inner::P::s().parse("x"), Ok(7));
}
