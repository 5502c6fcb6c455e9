//! Tables that could reduce for ever.

use std::collections::HashSet;

use lr_core::actions::{Action, ActionTable};
use lr_core::audit;
use lr_core::grammar::{Algorithm, Grammar, Symbol};
use lr_core::ids::StateId;

use crate::{PRECEDENCE, diagnostics, random_grammars, table};

/// Whether a plain LR driver spins on some input, found by running it on every stack that stays
/// below `height` between tokens.
fn spins(grammar: &Grammar, table: &ActionTable, height: usize) -> bool {
    let mut pending = vec![vec![StateId::new(0)]];
    let mut seen = HashSet::new();
    while let Some(start) = pending.pop() {
        for terminal in grammar.terminal_ids() {
            let mut stack = start.clone();
            for steps in 0.. {
                match table.action(stack[stack.len() - 1], terminal) {
                    Some(Action::Reduce(_)) if steps > 500 => return true,
                    Some(Action::Reduce(id)) => {
                        let production = grammar.production(id);
                        stack.truncate(stack.len() - production.rhs.len());
                        let exposed = table.automaton.state(stack[stack.len() - 1]);
                        stack.push(
                            exposed
                                .successor(Symbol::Nonterminal(production.lhs))
                                .unwrap(),
                        );
                    }
                    Some(Action::Shift(target)) if stack.len() < height => {
                        stack.push(target);
                        if seen.insert(stack.clone()) {
                            pending.push(stack);
                        }
                        break;
                    }
                    _ => break,
                }
            }
        }
    }
    false
}

#[test]
fn the_check_is_exact() {
    let (mut spinning, mut recursive_but_safe) = (0, 0);
    for (index, (rules, grammar)) in random_grammars(10, PRECEDENCE).take(3000).enumerate() {
        let recursive = lr_core::analysis::Recursion::find(&grammar).is_some();
        if !recursive && index % 10 != 0 {
            continue;
        }
        let table = table(&grammar, Algorithm::ALL[index % 5]);
        let found = audit::endless_reduction(&grammar, &table).is_some();
        let seen = spins(&grammar, &table, 6) || (found && spins(&grammar, &table, 12));
        assert_eq!(found, seen, "grammar {index}:\n{}", rules.text());
        spinning += usize::from(found);
        recursive_but_safe += usize::from(recursive && !found);
    }
    assert!(
        spinning > 100 && recursive_but_safe > 100,
        "{spinning}, {recursive_but_safe}"
    );
}

fn error(text: &str) -> Option<String> {
    (diagnostics(text).into_iter())
        .find(|each| each.is_error())
        .map(|error| error.headline)
}

#[test]
fn a_cycle_that_precedence_lets_spin_is_named() {
    let rules = r#"pub s = item "."; item = "a" | item pad;"#;
    let conflicted = lr_tests::built::grammar(&format!(r#"{rules} pad = %empty | "_";"#));
    assert_eq!(table(&conflicted, Algorithm::Lalr).shift_reduce_count(), 2);
    let spinning =
        format!(r#"%precedence "." "_"; %precedence HIGH; {rules} pad = %empty %prec HIGH | "_";"#);
    assert_eq!(
        error(&spinning).unwrap(),
        "the parser could reduce for ever, in a cycle through `item`"
    );
    assert_eq!(error(&format!("%algorithm glr; {spinning}")), None);
    // Settled for the shifts, the cycle is never entered.
    assert_eq!(
        error(&format!(r#"%expect 2; {rules} pad = %empty | "_";"#)),
        None
    );
}

#[test]
fn a_cycle_through_several_rules_names_them_all() {
    let text = r#"%expect_rr 1; a = b | "x"; b = c; c = a; pub s = a;"#;
    let headline = error(text).unwrap();
    assert!(
        ["for ever", "`a`", "`b`", "`c`"]
            .iter()
            .all(|part| headline.contains(part)),
        "{headline}"
    );
}

#[test]
fn hidden_left_recursion_that_piles_up_is_named() {
    let by_precedence =
        r#"%precedence "a"; %precedence HIGH; pub s = pad s "!" | "a"; pad = %empty %prec HIGH;"#;
    let by_order = r#"%expect_rr 2; pub s = pad s "!" | none "a"; pad = %empty; none = %empty;"#;
    for text in [by_precedence, by_order] {
        assert_eq!(
            error(text).unwrap(),
            "the parser could reduce for ever, in a cycle through `s`"
        );
    }
}
