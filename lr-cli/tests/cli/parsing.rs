//! `lr parse`: its inputs, its methods, and where they do not fit.

use serde_json::{Value, json};

use crate::support::{EXPRESSIONS, Folder, PREDICTIVE_EXPRESSIONS, Run, words};

const SETTINGS: &str = r##"
    %skip r"\s+";
    %skip r"#[^\n]*";
    %skip "/*" => lex::nested("/*", "*/");
    %skip "<!" => lr_runtime::lex::until(r"!>");
    %skip "@" => my_own;
    %token NAME "name" = r"\w+";
    pub file = setting*;
    setting = NAME "=" sep1<NAME, ","> ";";
"##;

fn parse(file: &str, grammar: &str, text: &str, flags: &[&str]) -> Run {
    Folder::with(file, grammar).lr(&[&["parse", file, "--text", text], flags].concat())
}

#[test]
fn a_lexer_gives_tokens_their_text_and_repetitions_add_no_nodes() {
    let text = "a /* 1 /* 2 */ */ = b, <! ; !> 값;";
    let tree = "file\n└─ setting\n   ├─ NAME `a`\n   ├─ =\n   ├─ NAME `b`\n   ├─ ,\n   ├─ NAME `값`\n   └─ ;\n";
    parse("g.lr", SETTINGS, text, &[])
        .exits(0)
        .prints(tree)
        .prints("left parse:  1 2\nright parse: 2 1\n");
    parse("g.lr", SETTINGS, text, &["--ast"]).prints("=\n├─ NAME `a`\n├─ NAME `b`\n└─ NAME `값`\n");
    parse("g.lr", SETTINGS, "NAME=NAME;", &["--names"]).prints("├─ NAME\n");
}

#[test]
fn an_error_shows_its_line() {
    let run = parse("g.lr", SETTINGS, "a = b;\nc = = d;", &[]).exits(1);
    run.says("error: expected name, found `=`")
        .says(":2:5")
        .says("2 | c = = d;");
    parse("g.lr", SETTINGS, "a /* b", &[])
        .exits(1)
        .says("unterminated `/*`");
}

#[test]
fn only_an_input_that_needs_an_unknown_callback_is_refused() {
    parse("g.lr", SETTINGS, "a = b;", &[]).exits(0);
    parse("g.lr", SETTINGS, "a = @ b;", &[])
        .exits(2)
        .says("callback at g.lr:6:");
}

#[test]
fn contextual_tokens_follow_the_parser() {
    let grammar = r#"%skip " "; %contextual "get"; %token ID = r"[a-z]+"; pub s = "get" ID;"#;
    parse("g.lr", grammar, "get get", &[])
        .exits(0)
        .prints("├─ get\n└─ ID `get`");
    parse("g.lr", grammar, "get get", &["-a", "ll"])
        .exits(2)
        .says("%contextual");
}

#[test]
fn names_are_split_so_that_the_whole_word_is_read() {
    let grammar = "%symbols words\nS -> a bc | ab";
    parse("g.bnf", grammar, "abc", &[]).prints("left parse:  1");
    parse("g.bnf", grammar, "ab", &[]).prints("left parse:  2");
    let yacc = "%token NUM\n%%\nline: NUM '\\n' | '-' NUM | ;";
    for (text, number) in [
        ("NUM'\\n'", 1),
        ("-NUM", 2),
        ("'-' NUM\n", 2),
        ("", 3),
        ("ε", 3),
    ] {
        assert_eq!(
            parse("g.y", yacc, text, &["--json"]).json()["left_parse"],
            json!([number])
        );
    }
}

#[test]
fn a_yacc_file_of_literals_has_no_lexer() {
    parse("g.y", "%%\ns: 'a' '+' 'a';", "a + a\n", &[]).exits(0);
    parse("g.lr", "pub s = 'a' '+' 'a';", "a + a", &[])
        .exits(1)
        .says("%skip");
}

#[test]
fn an_ast_keeps_a_list_of_one() {
    let run = parse("g.bnf", "V -> [ V ] | ( V ) | a", "([(a)])", &["--ast"]);
    assert!(run.stdout.starts_with("V\n└─ a\n"), "{}", run.stdout);
}

#[test]
fn every_method_finds_an_error_at_the_same_token() {
    let cases = [
        ("id id", 1, json!(["*", "+", "end of input"])),
        ("(id", 2, json!([")", "*", "+"])),
        ("id+foo", 2, json!(["(", "id"])),
        ("", 0, json!(["(", "id"])),
    ];
    for method in ["slr", "lalr", "lr1", "glr", "ll", "descent", "backtrack"] {
        for (text, index, expected) in &cases {
            let found = parse(
                "g.bnf",
                PREDICTIVE_EXPRESSIONS,
                text,
                &["--json", "-a", method],
            )
            .exits(1)
            .json();
            assert_eq!(found["accepted"], false);
            assert_eq!(
                found["errors"][0]["token_index"], *index,
                "{method}, {text}"
            );
            assert_eq!(
                found["errors"][0]["expected"], *expected,
                "{method}, {text}"
            );
        }
    }
}

