//! `lr convert --to descent`

use std::process::Command;

use crate::support::{EXPRESSIONS, Folder, PREDICTIVE_EXPRESSIONS, nested};

/// Compiles the parser, and gives a function that runs it on a text.
fn compiled(file: &str, grammar: &str) -> impl Fn(&str) -> String + use<> {
    let folder = Folder::with(file, grammar);
    folder
        .lr(&["convert", file, "--to", "descent", "-o", "parser.rs"])
        .exits(0);
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2021", "--deny=warnings", "-o"]);
    let built = rustc
        .args([folder.path("parser"), folder.path("parser.rs")])
        .output()
        .unwrap();
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    move |text| {
        let output = Command::new(folder.path("parser"))
            .arg(text)
            .output()
            .unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }
}

#[test]
fn the_parser_compiles_and_parses() {
    let parse = compiled("g.bnf", PREDICTIVE_EXPRESSIONS);
    assert!(parse("id+id*id").ends_with("[1, 4, 8, 6, 2, 4, 8, 5, 8, 6, 3]\n"));
    assert_eq!(
        parse("id + )"),
        "error at token 2: expected `(` or `id`, found `)`\n"
    );
    assert!(parse(&format!("id{}", "+id".repeat(20_000))).starts_with("accepted"));
    // Each bracket is three calls, and so is the `id`: 1,998 in all, and then 2,001.
    let brackets = |depth| parse(&nested(depth, "(", "id", ")"));
    assert!(brackets(665).starts_with("accepted"));
    assert!(brackets(666).contains("nested too deeply"));
    assert!(parse(&"(".repeat(100_000)).contains("nested too deeply"));
}

#[test]
fn any_name_becomes_an_identifier() {
    let grammar = "%symbols words\nfn -> 문장 A a' | self | End | end | 0 | '\"' | */ | \\ | _ | α | ```\n\
        문장 -> 값 | 😀\nA -> a\na -> x\na' -> ε";
    assert!(compiled("g.bnf", grammar)("😀x").ends_with("[1, 13, 14, 15, 16]\n"));
    assert!(compiled("g.bnf", "S -> ε")("").ends_with("[1]\n"));
}

#[test]
fn a_grammar_that_is_not_ll1_is_refused() {
    let run = Folder::with("g.bnf", EXPRESSIONS).lr(&["convert", "g.bnf", "--to", "descent"]);
    run.exits(2).says("left recursion").says("lr transform");
}
