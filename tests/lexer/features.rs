//! Each feature of the lexer, through `grammar!`.

use std::fmt::Debug;
use std::ops::Range;

use lr_runtime::{ErrorKind, ParseError, grammar};

/// The span of an invalid token, and whether more text might mend it.
#[track_caller]
fn invalid<T: Debug>(result: Result<T, ParseError>) -> (Range<usize>, bool) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidToken, "{error}");
    (error.span(), error.is_incomplete())
}

#[test]
fn backs_up_to_the_longest_match() {
    grammar! {
        parser P;
        pub s: Vec<&'input str> = tok*;
        tok: &'input str = t:"-" | t:"--" | t:"--->" | t:".." | r"[0-9]+(\.[0-9]+)?";
    }
    assert_eq!(P::s().parse("---"), Ok(vec!["--", "-"]));
    assert_eq!(P::s().parse("1..2"), Ok(vec!["1", "..", "2"]));
    assert_eq!(P::s().parse("1.5..2"), Ok(vec!["1.5", "..", "2"]));
    assert_eq!(invalid(P::s().parse("---->")), (4..5, false));
    assert_eq!(invalid(P::s().parse("1.")), (1..2, true));
}

#[test]
fn a_literal_beats_a_regex_and_then_the_earlier_wins() {
    grammar! {
        parser P;
        %skip r"\s*";
        %token HEX = r"[a-f]+";
        %token WORD = r"\p{Alphabetic}+";
        pub s: Vec<u8> = kind*;
        kind: u8 = HEX { 0 } | WORD { 1 } | "add" { 2 };
    }
    assert_eq!(
        P::s().parse("add ad\u{a0}added adds añadir"),
        Ok(vec![2, 0, 0, 1, 1])
    );
    assert_eq!(invalid(P::s().parse("a 😀")), (2..6, false));
}

#[test]
fn an_unclosed_string_is_incomplete_only_at_the_end_of_the_text() {
    grammar! {
        parser P;
        pub s = r"«[^»\n]*»";
    }
    assert_eq!(invalid(P::s().parse("«ab")), (0..2, true));
    assert_eq!(invalid(P::s().parse("«ab\n")), (0..2, false));
}

#[test]
#[expect(deprecated, reason = "the grammar is warned that `é` is not folded")]
fn caseless_literals_keep_their_text_and_fold_only_ascii() {
    grammar! {
        parser P;
        %caseless;
        %skip " ";
        pub s: Vec<&'input str> = ("select" | "ké" | r"x+")*;
    }
    assert_eq!(P::s().parse("SeLect Ké xx"), Ok(vec!["SeLect", "Ké", "xx"]));
    for text in ["kÉ", "\u{212a}é", "X"] {
        assert_eq!(invalid(P::s().parse(text)).0.start, 0);
    }
}

#[test]
fn callbacks_extend_tokens_and_skipped_text() {
    fn counted(matched: &str, _: &str) -> Option<usize> {
        matched.trim_end_matches(':').parse().ok()
    }
    grammar! {
        parser P;
        %skip " ";
        %skip "/*" => lex::nested("/*", "*/");
        %token TAG = "<" => lex::until(">");
        %token COUNTED = r"[0-9]+:" => counted;
        %token REST = "!" => |_, rest| Some(rest.len());
        pub s: Vec<&'input str> = (TAG | COUNTED | REST)*;
    }
    let parse = |text| P::s().parse(text);
    assert_eq!(
        parse("/* /*é*/ < */<a b>3:<é! x"),
        Ok(vec!["<a b>", "3:<é", "! x"])
    );
    assert_eq!(invalid(parse(" /* /* */ <a>")), (1..13, true));
    assert_eq!(invalid(parse("<a> <b")), (4..6, true));

    assert_eq!(parse("1:é0:"), Ok(vec!["1:é", "0:"]));
    assert_eq!(invalid(parse("3:ab")), (0..4, true));
    let most = format!("{}:", usize::MAX);
    assert_eq!(invalid(parse(&most)), (0..most.len(), true));
}

#[test]
fn contextual_tokens_yield_to_the_next_best_match() {
    grammar! {
        parser P;
        %skip " ";
        %token ID = r"[a-z]+";
        %token REGEX = r"/[^/]*/";
        %contextual "get" ">>" REGEX;
        %left ">>" "/";
        pub item: String =
            | "get" n:ID { format!("getter {n}") }
            | "type" t:ty "=" e:expr { format!("{t} is {e}") };
        ty: String = n:ID { n.into() } | n:ID "<" t:ty ">" { format!("{n} of {t}") };
        expr: String =
            | t:(ID | REGEX) { t.into() }
            | l:expr o:(">>" | "/") r:expr { format!("({l} {o} {r})") };
    }
    let parse = |text| P::item().parse(text).unwrap();
    assert_eq!(parse("get get"), "getter get");
    assert_eq!(parse("type a<b<get>>=x>>y"), "a of b of get is (x >> y)");
    assert_eq!(parse("type a = x/y/ /z/"), "a is ((x / y) / /z/)");
}

#[test]
fn merged_lookaheads_do_not_let_a_contextual_token_in() {
    grammar! {
        parser P;
        %skip " ";
        %contextual "on";
        pub s: &'input str = "(" x "on" { "keyword" } | "[" x w:r"[a-z]+" { w };
        x = "1" | "1" "1";
    }
    assert_eq!(P::s().parse("( 1 on"), Ok("keyword"));
    assert_eq!(P::s().parse("[ 1 on"), Ok("on"));
}

