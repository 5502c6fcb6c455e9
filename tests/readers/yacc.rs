//! yacc and Bison files.

use lr_core::grammar::Algorithm;

use crate::outline::{Read, atom};

fn tokens(read: &Read) -> Vec<&str> {
    read.file
        .tokens
        .iter()
        .flat_map(|it| &it.name)
        .map(|it| &*it.text)
        .collect()
}

#[test]
fn code_in_any_language_ends_at_its_own_brace() {
    for code in [
        "puts(\"}\\\"}\"); c = '}'; /* } */ c = '\\''; // }\n",
        "if (a) { b('\"'); } else { c('{'); }",
        "int n = 1'000; char c = '}'; auto s = R\"x(}\")x\";",
        "let s: &'a str = f::<'a, 'b>('}'); 'outer: loop { break 'outer }; r#\"}\"\"#; r\"\\\";",
        "s := `}\"`; alert('a } b');",
        "%% $<a>$ = $[b.c] + @1;",
    ] {
        let read = Read::yacc(&format!("%code {{{code}}}\n%%\ns : 'a' {{{code}}} | 'b' ;"));
        assert_eq!(read.sound().rules(), ["pub s = 'a' | 'b'"], "{code}");
    }
}

#[test]
fn declarations_that_concern_only_generated_code_are_skipped() {
    let read = Read::yacc(
        r#"%{ char *s = "%}"; /* %% */ %}
        %require "3.8" %define api.value.type {struct a<b>} %define api.pure
        %name-prefix="x" %pure_parser %union u { int n; } %parse-param {int a} {int b}
        %destructor { free($$); } <*> <> A 'c' %nterm <std::vector<a->b>> s
        %define lr.type canonical-lr %expect 0x2
        %token <n> A 300 _("an a"), B <s> C "c" END 0 "end of file"
        #line 7 "x.y"
        %%
        s[result] : A[a] "c" <n>{ }[m] %?{ ok } B = { } %dprec 2 %merge <f> ; ; | %empty
        %token D;
        t : D YYerror '\n' '\101' '\x42'
        %%
        } not ' yacc"#,
    )
    .sound();
    assert_eq!(
        read.rules(),
        [
            "$@1 = ε",
            "$@2 = ε",
            "pub s = A C $@1 $@2 B %dprec 2 | ε",
            "t = D error '\n' 'A' 'B'"
        ]
    );
    assert_eq!(tokens(&read), ["A", "B", "C", "D"]);
    assert_eq!(read.file.tokens[0].alias.as_deref(), Some("an a"));
    assert_eq!(read.file.algorithm.unwrap().0, Algorithm::Lr1);
    assert_eq!(read.file.expect.unwrap().count, 2);
}

#[test]
fn a_token_has_one_spelling() {
    let read = Read::yacc(
        "%left \"**\" PLUS NEG\n%token POW \"**\" NEG\n%start e\n%%\n\
         s : 'a' \"a\" \"b\"\ne : e \"**\" e | e PLUS e %prec NEG | s %prec 'x'",
    )
    .sound();
    assert_eq!(
        read.rules(),
        [
            "s = 'a' \"a\" 'b'",
            "pub e = e POW e | e PLUS e %prec NEG | s %prec ε"
        ]
    );
    assert_eq!(atom(&read.file.precedences[0].members[0]), "POW");
    assert_eq!(tokens(&read), ["PLUS", "POW", "\"a\""]);
}

#[test]
fn an_action_in_the_middle_is_numbered_just_before_its_alternative() {
    let read = Read::yacc("%no-default-prec\n%%\ns : 'a' | { } 'b' | 'c'").sound();
    let rules: Vec<_> = read
        .rules()
        .iter()
        .map(|it| it.replace(" %prec ε", "!"))
        .collect();
    assert_eq!(rules, ["pub s = 'a'!", "$@1 = ε!", "s = $@1 'b'! | 'c'!"]);
}

#[test]
fn faults() {
    for (text, culprit, headline) in [
        ("", "", "no rules"),
        ("%token A\ns : A", "s", "missing `%%`"),
        ("%tokn A\n%%\ns : 'a'", "%tokn", "unknown directive"),
        (
            "%define lr.type slr\n%%\ns : 'a'",
            "slr",
            "unknown `lr.type`",
        ),
        ("%epp A é\n%%\ns : A", "%%", "its name in errors"),
        ("%start t\n%%\ns : 'a'", "t", "has no rules"),
        ("%left s\n%%\ns : 'a'", "s", "is a token"),
        ("%%\ns = 'a';", "=", "expected `:`"),
        ("%%\ns : 'a'* 'b' | 'c'", "*", "expected a symbol"),
        ("%%\ns : 'a' { {", "{", "never ends"),
        ("%%\ns : 'a\n| 'b'", "'", "never ends"),
        ("%%\ns : '\\q'", "'\\q'", "invalid escape"),
        ("%%\ns : 'a' %empty", "%empty", "not empty"),
        ("%%\ns : 'a' %prec A %prec B", "%prec", "only one"),
    ] {
        let read = Read::yacc(text);
        assert_eq!(read.culprits(), [culprit], "{text}");
        assert!(
            read.headlines()[0].contains(headline),
            "{text}: {:?}",
            read.headlines()
        );
    }
}
