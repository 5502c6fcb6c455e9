//! Nothing recurses on the depth of a tree.

use lr_runtime::{ErrorKind, grammar};

grammar! {
    parser Nest;
    pub nest = "x" | "-" nest;
    pub list = "(" items:"x"* ")";
    pub chain = "x" | chain "!";
}

const LEVELS: usize = 1_000_000;

#[test]
fn a_million_levels_are_cloned_edited_printed_and_dropped() {
    let text = "-".repeat(LEVELS) + "x";
    let mut tree = Nest::nest().max_depth(usize::MAX).tree(&text).clone();
    tree.edit(LEVELS / 2..LEVELS / 2, "-");
    assert_eq!(tree.errors(), []);
    let expected = r#"(nest "-" "#.repeat(LEVELS + 1) + r#"(nest "x")"# + &")".repeat(LEVELS + 1);
    assert!(tree.sexp() == expected);
}

#[test]
fn left_recursion_is_deep_on_a_shallow_stack() {
    let tree = Nest::chain().tree(&("x".to_owned() + &"!".repeat(LEVELS / 10)));
    let spine = std::iter::successors(Some(tree.root()), |node| node.children().next());
    assert!(
        spine
            .map(|node| node.text().len())
            .eq((1..=LEVELS / 10 + 1).rev().chain([1]))
    );
}

#[test]
fn a_text_too_deep_for_the_limit_still_has_a_tree() {
    let text = "-".repeat(150_000) + "x";
    let tree = Nest::nest().tree(&text);
    assert_eq!(tree.errors(), Nest::nest().parse_recovering(&text).errors);
    assert_eq!(tree.errors()[0].kind(), ErrorKind::TooDeep);
    assert!(tree.to_string() == text);
    assert_eq!(
        tree.root().children().next_back().unwrap().span(),
        100_000..150_001
    );
}

#[test]
fn the_items_of_a_long_list_know_their_relatives() {
    let items = LEVELS / 10;
    let tree = Nest::list().tree(&format!("({})", "x".repeat(items)));
    assert_eq!(tree.root().fields("items").len(), items);
    assert_eq!(tree.root().descendants().count(), items + 3);
    for offset in (1..=items).step_by(97).chain([items]) {
        let item = tree.node_at(offset).unwrap();
        assert_eq!(item.parent(), Some(tree.root()));
        assert_eq!(item.previous_sibling(), tree.node_at(offset - 1));
        assert_eq!(item.next_sibling(), tree.node_at(offset + 1));
    }
}

grammar! {
    parser Word;
    pub word = r"\x00+";
}

#[test]
#[ignore = "needs an optimised build, and 13 GB"]
fn a_token_may_be_just_under_4_gib() {
    let text = "\0".repeat(u32::MAX as usize);
    let fits = &text[1..];
    assert_eq!(Word::word().tree(fits).root().span(), 0..fits.len());
    let panic = std::panic::catch_unwind(|| Word::word().tree(&text)).unwrap_err();
    assert!(panic.downcast_ref::<&str>().unwrap().contains("4 GiB"));
}
