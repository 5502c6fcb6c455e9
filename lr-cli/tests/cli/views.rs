//! Sets, states, tables and transforms, beyond the grammars of a course.

use lr_tests::outside;
use unicode_width::UnicodeWidthStr;

use crate::support::{Folder, rules, words};

const HOSTILE: &str = r#"pub s = "</script>" | "\"" | "=1+1" | "a,b" | "|" | "\\" | "&lt;" | "\u{1b}[2J" | "$" | "s";"#;

#[test]
fn wide_names_stay_aligned() {
    let folder = Folder::with(
        "g.bnf",
        "%symbols words\n문장 -> 주어 동사 | x\n주어 -> 나는 | 고양이가",
    );
    let table = folder.lr(&["table", "g.bnf"]).exits(0).stdout;
    let rows = table
        .lines()
        .filter_map(|line| line.rsplit_once(['│', '┼']));
    let columns: Vec<_> = rows.map(|(before, _)| before.width()).collect();
    assert!(
        columns.len() > 8 && columns.iter().all(|&it| it == columns[0]),
        "{table}"
    );

    let trace = folder
        .lr(&["parse", "g.bnf", "--text", "고양이가 동사", "--trace"])
        .stdout;
    let rows = trace.lines().filter_map(|line| line.rsplit_once('$'));
    let columns: Vec<_> = rows.map(|(before, _)| before.width()).collect();
    assert!(
        columns.len() == 5 && columns.iter().all(|&it| it == columns[0]),
        "{trace}"
    );
}

