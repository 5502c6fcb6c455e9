//! `lr check`, and the loading of grammar files that all commands share.

use std::fs;

use serde_json::json;

use crate::support::Folder;

pub const BRACES: &str = r#"%token A B
%%
s : A { puts("}"); c = '}'; /* } */ } B { c = '\''; // }
    }
  | A B '{' '}' { puts("%%"); }
  | { n = 0; }
  ;
"#;

pub const SPELLINGS: &str = r#"%token NUM 300 "number" POW "**"
%right "**"
%precedence '~'
%%
top-level : an.expr
an.expr[out] : "number"
  | an.expr[l] POW an.expr[r]
  | %prec '~' '-' an.expr
  | '\'' NUM '\''
"#;

#[test]
fn an_action_in_the_middle_makes_a_conflict() {
    let json = Folder::with("g.y", BRACES)
        .lr(&["check", "g.y", "--json"])
        .exits(1)
        .json();
    let counts = ["rules", "states", "shift_reduce", "reduce_reduce"].map(|key| &json[key]);
    assert_eq!(counts, [3, 8, 1, 0]);
    assert_eq!(json["conflicts"][0]["token"], "B");
}

#[test]
fn bisons_spellings_are_one_token() {
    let run = Folder::with("g.y", SPELLINGS)
        .lr(&["check", "g.y"])
        .exits(0);
    assert_eq!(
        run.stdout,
        "g.y: 5 rules, 11 states under lalr; no conflicts\n"
    );
}

#[test]
fn a_conflict_is_explained_unless_brief() {
    let folder = Folder::with("g.bnf", "S -> i S | i S e S | a");
    let run = folder.lr(&["check", "g.bnf"]).exits(1);
    run.prints("1 | S -> i S | i S e S | a")
        .prints("1 shift/reduce conflict\n");
    let brief = folder.lr(&["check", "g.bnf", "--brief"]).exits(1);
    assert_eq!(
        brief.stdout,
        "g.bnf: 3 rules, 7 states under lalr; 1 shift/reduce conflict\n"
    );
    let conflict = &folder.lr(&["check", "g.bnf", "--json"]).exits(1).json()["conflicts"][0];
    let keys = ["kind", "token", "rules", "example", "ambiguous"].map(|key| &conflict[key]);
    assert_eq!(
        json!(keys),
        json!(["shift/reduce", "e", [1, 2], ["i", "i", "a", "e", "a"], true])
    );
}

#[test]
fn the_status_follows_what_is_expected() {
    for (directive, status) in [
        ("", 1),
        ("%expect 1;", 0),
        ("%expect 2;", 1),
        ("%algorithm glr;", 0),
    ] {
        let folder = Folder::with("g.lr", format!("{directive} pub e = e \"+\" e | \"n\";"));
        folder.lr(&["check", "g.lr"]).exits(status);
        folder.lr(&["check", "g.lr", "--brief"]).exits(status);
    }
    let merged = "%expect_rr 2\nS -> a A d | b B d | a B e | b A e\nA -> c\nB -> c";
    let folder = Folder::with("g.bnf", merged);
    folder
        .lr(&["check", "g.bnf"])
        .exits(0)
        .prints("as expected");
    folder
        .lr(&["check", "g.bnf", "--algorithm", "lr1"])
        .exits(0)
        .prints("14 states");
}

#[test]
fn useless_rules_are_warned_of_and_left_out() {
    let folder = Folder::with(
        "g.lr",
        r#"pub s = "a" | "b" pit; pit = "c" pit; spare = "d";"#,
    );
    let run = folder.lr(&["check", "g.lr", "--brief"]).exits(0);
    run.prints("g.lr:1:24: warning")
        .prints("`pit`")
        .prints("`spare`")
        .prints("3 states");
    folder
        .lr(&["check", "g.lr", "--start", "pit"])
        .exits(2)
        .says("`pit`");
    folder
        .lr(&["check", "g.lr", "--start", "spar"])
        .exits(2)
        .says("did you mean `spare`?");
}

#[test]
fn a_cyclic_grammar_gets_its_counts() {
    let json = Folder::with("g.bnf", "S -> S | a")
        .lr(&["check", "g.bnf", "--json"])
        .exits(1)
        .json();
    assert_eq!(json["states"], 3);
}

#[test]
fn faults_in_the_lexer_are_reported() {
    Folder::with("g.lr", "pub s = r\"a*\";")
        .lr(&["check", "g.lr"])
        .exits(2)
        .says("empty");
}

