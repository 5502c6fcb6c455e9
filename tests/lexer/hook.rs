//! `%hook`: the user's code with a state of its own.

use lr_runtime::__private::TreeConfig;
use lr_runtime::lex::{Scan, TokenKind};
use lr_runtime::{ErrorKind, Recovery, grammar};
use lr_tests::random::Random;
use lr_tests::steps::assert_linear;

/// The delimiters whose bodies start on the next line.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Heredocs(Vec<String>);

fn heredocs(waiting: &mut Heredocs, scan: &mut Scan) {
    match scan.token() {
        Some(Shell::HEREDOC) => return waiting.0.push(scan.text()[2..].into()),
        Some(Shell::LINE_END) => scan.give(Shell::LINE_END),
        _ => {}
    }
    for delimiter in waiting.0.drain(..) {
        while scan.take_line().map(|line| line == delimiter) == Some(false) {}
        if scan.text().lines().last() != Some(&delimiter) {
            return scan.fail(format_args!("no line `{delimiter}` ends this heredoc"));
        }
        scan.give(Shell::BODY);
    }
}

macro_rules! shell {
    ($name:ident, $algorithm:ident) => {
        grammar! {
            parser $name;
            %algorithm $algorithm;
            %skip " ";
            %token WORD = r"[a-z]+";
            %token HEREDOC = r"<<[A-Z]+";
            %token LINE_END = "\n";
            %token BODY;
            %hook Heredocs on HEREDOC LINE_END => heredocs;

            pub script: Vec<Vec<&'input str>> = line*;
            line: Vec<&'input str> = sep1<command, "|"> LINE_END bodies:BODY*;
            command = WORD (WORD | HEREDOC)*;
        }
    };
}
shell!(Shell, lalr);
shell!(GlrShell, glr);

#[test]
fn several_tokens_from_one_call() {
    let text = "cat <<A <<B | wc\n1 | <<C\nA\nB\nls\n";
    let expected = Ok(vec![vec!["1 | <<C\nA\n", "B\n"], vec![]]);
    assert_eq!(Shell::script().parse(text), expected);
    assert_eq!(GlrShell::script().parse(text), expected);
    assert_eq!(Shell::script().tree(text).errors(), []);
    assert_eq!(
        Shell::script().expected_after("cat <<A\nA\n"),
        Ok(vec!["BODY", "WORD", "end of input"])
    );
    assert_linear(300, |n| {
        assert!(Shell::script().parse(&text.repeat(n)).is_ok())
    });
}

#[test]
fn a_heredoc_that_never_ends_is_an_incomplete_error() {
    for text in ["cat <<A\n1\n", "cat <<A"] {
        let error = Shell::script().parse(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.is_incomplete()),
            (ErrorKind::InvalidToken, true)
        );
        assert_eq!(
            error.to_string(),
            "line 1, column 8: no line `A` ends this heredoc"
        );
        assert_eq!(Shell::script().parse_recovering(text).errors.len(), 1);
    }
}

#[test]
fn repair_reads_ahead_without_losing_the_state() {
    let recovered = Shell::script().parse_recovering("cat <<A | | wc <<B\n1\nA\n2\nB\nls\n");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(
        recovered.value,
        Some(vec![vec!["1\nA\n", "2\nB\n"], vec![]])
    );
}

#[test]
fn an_edit_equals_a_fresh_parse() {
    let words = ["cat", " ", "<<A", "<<B", "\n", "\nA\n", "\nB\n", "|", "é"];
    for seed in 0..10 {
        let random = &mut Random::new(seed);
        let parser = Shell::script().recovery(*random.pick(&[Recovery::Repair, Recovery::Panic]));
        let config = TreeConfig {
            chunk_weight: 1 + random.below(8),
            ..TreeConfig::of(&parser)
        };
        let mut text = "cat <<A <<B | wc\n1\nA\nB\nls\n".repeat(3);
        let mut tree = config.tree(&text);
        for _ in 0..25 {
            let start = text.floor_char_boundary(random.below(text.len() + 1));
            let (range, word) = (
                start..text.floor_char_boundary(start + random.below(3)),
                random.pick(&words),
            );
            text.replace_range(range.clone(), word);
            tree.edit(range, word);
            let fresh = parser.tree(&text);
            assert_eq!(
                (tree.sexp(), tree.errors()),
                (fresh.sexp(), fresh.errors()),
                "{text:?}"
            );
        }
    }
}

