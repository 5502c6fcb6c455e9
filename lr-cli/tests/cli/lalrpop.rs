//! `.lalrpop` files: reading them, and converting them to Rust that is compiled and run.

use std::process::Command;

use lr_tests::random::Random;
use lr_tests::rustc;

use crate::support::{Folder, Run, numbered};

const CALC: &str = include_str!("lalrpop/calc.lalrpop");
const TOKENS: &str = include_str!("lalrpop/tokens.lalrpop");
const GENERIC: &str = include_str!("lalrpop/generic.lalrpop");

fn convert(grammar: &str) -> Run {
    Folder::with("g.lalrpop", grammar).lr(&["convert", "g.lalrpop", "--to", "rust"])
}

#[test]
fn converted_grammars_compile_without_warnings_and_give_lalrpops_values() {
    let folder = Folder::with("main.rs", include_str!("lalrpop/program.rs"));
    for (name, grammar) in [("calc", CALC), ("tokens", TOKENS), ("generic", GENERIC)] {
        let (from, to) = (format!("{name}.lalrpop"), format!("{name}.rs"));
        folder.write(&from, grammar);
        let run = folder.lr(&["convert", &from, "--to", "rust", "-o", &to]);
        run.exits(0).says("the calling code changes");
        assert_eq!(folder.counts(&from)[1..], [0, 0]);
    }
    let built = rustc::build_program(&folder.path(""));
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    let ran = Command::new(folder.path("main")).output().unwrap();
    assert_eq!(
        ran.stdout,
        b"done\n",
        "{}",
        String::from_utf8_lossy(&ran.stderr)
    );
}

#[test]
fn the_module_keeps_every_comment_and_says_how_to_call_it() {
    let run = convert(CALC).exits(0);
    for number in 1..=14 {
        let is_it = |rest: &&str| rest.split_whitespace().next() == Some(&number.to_string());
        let count = run.stdout.split("comment ").filter(is_it).count();
        assert_eq!(count, 1, "comment {number} in\n{}", run.stdout);
    }
    run.prints("/// comment 8")
        .prints("ExprParser::new().parse(scale, log, input)")
        .prints("G::Expr(scale, log, input).parse(input)");
}

#[test]
fn the_algorithm_is_ielr_only_where_lalr_has_conflicts() {
    convert(GENERIC).prints("%algorithm ielr;");
    assert!(
        !convert("grammar; pub S = \"a\";")
            .exits(0)
            .stdout
            .contains("%algorithm")
    );
    let lalr = GENERIC.replace("grammar<", "#[LALR] grammar<");
    convert(&lalr).says("the grammar has conflicts");
}

#[test]
fn equal_lists_share_a_rule_whether_or_not_their_values_are_used() {
    let grammar = r#"grammar;
        List<T, S>: Vec<T> = (<T> S)+;
        Other = List<"a", Word>;
        Word: u8 = r"\w+" => 1;
        pub S: usize = {
            <List<Word, ",">> "!" => <>.len(),
            (<Word> ",")+ "?" => 0,
            <(<Word> ",")+> ";" => <>.len(),
            "-" <Other> => <>.len(),
        };"#;
    assert_eq!(
        Folder::with("g.lalrpop", grammar).counts("g.lalrpop")[1..],
        [0, 0]
    );
}

#[test]
fn what_is_not_carried_over_is_named_with_its_line() {
    for (rules, warning) in [
        (
            "pub S = <@L> <@R>;",
            "where the alternative matches nothing",
        ),
        (
            "pub S = \"s\" E <@R>; E = \"e\"?;",
            "where the rule before it",
        ),
        (
            "pub S: () = ! => drop(<>);",
            "the value of `!` has only a position",
        ),
        ("#[shiny] pub S = \"a\";", "`#[shiny]` has no meaning"),
        (
            r#"match { r"\w+" } else { "a" } pub S = "a";"#,
            "\"a\" never matched",
        ),
        (
            r#"extern { enum T { A => T::X, A => T::Y } } pub S = A;"#,
            "this token is listed again",
        ),
    ] {
        let run = convert(&format!("grammar;\n\n{rules}")).exits(0);
        run.says("g.lalrpop:3:")
            .prints(&format!("// - 3: {warning}"));
    }
}

#[test]
fn every_command_reads_it() {
    let folder = Folder::with("calc.lalrpop", CALC);
    for command in [
        "check", "sets", "states", "table", "classify", "report", "generate",
    ] {
        folder.lr(&[command, "calc.lalrpop"]).exits(0);
    }
    for form in ["yacc", "bnf"] {
        folder
            .lr(&["convert", "calc.lalrpop", "--to", form])
            .exits(0);
    }
    let parse = |text, more: &[&str]| {
        folder.lr(&[&["parse", "calc.lalrpop", "--text", text], more].concat())
    };
    parse("1+2 // note", &[]).exits(0).prints("Number");
    parse("1+", &[]).exits(1);
    parse("2nd", &["--start", "Gated"]).exits(1);
    parse("2nd", &["--start", "Gated", "--cfg", "feature=other"]).exits(0);
    folder.lr_with_stdin(&["check", "-"], CALC).exits(0);
    folder.lr(&["fmt", "calc.lalrpop"]).exits(2);
    assert_eq!(folder.read("calc.lalrpop"), CALC);
}

