//! What a tree shows.

use lr_runtime::{ErrorKind, Node, Recovery, Tree, grammar};

grammar! {
    parser Calls;
    %skip r"\s+";
    %skip r"#.*";
    %token NAME = r"[a-zé]+";
    pub file = call*;
    call = visibility NAME "(" sep<argument, ","> ")" ("!" | "?")? ";" { panic!("no action runs") };
    visibility = %empty | "pub";
    pub argument = NAME | pair<NAME, argument>;
    pair<K, V> = K "=" V;
}

fn shown(node: Node<'_>) -> String {
    format!("{:?}", node.children())
}

#[test]
fn made_up_rules_add_no_nodes() {
    let tree = Calls::file().tree("f(a, b = c)!; pub g();");
    assert_eq!(
        tree.sexp(),
        r#"(file (call (visibility) (NAME "f") "(" (argument (NAME "a")) "," "#.to_owned()
            + r#"(argument (pair (NAME "b") "=" (argument (NAME "c")))) ")" "!" ";") "#
            + r#"(call (visibility "pub") (NAME "g") "(" ")" ";"))"#
    );
    assert_eq!(
        Calls::argument().tree("a").sexp(),
        r#"(argument (NAME "a"))"#
    );
}

#[test]
fn spans_leave_out_skipped_text() {
    let text = "\u{feff} f();  # one\n g ( ) ; # two";
    let tree = Calls::file().tree(text);
    assert_eq!(tree.to_string(), text);
    assert_eq!(tree.root().text(), "f();  # one\n g ( ) ;");
    assert_eq!(shown(tree.root()), "[call@4..8, call@17..24]");
    let last = tree.root().children().next_back().unwrap();
    assert_eq!(
        shown(last),
        "[visibility@17..17, NAME@17..18, (@19..20, )@21..22, ;@23..24]"
    );
    assert_eq!(
        format!("{last}|{:>4}", tree.tokens(..).next().unwrap()),
        "g ( ) ;|   f"
    );
    assert_eq!(tree.slice(8..17), "  # one\n ");
}

#[test]
fn a_text_without_tokens_has_an_empty_root() {
    for text in ["", " # nothing\n"] {
        let tree = Calls::file().tree(text);
        assert_eq!(
            (tree.sexp(), tree.root().span(), tree.root().text()),
            ("(file)".into(), 0..0, "")
        );
        assert_eq!((tree.to_string(), tree.errors()), (text.into(), &[][..]));
    }
}

#[test]
fn tokens_are_those_that_overlap_a_range() {
    let tree = Calls::file().tree("abc (de) ;");
    let texts = |range| {
        tree.tokens(range)
            .map(|token| token.text())
            .collect::<Vec<_>>()
    };
    assert_eq!(texts(2..6), ["abc", "(", "de"]);
    assert_eq!(texts(3..5), ["("]);
    assert_eq!(texts(1..1), ["abc"]);
    assert_eq!(texts(8..9), [""; 0]);
}

#[test]
fn recovery_leaves_error_nodes() {
    let f = r#"(call (visibility "pub") (NAME "f") "(" ")" ";")"#;
    let tree = Calls::file().tree("pub f(); ) pub f();");
    assert_eq!(tree.sexp(), format!(r#"(file {f} (error ")") {f})"#));
    let tree = Calls::file().tree("$ f();");
    assert_eq!(tree.root().children().count(), 1);
    let invalid = tree.tokens(..).next().unwrap();
    assert_eq!(
        (invalid.kind(), invalid.is_token(), invalid.is_error()),
        ("error", true, true)
    );

    let tree = Calls::file().tree("f() ");
    let missing = tree
        .root()
        .children()
        .next()
        .unwrap()
        .children()
        .last()
        .unwrap();
    assert_eq!(
        (missing.kind(), missing.span(), missing.is_error()),
        (";", 3..3, true)
    );
    assert_eq!(missing.sexp(), r#"(missing ";")"#);

    let tree = Calls::argument().tree("a = b $$");
    assert_eq!(tree.sexp().matches("(argument").count(), 2, "{tree:?}");
}

#[test]
fn the_rest_of_an_abandoned_parse_is_an_error_node() {
    let tree = Calls::file()
        .recovery(Recovery::ErrorRules)
        .tree("f(); g(; h");
    assert_eq!(
        shown(tree.root()),
        "[call@0..4, visibility@4..4, NAME@5..6, (@6..7, error@7..10]"
    );

    let tree = Calls::argument().max_depth(3).tree("a = b = c ");
    assert_eq!(
        tree.sexp(),
        r#"(argument (NAME "a") "=" (NAME "b") (error "=" (NAME "c")))"#
    );
    assert_eq!(tree.errors()[0].kind(), ErrorKind::TooDeep);
}

#[test]
fn debug_shows_the_nodes_and_the_errors() {
    let tree = Calls::argument().tree("a b");
    let message = tree.errors()[0].to_string();
    assert_eq!(
        format!("{tree:?}"),
        format!("Tree {{ root: {}, errors: [{message:?}] }}", tree.sexp())
    );
}

#[test]
fn any_part_of_a_long_text_can_be_read_from_any_thread() {
    fn shareable(tree: Tree) -> impl Send + Sync + 'static + std::ops::Deref<Target = Tree> {
        Box::new(tree)
    }
    let text = "é(éé, ééé);".repeat(5000);
    let tree = shareable(Calls::file().tree(&text));
    std::thread::scope(|scope| {
        for calls in [1, 30, 300, 3000] {
            let (tree, text, length) = (&tree, &text, 17 * calls);
            scope.spawn(move || {
                for start in (0..text.len() - length).step_by(17 * 7) {
                    assert_eq!(
                        tree.slice(start..start + length),
                        &text[start..start + length]
                    );
                }
                assert_eq!(tree.root().text(), text);
            });
        }
    });
}
