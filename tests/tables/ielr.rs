//! IELR against canonical LR(1), and the report of where LALR differs from both.

use lr_core::actions::{Action, ActionTable};
use lr_core::audit;
use lr_core::automaton::build;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::ids::StateId;
use lr_tests::grammars::Shape;

use crate::{PRECEDENCE, counts, random_grammars, table, walk};

/// Whether `merged` does in every state what `canonical` does there, which covers every input.
/// It may reduce where `canonical` has no action: the token is then wrong, and is never shifted.
pub fn acts_alike(grammar: &Grammar, canonical: &ActionTable, merged: &ActionTable) -> bool {
    let mut alike = true;
    walk((StateId::new(0), StateId::new(0)), |state, twin| {
        let mut next = Vec::new();
        for terminal in grammar.terminal_ids() {
            match (
                canonical.action(state, terminal),
                merged.action(twin, terminal),
            ) {
                (Some(Action::Shift(target)), Some(Action::Shift(twin))) => {
                    next.push((target, twin))
                }
                (None, Some(Action::Reduce(_))) => {
                    alike &= !canonical.forbidden[state.index()].contains(&terminal)
                }
                (ours, theirs) => alike &= ours == theirs,
            }
        }
        for &(symbol, target) in canonical.automaton.state(state).gotos() {
            next.push((
                target,
                merged.automaton.state(twin).successor(symbol).unwrap(),
            ));
        }
        next
    });
    alike
}

fn check(seed: u64, shape: Shape, count: usize) {
    let mut differing = 0;
    for (index, (rules, mut grammar)) in random_grammars(seed, shape).take(count).enumerate() {
        if index % 4 == 0 {
            let yielding = index / 4 % grammar.productions.len();
            grammar.productions[yielding].yields_to_shift = true;
        }
        let [lalr, ielr, lr1] =
            [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1].map(|each| table(&grammar, each));
        let text = rules.text();
        assert!(
            acts_alike(&grammar, &lr1, &ielr),
            "grammar {index}:\n{text}"
        );
        // A conflict in a state that precedence cuts off may have been merged into one that stays.
        if build(&grammar, Algorithm::Lr1).unwrap().states.len() == lr1.automaton.states.len() {
            assert_eq!(
                ielr.conflicts.is_empty(),
                lr1.conflicts.is_empty(),
                "{text}"
            );
        }

        let lalr_will_do = acts_alike(&grammar, &lr1, &lalr);
        assert_eq!(
            audit::merging(&grammar, &lalr).is_empty(),
            lalr_will_do,
            "{text}"
        );
        if lalr.conflicts.is_empty() && lalr.settled.is_empty() && index % 4 != 0 {
            assert_eq!(counts(&ielr), counts(&lalr), "{text}");
        }
        differing += usize::from(!lalr_will_do);
    }
    assert!(differing > count / 50, "{differing}");
}

#[test]
fn ielr_acts_as_canonical_lr1_under_precedence() {
    check(4, PRECEDENCE, 1000);
}

#[test]
fn ielr_acts_as_canonical_lr1_on_larger_grammars() {
    let shape = Shape {
        nonterminals: 7,
        letters: 5,
        length: 4,
        ..PRECEDENCE
    };
    check(5, shape, 200);
    check(
        6,
        Shape {
            precedence: false,
            ..shape
        },
        200,
    );
}