#[test]
fn a_block_is_picked_by_its_name() {
    let two = "grammar! { parser A; pub a = \"x\"; }\nfn f() { grammar! { parser B; pub b = c; } }";
    let folder = Folder::with("g.rs", two);
    folder
        .lr(&["check", "g.rs"])
        .exits(2)
        .says("`--parser`: A, B");
    folder.lr(&["check", "g.rs", "--parser", "A"]).exits(0);
    folder
        .lr(&["check", "g.rs", "--parser", "B"])
        .exits(2)
        .says("g.rs:2:39");
    folder
        .lr(&["check", "g.rs", "--parser", "C"])
        .exits(2)
        .says("no parser named `C`");
    Folder::with("g.rs", "fn main() {}")
        .lr(&["check", "g.rs"])
        .exits(2)
        .says("no `grammar!` block");
}

#[test]
fn includes_start_from_the_nearest_manifest() {
    let folder = Folder::with("Cargo.toml", "");
    fs::create_dir(folder.path("src")).unwrap();
    folder.write(
        "src/g.rs",
        "grammar! { parser P; %include \"src/more.lr\"; }",
    );
    folder.write("src/more.lr", "pub s = \"a\"\n    oops;");
    folder
        .lr(&["check", "src/g.rs"])
        .exits(2)
        .says("more.lr:2:5");
}

#[test]
fn the_notation_of_standard_input_is_guessed() {
    for text in [
        "# Sums.\nE -> E + n | n",
        "%%\ne : e '+' 'n' | 'n'",
        "pub e = e \"+\" \"n\" | \"n\";",
        "grammar! { parser P; pub e = e \"+\" \"n\" | \"n\"; }",
    ] {
        Folder::new()
            .lr_with_stdin(&["check", "-"], text)
            .exits(0)
            .prints("2 rules, 5 states");
    }
    Folder::new()
        .lr_with_stdin(&["check", "-"], "hello")
        .exits(2)
        .says("which notation");
    Folder::new()
        .lr(&["check", "absent.y"])
        .exits(2)
        .says("cannot read absent.y");
    Folder::with("g.y", b"\x7fELF\0\0")
        .lr(&["check", "g.y"])
        .exits(2)
        .says("not a text file");
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    for (name, text) in [
        (
            "g.y",
            "/* COMMENT */\n%%\ne : e '+' 'n' { f(\"COMMENT\"); }\n  | 'n'\n",
        ),
        (
            "g.lr",
            "// COMMENT\npub e = e \"+\" \"n\" { f(\"COMMENT\") }\n  | \"n\";\n",
        ),
        ("g.bnf", "# COMMENT\nE → E + n\n  | n\n"),
    ] {
        let utf16 = |unit: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(unit)
                .collect()
        };
        let legacy = |bytes: &[u8]| {
            text.split("COMMENT")
                .map(str::as_bytes)
                .collect::<Vec<_>>()
                .join(bytes)
        };
        let saved: [Vec<u8>; 7] = [
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            legacy(b"Latin-1: caf\xe9 \x85"),
            legacy(b"EUC-KR: \xb9\xae\xb9\xfd"),
        ];
        let clean = Folder::with(name, text)
            .lr(&["check", name, "--json"])
            .exits(0);
        assert_eq!(clean.json()["states"], 5);
        for bytes in saved {
            assert_eq!(
                Folder::with(name, bytes).lr(&["check", name, "--json"]),
                clean
            );
        }
    }
}

#[test]
fn no_text_makes_lr_panic() {
    let pieces = [
        "S",
        "A'",
        "a",
        "id",
        "é",
        " ",
        " ",
        "\n",
        "\nS->",
        "\nA'→",
        "|",
        "'",
        "\"",
        "‘",
        "’",
        "\\",
        "<",
        ">",
        "<a>",
        "ε",
        "%",
        "\n%left ",
        " %prec ",
        "\n%start ",
        ";",
        "-",
        "₁",
        "\u{301}",
        "\t",
    ];
    let mut random = lr_tests::random::Random::new(3);
    for _ in 0..300 {
        let text: String = (0..random.below(20))
            .map(|_| *random.pick(&pieces))
            .collect();
        let folder = Folder::with("g.bnf", format!("S->a|{text}"));
        let run = folder.lr(&["check", "g.bnf"]);
        assert!(
            !run.stdout.is_empty() || run.stderr.contains("error"),
            "{text}"
        );
    }
}
