//! Small grammars, each for a kind of fault that parser generators have had.

use std::ops::Range;

use lr_core::grammar::Algorithm::{self, Ielr, Lalr, Lr1, Slr};
use lr_core::pack::{Layout, Options};
use lr_tests::built::{self, Built};

use crate::{counts, diagnostics, headlines};

fn built(text: &str, algorithm: Algorithm) -> Built {
    Built::with(&built::grammar(text), algorithm, Options::default())
}

#[track_caller]
fn assert_language(parser: &Built, accepted: &[&str], rejected: &[&str]) {
    for input in accepted.iter().chain(rejected) {
        assert_eq!(
            parser.parse(input).is_ok(),
            accepted.contains(input),
            "{input}"
        );
    }
}

#[track_caller]
fn assert_fails(parser: &Built, input: &str, span: Range<usize>, expected: &[&str]) {
    let error = parser.parse(input).unwrap_err();
    assert_eq!((error.span(), error.expected()), (span, expected));
}

fn compiles(text: &str) -> bool {
    !diagnostics(text).iter().any(|each| each.is_error())
}

#[test]
fn lookaheads_pass_a_run_of_empty_symbols() {
    let forward = r#"ty = %empty | ":" "t"; init = %empty | "=" "e";"#;
    let backward = r#"init = "=" "e" | %empty; ty = ":" "t" | %empty;"#;
    for rules in [forward, backward] {
        for algorithm in [Lalr, Ielr, Lr1] {
            let parser = built(
                &format!(r#"pub decl = name ty init; name = "v"; {rules}"#),
                algorithm,
            );
            assert_eq!(counts(&parser.table), [10, 0, 0]);
            assert_language(&parser, &["v", "v:t", "v=e", "v:t=e"], &[]);
            assert_fails(&parser, "v=e:t", 3..4, &["end of input"]);
        }
    }
}

#[test]
fn lalr_lookaheads_are_finer_than_follow_sets() {
    let text = r#"pub s = a "x" | b "y" | "k" a "y"; a = %empty; b = %empty;"#;
    let lalr = built(text, Lalr);
    assert_eq!(counts(&lalr.table), [9, 0, 0]);
    assert_language(&lalr, &["x", "y", "ky"], &["kx"]);
    let slr = built(text, Slr);
    assert_eq!(counts(&slr.table), [9, 0, 1]);
    assert_eq!(
        slr.grammar.terminal(slr.table.conflicts[0].terminal).name,
        "y"
    );
}

#[test]
fn states_are_split_two_deep() {
    let text = r#"pub s = "(" p ")" | "[" q ")"; p = lo | hi "+"; q = hi | lo "+"; lo = "n" "n"; hi = "n" "n";"#;
    assert_eq!(counts(&built(text, Lalr).table), [16, 0, 2]);
    for algorithm in [Ielr, Lr1] {
        let parser = built(text, algorithm);
        assert_eq!(counts(&parser.table), [18, 0, 0]);
        assert_language(&parser, &["(nn)", "(nn+)", "[nn)", "[nn+)"], &[]);
    }
}

pub const MERGED_AND_SETTLED: &str =
    r#"%left "x"; pub s = "(" run "x" | "[" run "]"; run = "x" | "x" "x";"#;

#[test]
fn merging_and_precedence_change_the_language_only_under_lalr() {
    for (algorithm, states) in [(Lalr, 9), (Ielr, 11), (Lr1, 11)] {
        let parser = built(MERGED_AND_SETTLED, algorithm);
        assert_eq!(counts(&parser.table), [states, 0, 0]);
        assert_language(&parser, &["[x]", "(xx"], &["(xxx"]);
        let warnings = headlines(&format!(
            "%algorithm {}; {MERGED_AND_SETTLED}",
            algorithm.name()
        ));
        if algorithm == Lalr {
            assert_fails(&parser, "[xx]", 2..3, &["]"]);
            assert_eq!(warnings, [r#"`run = "x" "x"` is never reduced"#]);
        } else {
            assert_language(&parser, &["[xx]"], &[]);
            assert_eq!(warnings, [""; 0]);
        }
    }
}

#[test]
fn no_default_reduction_hides_a_nonassoc_error() {
    let grammar = built::grammar(r#"%nonassoc ".."; pub r = r ".." r | "n";"#);
    for algorithm in [Lalr, Ielr, Lr1] {
        for layout in [Some(Layout::Dense), Some(Layout::Compressed)] {
            let parser = Built::with(
                &grammar,
                algorithm,
                Options {
                    plain: false,
                    layout,
                },
            );
            assert!(parser.table.conflicts.is_empty());
            assert_language(&parser, &["n..n"], &[]);
            assert_fails(&parser, "n..n..n", 4..6, &["end of input"]);
        }
    }
}

#[test]
fn useless_rules_leave_no_trace_in_the_table() {
    let parser = Built::new(r#"pub s = "a" | "b" pit; pit = "c" pit; spare = "d";"#);
    assert_eq!(counts(&parser.table), [3, 0, 0]);
    assert_fails(&parser, "bc", 0..1, &["a"]);
}

#[test]
fn levels_never_choose_between_reductions() {
    let text = r#"%left LOW; %left "."; %left HIGH; pub s = x "." | y "."; x = "a" %prec LOW; y = "a" %prec HIGH;"#;
    let parser = Built::new(text);
    assert_eq!(counts(&parser.table)[1..], [0, 1]);
    assert!(!compiles(text) && compiles(&format!("%expect_rr 1; {text}")));
    assert_eq!(parser.parse("a."), Ok(vec![2, 0]));
}

#[test]
fn an_alternative_takes_the_level_of_its_last_token() {
    for (text, conflicts) in [
        (r#"%right "?"; pub e = e "?" e ":" e | "n";"#, 1),
        (r#"%right "?"; pub e = e "?" e ":" e %prec "?" | "n";"#, 0),
        (r#"%left APP; pub e = e e %prec APP | "n";"#, 1),
        (r#"%left APP "n"; pub e = e e %prec APP | "n";"#, 0),
        (r#"%precedence "+"; pub e = e "+" e | "n";"#, 1),
    ] {
        assert_eq!(
            counts(&Built::new(text).table)[1..],
            [conflicts, 0],
            "{text}"
        );
    }
}

#[test]
fn shift_settles_what_levels_leave() {
    let parser = Built::new(r#"pub s = "i" s %shift | "i" s "e" s | "x";"#);
    assert!(parser.table.conflicts.is_empty());
    assert_eq!(parser.parse("iixex"), Ok(vec![2, 2, 1, 0]));
    let parser = Built::new(r#"%left "+"; pub e = e "+" e %shift | e "!" | "n";"#);
    assert!(parser.table.conflicts.is_empty());
    assert_eq!(parser.parse("n+n+n!"), Ok(vec![2, 2, 0, 2, 1, 0]));
}

#[test]
fn left_recursion_behind_an_empty_symbol_is_refused_without_glr() {
    let text = r#"pub s = pad s "!" | "a"; pad = %empty | "_";"#;
    for (algorithm, conflicts) in [(Lalr, 4), (Ielr, 4), (Lr1, 6)] {
        assert_eq!(counts(&built(text, algorithm).table)[1..], [conflicts, 0]);
    }
    assert!(!compiles(text) && compiles(&format!("%algorithm glr; {text}")));
}
