//! Each fault is reported once, at its own tokens, and reading goes on after it.

use crate::outline::Read;

/// The grammar, the text pointed at, and part of the headline.
const FAULTS: &[(&str, &str, &str)] = &[
    ("a : b \"+\" c | d;", ":", "with `=`, not `:`"),
    ("a : b c;", ":", "with `=`, not `:`"),
    ("a : x:b { x };", ":", "with `=`, not `:`"),
    ("a -> b;", "->", "not `->`"),
    ("a: u8 ::= b;", "::=", "not `::=`"),
    ("a = b c { $$ = $1; };", "$$", "yacc's `$$`"),
    ("a = b { f(&[$12]) };", "$12", "yacc's `$12`"),
    ("a = b => f(b);", "=>", "no `=>`"),
    ("a = <x:b> c { x };", "<x:b>", "angle brackets"),
    ("a = b <x:c> { x };", "<x:c>", "angle brackets"),
    ("a: u8 = { <x:b> => x, c };", "{", "do not go in braces"),
    ("a = b, c;", ",", "`,` cannot"),
    ("a = @L b;", "@L", "position"),
    ("a = [b] c;", "[b]", "square brackets"),
    ("a = b { 1 } c;", "{ 1 }", "must end its alternative"),
    ("a = b { 1 } %prec X;", "%prec", "cannot stand here"),
    ("a = %prec X b;", "%prec", "cannot stand here"),
    ("a = b %perc X;", "%perc", "unknown directive"),
    ("a = b %shift %shift;", "%shift", "twice"),
    ("a = b %empty;", "%empty", "not empty"),
    ("a = ();", "()", "holds nothing"),
    ("a = (x:b c);", "x", "cannot hold a binding"),
    ("a = (b { 1 });", "{", "cannot hold an action"),
    ("a = sep<b \",\">;", "\",\"", "expected `,` or `>`"),
    ("a = \"(\"b;", "\"(\"b", "missing space"),
    ("a = 12;", "12", "expected a symbol"),
    ("a: Vec<u8 = b;", "u8", "missing `>`"),
    ("a: Vec u8 = b;", "Vec u8", "as a type"),
    ("#[inlined] a = b;", "inlined", "unknown attribute"),
    ("#[name] a = b;", "#[name]", "malformed"),
    ("#[inline] %left A;", "#[inline]", "only a rule"),
    (
        "#[kind = \"k\"] a = b;",
        "#[kind = \"k\"]",
        "only an alternative",
    ),
    ("a = #[kind] b;", "#[kind]", "malformed"),
    (
        "a = #[kind = \"k\"] #[kind = \"l\"] b;",
        "#[kind = \"l\"]",
        "twice",
    ),
    ("%start a", "%start", "no `%start`"),
    ("%type <u8> a;", "%type", "types are not"),
    ("%%", "%%", "sections"),
    ("use std::fmt;", "use", "Rust items"),
    ("grammar;", "grammar", "`parser`"),
    ("%tokn A = \"a\";", "%tokn", "unknown directive `%tokn`"),
    ("%token A B C", "A", "what it matches"),
    ("%left \"+\", \"-\";", ",", "has no commas"),
    ("%algorithm lalr1;", "lalr1", "unknown algorithm"),
    ("%expect 1; %expect 2;", "%expect", "twice"),
    ("%expect 99999999999;", "99999999999", "a number"),
    (
        "%mode m { %left A; %skip \" \"; }",
        "%left",
        "only `%token`",
    ),
    (
        "%extern T { A: u8 = T::A(n), B = T::B }",
        "T::A(n)",
        "no value",
    ),
    ("%extern T { A = T::A(n) => n, B = T::B }", "n", "no type"),
    ("%extern T { A = T::A \"b\" = T::B }", "A", "missing `,`"),
    ("%extern T { A => T::A, B = T::B }", "=", "expected `=`"),
    ("%caseless; parser P;", "parser P", "must come first"),
    ("parser P(n);", ")", "type of the parameter"),
    ("parser fn;", "fn", "a name for the parser"),
];

