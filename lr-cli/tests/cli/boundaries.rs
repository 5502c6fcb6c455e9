//! Each limit of `docs/limits.md` lies just where that page says.

use crate::support::{Folder, nested, numbered};

/// `refuses` is false at the size `most`, and true at the next.
#[track_caller]
pub fn lies_at(most: usize, refuses: impl Fn(usize) -> bool) {
    assert!(!refuses(most), "{most} is refused");
    assert!(refuses(most + 1), "{} is not refused", most + 1);
}

/// Whether `lr` fails with `message`. It must not fail with another.
#[track_caller]
fn refuses(folder: &Folder, arguments: &[&str], message: &str) -> bool {
    let run = folder.lr(arguments);
    let is_refused = run.status == 2;
    assert!(
        !is_refused || run.stderr.contains(message),
        "{:.2000}",
        run.stderr
    );
    is_refused
}

/// A limit of reading, which needs no tables.
#[track_caller]
fn reads(name: &str, most: usize, message: &str, grammar: impl Fn(usize) -> String) {
    lies_at(most, |size| {
        let folder = Folder::with(name, grammar(size));
        refuses(
            &folder,
            &["convert", name, "--to=bnf", "-o", "out"],
            message,
        )
    });
}

/// A limit of the lexer or the tables.
#[track_caller]
fn builds(most: usize, message: &str, grammar: impl Fn(usize) -> String) {
    lies_at(most, |size| {
        refuses(
            &Folder::with("g.lr", grammar(size)),
            &["check", "g.lr", "--brief"],
            message,
        )
    });
}