#[test]
fn several_inputs_give_one_object_each() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    folder.write("good", "a+a");
    let run = folder
        .lr_with_stdin(&["parse", "g.bnf", "good", "-", "--json"], "a+")
        .exits(1);
    let accepted = |line| serde_json::from_str::<Value>(line).unwrap()["accepted"] == true;
    assert_eq!(
        run.stdout.lines().map(accepted).collect::<Vec<_>>(),
        [true, false]
    );
    let run = folder.lr(&["parse", "g.bnf", "absent", "good"]).exits(2);
    run.says("cannot read absent").prints("good: accepted");
}

#[test]
fn inputs_as_people_save_them() {
    let folder = Folder::with("g.lr", SETTINGS);
    let clean = "a = b; # note\nc = d;\n";
    let lr = |bytes: &[u8]| folder.lr_with_stdin(&["parse", "g.lr", "-", "--trace"], bytes);
    let expected = lr(clean.as_bytes()).exits(0);
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    let saved: [Vec<u8>; 6] = [
        format!("\u{feff}{clean}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.replace('\n', "\r\n").into(),
        b"a = b; # caf\xe9\nc = d;\n".into(),
        b"a = b; # \xc7\xd1\xb1\xdb\nc = d;\n".into(),
    ];
    for bytes in saved {
        assert_eq!(lr(&bytes), expected, "{bytes:?}");
    }
    folder.write("g.lr", r#"pub line = "a" "\r\n";"#);
    lr(b"a\r\n").exits(0);
}

#[test]
fn a_method_that_does_not_fit_says_why_and_what_would_help() {
    let refusal = |grammar, method| parse("g.bnf", grammar, "a", &["-a", method]).exits(2);
    for method in ["ll", "descent", "backtrack"] {
        refusal(EXPRESSIONS, method)
            .says("left recursion: E ⇒ E + T")
            .says("--remove-left-recursion");
    }
    refusal("S -> N A | a\nA -> S b\nN -> n | ε", "backtrack").says("S ⇒ N A ⇒* A ⇒ S b");
    refusal("S -> a b c | a b d", "descent")
        .says("M[S, a]")
        .says("common prefix a b")
        .says("--left-factor");
    refusal("S -> A a\nA -> a | ε", "ll").says("a is in FOLLOW(A)");
    refusal("S -> A | a\nA -> a b", "ll").says("FIRST sets of both");
    refusal("E -> E + E | a", "pratt")
        .says("no precedence")
        .says("%left");
    refusal("S -> A A\nA -> a", "pratt").says("not an operator grammar");
    refusal("%left +\nE -> E + E | [ E + ] | a", "pratt").says("is also the operator");
    refusal("S -> A | a\nA -> S b", "pratt").says("left recursion");
}

#[test]
fn pratt_shows_which_operator_wins() {
    let grammar = "%left +\n%left *\nE -> E + E | E * E | a";
    let run = parse("g.bnf", grammar, "a*a+a", &["-a", "pratt", "--trace"]).exits(0);
    let run = run
        .prints("return from E: (2) E → E * E goes before +")
        .prints("operator +: (1) E → E + E");
    run.prints("right parse: 3 3 2 3 1");
    parse("g.bnf", EXPRESSIONS, "a+a*a", &["-a", "pratt"]).prints("right parse: 6 4 2 6 4 6 3 1");
}

#[test]
fn glr_shows_each_parse() {
    let run = parse("g.bnf", "E -> E + E | a", "a+a+a", &["-a", "glr"])
        .exits(0)
        .prints("\n2 parses\n");
    run.prints("left parse:  1 1 2 2 2")
        .prints("left parse:  1 2 1 2 2");
    let cyclic = parse("g.bnf", "E -> E | a", "a", &["-a", "glr", "--json"])
        .exits(0)
        .json();
    assert_eq!(cyclic.get("parses"), Some(&Value::Null));
}

#[test]
fn recovery_shows_its_steps() {
    let recover = |text, how| {
        words(
            &parse("g.bnf", EXPRESSIONS, text, &["--recovery", how, "--trace"])
                .exits(1)
                .stdout,
        )
    };
    let repaired = recover("(a+a", "repair");
    assert!(
        repaired.contains("insert )") && repaired.contains(") (inserted)"),
        "{repaired}"
    );
    parse("g.bnf", EXPRESSIONS, "a+a)", &["--recovery", "repair"]).says("the parser deleted `)`");
    let panicked = recover("a+*a", "panic");
    assert!(
        panicked.contains("(assumed)") && panicked.contains("$ accept"),
        "{panicked}"
    );
    for how in ["repair", "panic"] {
        let found = parse(
            "g.bnf",
            EXPRESSIONS,
            "a+*a+a+a+a+a a+a",
            &["--recovery", how, "--json"],
        )
        .json();
        let errors = found["errors"].as_array().unwrap().iter();
        assert_eq!(
            errors.map(|it| &it["token_index"]).collect::<Vec<_>>(),
            [2, 12],
            "{how}"
        );
    }
    parse("g.bnf", "S -> a", "a", &["--recovery", "panic", "-a", "ll"])
        .exits(2)
        .says("bottom-up");
}

#[test]
fn deep_input_gives_output_in_proportion() {
    let folder = Folder::with("g.bnf", "S -> ( S ) | a");
    let size = |depth: usize, flags: &[&str]| {
        folder.write(
            "deep",
            format!("{}a{}", "(".repeat(depth), ")".repeat(depth)),
        );
        folder
            .lr(&[&["parse", "g.bnf", "deep"], flags].concat())
            .exits(0)
            .stdout
            .len()
    };
    for method in ["lalr", "glr", "ll", "descent", "backtrack", "pratt"] {
        assert!(size(20_000, &["-a", method]) > 20_000);
        let everything = ["-a", method, "--trace", "--derivation", "right"];
        assert!(
            size(400, &everything) < 5 * size(100, &everything),
            "{method}"
        );
    }
    assert!(size(110_000, &["--dot", "--ast"]) > 0 && size(20_000, &["--dot"]) > 20_000);
}

#[test]
fn work_that_blows_up_is_refused() {
    let doubling = "S -> ( S ) a | ( S ) b | c";
    let text = format!("{}c{}", "(".repeat(40), ")b".repeat(40));
    parse("g.bnf", doubling, &text, &["-a", "backtrack"])
        .exits(2)
        .says("limit of 2000000 steps");
    let rules: String = (0..60)
        .map(|n| format!("n{n} = n{0} n{0};\n", n + 1))
        .collect();
    for method in ["lalr", "ll"] {
        parse(
            "g.lr",
            &format!("pub {rules}n60 = %empty;"),
            "",
            &["-a", method],
        )
        .exits(2)
        .says("nodes");
    }
    let spinning =
        "%precedence '.'; %precedence HIGH; pub s = i '.'; i = 'a' | i p; p = %empty %prec HIGH;";
    parse("g.lr", spinning, "a.", &[]).exits(2).says("for ever");
}

#[test]
fn recovery_lexes_contextual_tokens_anew_along_each_repair() {
    let grammar = r#"
        %skip " ";
        %token ID = r"[a-z]+";
        %contextual "type" ">>";
        pub file = ("type" ID "=" ty ";" | ID ">>" ID ";")*;
        ty = ID | ID "<" ty ">";
    "#;
    let folder = Folder::with("g.lr", grammar);
    for algorithm in ["lalr", "glr"] {
        let parse = |text| {
            let flags = ["--recovery=repair", "--json", "--algorithm", algorithm];
            folder.lr(&[&["parse", "g.lr", "--text", text], &flags[..]].concat())
        };
        let right = parse("type a = type<b<c>>;").exits(0).json();
        for (text, message) in [
            ("type = type<b<c>>;", "missing ID"),
            ("type a = type<b<c d>>;", "unexpected `d`"),
        ] {
            let mended = parse(text).exits(1).json();
            assert_eq!(mended["errors"][0]["message"], message);
            assert_eq!(mended["right_parse"], right["right_parse"]);
        }
    }
}

#[test]
fn a_quiet_parse_has_the_errors_of_any_other() {
    let folder = Folder::with("g.bnf", crate::support::PREDICTIVE_EXPRESSIONS);
    folder.write(
        "g.lr",
        r#"%skip " "; pub e = "id" r; r = "+" "id" r | "*" e | %empty;"#,
    );
    let ways = [
        "-alalr",
        "-aglr",
        "-all",
        "--recovery=repair",
        "--recovery=panic",
    ];
    for text in [
        "",
        "id+id",
        "id id",
        "id+ ",
        "id ?? + id",
        "id + + id id",
        "id $",
        "ε",
    ] {
        for (grammar, how) in ways.iter().flat_map(|how| [("g.bnf", how), ("g.lr", how)]) {
            let full = folder.lr(&["parse", grammar, how, "-t", text]);
            let quiet = folder.lr(&["parse", grammar, how, "-t", text, "--quiet"]);
            assert_eq!(quiet.status, full.status, "{grammar} {how} {text}");
            assert!(
                full.stderr.ends_with(&quiet.stderr),
                "{}{}",
                full.stderr,
                quiet.stderr
            );
            assert_eq!(
                quiet.stderr.matches("error").count(),
                full.stderr.matches("error").count()
            );
        }
    }
}
