//! `lr generate`, judged by `lr parse`.

use std::collections::BTreeSet;

use lr_tests::outside;

use crate::support::{EXPRESSIONS, Folder};

/// Parses each line, and gives the alternatives that they use.
fn alternatives(folder: &Folder, grammar: &str, lines: &str) -> BTreeSet<u64> {
    let names: Vec<_> = (0..lines.lines().count())
        .map(|it| format!("in{it}"))
        .collect();
    let mut arguments = vec!["parse", grammar, "--json"];
    for (name, line) in names.iter().zip(lines.lines()) {
        folder.write(name, line);
        arguments.push(name);
    }
    let right_parse = |line| {
        let object: serde_json::Value = serde_json::from_str(line).unwrap();
        serde_json::from_value::<Vec<u64>>(object["right_parse"].clone()).unwrap()
    };
    let run = folder.lr(&arguments).exits(0);
    run.stdout.lines().flat_map(right_parse).collect()
}

#[test]
fn count_and_seed() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    let generate = |seed| folder.lr(&["generate", "g.bnf", "--count", "25", "--seed", seed]);
    let run = generate("1").exits(0);
    assert_eq!(run.stdout.lines().count(), 25);
    assert_eq!(alternatives(&folder, "g.bnf", &run.stdout).len(), 6);
    assert_eq!(run, generate("1"));
    assert_ne!(run, generate("2"));
}

#[test]
fn cover_names_what_it_cannot_reach() {
    let grammar = "%%\ns: a 'x' | b 'x' | '\\n' s | error | %empty; a: ' '; b: ' ';";
    let folder = Folder::with("g.y", grammar);
    let run = folder.lr(&["generate", "g.y", "--cover"]).exits(0);
    assert_eq!(
        alternatives(&folder, "g.y", &run.stdout),
        [1, 3, 5, 6].into()
    );
    run.says("(2) s →").says("(7) b →");
}

#[test]
fn a_lexer_spells_the_tokens() {
    let grammar = r#"%skip " "; %token DOC = "<<" => lex::until("END"); %token ODD = "?" => mine;
        pub s = r"[a-z]+" "if" r"[0-9]+" | DOC s | ODD;"#;
    let folder = Folder::with("g.lr", grammar);
    let run = folder
        .lr(&["generate", "g.lr", "--cover", "--count", "9"])
        .exits(0);
    assert_eq!(run.stdout.lines().count(), 9);
    assert_eq!(alternatives(&folder, "g.lr", &run.stdout), [1, 2].into());
}

#[test]
fn a_line_break_stays_on_its_line() {
    let folder = Folder::with("g.lr", r#"pub s = "a" "\n" "b";"#);
    let run = folder.lr(&["generate", "g.lr", "-n", "1"]).exits(0);
    assert_eq!(run.says("--json").stdout, "a\\nb\n");
    let run = folder.lr(&["generate", "g.lr", "--json"]);
    assert_eq!(run.json()["sentences"][0], "a\nb");
}

#[test]
fn no_sentence_is_a_failure() {
    let folder = Folder::with("g.y", "%%\ns: error 'a';");
    folder.lr(&["generate", "g.y"]).exits(2).says("no sentence");
}

#[test]
fn a_real_grammar_is_covered() {
    let Some(path) = outside::shared("grammars/java.y") else {
        return;
    };
    let (folder, path) = (Folder::new(), path.to_str().unwrap());
    let run = folder.lr(&["generate", path, "--cover"]).exits(0);
    let rules = folder.lr(&["check", path, "--brief", "--json"]).json()["rules"].as_u64();
    let used = alternatives(&folder, path, &run.stdout).len() as u64;
    assert!(used * 10 > rules.unwrap() * 9, "{used} of {rules:?}");
}
