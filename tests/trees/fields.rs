//! Fields, `#[kind]`, `kind!` and changed ranges.

use lr_core::lower::{Fault, lower};
use lr_runtime::__private::TreeConfig;
use lr_runtime::{Kind, Node, Tree, grammar, kind};
use lr_tests::built::read;

grammar! {
    parser Calls;
    %skip r"\s+";
    %token NAME = r"[a-z]+";
    %token COMMA = ",";
    pub file = #[kind = "script"] body:statement*;
    statement =
        | #[kind = "call"] callee:NAME "(" args:sep_trailing<value, ","> ")" ";"
        | #[kind = "if-else"] "if" cond:value then:block otherwise:("else" block)?
        | "let" first:NAME rest:(COMMA NAME)* r#type:(":" NAME)? ";"
        | "set" pairs:pair+ ";"
        | "flags" a:"a1"? b:"b1"? c:"c1"? d:"d1"? e:"e1"? f:"f1"? g:value? ";"
        | block;
    block = "{" mut body:statement* "}";
    #[inline]
    pair = key:NAME "=" value;
    value = NAME | r"[0-9]+" | "block" | #[kind = "call"] callee:NAME "[" boxed<NAME> boxed<"!"> "]";
    boxed<X> = inner:X;
}

fn texts<'a>(node: Node<'a>, field: &str) -> Vec<&'a str> {
    assert_eq!(node.field(field), node.fields(field).next());
    node.fields(field).map(|child| child.text()).collect()
}

/// The first statement, in a tree with chunks of the usual size and in one with tiny ones.
fn check(text: &str, check: impl Fn(Node<'_>)) {
    let config = TreeConfig::of(&Calls::file());
    for chunk_weight in [1, 3, config.chunk_weight] {
        let tree = TreeConfig {
            chunk_weight,
            ..config
        }
        .tree(text);
        check(tree.root().field("body").unwrap());
    }
}

#[test]
fn a_list_gives_its_items_without_separators() {
    check("f(a, 1, b,);", |call| {
        assert_eq!(texts(call, "callee"), ["f"]);
        assert_eq!(texts(call, "args"), ["a", "1", "b"]);
        assert!(texts(call, "body").is_empty() && texts(call, "no such field").is_empty());
    });
    check("f();", |call| assert!(texts(call, "args").is_empty()));
    check("let a, b, c: t;", |statement| {
        assert_eq!(texts(statement, "first"), ["a"]);
        assert_eq!(texts(statement, "rest"), ["b", "c"]);
        assert_eq!(texts(statement, "type"), ["t"]);
    });
}

#[test]
fn a_group_gives_what_is_no_literal() {
    check("if x { f(); g(); } else {}", |statement| {
        assert_eq!(texts(statement, "otherwise"), ["{}"]);
        assert_eq!(
            texts(statement.field("then").unwrap(), "body"),
            ["f();", "g();"]
        );
    });
}

#[test]
fn an_inline_rule_lends_its_fields() {
    check("set a = 1 b = 2;", |statement| {
        assert_eq!(texts(statement, "key"), ["a", "b"]);
        assert_eq!(texts(statement, "pairs"), ["a", "1", "b", "2"]);
    });
}

#[test]
fn an_alternative_of_many_options_keeps_its_fields() {
    check("flags b1 e1 f1 7;", |statement| {
        let found = ["a", "b", "c", "d", "e", "f", "g"].map(|name| texts(statement, name).concat());
        assert_eq!(found, ["", "b1", "", "", "e1", "f1", "7"]);
    });
}

#[test]
fn dropped_tokens_are_no_fields() {
    check("f $ (a $ , b $);", |call| {
        assert_eq!(texts(call, "callee"), ["f"]);
        assert_eq!(texts(call, "args"), ["a", "b"]);
    });
}

#[test]
fn an_alternative_may_name_its_kind() {
    let tree = Calls::file().tree("f(g[x!]); if 1 {}");
    assert_eq!(
        tree.sexp(),
        concat!(
            r#"(script (call (NAME "f") "(" (call (NAME "g") "[" (boxed (NAME "x")) (boxed "!") "]") ")" ";") "#,
            r#"(if-else "if" (value "1") (block "{" "}")))"#
        )
    );
    let texts_of = |kind| -> Vec<_> {
        let nodes = tree.root().descendants();
        nodes
            .filter(|it| it.kind_id() == kind)
            .map(|it| it.text())
            .collect()
    };
    assert_eq!(texts_of(kind!(Calls, call)), ["f(g[x!]);", "g[x!]"]);
    assert_eq!(texts_of(kind!(Calls, boxed)), ["x", "!"]);
    assert_eq!(texts_of(kind!(Calls, ["if-else"])), ["if 1 {}"]);
    assert_eq!(texts_of(kind!(Calls, r"[0-9]+")), ["1"]);
    assert_eq!(tree.root().kind_id(), kind!(Calls, script));
}

#[test]
fn a_rule_differs_from_a_keyword_of_its_name() {
    let tree = Calls::file().tree("if block {} $");
    let found = tree
        .root()
        .descendants()
        .filter_map(|node| match node.kind_id() {
            kind!(Calls, block) => Some("rule"),
            kind!(Calls, "block" | "let") => Some("keyword"),
            kind!(Calls, error) => Some("error"),
            _ => None,
        });
    assert!(found.eq(["keyword", "rule", "error", "error"]));
    assert_eq!(kind!(Calls, COMMA), kind!(Calls, ","));
    assert_eq!(kind!(Calls, error), Kind::ERROR);
}

#[test]
fn a_kind_needs_a_node_and_a_name_of_its_own() {
    let faults = |source| lower(&read(source)).faults;
    let inline = faults(r#"pub a = b; #[inline] b = #[kind = "k"] "b";"#);
    assert!(matches!(inline[..], [Fault::KindInInlineRule { .. }]));
    let taken = faults(r#"%token T = "t"; pub a = #[kind = "T"] T | #[kind = "error"] "e";"#);
    assert!(matches!(
        taken[..],
        [Fault::KindIsTaken { .. }, Fault::KindIsTaken { .. }]
    ));
}

fn changed(tree: &Tree) -> Vec<&str> {
    let ranges = tree.changed_ranges().iter();
    ranges.map(|range| tree.slice(range.clone())).collect()
}

#[test]
fn changed_ranges_are_near_the_edit() {
    let around = "f(a, b); if x { g(); }\n".repeat(500);
    let mut tree = Calls::file().tree(&format!("{around}h(1, 2); {{ k(); }} {around}"));
    assert_eq!(changed(&tree), [tree.slice(..)]);
    let at = around.len();
    for (range, replacement, wanted) in [
        (4..4, " ", &[][..]),
        (0..1, "hi", &["hi"]),
        (3..4, "x", &["x"]),
        (3..4, "3", &["3"]),
        (4..4, ", 4", &[", 4"]),
        (4..7, "", &[""]),
        (0..0, "let a; ", &["let a;"]),
        (18..18, "if y ", &["if y { k(); }"]),
    ] {
        tree.edit(at + range.start..at + range.end, replacement);
        assert_eq!(changed(&tree), wanted, "{replacement:?} at {range:?}");
    }
}