#[test]
fn of_files() {
    reads("g.lr", 4 << 20, "larger than 4 MiB", |size| {
        let rule = r#"pub s = "a";"#;
        rule.to_owned() + &" ".repeat(size - rule.len())
    });
    lies_at(16, |depth| {
        let folder = Folder::with("Cargo.toml", "");
        for number in 0..depth {
            folder.write(
                &format!("{number}.lr"),
                format!(r#"%include "{}.lr";"#, number + 1),
            );
        }
        folder.write(&format!("{depth}.lr"), r#"pub s = "a";"#);
        refuses(&folder, &["check", "0.lr"], "more than 16 deep")
    });
    lies_at(100, |count| {
        let folder = Folder::with("g.lr", format!("pub s = {};", numbered(count, "u$ ")));
        folder
            .lr(&["check", "g.lr"])
            .stderr
            .contains("the rest are not shown")
    });
}

#[test]
fn of_nesting() {
    let brackets = |depth| nested(depth, "{", "", "}");
    let message = "more than 256 deep";
    reads("g.lr", 256, message, |depth| {
        format!(r#"pub s = "a" {};"#, brackets(depth))
    });
    reads("g.rs", 256, message, |depth| {
        format!(
            r#"grammar! {{ parser P; pub s = "a" {}; }}"#,
            brackets(depth - 1)
        )
    });
    reads("g.lalrpop", 256, message, |depth| {
        format!(r#"grammar; pub S: () = "a" => {};"#, brackets(depth))
    });

    let groups = |depth| nested(depth, "(", r#""a""#, r#" "b")"#);
    let message = "more than 32 deep";
    reads("g.lr", 32, message, |depth| {
        format!("pub s = {};", groups(depth))
    });
    reads("g.ebnf", 32, message, |depth| {
        format!("s = {};", groups(depth))
    });
    reads("g.abnf", 32, message, |depth| {
        format!("s = {}\n", groups(depth))
    });
    reads("g.lalrpop", 32, message, |depth| {
        format!("grammar; pub S: () = {} => ();", groups(depth))
    });
    reads("g.lr", 32, message, |depth| {
        format!(
            r#"pub s: {} = "a" {{ todo!() }};"#,
            nested(depth, "Vec<", "u8", ">")
        )
    });
}

#[test]
fn of_other_notations() {
    reads("g.abnf", 200_000, "more than 200000 symbols", |added| {
        format!("s = {}t\nt = \"a\"\n", added + 1)
    });
    reads("g.bnf", 8, "more than 8", |count| {
        numbered(count, "%comment !$\n") + "S -> a"
    });
    lies_at(10, |count| {
        let folder = Folder::with("g.bnf", "%symbols none\n".repeat(count) + "S -> a");
        folder
            .lr(&["check", "g.bnf"])
            .stderr
            .matches("%symbols words")
            .count()
            < count
    });
    reads("g.y", 2_000, "", |length| {
        format!("%%\ns->{}: 'a';", "T".repeat(length - 3))
    });
    reads("g.lalrpop", 4_096, "4096 bytes", |length| {
        format!(
            r#"grammar; pub S = A; A: {} = "a" => todo!();"#,
            "T".repeat(length)
        )
    });
}

#[test]
fn of_rules_with_parameters() {
    reads("g.lr", 32, "more than 32 parameters", |count| {
        format!(r#"pub s = "a"; t<{}> = P0;"#, numbered(count, "P$,"))
    });
    let message = "beyond the limits";
    reads("g.lr", 10_000, message, |count| {
        format!("pub s = {}; t<X> = X;", numbered(count, r#"t<"$"> "#))
    });
    reads("g.lr", 128, message, |depth| {
        let rules = numbered(depth - 1, "t$<X> = t@<X+>;");
        format!(r#"pub s = t0<"a">; {rules} t{}<X> = X;"#, depth - 1)
    });
    reads("g.lr", 4_096, message, |length| {
        format!(
            r#"pub s = t<"{}">; t<X> = X;"#,
            "a".repeat(length - r#"t<"">"#.len())
        )
    });
}

#[test]
fn of_what_is_written_out() {
    reads("g.lr", 200, "more than 200 deep", |depth| {
        let rules = numbered(depth - 1, "#[inline] r$ = r@;");
        format!(r#"pub s = r0; {rules} #[inline] r{} = "a";"#, depth - 1)
    });
    reads("g.lr", 195, "too many options", |count| {
        format!("pub s = {};", numbered(count, r#""$"? "#))
    });
}

#[test]
fn of_the_lexer() {
    let token = |regex: String| format!(r#"pub s = r"{regex}";"#);
    builds(100_000, "100000 bytes", |length| {
        token(format!("(?x)a{}", " ".repeat(length - 5)))
    });
    builds(100, "more than 100 deep", |depth| {
        token(nested(depth, "(", "a", ")"))
    });
    builds(64, "more than 64 choices", |count| {
        token(numbered(count, "|a$(?=$)")[1..].to_owned())
    });
    builds(32, "more than 32 others", |count| {
        let modes = numbered(count, "%mode m@: m$ {}");
        format!(
            r#"%token A = "a" push m{count}; %mode m0 {{ %token B = "b"; }} {modes} pub s = A B;"#
        )
    });
    // The tokens that no list has are one set.
    builds(256, "more than 256 sets", |sets| {
        let tokens = numbered(sets - 1, r#"%token T$ = "t$" after "$";"#);
        format!("{tokens} pub s = {};", numbered(sets - 1, r#""$" T$ "#))
    });
    // There is also the start, and a state for no match.
    builds(50_000, "more than 50000 states", |states| {
        token(format!("a{{{}}}", states - 2))
    });
    builds(100_000, "more than 100000 parts", |parts| {
        token(format!(
            "(?:a{{{0}}}|a{{{0}}}b?|a{{{1}}}c?)",
            33_000,
            parts - 66_007
        ))
    });
}

#[test]
fn of_the_tables() {
    // A cycle leaves no default reductions, so each token's state has an entry for every token.
    let tokens = numbered(6_330, r#"| "$""#);
    let folder = Folder::with(
        "g.lr",
        format!("%algorithm glr; pub s = %empty | s t | s; t = {tokens};"),
    );
    assert!(refuses(
        &folder,
        &["check", "g.lr"],
        "more than 40000000 entries"
    ));

    // Each level may add its own token to what can follow, and each of them decides a conflict.
    let levels = numbered(22, r#"x$ = "a" x@ | "b" x@ e$; e$ = %empty | "t$";"#);
    let last = format!(
        r#"x22 = p | q w; p = "x"; q = "x"; w = {};"#,
        numbered(22, r#"| "t$""#)
    );
    folder.write(
        "g.lr",
        format!("%algorithm ielr; pub s = x0; {levels} {last}"),
    );
    assert!(refuses(
        &folder,
        &["check", "g.lr"],
        "must split takes too long"
    ));

    lies_at(1_999, |tokens| {
        let prefix = r#""a" "#.repeat(tokens - 3);
        folder.write("g.lr", format!(r#"pub s = {prefix} e; e = e "+" e | "n";"#));
        folder
            .lr(&["check", "g.lr"])
            .exits(1)
            .stdout
            .contains("No short input")
    });
}

#[test]
fn of_the_command() {
    let folder = Folder::with("g.bnf", "S -> a");
    lies_at(32, |k| {
        refuses(&folder, &["sets", "g.bnf", "-k", &k.to_string()], "32")
    });
    // A text of just the limit would take an unoptimised build a minute.
    folder.write("text", "a".repeat((64 << 20) + 1));
    assert!(refuses(
        &folder,
        &["parse", "g.bnf", "text"],
        "larger than 64 MiB"
    ));
    folder.write("strings.bnf", "S -> string");
    lies_at(1_023, |length| {
        let text = format!("\"{}\"", "-".repeat(length));
        folder.lr(&["parse", "strings.bnf", "--text", &text]).status == 1
    });
    // A shift and a reduction for each token, and one more step to accept.
    folder.write("list.lr", r#"pub s = s "a" | "a";"#);
    folder.write("text", "a".repeat(500_000));
    let trace = ["parse", "list.lr", "text", "--trace"];
    assert!(refuses(&folder, &trace, "more than 1000000 steps"));
    if lr_tests::outside::tool("rustfmt").is_some() {
        lies_at(16, |depth| {
            let action = format!("{{ {} }}", nested(depth - 1, "f(", "1+1", ")"));
            let run = folder.lr_with_stdin(&["fmt", "-"], format!(r#"pub s: u8 = "a" {action};"#));
            run.exits(0).stdout.contains("1+1")
        });
    }
}