#[test]
fn a_conflict_is_shown_in_the_file() {
    let grammar = "grammar;\n\npub E: () = {\n    <E> \"+\" <E>,\n    \"n\",\n};";
    let run = Folder::with("g.lalrpop", grammar)
        .lr(&["check", "g.lalrpop"])
        .exits(1);
    assert!((run.stdout + &run.stderr).contains("g.lalrpop:4:"));
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    let clean = convert(CALC).exits(0).stdout;
    let windows = format!("\u{feff}{}", CALC.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.into_bytes(), utf16] {
        let run = Folder::with("g.lalrpop", bytes).lr(&["convert", "g.lalrpop", "--to", "rust"]);
        assert_eq!(run.stdout, clean);
    }
}

#[test]
fn a_fault_is_reported_at_its_line() {
    let deep =
        |open: &str, close: &str| format!("A = {}S{};", open.repeat(5000), close.repeat(5000));
    let doubling: String = (0..40)
        .map(|n| format!("A{n} = A{0} A{0}; ", n + 1))
        .collect();
    for (rule, message) in [
        ("A = \"a;", "this string never ends"),
        ("A = { S", "this `{` is never closed"),
        ("A = (S];", "the wrong kind of bracket"),
        ("A = S", "expected `;`"),
        ("A = <x:S;", "expected `>`"),
        (
            "A: u8 = { S => 1 S S => 2 };",
            "runs into the next alternative",
        ),
        ("A = \"\\d\";", "invalid escape"),
        ("A = Missing;", "no rule or token named `Missing`"),
        ("S = \"b\";", "defined twice"),
        ("A = S => 1;", "cannot infer the type of `A`"),
        ("A: Vec<u8 = S;", "expected `=`"),
        ("A: & = S;", "cannot read this as a type"),
        ("A = S<S>;", "`S` takes no arguments"),
        ("A = S if X == \"a\";", "`X` is not a parameter"),
        ("M<X> = S if X ~~ \"(\";", "invalid regex"),
        ("M<X> = S if X == \"a\"; A = M<S>;", "must be a literal"),
        (
            "M<X> = M<(X X)> X; pub A: () = M<S>;",
            "expands without end",
        ),
        (
            "A = { S, #[precedence(level=\"1\")] A S };",
            "has no `#[precedence]`",
        ),
        (
            "A = { #[precedence(level=\"x\")] S };",
            "malformed attribute",
        ),
        ("match { \"s\" } A = \"b\";", "no entry for this token"),
        (
            "extern { type Place = u8; }",
            "expected `Location` or `Error`",
        ),
        (&deep("(", ")"), "nest more than"),
        (&deep("M<", ">"), "nest more than"),
        (&deep("", "*"), "nest more than"),
        (&format!("pub {doubling} A40 = S;"), "cannot infer the type"),
    ] {
        let run = convert(&format!("grammar;\npub S = \"s\";\n{rule}")).exits(2);
        run.says(message).says("g.lalrpop:3:");
    }
}

#[test]
fn damage_gives_an_error_in_the_file_and_never_a_crash() {
    let (mut random, folder) = (Random::new(21), Folder::new());
    let rounds = std::env::var("LALRPOP_ROUNDS").map_or(120, |it| it.parse().unwrap());
    for _ in 0..rounds {
        let mut words: Vec<_> = random
            .pick(&[CALC, TOKENS, GENERIC])
            .split_inclusive(|it: char| !it.is_alphanumeric())
            .collect();
        for _ in 0..1 + random.below(2) {
            let (at, other) = (random.below(words.len()), *random.pick(&words));
            words[at] = if random.one_in(2) { "" } else { other };
        }
        folder.write("g.lalrpop", words.concat());
        let run = folder.lr(&["check", "g.lalrpop"]);
        let is_placed = run.status < 2
            || run.stderr.contains("g.lalrpop:")
            || run.stderr.contains("no `pub` rule");
        assert!(
            run.status <= 2 && is_placed && !run.stderr.contains("the translation"),
            "{}\n{run:#?}",
            words.concat()
        );
    }
}

#[test]
fn a_location_looks_for_a_token_over_sixteen_symbols() {
    let choices = |empty: usize| {
        let gaps = numbered(empty, "<e$:E> ");
        let grammar = format!(r#"grammar; pub S: usize = "a" <l:@L> {gaps} "b" => l; E = ();"#);
        let converted = convert(&grammar).exits(0).stdout;
        converted.matches("is_empty()").count()
    };
    assert_eq!([choices(14), choices(15), choices(16)], [14, 15, 15]);
}
