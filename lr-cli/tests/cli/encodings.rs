//! Each kind of file gives the same result in any usual encoding and line ending.

use crate::support::{Folder, Run};

const NATIVE: &str =
    "// café\n%skip r\"\\s+\";\npub s = \"é\" t\n    | \"€\" \"x\";\nt = \"a\" | @;\n";
const YACC: &str = "/* café */\n%token A \"é\"\n%%\ns: A t\n | \"€\" 'x'\n ;\nt: 'a' | @;\n";

/// A right file has `"b"` in place of the `@`, and a wrong one has `)`.
const FILES: [(&str, &str); 7] = [
    ("g.lr", NATIVE),
    (
        "g.rs",
        "// é\ngrammar! {\n    parser P;\n    pub s = \"€\"\n        | @;\n}\n",
    ),
    ("g.y", YACC),
    (
        "g.lalrpop",
        "// café\ngrammar;\npub S: () = {\n    \"€\" => (),\n    @ => (),\n};\n",
    ),
    (
        "g.bnf",
        "# café\nE -> T E’\nE’ -> “+” T E’ | é\n   | –\nT -> id | @\n",
    ),
    (
        "g.ebnf",
        "(* café *)\ns = \"é\", {t}\n  | “x”;\nt = \"€\" | @;\n",
    ),
    ("g.abnf", "; café\ns = \"a\" *t\n  / \"c\"\nt = %x41 / @\n"),
];

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '€' => 0x80,
        '’' => 0x92,
        '“' => 0x93,
        '”' => 0x94,
        '–' => 0x96,
        _ => u8::try_from(character).unwrap(),
    };
    text.chars().map(byte).collect()
}

/// The text as it may be saved, each form with its name.
fn saved_forms(text: &str) -> Vec<(String, Vec<u8>)> {
    let mut forms = Vec::new();
    for (lines, text) in [
        ("LF", text.to_owned()),
        ("CRLF", text.replace('\n', "\r\n")),
        ("CR", text.replace('\n', "\r")),
        ("mixed", text.replacen('\n', "\r\n", 2)),
    ] {
        let marked = format!("\u{feff}{text}");
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        for (encoding, bytes) in [
            ("UTF-8", text.clone().into()),
            ("UTF-8 with a mark", marked.clone().into()),
            ("UTF-16LE", utf16(&text, u16::to_le_bytes)),
            ("UTF-16BE", utf16(&text, u16::to_be_bytes)),
            ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
            ("Windows-1252", windows_1252(&text)),
        ] {
            forms.push((format!("{encoding}, {lines}"), bytes));
        }
    }
    forms
}

/// Runs `lr` with each form of `text` in the file `name`, and gives the one result.
#[track_caller]
fn in_every_form(folder: &Folder, name: &str, text: &str, arguments: &[&str]) -> Run {
    folder.write(name, text);
    let plain = folder.lr(arguments);
    for (form, bytes) in saved_forms(text) {
        folder.write(name, bytes);
        let mut run = folder.lr(arguments);
        let lines = run.stderr.split_inclusive('\n');
        run.stderr = lines.filter(|it| !it.contains("is not UTF-8")).collect();
        assert_eq!(run, plain, "{name} in {form}");
    }
    plain
}

#[test]
fn a_grammar_has_the_same_rules() {
    for (name, text) in FILES {
        let arguments = ["convert", name, "--to=bnf"];
        let run = in_every_form(
            &Folder::new(),
            name,
            &text.replace('@', "\"b\""),
            &arguments,
        );
        run.exits(0).prints("b");
    }
}

#[test]
fn a_fault_is_at_the_same_place() {
    for (name, text) in FILES {
        let line = 1 + text.lines().position(|it| it.contains('@')).unwrap();
        let slip = if name == "g.bnf" {
            "\n%symbols none"
        } else {
            ")"
        };
        let run = in_every_form(
            &Folder::new(),
            name,
            &text.replace('@', slip),
            &["check", name],
        );
        run.exits(2)
            .says(&format!("{name}:{}:", line + slip.matches('\n').count()));
    }
}

#[test]
fn so_it_is_with_an_included_file() {
    let folder = Folder::with("Cargo.toml", "");
    for (name, text, tokens) in [("g.lr", NATIVE, ""), ("g.y", YACC, "%token A = \"e\";")] {
        folder.write("main.lr", format!("%include {name:?}; {tokens}"));
        let arguments = ["convert", "main.lr", "--to=bnf"];
        let run = in_every_form(&folder, name, &text.replace('@', "\"b\""), &arguments);
        run.exits(0).prints("€");
    }
}

#[test]
fn so_it_is_with_a_text_to_parse() {
    let folder = Folder::with("g.lr", r#"%skip r"\s+"; pub s = ("a" | "é" | "€")*;"#);
    let arguments = ["parse", "g.lr", "text"];
    in_every_form(&folder, "text", "a é\n€\n\na\n", &arguments)
        .exits(0)
        .prints("€");
    in_every_form(&folder, "text", "a é\n€\n\né b\n", &arguments)
        .exits(1)
        .says("text:4:3");
}
