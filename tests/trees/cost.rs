//! An edit costs what it changes, counted in steps.

use lr_runtime::__private::{Cost, Limits, TreeConfig};
use lr_runtime::{Tree, grammar};
use lr_tests::random::Random;

use crate::support::assert_same;

grammar! {
    parser Lists;
    %skip r"\s+";
    %skip r"#.*";
    pub star = item*;
    pub left = item | left item;
    pub right = item | item right;
    pub right_or_empty = %empty | item right_or_empty;
    pub right_to_a_closer = "." | item right_to_a_closer;
    pub mutual_left = item | more item;
    more = mutual_left;
    pub mutual_right = item tail;
    tail = %empty | mutual_right;
    item = r"[a-z]+" ";" | "{" item* "}";
}

const ITEMS: usize = 100_000;
/// A few chunks' worth. A fresh parse of such a list takes a million.
const CHEAP: usize = 10_000;

#[track_caller]
fn edit_cheaply(tree: &mut Tree, range: std::ops::Range<usize>, replacement: &str) {
    tree.edit(range.clone(), replacement);
    let work = Cost::of(tree).work;
    assert!(
        work < CHEAP,
        "{work} steps to put {replacement:?} at {range:?}"
    );
}

fn edits_are_cheap(config: TreeConfig, ending: &str) {
    let text = "ab;".repeat(ITEMS) + ending;
    let mut tree = TreeConfig {
        limits: Limits {
            max_depth: usize::MAX,
            ..config.limits
        },
        ..config
    }
    .tree(&text);
    assert!(Cost::of(&tree).work > 50 * CHEAP);
    let mut random = Random::new(1);
    let items = (0..20).map(|_| random.below(ITEMS)).chain([0, ITEMS - 1]);
    for at in items.map(|item| 3 * item) {
        edit_cheaply(&mut tree, at..at + 1, "c");
        edit_cheaply(&mut tree, at + 3..at + 3, "d; { e; }");
        assert_eq!(tree.errors(), []);
        edit_cheaply(&mut tree, at..at + 12, "");
        edit_cheaply(&mut tree, at..at, "ab;");
        assert_eq!(tree.errors(), []);
    }
    assert!(tree.to_string() == text);
    assert_eq!(tree.root().span(), 0..text.len());
}

#[test]
fn in_a_repetition() {
    edits_are_cheap(TreeConfig::of(&Lists::star()), "");
}

#[test]
fn in_left_recursion() {
    edits_are_cheap(TreeConfig::of(&Lists::left()), "");
    edits_are_cheap(TreeConfig::of(&Lists::mutual_left()), "");
}

#[test]
fn in_right_recursion() {
    edits_are_cheap(TreeConfig::of(&Lists::right()), "");
    edits_are_cheap(TreeConfig::of(&Lists::right_or_empty()), "");
    edits_are_cheap(TreeConfig::of(&Lists::right_to_a_closer()), ".");
    edits_are_cheap(TreeConfig::of(&Lists::mutual_right()), "");
}

#[test]
fn under_glr() {
    grammar! {
        parser Forks;
        %algorithm glr;
        %skip r"\s+";
        pub star = item*;
        pub right = item | item right;
        // Every item forks, and one reading then wins.
        item = name ";" %dprec 1 | label ";" | "{" item* "}";
        name = r"[a-z]+";
        label = r"[a-z]+";
    }
    edits_are_cheap(TreeConfig::of(&Forks::star()), "");
    edits_are_cheap(TreeConfig::of(&Forks::right()), "{}");
}

#[test]
fn in_broken_text() {
    let line = "ab;".repeat(999) + ";;\n";
    let mut tree = Lists::star().tree(&line.repeat(30));
    let errors = tree.errors().len();
    assert!(errors >= 30);
    edit_cheaply(&mut tree, 40_000..40_000, "$");
    assert_eq!(tree.errors().len(), errors + 1);
    edit_cheaply(&mut tree, 40_000..40_001, "");
    assert_eq!(tree.errors().len(), errors);
}

#[test]
fn when_a_list_moves_into_a_block() {
    let mut tree = Lists::star().tree(&format!("{{{}}}", "ab;".repeat(ITEMS / 4)));
    edit_cheaply(&mut tree, 301..301, "{");
    edit_cheaply(&mut tree, 601..601, "} {");
    assert_same(&tree, &Lists::star().tree(&tree.to_string()));
}

#[test]
fn when_all_the_text_is_replaced_by_nearly_the_same() {
    let half = "ab;".repeat(ITEMS / 10);
    let mut tree = Lists::star().tree(&format!("{half}x;{half}"));
    tree.edit(.., &format!("{half}y; z;{half}"));
    assert!(Cost::of(&tree).work < CHEAP);
    assert_eq!(tree.root().children().count(), ITEMS / 5 + 2);
}

#[test]
fn in_a_long_run_of_comments() {
    let mut tree = Lists::star().tree(&"# comment\n".repeat(ITEMS));
    tree.edit(500_005..500_005, "x");
    assert!(Cost::of(&tree).work < 2 * CHEAP);
}

#[test]
fn chunks_do_not_pile_up() {
    let config = TreeConfig {
        chunk_weight: 24,
        ..TreeConfig::of(&Lists::star())
    };
    let chunks = |tree: &Tree| Cost::of(tree).chunks;
    let (mut tree, mut items) = (config.tree(""), 0);
    let mut random = Random::new(2);
    for round in 0..6000 {
        // It is typed at one place, then all over, and then mostly deleted.
        let at = if round < 1000 {
            items / 2
        } else {
            random.below(items)
        } * 2;
        if round < 3200 {
            tree.edit(at..at, "a;");
            items += 1;
        } else {
            tree.edit(at..at + 2, "");
            items -= 1;
        }
        if round % 1000 == 999 {
            let fresh = config.tree(&tree.to_string());
            assert_same(&tree, &fresh);
            assert!(chunks(&tree) <= 3 * chunks(&fresh));
        }
    }
}

#[test]
fn stacks_of_modes_do_not_pile_up() {
    grammar! {
        parser Modes;
        %token A = "a" push main;
        %token B = "b" push other;
        %mode other {
            %token C = "a" push main;
            %token D = "b" push other;
        }
        pub file = (A | B | C | D)*;
    }
    let mut tree = Modes::file().tree(&"a".repeat(100));
    let mut random = Random::new(3);
    for _ in 0..300 {
        let at = random.below(100);
        tree.edit(at..=at, ["a", "b"][random.below(2)]);
        assert!(Cost::of(&tree).lexer_states < 1500);
    }
}
