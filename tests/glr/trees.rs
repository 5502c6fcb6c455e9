//! `.tree` under `glr`.

use lr_runtime::{ErrorKind, Recovery, Tree, grammar};
use lr_tests::random::Random;

use crate::{Sum, sum};

const STRATEGIES: [Recovery; 3] = [Recovery::ErrorRules, Recovery::Repair, Recovery::Panic];

macro_rules! statements {
    ($name:ident, $algorithm:ident, $($more:tt)*) => {
        grammar! {
            parser $name;
            %algorithm $algorithm;
            %skip " ";
            %token ID = r"[a-z]";
            pub file = statement*;
            value = value "*" ID | ID | "(" value ")";
            statement = "{" statement* "}" | error ";" | value ";" $($more)*;
        }
    };
}

statements!(Lalr, lalr,);
statements!(Glr, glr,);
statements!(C, glr, | declaration %dprec 1; declaration = kind "*"* ID ";"; kind = ID | "(" error ")");

fn random_texts(count: usize) -> impl Iterator<Item = String> {
    const PIECES: [&str; 12] = [
        "a*b;", "a", "*", "b ", ";", "(", ")", "{", "}", " ", "é", "c;",
    ];
    let mut random = Random::new(7);
    (0..count).map(move |_| {
        (0..random.below(8))
            .map(|_| *random.pick(&PIECES))
            .collect()
    })
}

fn tokens(tree: &Tree) -> String {
    tree.tokens(..)
        .map(|token| token.text().to_owned())
        .collect()
}

#[test]
fn the_tree_is_that_of_the_parse_that_wins() {
    let tree = C::file().tree(" a * b; a*b*c; ");
    assert!(tree.errors().is_empty());
    assert_eq!(
        tree.sexp(),
        concat!(
            r#"(file (statement (declaration (kind (ID "a")) "*" (ID "b") ";")) "#,
            r#"(statement (value (value (value (ID "a")) "*" (ID "b")) "*" (ID "c")) ";"))"#
        )
    );
}

#[test]
fn an_ambiguity_gives_one_reading_and_an_error() {
    let tree = Sum::e().tree("n+n+n");
    assert_eq!(tree.errors(), [Sum::e().parse("n+n+n").unwrap_err()]);
    let forest = Sum::e().forest("n+n+n").unwrap();
    assert!(forest.trees().any(|reading| reading.sexp() == tree.sexp()));
}

#[test]
fn without_conflicts_trees_and_errors_are_those_of_lalr() {
    for (text, &recovery) in random_texts(600).zip(STRATEGIES.iter().cycle()) {
        let lalr = Lalr::file().recovery(recovery).tree(&text);
        let glr = Glr::file().recovery(recovery).tree(&text);
        assert_eq!(
            format!("{glr:?}"),
            format!("{lalr:?}"),
            "{recovery:?} on {text:?}"
        );
    }
}

#[test]
fn any_text_has_a_tree_with_all_its_tokens_and_the_errors_of_a_parse() {
    for (text, &recovery) in random_texts(900).zip(STRATEGIES.iter().cycle()) {
        let parser = C::file().recovery(recovery);
        let tree = parser.tree(&text);
        let context = format!("{recovery:?} on {text:?}");
        assert_eq!(tree.to_string(), text, "{context}");
        assert_eq!(tokens(&tree), text.replace(' ', ""), "{context}");
        let mut errors = parser.parse_recovering(&text).errors;
        assert_eq!(errors.is_empty(), parser.parse(&text).is_ok(), "{context}");
        errors.sort_by_key(|error| error.span().start);
        assert_eq!(tree.errors(), errors, "{context}");
    }
}

#[test]
fn an_edit_can_change_which_parse_wins() {
    let mut tree = C::file().tree("a * b;");
    tree.edit(5..5, " * c");
    assert_eq!(tree.sexp(), C::file().tree("a * b * c;").sexp());
    assert!(!tree.sexp().contains("declaration"));
}

#[test]
fn past_a_limit_the_tree_still_has_all_the_text() {
    let text = sum(100);
    for (parser, kind) in [
        (Sum::e().max_steps(1000), ErrorKind::TooComplex),
        (Sum::e().max_depth(2), ErrorKind::TooDeep),
    ] {
        let tree = parser.tree(&text);
        assert_eq!(tokens(&tree), text);
        assert!(tree.errors().iter().map(|error| error.kind()).eq([kind]));
    }
}

#[test]
fn an_empty_token_that_was_dropped_before_giving_up_is_there_once() {
    grammar! {
        parser Lines;
        %algorithm glr;
        %skip r"\s+";
        %indent NEWLINE INDENT DEDENT;
        pub line = "(" error ")" NEWLINE | INDENT DEDENT;
    }
    let tree = Lines::line().tree("(");
    assert_eq!(tree.sexp(), r#"(line "(" (error (NEWLINE "")))"#);
}