#[test]
fn asking_the_parser_and_inserting_a_token() {
    fn semicolons((): &mut (), scan: &mut Scan) {
        let Some(token) = scan.token() else { return };
        let may_end = scan.gap().contains('\n') || matches!(token, Js::CLOSE | TokenKind::END);
        if may_end && !scan.can_take(token) && scan.can_take(Js::SEMICOLON) {
            scan.insert(Js::SEMICOLON);
        }
    }
    grammar! {
        parser Js;
        %skip r"\s+";
        %token ID = r"[a-z]+";
        %token SEMICOLON = ";";
        %token CLOSE = "}";
        %hook () => semicolons;
        pub all: Vec<std::ops::Range<usize>> = stmt*;
        stmt: std::ops::Range<usize> = sep1<ID, "+"> ";" { span!() } | "{" stmt* "}" { span!() };
    }
    assert_eq!(
        Js::all().parse("a\n+ b \n{ c } d "),
        Ok(vec![0..5, 7..12, 13..14])
    );
    assert_eq!(Js::all().parse("a b").unwrap_err().span(), 2..3);
    assert!(Js::all().parse("a +").unwrap_err().is_incomplete());
    assert_eq!(Js::all().expected_after("a"), Ok(vec!["+", ";"]));
    assert!(
        Js::all()
            .sentences(1)
            .take(20)
            .all(|text| Js::all().parse(&text).is_ok())
    );
}

#[test]
fn declining_choosing_keeping_less_and_giving_none() {
    fn hook(count: &mut u8, scan: &mut Scan) {
        *count += 1;
        match (scan.token(), scan.text()) {
            (Some(P::LONG), "abc") => scan.decline(),
            (Some(P::LONG), "abd") => scan.skip(),
            (Some(P::LONG), "abe") => scan.keep(1),
            (Some(P::LONG), _) => scan.give(if *count % 2 == 1 { P::ODD } else { P::EVEN }),
            (None, _) => _ = scan.take_until("]"),
            _ => {}
        }
    }
    grammar! {
        parser P;
        %skip " ";
        %skip NOTE = "[";
        %token LONG = r"[a-z]{3}";
        %token LETTER = r"[a-z]";
        %token ODD;
        %token EVEN;
        %hook u8 on LONG NOTE => hook;
        pub s = (LONG | LETTER | ODD | EVEN)*;
    }
    let tokens = P::s()
        .tokens("xyz abc xyz abd [a b] abe xyz")
        .map(|token| token.unwrap().0);
    assert_eq!(
        tokens.collect::<Vec<_>>().join(" "),
        "ODD LETTER LETTER LETTER EVEN LONG LETTER LETTER EVEN"
    );
}

#[test]
fn a_hook_that_never_advances_is_an_error_and_no_hang() {
    grammar! {
        parser P;
        %token A = "a";
        %token B = "b";
        %token NOTHING;
        %hook () => |(), scan| match scan.token() {
            Some(P::B) => { scan.keep(0); scan.skip() }
            _ => scan.insert(P::NOTHING),
        };
        pub s = (A | B | NOTHING)*;
    }
    for text in ["", "a", "b", "aba"] {
        let error = P::s().parse(text).unwrap_err();
        assert!(
            error
                .to_string()
                .ends_with("the lexer's hook has taken no text in 250 calls"),
            "{error}"
        );
        for recovery in [Recovery::Repair, Recovery::Panic, Recovery::ErrorRules] {
            assert_ne!(P::s().recovery(recovery).parse_recovering(text).errors, []);
            assert_eq!(P::s().recovery(recovery).tree(text).to_string(), text);
        }
    }
}