#[test]
fn modes_nest_and_a_pop_in_main_stays_there() {
    grammar! {
        parser P;
        %skip " ";
        %token WORD = r"[a-z]+";
        %token OPEN = "<" push text;
        %token BACK = "}" pop;
        %mode text {
            %token TEXT = r"[^{>]+";
            %token HOLE = "{" push main;
            %token CLOSE = ">" pop;
        }
        pub s: Vec<&'input str> = (WORD | OPEN | BACK | TEXT | HOLE | CLOSE)*;
    }
    let tokens = P::s().parse("} a < b { c <d }> } e> f }} g").unwrap();
    assert_eq!(tokens.join("|"), "}|a|<| b |{|c|<|d }|>|}| e|>|f|}|}|g");
    assert_eq!(invalid(P::s().parse("a >")), (2..3, false));
}

#[test]
fn a_leading_byte_order_mark_is_skipped_unless_a_token_matches_it() {
    grammar! {
        parser Skips;
        pub s: Range<usize> = "a"* { span!() };
    }
    grammar! {
        parser Takes;
        pub s: &'input str = r"[^,]+";
    }
    assert_eq!(Skips::s().parse("\u{feff}aa"), Ok(3..5));
    assert!(Skips::s().parse("\u{feff}").is_ok());
    assert_eq!(invalid(Skips::s().parse("a\u{feff}")), (1..4, false));
    assert_eq!(invalid(Skips::s().parse("\u{feff}\u{feff}")), (3..6, false));
    assert_eq!(Takes::s().parse("\u{feff}a"), Ok("\u{feff}a"));
}

#[test]
fn a_comment_that_is_never_closed_is_an_error_at_its_opening() {
    grammar! {
        parser P;
        %skip r"\s+";
        %token ID = r"[a-z]+";
        %skip "/*" push block;
        %mode block { %skip r"[^*/]+|[*/]"; %skip "/*" push block; %skip "*/" pop; }
        %skip "//" push line;
        %mode line { %skip r"[^\n]+"; %skip "\n" pop; }
        pub x = ID*;
    }
    for text in ["a /* b c", "a /* b /* c */ d", "a /*"] {
        let error = P::x().parse(text).unwrap_err();
        assert_eq!((error.span(), error.is_incomplete()), (2..text.len(), true));
        assert_eq!(error.to_string(), "line 1, column 3: unterminated `/*`");
        assert_eq!(P::x().parse_recovering(text).errors.len(), 1);
        assert_eq!(P::x().tree(text).errors()[0].span(), error.span());
    }
    assert_eq!(P::x().parse("a /* /* b */ */ c // d"), Ok(()));
}

#[test]
fn a_bad_escape_is_one_error_that_shows_it() {
    grammar! {
        parser P;
        %skip r"\s+";
        %token ID = r"[a-z]+";
        %token S = r#""([^"\\\n]|\\[nt"\\]|\\x[0-9]{2})*""#;
        pub f = (ID "=" S ";")*;
    }
    for (string, bad) in [
        (r#""C:\dir""#, r"\d"),
        (r#""\q\"\é""#, r"\q"),
        (r#""a\x1""#, r"\x1"),
    ] {
        let text = format!(r#"a = {string}; b = "x"; c = "y";"#);
        let [error] = &P::f().parse_recovering(&text).errors[..] else {
            panic!("{:?}", P::f().parse_recovering(&text).errors);
        };
        assert_eq!(&text[error.span()], bad);
        assert!(
            error
                .to_string()
                .ends_with(&format!("invalid `{bad}` in a string")),
            "{error}"
        );
        assert_eq!(P::f().parse(&text).unwrap_err().span(), error.span());
    }
}

#[test]
fn a_contextual_token_wins_a_tie_against_one_that_the_parser_cannot_take() {
    grammar! {
        parser P;
        %skip r"\s+";
        %token ID = r"[a-z]+";
        %token VAL = r"[^\n ][^\n]*";
        %contextual VAL;
        pub f: &'input str = ID "=" v:VAL { v } | ID ":" ID { "name" } | ID ":" v:VAL { v };
    }
    assert_eq!(P::f().parse("a = b"), Ok("b"));
    assert_eq!(P::f().parse("a = b c"), Ok("b c"));
    assert_eq!(P::f().parse("a : b"), Ok("name"));
}

#[test]
fn named_patterns_are_groups_of_their_own() {
    let built = crate::support::Built::new(
        r#"%pattern NUMBER = r"{DIGIT}+({DOT}{DIGIT}{2})?"; %pattern DIGIT = r"[0-9]"; %pattern DOT = ".";
           %pattern UNIT = r"(?x) m | km  # of length"; %pattern GAP = r"a b";
           %skip ","; %token LENGTH = r"{NUMBER}{UNIT}"; %token SIGN = r"[{DOT}]|\{DOT}|\p{Greek}";
           %token SPACED = r"(?x) {GAP} !";"#,
    );
    assert_eq!(
        built.names("1.25km,3m,D,{DOT},λ,a b!"),
        "LENGTH LENGTH SIGN SIGN SIGN SPACED"
    );
    assert_eq!(built.names("1x25m"), "? ? LENGTH");
}

#[test]
fn a_mode_inherits_tokens_and_skips_and_its_own_win_a_tie() {
    let built = crate::support::Built::new(
        r#"%skip " "; %token IF = "if"; %token LINE = "\n"; %token OPEN = "(" push inner; %token NUM = r"[0-9]+";
           %mode inner: main { %skip "\n"; %token WORD = r"[a-z]+"; %token CLOSE = ")" pop; %token DEEP = "[" push deep; }
           %mode deep: inner { %token BIT = r"[01]"; }"#,
    );
    assert_eq!(
        built.names("if\n(if\n1 (2) [1 10 a))\n"),
        "IF LINE OPEN WORD NUM OPEN NUM CLOSE DEEP BIT NUM WORD CLOSE CLOSE LINE"
    );
}