#[test]
fn each_fault_is_one_message() {
    for &(faulty, culprit, headline) in FAULTS {
        let read = Read::both_ways(&format!("{faulty}\npub last: u8 = z;"));
        assert_eq!(
            read.culprits(),
            [culprit],
            "{faulty}: {:?}",
            read.headlines()
        );
        assert!(
            read.headlines()[0].contains(headline),
            "{faulty}: {:?}",
            read.headlines()
        );
        assert_eq!(read.rules().last().unwrap(), "pub last: u8 = z", "{faulty}");
    }
}

#[test]
fn a_missing_semicolon_loses_nothing() {
    let items = [
        "parser P<T>(n: u8)",
        "%left \"+\" NEG",
        "a = x:b c",
        "b: Vec<(u8, &'a mut c::D)> = x:a*",
        "c = x:f<a>",
        "f<X>: X = X { 1 }",
        "%error E",
        "d = %empty",
        "#[inline] e = a %prec NEG",
        "%skip \"#\" => lex::until(\"\\n\")",
        "g = (a)",
        "/// Docs.\npub h = a",
    ];
    let whole = Read::both_ways(&(items.join(";\n") + ";")).sound();
    let read = Read::both_ways(&items.join("\n"));
    assert_eq!(read.rules(), whole.rules());
    assert_eq!(read.diagnostics.len(), items.len());
    assert!(
        read.headlines()
            .iter()
            .all(|it| it.starts_with("missing `;`"))
    );
    assert!(!read.file.incomplete);
}

#[test]
fn all_faults_come_at_once_and_entry_points_stay() {
    let read = Read::both_ways("parser P; pub a: u8 = 1 | b | , c; pub b: i8 = => x; pub c ? d;");
    assert_eq!(read.culprits(), ["1", ",", "=>", "?"]);
    assert_eq!(
        read.rules(),
        ["pub a: u8 = ε | b | ε", "pub b: i8 = ε", "pub c = "]
    );
    assert!(read.file.header.is_some() && read.file.incomplete);
}

#[test]
fn text_that_rust_would_not_lex() {
    for (text, culprit, headline) in [
        ("a = \"b;", "\"", "string never ends"),
        ("a = r#\"b\";", "r#", "raw string never ends"),
        ("a = b; /* /* */", "/*", "comment never ends"),
        ("a = (b;", "(", "never closed"),
        ("a = b);", ")", "closes nothing"),
        ("a = (b];", "]", "wrong kind"),
        ("a = 'if';", "'if'", "one character"),
        ("a = '==';", "'=='", "one character"),
        ("a = \"\\d\";", "\"\\d\"", "invalid escape"),
        ("a → b;", "→", "not `→`"),
        ("a = “b”;", "“", "expected a symbol"),
        ("a = b { ` };", "{ ` }", "as an action"),
    ] {
        let read = Read::text(text);
        assert_eq!(read.culprits(), [culprit], "{text}");
        assert!(
            read.headlines()[0].contains(headline),
            "{text}: {:?}",
            read.headlines()
        );
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |open: &str, core: &str, close: &str, depth| {
        format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
    };
    let grammars = |depth| {
        [
            format!("a = {};", nested("(", "b", ")", depth)),
            format!("a = {};", nested("f<", "b", ">", depth)),
            format!("a = {};", nested("", "b", "?", depth)),
            format!("a = {};", nested("(", "b", ")*", depth / 2)),
            format!("a = b {};", nested("{", "", "}", depth)),
            format!("a: {} = b;", nested("Vec<", "u8", ">", depth)),
            format!("a: {} = b;", nested("&", "u8", "", depth)),
            format!("a: {} = b;", nested("fn() -> ", "u8", "", depth - 1)),
            format!("parser P<T: {}>;", nested("Into<", "u8", ">", depth - 1)),
        ]
    };
    for text in grammars(32) {
        Read::both_ways(&text).sound();
    }
    for text in grammars(20_000) {
        let read = Read::text(&text);
        assert!(read.headlines()[0].contains("more than"), "{:.40}", text);
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let read = Read::text(&"a = 1;".repeat(500));
    assert_eq!(read.diagnostics.len(), 101);
    assert!(read.headlines()[100].contains("not shown"));
}
