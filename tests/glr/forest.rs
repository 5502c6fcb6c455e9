//! `.forest`, `count` and `trees`.

use std::collections::BTreeSet;

use lr_runtime::{ErrorKind, Forest, grammar};

use crate::{Sum, sum};

#[test]
fn left_recursion_behind_an_empty_symbol() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s = pad s "!" | "a";
        pad = %empty | "_";
    }
    let count = |text| P::s().forest(text).unwrap().count();
    assert_eq!(["a", "a!!", "_a!!"].map(count), [Some(1), Some(1), Some(2)]);
    assert_eq!(P::s().parse("a"), Ok(()));
    assert_eq!(P::s().parse("a!!"), Ok(()));
    assert_eq!(
        P::s().parse("_a!!").unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
    let error = P::s().parse("__a!").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(P::s().forest("__a!").unwrap_err(), error);
}

#[test]
fn sums_have_catalan_numbers_of_parses() {
    let mut catalan = 1_u128;
    for operands in 1..=60 {
        let forest = Sum::e().forest(&sum(operands)).unwrap();
        assert_eq!(forest.count(), Some(catalan), "{operands} operands");
        let n = operands as u128;
        catalan = catalan * (4 * n - 2) / (n + 1);
    }
}

#[test]
fn parses_are_shared_and_listed_lazily() {
    for (operands, count) in [(30, Some(1_002_242_216_651_368)), (100, None)] {
        let text = sum(operands);
        let forest = Sum::e().forest(&text).unwrap();
        assert_eq!(forest.count(), count);
        assert_eq!(forest.trees().next().unwrap().to_string(), text);
    }
}

#[test]
fn each_tree_comes_once() {
    let forest = Sum::e().forest(&sum(6)).unwrap();
    let trees: Vec<_> = forest.trees().collect();
    assert!(trees.iter().all(|tree| tree.errors().is_empty()));
    let distinct: BTreeSet<_> = trees.iter().map(|tree| tree.sexp()).collect();
    assert_eq!((trees.len(), distinct.len()), (42, 42));
}

#[test]
fn a_cycle_has_endlessly_many_finite_trees() {
    grammar! {
        parser P;
        %algorithm glr;
        pub e = e | "n";
    }
    let forest = P::e().forest("n").unwrap();
    assert_eq!(forest.count(), None);
    let depths = forest.trees().map(|tree| tree.sexp().matches("(e").count());
    assert!(depths.take(4).eq(1..=4));
    assert_eq!(P::e().parse("n").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn only_what_dprec_leaves_is_counted() {
    grammar! {
        parser P;
        %algorithm glr;
        pub e = e "+" e %dprec 2 | e "*" e %dprec 1 | "n";
    }
    let count = |text| P::e().forest(text).unwrap().count();
    assert_eq!(["n+n*n", "n+n*n+n"].map(count), [Some(1), Some(2)]);
}

#[test]
fn a_forest_a_million_levels_deep_is_printed_and_dropped() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s = s "x" | one | other;
        one = "a";
        other = "a";
    }
    let text = format!("a{}", "x".repeat(1_000_000));
    let forest = P::s().forest(&text).unwrap();
    assert_eq!(forest.count(), Some(2));
    assert!(format!("{forest:?}").contains("Some(2)"));
    let printed = forest.trees().next().unwrap().sexp();
    assert_eq!(printed.matches("(s").count(), 1_000_001);
}

#[test]
fn a_forest_outlives_its_text_and_its_thread() {
    fn assert_owned<T: Clone + Send + Sync + 'static>() {}
    assert_owned::<Forest>();
}
