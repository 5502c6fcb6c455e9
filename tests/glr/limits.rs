//! Limits on depth and work. Steps are counted, so they also show how the work grows.

use lr_runtime::{ErrorKind, grammar};

use crate::{Sum, sum};

/// The least `max_steps`, to within 1%, that `fits`.
fn steps_needed(fits: impl Fn(usize) -> bool) -> usize {
    let mut enough = 1;
    while !fits(enough) {
        enough *= 2;
    }
    let mut too_few = enough / 2;
    while enough - too_few > 1 + enough / 100 {
        let middle = too_few.midpoint(enough);
        *(if fits(middle) {
            &mut enough
        } else {
            &mut too_few
        }) = middle;
    }
    enough
}

#[test]
fn work_is_cubic_however_long_the_productions() {
    grammar! {
        parser P;
        %algorithm glr;
        pub s = s s s s s | s s s | s s | "x" | %empty;
    }
    let [short, long] = [12, 24].map(|length| {
        steps_needed(|steps| P::s().max_steps(steps).forest(&"x".repeat(length)).is_ok())
    });
    assert!(long <= 8 * short, "{short} steps, then {long}");
}

grammar! {
    parser Nested;
    %algorithm glr;
    pub s = "(" s ")" | item*;
    item = one "-" "1" | other "-" "2";
    one = "x";
    other = "x";
}

#[test]
fn a_split_costs_the_same_at_any_depth_and_after_any_number_of_them() {
    let needed = |depth: usize, items: usize| {
        let text = ["(".repeat(depth), "x-2".repeat(items), ")".repeat(depth)].concat();
        steps_needed(|steps| Nested::s().max_steps(steps).parse(&text).is_ok())
    };
    assert_eq!(needed(1, 2), needed(1000, 1000));
}

#[test]
fn too_much_work_is_refused_with_the_way_to_allow_it() {
    let text = sum(1000);
    let error = Sum::e().max_steps(10_000).parse(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooComplex);
    assert!(
        error
            .to_string()
            .ends_with("10000 steps; `max_steps` sets this limit"),
        "{error}"
    );
    let error = Sum::e().max_steps(10_000).forest(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooComplex);
}

grammar! {
    parser Undecided;
    %algorithm glr;
    pub s: u8 = one nest "1" { 1 } | other flat "2" { 2 } | other nest "3" { 3 };
    one = "x";
    other = "x";
    nest = "(" nest | "(";
    flat = flat "(" | "(";
    pub deep = one nest "1" | other nest "2";
}

#[test]
fn max_depth_bounds_the_stack_that_wins() {
    let parse = |end| {
        Undecided::s()
            .max_depth(10)
            .parse(&format!("x{}{end}", "(".repeat(50)))
    };
    assert_eq!(parse('2'), Ok(2));
    assert_eq!(parse('1').unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_split_stops_as_soon_as_every_stack_is_too_deep() {
    let text = format!("x{}", "(".repeat(50));
    let parser = Undecided::deep().max_depth(10);
    for error in [
        parser.parse(&text).unwrap_err(),
        parser.forest(&text).unwrap_err(),
    ] {
        assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 10..11));
    }
}

#[test]
fn a_split_may_be_as_long_and_as_deep_as_the_input() {
    let text = format!("x{}3", "(".repeat(120_000));
    assert_eq!(Undecided::s().max_depth(usize::MAX).parse(&text), Ok(3));
}
