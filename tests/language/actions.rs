//! Bindings, actions, default actions and their errors.

use std::fmt;
use std::num::ParseIntError;

use lr_runtime::{ErrorKind, ParseError, grammar};

grammar! {
    /// Arithmetic on floats.
    pub parser Calc;

    %skip r"\s+";
    %token NUM "number" = r"[0-9]+(\.[0-9]+)?";

    %left "+" "-";
    %left "*" "/";
    %precedence NEG;
    %right "**";

    pub expr: f64 =
        | l:expr "+" r:expr     { l + r }
        | l:expr "-" r:expr     { l - r }
        | l:expr "*" r:expr     { l * r }
        | l:expr "/" r:expr     { if r == 0.0 { Err("division by zero")? } else { l / r } }
        | l:expr "**" r:expr    { l.powf(r) }
        | "-" e:expr %prec NEG  { -e }
        | "(" expr ")"
        | n:NUM                 { n.parse()? }
        ;
}

#[test]
fn the_calculator_computes() {
    assert_eq!(Calc::expr().parse("-2 ** 2 + 1"), Ok(-3.0));
    assert_eq!(Calc::expr().parse("(1 + 2) * 3 - 8 / 4 / 2"), Ok(8.0));
    assert_eq!(Calc::expr().parse("2 ** 3 ** 2"), Ok(512.0));
}

#[test]
fn a_syntax_error_says_where_and_what() {
    let error = Calc::expr().parse("1 + * 2").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
    assert_eq!((error.span(), error.line_column()), (4..5, Some((1, 5))));
    assert_eq!(error.expected(), ["(", "-", "number"]);
    assert_eq!(
        error.to_string(),
        "line 1, column 5: expected `(`, `-` or number, found `*`"
    );
}

#[test]
fn a_failed_action_has_the_span_of_its_alternative() {
    let error = Calc::expr().parse("1 +\r\n 4 / 0 ").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 6..11));
    assert_eq!(error.to_string(), "line 2, column 2: division by zero");
    assert_eq!(
        error.into_action_error().as_deref(),
        Some("division by zero")
    );
}

#[test]
fn max_depth_counts_symbols() {
    assert_eq!(Calc::expr().max_depth(4).parse("((1))"), Ok(1.0));
    let error = Calc::expr().max_depth(3).parse("((1))").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 3..4));
    assert!(error.to_string().contains("max_depth"));
    assert_eq!(
        Calc::expr().max_depth(0).parse("1").unwrap_err().kind(),
        ErrorKind::TooDeep
    );

    let deep = "(".repeat(1_000_000) + "1" + &")".repeat(1_000_000);
    assert_eq!(
        Calc::expr().parse(&deep).unwrap_err().span(),
        100_000..100_001
    );
    assert_eq!(Calc::expr().max_depth(usize::MAX).parse(&deep), Ok(1.0));
}

#[test]
fn an_error_is_an_ordinary_error() {
    fn ordinary<T: std::error::Error + Send + Sync + Clone + PartialEq + 'static>() {}
    ordinary::<ParseError>();
    let boxed: Box<dyn std::error::Error> = Calc::expr().parse("").unwrap_err().into();
    assert!(boxed.to_string().ends_with("found end of input"));
}

#[test]
fn a_declared_error_type_converts_by_from() {
    #[derive(Debug, PartialEq)]
    enum Bad {
        Number(ParseIntError),
        Zero,
    }
    impl From<ParseIntError> for Bad {
        fn from(error: ParseIntError) -> Self {
            Self::Number(error)
        }
    }
    impl fmt::Display for Bad {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{self:?}")
        }
    }
    grammar! {
        pub parser Bytes;
        %error Bad;
        pub byte: u8 = n:r"[0-9]+" {
            match n.parse()? {
                0 => return Err(Bad::Zero),
                1 => return Ok(100),
                n => n,
            }
        };
    }
    assert_eq!(Bytes::byte().parse("7"), Ok(7));
    assert_eq!(Bytes::byte().parse("1"), Ok(100));
    assert_eq!(
        Bytes::byte().parse("0").unwrap_err().action_error(),
        Some(&Bad::Zero)
    );
    assert!(matches!(
        Bytes::byte().parse("256").unwrap_err().action_error(),
        Some(Bad::Number(_))
    ));
}

#[test]
fn an_alternative_without_an_action_passes_one_value_on() {
    type Word<'a> = &'a str;
    grammar! {
        parser P;
        %skip " ";
        %token ID = r"[a-z]+";
        %token OPEN = "{";
        pub word: &str = ID | "(" word ")" | "<" ID w:word ">" | "!" | unit "?" alias | OPEN word "}";
        alias: Word = ID;
        unit = "#" ID | "##";
    }
    for (text, value) in [
        ("a", "a"),
        ("((b))", "b"),
        ("<x y>", "y"),
        ("!", "!"),
        ("# u ? v", "v"),
        ("{c}", "c"),
    ] {
        assert_eq!(P::word().parse(text), Ok(value));
    }
}

#[test]
fn bindings_are_patterns_and_values_need_no_traits() {
    struct Opaque(u8);
    grammar! {
        parser P;
        pub list: Vec<Opaque> = mut all:list (a, b):pair { all.extend([a, b]); all } | { Vec::new() };
        pair: (Opaque, Opaque) = "(" a:r#type _:r#type b:r#type ")" { (a, b) };
        r#type: Opaque = d:r"[0-9]" { Opaque(d.parse()?) };
    }
    let list = P::list().parse("(123)(456)").unwrap_or_default();
    assert_eq!(
        list.iter().map(|value| value.0).collect::<Vec<_>>(),
        [1, 3, 4, 6]
    );
}

#[test]
fn actions_run_once_each_in_reduction_order() {
    grammar! {
        parser P(log: &mut String);
        pub s = a note b* { log.push('s') };
        a = "a" { log.push('a') };
        b = "b" note { log.push('b') };
        #[inline] note = "!" { log.push('!') };
    }
    let mut log = String::new();
    assert_eq!(P::s(&mut log).parse("a!b!b!"), Ok(()));
    assert_eq!(log, "a!b!b!s");
}

#[test]
fn several_entry_points_share_rules() {
    grammar! {
        parser P;
        pub sum: u32 = a:sum "+" b:digit { a + b } | digit;
        pub(crate) digit: u32 = d:r"[0-9]" { d.parse()? };
        pub r#match: bool = "?" s:sum { s > 9 };
    }
    assert_eq!(P::sum().parse("1+2"), Ok(3));
    assert_eq!(
        P::digit().parse("1+2").unwrap_err().expected(),
        ["end of input"]
    );
    assert_eq!(P::r#match().parse("?5+5"), Ok(true));
}
