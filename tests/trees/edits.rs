//! Edits with known results.

use std::ops::Bound;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lr_runtime::__private::TreeConfig;
use lr_runtime::{Recovery, Tree, grammar};

use crate::support::assert_same;

grammar! {
    parser Statements;
    %skip r"\s+";
    %skip "/*" => lex::nested("/*", "*/");
    pub file = stmt*;
    stmt = r"[a-z]+" ";";
}

fn edit(tree: &mut Tree, range: std::ops::Range<usize>, replacement: &str) {
    tree.edit(range, replacement);
    assert_same(tree, &Statements::file().tree(&tree.to_string()));
}

#[test]
fn a_tree_does_not_depend_on_the_edits_that_led_to_its_text() {
    let first = Statements::file().tree("a; b; c;");
    let mut tree = first.clone();
    edit(&mut tree, 3..3, "/*");
    assert_eq!(tree.errors()[0].span().start, 3);
    edit(&mut tree, 10..10, "*/");
    assert_eq!(
        (tree.errors().len(), tree.root().children().count()),
        (0, 1)
    );
    edit(&mut tree, 3..5, "");
    assert_eq!(tree.errors()[0].span().start, 8);
    edit(&mut tree, 8..10, "");
    assert_eq!(
        (tree.errors().len(), tree.root().children().count()),
        (0, 3)
    );
    assert_same(&tree, &first);
}

#[test]
fn errors_far_from_an_edit_move_with_their_text() {
    let mut tree = Statements::file().tree(&format!(
        "{}b {}",
        "a;\r\n".repeat(2000),
        "/**/ ".repeat(4000)
    ));
    let place = |tree: &Tree| {
        (
            tree.errors()[0].span(),
            tree.errors()[0].line_column().unwrap(),
        )
    };
    assert_eq!(place(&tree), (8001..8001, (2001, 2)));
    edit(&mut tree, 3..3, " ");
    assert_eq!(place(&tree), (8002..8002, (2002, 2)));
    edit(&mut tree, 8001..8001, "/*é*/ ");
    assert_eq!(place(&tree), (8009..8009, (2002, 8)));
    edit(&mut tree, 0..8001, "\u{feff}");
    assert_eq!(place(&tree), (11..11, (1, 8)));
}

#[test]
fn a_range_is_checked_as_a_string_checks_it() {
    let text = "a;/*é*/";
    let bounds = |at| [Bound::Included(at), Bound::Excluded(at), Bound::Unbounded];
    let all = || [0, 4, 5, 6, 8, 9, usize::MAX].into_iter().flat_map(bounds);
    for range in all().flat_map(|start| all().map(move |end| (start, end))) {
        let (mut string, mut tree) = (text.to_owned(), Statements::file().tree(text));
        let expected = catch_unwind(AssertUnwindSafe(|| string.replace_range(range, "x")));
        let got = catch_unwind(AssertUnwindSafe(|| tree.edit(range, "x")));
        assert_eq!(got.is_ok(), expected.is_ok(), "{range:?}");
        assert_same(&tree, &Statements::file().tree(&string));
    }
}

#[test]
fn repair_lexes_a_gap_again_in_the_mode_that_it_has_inserted() {
    grammar! {
        parser Strings;
        %skip " ";
        %token OPEN = "<" push string;
        %token BACK = "}" pop;
        %mode string {
            %token TEXT = r"[^{}>]+";
            %token HOLE = "{" push main;
            %token CLOSE = ">" pop;
        }
        pub item = "(" item ")" | "a" | "<" (TEXT | "{" item "}")* ">";
    }
    let (parser, text) = (Strings::item(), "( {a}>)");
    let tree = parser.tree(text);
    assert_eq!(tree.errors(), parser.parse_recovering(text).errors);
    assert!(
        tree.sexp().contains(r#"(missing "<") (TEXT " ")"#),
        "{tree:?}"
    );
}

#[test]
fn under_glr_an_insertion_before_invalid_text_does_not_move_with_the_chunks() {
    grammar! {
        parser Letters;
        %algorithm glr;
        %skip " ";
        pub all = ("a" "b" "c" "d")+;
    }
    let (config, text) = (TreeConfig::of(&Letters::all()), "a b c d a! $");
    for chunk_weight in 1..8 {
        assert_same(
            &TreeConfig {
                chunk_weight,
                ..config
            }
            .tree(text),
            &config.tree(text),
        );
    }
}

#[test]
fn errors_are_in_the_order_of_the_text_where_a_line_is_lexed_again() {
    grammar! {
        parser Lines;
        %skip r"\s+";
        %indent NEWLINE INDENT DEDENT except "(" ")";
        pub line = expr NEWLINE | "do" NEWLINE INDENT line+ DEDENT;
        expr = "a" | "(" expr ")";
    }
    let tree = Lines::line()
        .recovery(Recovery::Panic)
        .tree("do\n    (a\n a\n");
    let starts: Vec<_> = tree.errors().iter().map(|it| it.span().start).collect();
    assert_eq!(starts[..2], [10, 11]);
}
