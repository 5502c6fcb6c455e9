//! Named skipped text, and empty tokens.

use lr_runtime::__private::TreeConfig;
use lr_runtime::{Recovery, Tree, grammar, kind};
use lr_tests::random::Random;

use crate::navigation::assert_navigable;

grammar! {
    parser Lines;
    %algorithm glr;
    %skip r"\s+";
    %skip COMMENT = r"#.*";
    %indent NEWLINE INDENT DEDENT;
    pub file = statement*;
    statement = name NEWLINE %dprec 1 | label NEWLINE | name ":" NEWLINE INDENT statement+ DEDENT;
    name = "a";
    label = "a";
}

grammar! {
    parser Words;
    %skip SPACE = r"\s+";
    %skip COMMENT = r"#.*";
    pub file = ("a" ":")*;
}

fn comments(tree: &Tree) -> Vec<&str> {
    let comments = tree.trivia(..).filter(|it| it.kind() == "COMMENT");
    comments.map(|comment| comment.text()).collect()
}

#[test]
fn trivia_is_found_by_range_and_is_no_child() {
    let tree = Words::file().tree("# one\n  a # two\n:");
    assert_eq!(tree.sexp(), r#"(file "a" ":")"#);
    let found = |range| Vec::from_iter(tree.trivia(range).map(|it| it.text()));
    assert_eq!(found(0..99), ["# one", "\n  ", " ", "# two", "\n"]);
    assert_eq!(found(5..10), ["\n  ", " "]);
    assert_eq!(found(12..12), ["# two"]);
    assert!(found(8..9).is_empty() && found(99..100).is_empty());

    let comment = tree.trivia(12..).next().unwrap();
    assert_eq!(comment.kind_id(), kind!(Words, COMMENT));
    assert!(comment.is_trivia() && !comment.is_error());
    assert_eq!(comment.parent(), Some(tree.root()));
    assert_eq!(
        (comment.next_sibling(), comment.previous_sibling()),
        (None, None)
    );
    assert!(comment.descendants().eq([comment]));
    assert_eq!(tree.node_at(12), None);
}

#[test]
fn every_comment_is_found_whatever_the_errors() {
    let mut random = Random::new(1);
    for _ in 0..300 {
        let words = (0..random.below(16))
            .map(|_| *random.pick(&["a", "a", ":", "\n", "\n ", "#", "# a\n", "$"]));
        let text: String = words.collect();
        let wanted = Vec::from_iter(
            text.lines()
                .filter_map(|line| Some(&line[line.find('#')?..])),
        );
        let recovery =
            Some(*random.pick(&[Recovery::ErrorRules, Recovery::Repair, Recovery::Panic]));
        for config in [
            TreeConfig::of(&Lines::file()),
            TreeConfig::of(&Words::file()),
        ] {
            let chunk_weight = *random.pick(&[1, 5, 100]);
            let tree = TreeConfig {
                recovery,
                chunk_weight,
                ..config
            }
            .tree(&text);
            assert_eq!(comments(&tree), wanted, "{recovery:?} on {text:?}");
        }
        for tree in Lines::file().forest(&text).iter().flat_map(|it| it.trees()) {
            assert_eq!(comments(&tree), wanted, "in the forest of {text:?}");
        }
    }
}

#[test]
fn an_empty_token_is_a_child_that_holds_no_byte() {
    let tree = Lines::file().tree("a:\n  a # note");
    let block = tree.root().children().next().unwrap();
    let children = Vec::from_iter(block.children().map(|child| format!("{child:?}")));
    assert_eq!(
        children.join(" "),
        "name@0..1 :@1..2 NEWLINE@2..3 INDENT@5..5 statement@5..6 DEDENT@6..6"
    );
    assert_eq!(block.span(), 0..6);
    assert!(
        tree.tokens(..)
            .map(|it| it.kind())
            .eq(["a", ":", "NEWLINE", "a"])
    );
    assert_navigable(&tree);
}
