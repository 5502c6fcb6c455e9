//! Actions run once each, in reduction order, for the parse that wins.

use std::ops::Range;

use lr_runtime::{ErrorKind, grammar};

/// Neither `Clone`, `Default` nor `Debug`.
struct Word(String);

grammar! {
    parser Late(log: &mut Vec<String>);
    %algorithm glr;
    %skip r"\s+";
    %token WORD = r"[a-z]+";

    pub lines: Vec<Word> = line*;
    line: Word =
        | words:loud+ "!" { log.push("!".into()); words.into_iter().next().unwrap() }
        | words:soft+ "." { log.push(".".into()); words.into_iter().last().unwrap() };
    loud: Word = w:WORD { log.push(w.to_uppercase()); Word(w.to_uppercase()) };
    soft: Word = w:WORD {
        if w == "bad" { Err("a bad word")? }
        log.push(w.into());
        Word(w.into())
    };
}

#[test]
fn only_the_actions_of_the_winner_run() {
    let mut log = Vec::new();
    let words = Late::lines(&mut log).parse("a bad b ! c d . e !").unwrap();
    assert!(words.iter().map(|word| &word.0).eq(["A", "d", "E"]));
    assert_eq!(log, ["A", "BAD", "B", "!", "c", "d", ".", "E", "!"]);
}

#[test]
fn a_deferred_action_fails_at_its_own_span() {
    let mut log = Vec::new();
    let error = Late::lines(&mut log).parse("a bad b .").err().unwrap();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..5));
    assert_eq!(log, ["a"]);
}

#[test]
fn what_was_decided_has_run_before_a_later_error() {
    let mut log = Vec::new();
    let error = Late::lines(&mut log).parse("a ! b c").err().unwrap();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(log, ["A", "!"]);
}

#[test]
fn no_action_runs_for_an_ambiguous_phrase_or_after_it() {
    grammar! {
        parser P(log: &mut Vec<char>);
        %algorithm glr;
        pub s = (item ";")*;
        item = one | other | "k" { log.push('k') };
        one = "x" { log.push('1') };
        other = "x" { log.push('2') };
    }
    let mut log = Vec::new();
    let error = P::s(&mut log).parse("k;x;k;").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 2..3));
    assert_eq!(log, ['k']);
}

#[test]
fn spans_leave_out_skipped_text_beside_empty_symbols() {
    grammar! {
        parser P;
        %algorithm glr;
        %skip r"\s+";
        pub s: (Range<usize>, Range<usize>) =
            | "<" d:decl e:init ">" "!" { (span!(d), span!(e)) }
            | "<" other "v" ">" "?" { (span!(), span!()) };
        decl = vis "v" ty;
        vis = %empty | "pub";
        other = %empty;
        ty = %empty | ":" "t";
        init = %empty | "=" "1";
    }
    assert_eq!(P::s().parse("<  v  > !"), Ok((3..4, 4..4)));
    assert_eq!(P::s().parse("< pub v : t = 1 > !"), Ok((2..11, 12..15)));
    assert_eq!(P::s().parse(" < v > ? "), Ok((1..8, 1..8)));
}

#[test]
fn palindromes_which_no_lookahead_decides() {
    grammar! {
        parser P;
        %algorithm glr;
        pub half: String =
            | "a" h:half "a" { format!("a{h}") }
            | "b" h:half "b" { format!("b{h}") }
            | %empty { String::new() };
    }
    assert_eq!(P::half().parse("abbaabaaaabaabba").unwrap(), "abbaabaa");
    assert!(P::half().parse("abbab").unwrap_err().is_incomplete());
}
