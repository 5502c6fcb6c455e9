//! The edges of yacc files, judged by Bison.

use lr_tests::outside;

use crate::convert::bisons_counts;
use crate::support::{Folder, words};

/// Bison's exit status for `g.y`.
fn bisons_status(folder: &Folder) -> Option<i32> {
    folder.write("empty.m4", "");
    let mut bison = outside::tool("bison")?;
    let bison = bison
        .args(["-S./empty.m4", "g.y"])
        .current_dir(folder.path(""));
    bison.output().unwrap().status.code()
}

/// A folder that an `%include` is relative to.
fn crate_with(name: &str, text: &str) -> Folder {
    let folder = Folder::with(name, text);
    folder.write("Cargo.toml", "");
    folder
}

const LINES: &str = "%token END 0\n%%\nlines: %empty | lines 'w' eol; eol: ';' | END;";

#[test]
fn token_0_is_the_end_of_input_in_every_notation() {
    let folder = crate_with("g.y", LINES);
    folder.write("including.lr", "%include \"g.y\";");
    for (form, name) in [("rust", "g.rs"), ("yacc", "back.y"), ("bnf", "g.bnf")] {
        folder
            .lr(&["convert", "g.y", "--to", form, "-o", name])
            .exits(0);
    }
    for name in ["g.y", "including.lr", "g.rs", "back.y", "g.bnf"] {
        for algorithm in ["lalr", "glr"] {
            let parse = |text| folder.lr(&["parse", name, "-a", algorithm, "--trace", "-t", text]);
            parse("w;w").exits(0).prints("right parse: 1 3 2 4 2");
            parse("ww").exits(1).says("expected `;` or end of input");
        }
    }
    folder
        .lr(&["parse", "g.y", "-t", "ww", "--recovery", "repair", "--json"])
        .exits(1);
    folder.lr(&["generate", "g.y"]).exits(0);
    folder.lr(&["report", "g.y", "-t", "w;w"]).exits(0);
    folder
        .lr(&["parse", "g.y", "-a", "ll", "-t", "w"])
        .exits(2)
        .says("`END`");
}

#[test]
fn an_optional_end_of_input_is_an_ambiguity() {
    let folder = crate_with("g.y", "%token A END 0\n%%\ns: A t; t: END | %empty;");
    assert_eq!(folder.counts("g.y"), [5, 1, 0]);
    folder
        .lr(&["check", "g.y"])
        .exits(1)
        .prints("can be read in two ways")
        .prints("`%expect 1`");
}

#[test]
fn stated_counts_give_bisons_status() {
    let shift_reduce = "s: s s @ | 'x';";
    let reduce_reduce = "s: a | b; a: 'x' @; b: 'x';";
    let both = "s: s s | a | b; a: 'x' @; b: 'x';";
    let in_the_middle = "s: @ { } 'x' | 'x' 'x';";
    let counts = [
        "%expect 0",
        "%expect 1",
        "%expect-rr 0",
        "%expect-rr 1",
        "%expect 1 %expect-rr 2",
        "%expect 0 %expect-rr 1",
    ];
    let folder = Folder::new();
    for rules in [shift_reduce, reduce_reduce, both, in_the_middle] {
        for (glr, count) in ["", "%glr-parser"]
            .iter()
            .flat_map(|it| counts.map(|count| (it, count)))
        {
            for (above, within) in [(count, ""), ("", count)] {
                let text = format!("{glr} {above}\n%%\n{}", rules.replace('@', within));
                folder.write("g.y", &text);
                let Some(status) = bisons_status(&folder) else {
                    return;
                };
                let run = folder.lr(&["check", "g.y"]);
                assert_eq!(run.status, status, "{text}\n{}", run.stdout);
                assert_eq!(
                    run.stdout.contains("error:"),
                    status == 1,
                    "{text}\n{}",
                    run.stdout
                );
            }
        }
    }
}

