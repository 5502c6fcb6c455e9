//! Each limit of parsing lies just where `docs/limits.md` says.

use lr_runtime::{ErrorKind, ParseError, Recovery, grammar};

#[test]
fn the_stack() {
    grammar! {
        parser List;
        pub list = "a" list | "a";
    }
    let verdict = |symbols| {
        List::list()
            .parse(&"a".repeat(symbols))
            .map_err(|it| it.kind())
    };
    assert_eq!(verdict(100_000), Ok(()));
    assert_eq!(verdict(100_001), Err(ErrorKind::TooDeep));
}

#[test]
fn the_indentation_of_a_line() {
    grammar! {
        parser Block;
        %skip r"\s+";
        %indent NEWLINE INDENT DEDENT;
        pub block = "a" NEWLINE INDENT "a" NEWLINE DEDENT;
    }
    let text = |columns| format!("a\n{}a\n", " ".repeat(columns));
    let verdict = |columns| Block::block().parse(&text(columns)).map_err(|it| it.kind());
    assert_eq!(verdict(65_534), Ok(()));
    assert_eq!(verdict(65_535), Err(ErrorKind::InvalidToken));
}

#[test]
fn calls_of_the_hook_that_take_no_text() {
    grammar! {
        parser Stalls;
        %token COUNT = r"[0-9]+";
        %token NOTHING;
        %hook usize on COUNT => |calls, scan| {
            if scan.text().parse().is_ok_and(|count: usize| *calls < count) {
                *calls += 1;
                scan.keep(0);
                scan.give(Stalls::NOTHING);
            }
        };
        pub all = NOTHING* COUNT;
    }
    assert_eq!(Stalls::all().parse("250"), Ok(()));
    assert_eq!(
        Stalls::all().parse("251").unwrap_err().kind(),
        ErrorKind::InvalidToken
    );
}

#[test]
fn the_edits_of_a_repair() {
    grammar! {
        parser Brackets;
        pub all = nest "." "." ".";
        nest = "(" nest ")" | "x";
    }
    let edits = |open| {
        let recovered = Brackets::all().parse_recovering(&("(".repeat(open) + "x..."));
        recovered.errors[0].repair().map(|it| it.edits().len())
    };
    assert_eq!(edits(64), Some(64));
    assert_ne!(edits(65), Some(65));
}

#[test]
fn the_symbols_in_which_an_opener_is_looked_for() {
    grammar! {
        parser Deep;
        pub all = "(" list ")";
        list = "a" list | "a";
    }
    let opener = |symbols: usize| {
        let text = "(".to_owned() + &"a".repeat(symbols - 1);
        Deep::all().parse(&text).unwrap_err().opened_at()
    };
    assert_eq!(opener(256), Some(0..1));
    assert_eq!(opener(257), None);
}

#[test]
fn the_symbols_that_panic_mode_pops() {
    grammar! {
        parser Nests;
        pub all = (nest ";")*;
        nest = "(" nest ")" | "x";
    }
    // Once it has popped the brackets, it keeps what follows.
    let keeps_the_rest = |open| {
        let text = "(".repeat(open) + ";x;x;";
        let tree = Nests::all().recovery(Recovery::Panic).tree(&text);
        tree.sexp().contains(r#"(nest "x")"#)
    };
    assert!(keeps_the_rest(48));
    assert!(!keeps_the_rest(49));
}

#[test]
fn the_tokens_that_finish_a_parse() {
    grammar! {
        parser Long;
        pub fits = "(" x16<x4<"a">> x16<x4<"a">>;
        pub exceeds = "(" x16<x16<"a">>;
        x16<X> = x4<x4<X>>;
        x4<X> = X X X X;
    }
    // The start of the parse counts as a symbol.
    let edits = |errors: Vec<ParseError>| errors[0].repair().map(|it| it.edits().len());
    assert_eq!(edits(Long::fits().parse_recovering("(").errors), Some(128));
    assert_eq!(edits(Long::exceeds().parse_recovering("(").errors), None);
}
