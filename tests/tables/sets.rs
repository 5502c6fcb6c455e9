//! Sets, item sets and the numbers of states, against the Dragon book.

use lr_core::analysis::Sets;
use lr_core::automaton::{Closures, ItemLookaheads, build};
use lr_core::bits::TerminalSet;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::ids::{NonterminalId, StateId, TerminalId};
use lr_tests::built;

fn names(grammar: &Grammar, set: &TerminalSet) -> String {
    let name = |id| {
        if id == TerminalId::END {
            "$"
        } else {
            grammar.terminal(id).name.as_str()
        }
    };
    let mut names: Vec<_> = set.iter().map(name).collect();
    names.sort_unstable();
    names.concat()
}

/// The symbol that leads to each state.
fn accessing_symbols(text: &str, algorithm: Algorithm) -> String {
    let grammar = built::grammar(text);
    let states = build(&grammar, algorithm).unwrap().states;
    let symbols = states
        .iter()
        .filter_map(|state| state.accessing_symbol(&grammar));
    symbols
        .map(|symbol| grammar.spelling(symbol).replace('"', ""))
        .collect()
}

const PAIRS: &str = r#"pub S = C C; C = "c" C | "d";"#;

#[test]
fn first_and_follow_of_expressions() {
    let grammar = built::grammar(
        r#"pub E = T Es; Es = "+" T Es | %empty; T = F Ts; Ts = "*" F Ts | %empty; F = "(" E ")" | "a";"#,
    );
    let sets = Sets::new(&grammar);
    for (name, nullable, first, follow) in [
        ("E", false, "(a", "$)"),
        ("Es", true, "+", "$)"),
        ("T", false, "(a", "$)+"),
        ("Ts", true, "*", "$)+"),
        ("F", false, "(a", "$)*+"),
    ] {
        let id = NonterminalId::new(
            grammar
                .nonterminals
                .iter()
                .position(|each| each.name == name)
                .unwrap(),
        );
        assert_eq!(sets.is_nullable(id), nullable, "{name}");
        assert_eq!(names(&grammar, sets.first(id)), first, "{name}");
        assert_eq!(names(&grammar, sets.follow(id)), follow, "{name}");
    }
}

#[test]
fn states_are_numbered_as_in_the_book() {
    let expressions = r#"pub E = E "+" T | T; T = T "*" F | F; F = "(" E ")" | "a";"#;
    assert_eq!(
        accessing_symbols(expressions, Algorithm::Slr),
        "ETF(a+*ETF)"
    );
    let assignments = r#"pub S = L "=" R | R; L = "*" R | "a"; R = L;"#;
    assert_eq!(accessing_symbols(assignments, Algorithm::Lalr), "SLR*a=RLR");
    assert_eq!(accessing_symbols(PAIRS, Algorithm::Lr1), "SCcdCcdCC");
}

#[test]
fn every_item_has_its_lookaheads() {
    let grammar = built::grammar(PAIRS);
    let of_state = |algorithm, state| {
        let automaton = build(&grammar, algorithm).unwrap();
        let (id, lookaheads) = (
            StateId::new(state),
            ItemLookaheads::new(&grammar, &automaton),
        );
        let items = Closures::new(&grammar).items(automaton.state(id));
        items
            .iter()
            .map(|&item| names(&grammar, &lookaheads.of(id, item)))
            .collect::<Vec<_>>()
    };
    assert_eq!(of_state(Algorithm::Lr1, 0), ["$", "$", "cd", "cd"]);
    assert_eq!(of_state(Algorithm::Lr1, 3), ["cd"; 3]);
    assert_eq!(of_state(Algorithm::Lr1, 6), ["$"; 3]);
    assert_eq!(of_state(Algorithm::Lalr, 3), ["$cd"; 3]);
}