#[test]
fn advice_is_in_the_dialect_of_the_file_even_when_it_is_included() {
    let merged = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e'; x: 'c'; y: 'c';";
    let settled = "%left 'a'\n%%\ns: 'a' x 'a' | 'b' x 'b'; x: 'a' | 'a' 'a';";
    for (text, advice) in [
        (merged, "%define lr.type ielr"),
        (settled, "`%define lr.type ielr` keeps"),
        ("%%\ne: NUM;", "`%token NUM`"),
        (
            "%%\ne: e \"+\" e | e '\\\\' e | 'n';",
            "%left '\\\\' %left \"+\"",
        ),
        ("%%\ns: 'i' s | 'i' s 'e' s | 'x';", "`%expect 1`"),
        (
            "%expect 0\n%%\ns: a | b; a: 'x'; b: 'x';",
            "only under `%glr-parser`",
        ),
        (
            "%%\nS -> u8: S '-' S {} | S '*' S {} | '-' S {} | 'N' {};",
            "%right PREFIX",
        ),
    ] {
        let folder = crate_with("g.y", text);
        folder.write("including.lr", "%include \"g.y\";");
        for name in ["g.y", "including.lr"] {
            let run = folder.lr(&["check", name]);
            let said = words(&(run.stdout + &run.stderr));
            assert!(said.contains(advice), "{said}");
            for foreign in ["%algorithm", "%shift", "%expect_rr", "r\"", "#["] {
                assert!(!said.contains(foreign), "{said}");
            }
        }
    }
}

#[test]
fn rare_spellings_give_bisons_automaton() {
    let unreachable = "%left 'a' 'b'\n%%\ns: x 'b' | 'a' 'b' y; x: 'a'; y: y y | 'c';";
    for text in [
        "%%\ne: 'x' %prec FOO | FOO;",
        "%nterm x\n%%\ne: 'x' | x;",
        "%%\ne[ /* all */ sum ]: e[left // of it\n] 'x' | 'x';",
        "%%\ne: 'x' { <% } } 'y' | 'y' { { %> } | 'z' { a <<% b };",
        "%%\ne: 'x' YYEOF | 'x';",
        "%left END 0\n%left 'a'\n%%\ns: 'a' | 'a' END;",
        &format!("%define lr.keep-unreachable-state\n{unreachable}"),
        &format!("%define lr.keep-unreachable-state false\n{unreachable}"),
    ] {
        let folder = crate_with("g.y", text);
        let Some(counts) = bisons_counts(&folder, "g.y") else {
            return;
        };
        assert_eq!(folder.counts("g.y"), counts, "{text}");
        folder
            .lr(&["convert", "g.y", "--to", "yacc", "-o", "back.y"])
            .exits(0);
        assert_eq!(bisons_counts(&folder, "back.y"), Some(counts), "{text}");
        for command in ["check", "states", "table", "report"] {
            assert_ne!(folder.lr(&[command, "g.y"]).status, 2, "{text}");
        }
    }
}

#[test]
fn an_including_grammar_completes_the_yacc_file() {
    let folder = crate_with(
        "g.ypp",
        "%token a.b SPARE\n%nterm x\n%%\ns: a.b x; spare: 'y';",
    );
    let grammar = "#[allow(unused)] %include \"g.ypp\"; %token a_b = \"!\"; x = \"x\";";
    folder.write("g.lr", grammar);
    let check = folder.lr(&["check", "g.lr"]).exits(0);
    assert!(!check.stdout.contains("warning"), "{}", check.stdout);
    folder.lr(&["parse", "g.lr", "-t", "!x"]).exits(0);
}

#[test]
fn the_dialect_of_grmtools() {
    let text = r#"%grmtools{yacckind: Grmtools, test_files: ["*.txt"]}
        %start Sum
        %avoid_insert "INT"
        %epp INT "an integer"
        %expect-unused Junk 'JUNK'
        %parse-generics 'a, T: Clone
        %parse-param arena: &'a Arena<T>
        %left '+'
        %%
        Sum -> Result<&'a [u8; 2], Box<dyn std::error::Error>>:
            Sum "+" Sum { Ok(f::<'a>($1?, $3?)) } | Term { $1 } ;
        Term->Vec<
            fn(u8) -> u8
        >: 'INT' { $lexer.span_str($span) } | '(' Sum ')' { $2 } ;
        Junk -> (): "JUNK" { } ;
        %%
        use std::error::Error;"#;
    let folder = crate_with("g.y", text);
    let check = folder.lr(&["check", "g.y"]).exits(0).prints("no conflicts");
    assert!(!check.stdout.contains("warning"), "{}", check.stdout);
    folder.write(
        "g.lr",
        "%include \"g.y\"; %token INT = r\"[0-9]+\"; %token JUNK = \"?\";",
    );
    folder.lr(&["parse", "g.lr", "-t", "1+(2+3)"]).exits(0);
    folder
        .lr(&["parse", "g.lr", "-t", "1+"])
        .exits(1)
        .says("an integer");
    // Its `%expect-rr` counts without GLR.
    folder.write(
        "g.y",
        "%expect-rr 2\n%%\nS -> (): A {} | 'x' {}; A -> (): 'x' {};",
    );
    folder
        .lr(&["check", "g.y"])
        .exits(1)
        .prints("`%expect-rr 1`");
}
