//! Trees of the tokens of the user's own lexer.

use std::ops::Range;

use logos::Logos;
use lr_runtime::{Recovery, grammar, kind};
use lr_tests::random::Random;

use crate::navigation::assert_navigable;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"\s+")]
enum Token<'a> {
    #[regex("[a-zé]+")]
    Name(&'a str),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

grammar! {
    parser External;
    %extern Token<'input> { NAME: &'input str = Token::Name(name) => name, "(" = Token::Open, ")" = Token::Close }
    pub list = "(" items:(NAME | list)* ")";
}

grammar! {
    parser BuiltIn;
    %skip r"\s+";
    %token NAME = r"[a-zé]+";
    pub list = "(" (NAME | list)* ")";
}

#[test]
fn the_tree_has_the_text_its_fields_and_its_errors() {
    let text = " (a\n (b) ";
    let tree = External::list().tree_from_tokens(text, Token::lexer(text).spanned());
    assert_eq!(tree.to_string(), text);
    assert!(
        tree.root()
            .fields("items")
            .map(|it| it.text())
            .eq(["a", "(b)"])
    );
    assert_eq!(tree.node_at(2).unwrap().kind_id(), kind!(External, NAME));
    assert_eq!(tree.errors()[0].line_column(), Some((2, 5)));
}

#[test]
fn the_nodes_are_those_that_the_built_in_lexer_gives() {
    let mut random = Random::new(1);
    for _ in 0..300 {
        let words = (0..random.below(12)).map(|_| *random.pick(&["(", "(", ")", "é ", " a", "\n"]));
        let text: String = words.collect();
        let recovery = *random.pick(&[Recovery::ErrorRules, Recovery::Repair, Recovery::Panic]);
        let depth = *random.pick(&[3, 100]);
        let external = External::list().recovery(recovery).max_depth(depth);
        let tree = external.tree_from_tokens(&text, Token::lexer(&text).spanned());
        let wanted = BuiltIn::list()
            .recovery(recovery)
            .max_depth(depth)
            .tree(&text);
        assert_eq!(tree.sexp(), wanted.sexp(), "{recovery:?} on {text:?}");
        assert_eq!(tree.errors().len(), wanted.errors().len());
        assert_navigable(&tree);
    }
}

#[test]
fn spans_are_made_to_fit_the_text() {
    let reversed = Range { start: 3, end: 1 };
    let tokens = [
        (Token::Open, 0..2),
        (Token::Name("a"), reversed),
        (Token::Close, 2..99),
    ];
    let tree = External::list().tree_from_tokens("(é)", tokens);
    assert_eq!(tree.sexp(), r#"(list "(é" (NAME "") ")")"#);
    assert_navigable(&tree);
}

#[test]
#[should_panic(expected = "cannot be edited")]
fn an_edit_is_refused() {
    External::list()
        .tree_from_tokens("", Token::lexer("").spanned())
        .edit(.., "()");
}