#[test]
fn tokens_stay_text() {
    let folder = Folder::with("g.lr", HOSTILE);
    let table = |format| folder.lr(&["table", "g.lr", "--format", format]).exits(0);
    table("csv").prints(r#"State,</script>,"""",'=1+1,"a,b",'|',\,"&lt;",\u{1b}[2J,'$','s',$,s"#);
    table("markdown").prints(r#"| State | \</script\> | " | =1+1 | a,b | '\|' | \\ | \&lt; |"#);
    assert!(!table("text").stdout.contains('\x1b'));
    let graph = folder.lr(&["states", "g.lr", "--dot"]).exits(0);
    graph
        .prints(r#"[label="\""]"#)
        .prints(r#"[label="\\"]"#)
        .prints(r#"[label="&amp;lt;"]"#);
    folder
        .lr(&["parse", "g.lr", "--dot", "--text", "\""])
        .prints(r#"[label="\"", shape"#);
}

#[test]
fn precedence_shows_in_states_but_not_in_classes() {
    let folder = Folder::with("g.bnf", "%nonassoc <\n%left +\nE -> E < E | E + E | a");
    let states = words(&folder.lr(&["states", "g.bnf"]).exits(0).stdout);
    assert!(
        states.contains("on < error, by %nonassoc on + shift 4, by precedence"),
        "{states}"
    );
    assert_eq!(
        folder.lr(&["classify", "g.bnf", "--json"]).exits(0).json()["lalr"],
        false
    );
}

#[test]
fn expected_conflicts_are_fine() {
    let folder = Folder::with("g.y", "%expect 1\n%%\ne: e '+' e | 'a';");
    folder.lr(&["table", "g.y"]).exits(0).prints("s3/r1");
    folder
        .lr(&["states", "g.y"])
        .exits(0)
        .prints("conflict: shift 3 or reduce (1)");
}

#[test]
fn written_out_productions_keep_the_number_of_their_alternative() {
    let folder = Folder::with("g.lr", "pub s = 'a' 'b'? | t; t = 'c';");
    let table = words(&folder.lr(&["table", "g.lr"]).exits(0).stdout);
    assert!(
        table.contains("(1.2) s → a") && table.contains("(2) s → t (3) t → c"),
        "{table}"
    );
}

#[test]
fn a_cyclic_grammar_gets_its_sets_classes_and_transforms() {
    let folder = Folder::with("g.bnf", "S -> A | a\nA -> S | b");
    folder.lr(&["sets", "g.bnf"]).exits(0).prints("{ a b }");
    let classes = folder.lr(&["classify", "g.bnf", "--k", "2"]).exits(0);
    assert!(!classes.stdout.contains("yes"), "{}", classes.stdout);
    let result = folder
        .lr(&["transform", "g.bnf", "--remove-left-recursion"])
        .exits(0);
    assert_eq!(rules(&result.stdout), "S -> A | a A -> a | b");
}

#[test]
fn only_a_rewrite_loses_precedence() {
    let folder = Folder::with("g.bnf", "%left +\nE -> E + E | a\nX -> x");
    let tidied = folder
        .lr(&["transform", "g.bnf", "--remove-useless"])
        .prints("%left +");
    assert_eq!(rules(&tidied.stdout), "E -> E + E | a");
    let turned = folder
        .lr(&["transform", "g.bnf", "--remove-left-recursion"])
        .says("precedence");
    assert!(!turned.prints("X ").stdout.contains("%left"));
}

#[test]
fn useless_rules_have_sets_but_no_states() {
    let folder = Folder::with("g.bnf", "S -> a | b P\nP -> c P\nX -> x");
    let table = folder.lr(&["table", "g.bnf"]).exits(0).prints(" 3 states");
    table.says("(2) S → b P and 2 more are in no sentence's derivation");
    assert_eq!(
        folder.lr(&["sets", "g.bnf", "--json"]).json()["first"]["X"][0],
        "x"
    );
}

#[test]
fn a_large_grammar_is_found_lr1_without_the_canonical_automaton() {
    let padding = "x ".repeat(100);
    for (last, is_lr1) in [("b A e", true), ("b A d", false)] {
        let rules = format!("S -> a A d | b B d | a B e | {last} | {padding}\nA -> c\nB -> c");
        let found = Folder::with("g.bnf", rules)
            .lr(&["classify", "g.bnf", "--json"])
            .json();
        assert_eq!([&found["lalr"], &found["lr1"]], [false, is_lr1]);
    }
}

#[test]
fn a_start_with_no_sentence_is_refused() {
    let folder = Folder::with("g.bnf", "S -> a S");
    for command in [
        &["table"][..],
        &["states"],
        &["transform", "--remove-useless"],
        &["parse", "--text=a"],
    ] {
        folder
            .lr(&[command, &["g.bnf"]].concat())
            .exits(2)
            .says("S -> a S");
    }
}

#[test]
fn work_that_blows_up_is_refused() {
    let tokens: Vec<_> = (0..50).map(|n| format!("t{n}")).collect();
    let folder = Folder::with(
        "g.bnf",
        format!(
            "%symbols words\nS -> T T T T T T | T\nT -> {}",
            tokens.join(" | ")
        ),
    );
    folder
        .lr(&["sets", "g.bnf", "--k", "6"])
        .exits(2)
        .says("smaller `--k`");
    let chain: String = (0..40)
        .map(|n| format!("n{} = n{n} 'a' | n{n} 'b';\n", n + 1))
        .collect();
    folder.write("g.lr", format!("pub n0 = n40 'c' | 'd';\n{chain}"));
    folder
        .lr(&["transform", "g.lr", "--remove-left-recursion"])
        .exits(2)
        .says("limit of");
}

#[test]
fn a_real_grammar_goes_through_every_view() {
    let Some(path) = outside::shared("grammars/lua.y") else {
        return;
    };
    let folder = Folder::new();
    let lr = |arguments: &[&str]| folder.lr(&[arguments, &[path.to_str().unwrap()]].concat());
    let states = lr(&["check", "--brief", "--json"]).json()["states"]
        .as_u64()
        .unwrap();
    assert_eq!(
        lr(&["table", "--format", "csv"]).stdout.lines().count() as u64,
        1 + states
    );
    lr(&["states"])
        .prints(&format!("State {}\n", states - 1))
        .prints("L1 = { ");
    assert_eq!(lr(&["classify", "--json"]).exits(0).json()["lr1"], false);
    lr(&["transform", "--remove-left-recursion", "-o", "turned.bnf"]).exits(0);
    let again = folder.lr(&["transform", "turned.bnf", "--remove-left-recursion"]);
    again.exits(0).says("no rule is left-recursive");
}
