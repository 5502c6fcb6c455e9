//! `lr convert`, judged by Bison and by rustc.

use std::fs;
use std::path::{Path, PathBuf};

use lr_tests::random::Random;
use lr_tests::{outside, rustc};

use crate::check::{BRACES, SPELLINGS};
use crate::support::Folder;
use crate::textbook::awkward_grammar;

/// States, shift/reduce and reduce/reduce conflicts, as [`Folder::counts`] gives them.
pub fn bisons_counts(folder: &Folder, name: &str) -> Option<[u64; 3]> {
    let output = outside::tool("bison")?
        .args(["-v", "--report-file=report", name])
        .args(
            folder
                .read(name)
                .contains("api.header.include")
                .then_some("--header"),
        )
        .current_dir(folder.path(""))
        .env("LC_ALL", "C")
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}{}", folder.read(name));
    let mut counts = [0; 3];
    for line in folder.read("report").lines() {
        match line
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()[..]
        {
            ["State", last] => counts[0] = last.parse().unwrap(),
            ["State", _, "conflicts:", ref kinds @ ..] => {
                for kind in kinds.chunks(2) {
                    counts[1 + usize::from(kind[1] == "reduce/reduce")] +=
                        kind[0].parse::<u64>().unwrap();
                }
            }
            _ => {}
        }
    }
    Some(counts)
}

fn convert(folder: &Folder, from: &str, form: &str, to: &str) -> String {
    folder
        .lr(&["convert", from, "--to", form, "-o", to])
        .exits(0);
    folder.read(to)
}

/// Compiles each block in a module of its own.
fn assert_compiles(blocks: &[String]) {
    let module = |(index, block)| format!("/// A block.\npub mod m{index} {{\n{block}}}\n");
    let modules: String = blocks.iter().enumerate().map(module).collect();
    let folder = Folder::with(
        "lib.rs",
        format!("//! Blocks.\n#![deny(warnings, missing_docs)]\n{modules}"),
    );
    let output = rustc::check(&folder.path(""));
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && messages.is_empty(), "{messages}");
}

fn yacc_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            yacc_files(&path, found);
        } else if path.extension().is_some_and(|it| it == "y" || it == "yy") {
            found.push(path);
        }
    }
}

/// Takes a yacc file to Rust and back, with Bison's counts all the way. Returns the Rust.
fn round_trip(yacc: &[u8]) -> Option<String> {
    let folder = Folder::with("g.y", yacc);
    let counts = bisons_counts(&folder, "g.y")?;
    let rust = convert(&folder, "g.y", "rust", "g.rs");
    assert_eq!(folder.counts("g.y"), counts, "{rust}");
    assert_eq!(folder.counts("g.rs"), counts, "{rust}");
    for from in ["g.y", "g.rs"] {
        let back = convert(&folder, from, "yacc", "back.y");
        assert_eq!(bisons_counts(&folder, "back.y")?, counts, "{back}");
    }
    Some(rust)
}

#[test]
fn bisons_examples() {
    let Some(examples) = outside::existing("/usr/share/doc/bison/examples") else {
        return;
    };
    let mut files = Vec::new();
    yacc_files(&examples, &mut files);
    assert!(files.len() >= 10);
    let blocks = files
        .iter()
        .map_while(|path| round_trip(&fs::read(path).unwrap()));
    assert_compiles(&blocks.collect::<Vec<_>>());
}

#[test]
fn names_tokens_and_levels_that_rust_would_refuse() {
    let awkward = r#"
        %token self "a" Self "x" UNUSED type LATE
        %left '+' IDLE
        %right "==" fn
        %%
        a-b : a.b a_b crate | a-b '+' a-b | a-b "==" a-b '\n' | self Self type 'a' "b" 'b' ' ' error
        a.b : 'x' | 'x'
        a_b : %empty | fn
        crate : LATE
        pit : pit '!'
        a.b : '"' '\\'
    "#;
    let blocks = [BRACES, SPELLINGS, awkward].map(|yacc| round_trip(yacc.as_bytes()));
    assert_compiles(&blocks.into_iter().flatten().collect::<Vec<_>>());
}

#[test]
fn random_grammars_with_awkward_names() {
    let mut random = Random::new(11);
    let mut blocks = Vec::new();
    for _ in 0..16 {
        let folder = Folder::with("g.lr", awkward_grammar(&mut random).replace("%shift", ""));
        convert(&folder, "g.lr", "bnf", "g.bnf");
        blocks.push(convert(&folder, "g.bnf", "rust", "g.rs"));
        let yacc = convert(&folder, "g.lr", "yacc", "g.y");
        assert_eq!(folder.counts("g.y"), folder.counts("g.lr"), "{yacc}");
        if let Some(counts) = bisons_counts(&folder, "g.y") {
            assert_eq!(counts, folder.counts("g.lr"), "{yacc}");
        }
    }
    assert_compiles(&blocks);
}

#[test]
fn a_native_grammar_keeps_its_actions() {
    let text =
        "%expect 5;\n/// Sums.\npub e: u8 = l:e \"+\" r:e { l + r } | \"1\" { 1 }; // The end.";
    let rust = convert(
        &Folder::with("my-sums.lr", text),
        "my-sums.lr",
        "rust",
        "g.rs",
    );
    for part in ["pub parser MySums;", "%expect 1;", "{ l + r }"] {
        assert!(rust.contains(part), "{rust}");
    }
    assert_compiles(&[rust]);
}

#[test]
fn yacc_expects_what_shift_settled() {
    let folder = Folder::with(
        "g.lr",
        r#"pub s = "if" s %shift | "if" s "else" s | r"[a-z]";"#,
    );
    assert!(convert(&folder, "g.lr", "yacc", "g.y").contains("%expect 1\n"));
    assert!(bisons_counts(&folder, "g.y").is_none_or(|counts| counts == [7, 1, 0]));
}

#[test]
fn json_holds_the_text_that_is_printed_without_it() {
    let folder = Folder::with("g.bnf", "S -> S a | b");
    for call in [
        ["convert", "g.bnf", "--to=yacc"],
        ["transform", "g.bnf", "--remove-left-recursion"],
    ] {
        let text = folder.lr(&call).exits(0).prints("S").stdout;
        let json = folder.lr(&[&call[..], &["--json"]].concat()).json();
        assert_eq!(json["text"], text);
    }
}

#[test]
fn tokens_that_look_like_regexes_match_only_their_text() {
    let yacc = r#"
        %token ID "[a-z]+"
        %left "\\d+"
        %%
        s : ID | s "\\d+" s | "[\"0-9]" s %prec "\\d+"
    "#;
    let folder = Folder::with("g.y", yacc);
    assert_compiles(&[convert(&folder, "g.y", "rust", "g.rs")]);
    let parse = |text| folder.lr(&["parse", "g.rs", "--text", text]);
    parse(r#"["0-9] [a-z]+ \d+ [a-z]+"#).exits(0);
    parse("abc").exits(1);
}
