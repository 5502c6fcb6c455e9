//! The limits that take too long to reach in an unoptimised build, each on both sides of its edge.
//! Run them with `cargo test --release --package lr-cli --test cli -- --ignored large`.

use crate::boundaries::lies_at;
use crate::limits::capped_at;
use crate::support::{Folder, numbered};

/// Whether `lr` fails with `message`, under a cap on its memory and time. It must not fail otherwise.
#[track_caller]
fn refuses(files: &[(&str, &str)], arguments: &[&str], message: &str) -> bool {
    let folder = Folder::new();
    for (name, contents) in files {
        folder.write(name, contents);
    }
    let run = capped_at(4_000_000, &folder, arguments);
    let is_refused = run.status == 2 && run.stderr.contains(message);
    assert!(is_refused || run.status < 2, "{:.2000}", run.stderr);
    is_refused
}

#[track_caller]
fn refuses_grammar(name: &str, grammar: &str, message: &str) -> bool {
    refuses(&[(name, grammar)], &["check", name, "--brief"], message)
}

#[track_caller]
fn refuses_text(grammar: &str, text: &str, options: &[&str], message: &str) -> bool {
    let arguments = [&["parse", "g.lr", "text"], options].concat();
    refuses(&[("g.lr", grammar), ("text", text)], &arguments, message)
}

/// For a budget of steps, whose count cannot be told from the input: halves the range down to the two
/// sizes between which the refusals begin.
#[track_caller]
fn lies_within(mut passing: usize, mut refused: usize, refuses: impl Fn(usize) -> bool) {
    while passing + 1 < refused {
        let middle = passing.midpoint(refused);
        *(if refuses(middle) {
            &mut refused
        } else {
            &mut passing
        }) = middle;
    }
    lies_at(passing, refuses);
}

#[test]
#[ignore = "needs an optimised build"]
fn texts_and_their_parses() {
    let list = r#"pub s = s "a" | "a";"#;
    lies_at(64 << 20, |bytes| {
        refuses_text(list, &"a".repeat(bytes), &["--quiet"], "64 MiB")
    });
    lies_at(40_000_000, |depth| {
        let nest = r#"pub s = "a" s | "a";"#;
        let folder = Folder::with("g.lr", nest);
        folder.write("text", "a".repeat(depth));
        let run = capped_at(4_000_000, &folder, &["parse", "g.lr", "text", "--quiet"]);
        let is_refused = run.stderr.contains("40000000");
        assert_eq!(run.status == 0, !is_refused, "{:.2000}", run.stderr);
        is_refused
    });
    // The last token is wrong, so that no tree is printed.
    lies_at(10_000_000, |tokens| {
        let pairs = r#"pub s = s "a" "a" | "a" "a" | "b" "b";"#;
        let text = "a".repeat(tokens - 1) + "b";
        refuses_text(pairs, &text, &[], "more than 10000000 tokens")
    });
    // Each `a` makes four nodes, but for the one before the wrong token.
    lies_at(10_000_000 / 4 + 1, |tokens| {
        let chain = r#"pub s = s t | t | "b" "b"; t = u; u = v; v = "a";"#;
        let text = "a".repeat(tokens) + "b";
        refuses_text(chain, &text, &[], "more than 10000000 nodes")
    });
}

#[test]
#[ignore = "needs an optimised build"]
fn tables() {
    // There is also the start, and the state after `s`.
    lies_at(250_000, |states| {
        let grammar = format!("%%\ns: {};", "'a' ".repeat(states - 2));
        refuses_grammar("g.y", &grammar, "more than 250000 states")
    });
    // Each of the states before an `x` has all its alternatives.
    lies_within(4_400, 4_500, |size| {
        let (uses, alternatives) = ("x ".repeat(size), "'a' | ".repeat(size));
        let grammar = format!("%%\ns: {uses};\nx: {alternatives} 'b';");
        refuses_grammar("g.y", &grammar, "more than 20000000 items")
    });
    lies_within(20_000, 50_000, |size| {
        let (tokens, uses) = (numbered(size, "T$ "), numbered(size, "T$ | "));
        let grammar = format!("%token {tokens}\n%%\ns: {uses};");
        refuses_grammar("g.y", &grammar, "more than 250 MB")
    });
    // A cycle leaves no default reductions, so each token's state has an entry for every token.
    lies_within(6_300, 6_330, |size| {
        let tokens = numbered(size, r#"| "$""#);
        let grammar = format!("%algorithm glr; pub s = %empty | s t | s; t = {tokens};");
        refuses_grammar("g.lr", &grammar, "more than 40000000 entries")
    });
    // Each level may add its own token to what can follow, and each of them decides a conflict.
    lies_within(8, 22, |size| {
        let levels = numbered(size, r#"x$ = "a" x@ | "b" x@ e$; e$ = %empty | "t$";"#);
        let tokens = numbered(size, r#"| "t$""#);
        let last = format!(r#"x{size} = p | q w; p = "x"; q = "x"; w = {tokens};"#);
        let grammar = format!("%algorithm ielr; pub s = x0; {levels} {last}");
        refuses_grammar("g.lr", &grammar, "must split takes too long")
    });
}

#[test]
#[ignore = "needs an optimised build"]
fn rules_and_lexers() {
    lies_within(100, 2_100, |uses| {
        let grammar = format!(
            "pub s = {}; #[inline] t = {};",
            "t ".repeat(uses),
            r#""a" "#.repeat(1_000)
        );
        let arguments = ["convert", "g.lr", "--to=bnf", "-o", "out"];
        refuses(&[("g.lr", &grammar)], &arguments, "2000000 symbols")
    });
    lies_within(100, 90_000, |count| {
        let grammar = format!(r#"pub s = r"\w{{{count}}}";"#);
        refuses_grammar("g.lr", &grammar, "more than 30000000 steps")
    });
}

#[test]
#[ignore = "needs an optimised build"]
fn the_methods_of_the_textbook() {
    let run = |grammar: &str, arguments: &[&str], message| {
        let grammar = format!("%symbols words\n{grammar}");
        refuses(&[("g.bnf", &grammar)], arguments, message)
    };
    lies_within(100, 2_000, |size| {
        let grammar = format!("S -> A A\nA -> {} z", numbered(size, "t$ | "));
        run(&grammar, &["sets", "g.bnf", "-k", "2"], "3000000")
    });
    lies_within(5, 40, |size| {
        let text = "a ".repeat(size) + "d";
        let arguments = ["parse", "g.bnf", "--algorithm=backtrack", "--text", &text];
        run("S -> a S b | a S c | a | d d", &arguments, "2000000")
    });
    lies_within(5, 30, |size| {
        let rules = numbered(size, "A$ -> A@ a | A@ b\n");
        let arguments = ["transform", "g.bnf", "--remove-left-recursion"];
        run(
            &format!("{rules}A{size} -> A0 c | d"),
            &arguments,
            "1000000",
        )
    });
    // The tree has 2ⁿ⁺¹ nodes for `S` and the `A`s.
    lies_at(19, |size| {
        let grammar = format!("S -> A0 a\n{}A{size} -> ε", numbered(size, "A$ -> A@ A@\n"));
        run(
            &grammar,
            &["parse", "g.bnf", "--text", "a"],
            "2000200 nodes",
        )
    });
}
