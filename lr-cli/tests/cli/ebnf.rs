//! EBNF and ABNF are read as the languages that they describe.

use lr_tests::random::Random;

use crate::support::Folder;

/// Which of `texts` the grammar accepts, whatever its conflicts.
#[track_caller]
fn accepted(name: &str, grammar: &str, texts: &[&str]) -> Vec<bool> {
    let folder = Folder::with(name, grammar);
    let files: Vec<_> = (0..texts.len()).map(|it| format!("in{it}")).collect();
    files
        .iter()
        .zip(texts)
        .for_each(|(file, text)| folder.write(file, text));
    let mut arguments = vec!["parse", name, "--json", "-a", "glr", "--max-parses", "1"];
    arguments.extend(files.iter().map(String::as_str));
    let run = folder.lr(&arguments);
    assert!(run.status < 2, "{grammar}\n{}", run.stderr);
    run.stdout
        .lines()
        .map(|it| it.contains("\"accepted\":true"))
        .collect()
}

#[track_caller]
fn describes(name: &str, grammar: &str, good: &[&str], bad: &[&str]) {
    let expected = [vec![true; good.len()], vec![false; bad.len()]].concat();
    assert_eq!(
        accepted(name, grammar, &[good, bad].concat()),
        expected,
        "{grammar}"
    );
}

#[test]
fn each_dialect_is_known_by_its_text() {
    for grammar in [
        "<e> ::= [ \"-\" ] <t> { ( \"+\" | \"-\" ) <t> }\n<t> ::= \"x\" | \"(\" <e> \")\"",
        "e = [\"-\"] t {(\"+\" | \"-\") t}.\nt = \"x\"\n  | \"(\" e\n  \")\".",
        "(* ISO *)\nthe sum = ['-'], a term, {('+' | '-'), a term}; a term = 'x' | '(', the sum, ')';",
        "[1] e ::= '-'? t\n   ([+#x2D] t)* /* W3C */\n[2] t ::= 'x' | '(' e ')' [WFC: Closed]",
        "; ABNF\ne = [\"-\"] T\n   *((\"+\" / %x2D) t) ; a sum\nt = %s\"x\"\nt =/ \"(\" e \")\"",
        "e: '-'? t (('+' | '-')\n      t)*\nt: 'x' | '(' e ')'",
        "%notation ebnf\nE -> [-] T {(+|-)T}\nT -> x | (E)",
    ] {
        for name in ["g", "g.txt"] {
            describes(
                name,
                grammar,
                &["x", "-x+x-(x+x)"],
                &["", "x+", "+x", "(x", "xx"],
            );
        }
    }
}

#[test]
fn the_extension_names_the_dialect() {
    describes("g.ebnf", "S -> a { b }", &["a", "abb"], &["a{b}"]);
    describes("g.bnf", "S -> a { b }", &["a{b}"], &["a"]);
    describes(
        "g.abnf",
        "s = \"get\" SP 2DIGIT",
        &["get 12", "GeT 00"],
        &["get12", "get 1"],
    );
    describes("g.abnf", "s = \"get\" / \"put\"", &["get", "PUT"], &["got"]);
    Folder::with("g.g4", "e : 'a' ;")
        .lr(&["check", "g.g4"])
        .exits(2)
        .says("an ANTLR grammar");
}

#[test]
fn classes_may_overlap_each_other_and_literals() {
    let grammar = "s ::= 'x' [0-9a-f]+ | (letter - [aeiou]) '0'..'3' | '<' [^<>]* '>'\nletter ::= [a-z] | '_'";
    describes(
        "g.ebnf",
        grammar,
        &["x1f", "x1", "_3", "f0", "<x é>"],
        &["a0", "f4", "xg", "<<>"],
    );
    let folder = Folder::with("g.ebnf", grammar);
    let sentences = folder.lr(&["generate", "g.ebnf", "--json"]).exits(0).json();
    let sentences: Vec<_> = sentences["sentences"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it.as_str().unwrap())
        .collect();
    describes("g.ebnf", grammar, &sentences, &[]);
    folder.write(
        "g.rs",
        folder
            .lr(&["convert", "g.ebnf", "--to", "rust"])
            .exits(0)
            .stdout,
    );
    describes("g.rs", &folder.read("g.rs"), &["x1f", "<x é>"], &["a0"]);
}

#[test]
fn counts_are_exact() {
    let texts: Vec<_> = (0..24).map(|it| "a".repeat(it)).collect();
    let texts: Vec<_> = texts.iter().map(String::as_str).collect();
    for (grammar, counts) in [
        ("s = 2*4%x61", 2..=4),
        ("s = 3*%x61", 3..=99),
        ("s = 1*20%x61", 1..=20),
        ("s = *12%x61 *10%x61", 0..=22),
        ("s = 0%x62 5%x61", 5..=5),
        ("s = 3 * 'a', {'a'}- ;", 4..=99),
        ("s ::= 'a'{2,3} '+'?", 2..=3),
    ] {
        let expected: Vec<_> = (0..24).map(|it| counts.contains(&it)).collect();
        assert_eq!(accepted("g.txt", grammar, &texts), expected, "{grammar}");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let deep = format!("s = {}'a'{} ;", "[".repeat(5_000), "]".repeat(5_000));
    for (name, grammar, message) in [
        ("g.ebnf", "s = 'a' { 'b' ;", "this `{` is never closed"),
        ("g.ebnf", "s = 'a' ) ;", "unexpected `)`"),
        (
            "g.ebnf",
            "s = t - 'if' ;\nt = [a-z]+ ;",
            "only between sets of single characters",
        ),
        ("g.ebnf", "s = 'z'..'a' ;", "matches no character"),
        ("g.ebnf", &deep, "more than 32 deep"),
        ("g.abnf", "s = %xZZ", "malformed number"),
        ("g.abnf", "s = 1#item", "unexpected `#`"),
        (
            "g.abnf",
            "s = 9999(9999(9999\"a\"))",
            "more than 200000 symbols",
        ),
        (
            "g.abnf",
            "s = *99999999999\"a\"",
            "more than 200000 symbols",
        ),
    ] {
        Folder::with(name, grammar)
            .lr(&["check", name])
            .exits(2)
            .says(message);
    }
}

/// Whatever the signs, `lr` ends with one of its statuses, and what it writes reads back.
#[test]
fn any_mixture_of_signs_is_read_or_refused() {
    let signs = "S A a 1 é ε -> = : | / ( ) [ ] { } * + ? - , ; . ... ' \" ‘ ` # // /* */ (* *) <x> %x41 #x ^ \\ \u{200b} ∣ ″ \n \n 'a' \"+\" (1)";
    let signs: Vec<_> = signs.split(' ').collect();
    let mut random = Random::new(3);
    let folder = Folder::new();
    let mut read = 0;
    for _ in 0..300 {
        let name = *random.pick(&["g.bnf", "g.bnf", "g.ebnf", "g.abnf"]);
        let mut text = format!("S {} ", random.pick(&["->", "="]));
        for _ in 0..random.below(8) {
            text += &format!(
                "{}{}",
                random.pick(&signs),
                random.pick(&["", " ", " ", "  "])
            );
        }
        folder.write(name, &text);
        let written = folder.lr(&["convert", name, "--to", "bnf"]);
        if written.status == 0 {
            folder.write("again.bnf", &written.stdout);
            let again = folder.lr(&["convert", "again.bnf", "--to", "bnf"]);
            assert_eq!(again.stdout, written.stdout, "{text}\n{}", again.stderr);
            read += 1;
        }
    }
    assert!(read > 100, "{read}");
}
