//! Past each limit comes a refusal that names it, and below it a large grammar is no trouble.

use crate::support::{Folder, Run, nested, numbered};

/// `lr` with a cap on its memory and its processor time. Past one it dies, and has no status.
fn capped(folder: &Folder, arguments: &[&str]) -> Run {
    capped_at(1_500_000, folder, arguments)
}

pub fn capped_at(kilobytes: usize, folder: &Folder, arguments: &[&str]) -> Run {
    let script = &format!(r#"ulimit -v {kilobytes} && ulimit -t 30 && exec "$@""#);
    let mut command = std::process::Command::new("sh");
    command.args(["-c", script, "sh", env!("CARGO_BIN_EXE_lr")]);
    command.args(arguments).current_dir(folder.path(""));
    Run::from(command.output().unwrap())
}

/// Includes are found from the nearest `Cargo.toml`.
fn new_crate() -> Folder {
    Folder::with("Cargo.toml", "")
}

fn check(name: &str, grammar: &str) -> Run {
    capped(&Folder::with(name, grammar), &["check", name])
}

#[track_caller]
fn refused(grammar: &str, message: &str) {
    check("g.lr", grammar).exits(2).says(message);
}

#[test]
fn a_huge_file_is_refused() {
    let folder = new_crate();
    folder.write("g.lr", r#"%include "huge.lr";"#);
    let huge = std::fs::File::create(folder.path("huge.lr")).unwrap();
    huge.set_len(4 << 30).unwrap();
    for name in ["g.lr", "huge.lr"] {
        let run = capped(&folder, &["check", name]);
        run.exits(2).says("larger than 4 MiB");
    }
    folder.write("a.bnf", "S -> a");
    let run = capped(&folder, &["parse", "a.bnf", "huge.lr"]);
    run.exits(2).says("larger than 64 MiB");
}

#[test]
fn nesting_is_refused() {
    let rule = |body: String| format!("pub s = {body};");
    let groups = |depth| rule(nested(depth, "(", r#""a""#, r#" "b")"#));
    check("g.lr", &groups(30)).exits(0);
    refused(&groups(40), "groups and repetitions nest more than 32 deep");
    refused(&groups(100_000), "brackets nest more than 256 deep");
    refused(&rule(nested(100_000, "t<", "s", ">")), "more than 32 deep");
    refused(
        &format!(r#"pub s: {} = "a";"#, nested(100_000, "Vec<", "u8", ">")),
        "this type nests more than 32 deep",
    );

    let folder = new_crate();
    for number in 0..20 {
        let include = format!(r#"%include "{}.lr";"#, number + 1);
        folder.write(&format!("{number}.lr"), include);
    }
    let run = capped(&folder, &["check", "0.lr"]);
    run.exits(2).says("includes nest more than 16 deep");
}

#[test]
fn rules_that_multiply_are_refused() {
    let inline = |count, body: &str| {
        let rules = numbered(count, &format!("#[inline] r$ = {body};\n"));
        format!(r#"pub s = r0; {rules} r{count} = "a";"#)
    };
    refused(&inline(60, "r@ r@"), "more than 2000000 symbols");
    refused(&inline(5_000, "r@"), "nest more than 200 deep");
    refused(
        &format!("pub s = {};", r#""a"? "#.repeat(5_000)),
        "too many options and groups",
    );
    for body in ["t<(X X)>", "t<X?>", r#"t<(X "a")> | t<(X "b")>"#] {
        let grammar = format!(r#"pub s = t<"a">; t<X> = X | {body};"#);
        refused(&grammar, "`t` expands without end");
    }
    refused(
        &format!(r#"pub s = "a"; t<{}> = P0;"#, numbered(20_000, "P$,")),
        "more than 32 parameters",
    );
}

#[test]
fn a_lexer_that_is_too_large_is_refused() {
    for (regex, message) in [
        ("(a|b)*a(a|b){30}", "more than 50000 states"),
        ("x{100000}", "more than 100000 parts"),
        (r"\w{90000}", "more than 30000000 steps"),
        (&nested(200, "(", "a", ")"), "more than 100 deep"),
        (&"a".repeat(100_001), "100000 bytes"),
    ] {
        refused(&format!(r#"pub s = r"{regex}";"#), message);
    }
}

#[test]
fn an_automaton_that_is_too_large_is_refused() {
    let symbols = "'a' ".repeat(260_000);
    let run = check("g.y", &format!("%%\ns: {symbols};"));
    run.exits(2).says("more than 250000 states");

    // Each of the states before an `x` has all its alternatives.
    let (uses, alternatives) = ("x ".repeat(5_000), "'a' | ".repeat(5_000));
    let run = check("g.y", &format!("%%\ns: {uses};\nx: {alternatives} 'b';"));
    run.exits(2).says("more than 20000000 items");

    let (tokens, uses) = (numbered(50_000, "T$ "), numbered(50_000, "T$ | "));
    let run = check("g.y", &format!("%token {tokens}\n%%\ns: {uses};"));
    run.exits(2).says("more than 250 MB");
}

#[test]
fn the_methods_of_the_textbook_stop() {
    let words = numbered(2_000, "t$ | ");
    let folder = Folder::with(
        "pairs.bnf",
        format!("%symbols words\nS -> A A\nA -> {words} z"),
    );
    folder.write("tries.bnf", "S -> a S b | a S c | a");
    let rules = numbered(30, "A$ -> A@ a | A@ b\n");
    folder.write(
        "left.bnf",
        format!("%symbols words\n{rules}A30 -> A0 c | d"),
    );
    let rules = numbered(40, "A$ -> A@ A@\n");
    folder.write(
        "tree.bnf",
        format!("%symbols words\nS -> A0 a\n{rules}A40 -> ε"),
    );
    let input = "a ".repeat(40) + "b";
    for (arguments, message) in [
        (&["sets", "pairs.bnf", "-k", "2"][..], "3000000"),
        (
            &[
                "parse",
                "tries.bnf",
                "--algorithm",
                "backtrack",
                "--text",
                &input,
            ],
            "2000000",
        ),
        (
            &["transform", "left.bnf", "--remove-left-recursion"],
            "1000000",
        ),
        (&["parse", "tree.bnf", "--text", "a"], "2000200 nodes"),
    ] {
        capped(&folder, arguments).exits(2).says(message);
    }
}

#[test]
fn large_grammars_pass() {
    for grammar in [
        format!("pub s = {};", r#""a" "#.repeat(100_000)),
        format!(
            r#"pub {} r20000 = "b";"#,
            numbered(20_000, "r$ = \"a\" r@;\n")
        ),
        format!("pub s: u8 = {} {{ 0 }};", numbered(40_000, r#"a$:"a" "#)),
        numbered(20_000, "%mode m$ { %token T = \"a\" push m$; }\n") + "pub s = T;",
    ] {
        check("g.lr", &grammar).exits(0).prints("no conflicts");
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let many = |pattern| numbered(10_000, pattern);
    for grammar in [
        format!("pub s = {};", many("u$\n")),
        format!(
            "{} pub s = {};",
            many("%left L$x;\n"),
            many("\"a\" %prec M$x |\n")
        ),
        many("%mode m$x { %token T = \"a\" push n$x; }\n") + "pub s = T;",
        format!(
            "%extern T {{ {} }} pub s = {};",
            many("\"a$\" = T::A$,\n"),
            many("\"b$\"\n")
        ),
    ] {
        let run = check("g.lr", &grammar).exits(2);
        assert_eq!(run.stderr.matches("error: ").count(), 101);
        run.says("more than 100 errors; the rest are not shown");
    }

    let unused = format!("pub s = \"a\";\n{}", many("u$ = \"a\";\n"));
    let run = check("g.lr", &unused).exits(0);
    run.prints("more than 100 warnings");

    let rivals = many("%token T$ = \"a\";\n");
    let run = check("g.lr", &format!("{rivals} pub s = {};", many("\"a\"\n")));
    assert_eq!(run.stderr.matches("several tokens match").count(), 1);
    run.exits(2).says("`T4` or 9995 more");
}

/// Each state reduces on every token, so the table has the square of their number in cells.
fn many_tokens(count: usize) -> Folder {
    let (tokens, choices) = (numbered(count, " T$"), numbered(count, " T$ |"));
    Folder::with(
        "g.y",
        format!("%token{tokens}\n%%\ns: %empty | s t;\nt:{choices} 'x';"),
    )
}

#[test]
fn a_table_is_written_a_row_at_a_time() {
    let folder = many_tokens(1_200);
    for form in ["--format=text", "--json"] {
        capped_at(100_000, &folder, &["table", "g.y", form, "-o", "table"]).exits(0);
        assert!(folder.read("table").matches("r1202").count() > 1_200);
    }
    let leftovers = std::fs::read_dir(folder.path("")).unwrap().count();
    assert_eq!(leftovers, 2);
}

#[test]
fn a_grammar_of_many_tokens_gets_a_small_report() {
    let folder = many_tokens(4_000);
    capped_at(200_000, &folder, &["report", "g.y", "-o", "out.html"]).exits(0);
    assert!(folder.read("out.html").len() < 3 << 20);
}

#[test]
fn a_quiet_parse_keeps_only_the_text_and_the_stack() {
    let folder = Folder::with("g.bnf", "E -> id R\nR -> + id R | ε");
    folder.write("left.bnf", "E -> E + id | id");
    folder.write("left.lr", r#"pub e = e "+" "id" | "id";"#);
    folder.write("text", "id+".repeat(300_000) + "+");
    for how in [
        &["left.bnf"][..],
        &["left.lr", "--recovery=repair"],
        &["left.lr", "--algorithm=glr"],
        &["g.bnf", "--algorithm=ll"],
    ] {
        let arguments = [&["parse"], how, &["text", "--quiet"]].concat();
        let run = capped_at(50_000, &folder, &arguments);
        run.exits(1).says("expected `id`").says("text:1:900001");
    }
}
