//! `lr transform` keeps the language.

use std::collections::{BTreeSet, HashSet};

use lr_tests::grammars::{Production, RandomGrammar, Shape, Symbol};
use lr_tests::naive;
use lr_tests::random::Random;

use super::{grammars, read};
use crate::support::Folder;

fn is_left_recursive(grammar: &RandomGrammar) -> bool {
    let mut nullable = HashSet::new();
    let mut begins = BTreeSet::new();
    loop {
        let before = (nullable.len(), begins.len());
        for Production { lhs, rhs, .. } in &grammar.productions {
            let all_empty = rhs.iter().all(|&symbol| {
                let Symbol::Rule(rule) = symbol else {
                    return false;
                };
                let further: Vec<_> = begins.range((rule, 0)..(rule + 1, 0)).copied().collect();
                begins.extend(further.into_iter().map(|(_, corner)| (*lhs, corner)));
                begins.insert((*lhs, rule));
                nullable.contains(&rule)
            });
            nullable.extend(all_empty.then_some(*lhs));
        }
        if before == (nullable.len(), begins.len()) {
            return begins.iter().any(|(rule, corner)| rule == corner);
        }
    }
}

fn has_common_prefix(grammar: &RandomGrammar) -> bool {
    let mut seen = HashSet::new();
    let mut starts = grammar
        .productions
        .iter()
        .map(|it| format!("{} {:?}", it.lhs, it.rhs.first()));
    !starts.all(|start| seen.insert(start))
}

fn has_useless_rule(grammar: &RandomGrammar) -> bool {
    let mut reached = HashSet::from([0]);
    for _ in 0..grammar.nonterminals {
        let used = reached
            .iter()
            .flat_map(|&rule| grammar.productions_of(rule));
        reached.extend(used.flat_map(Production::rules).collect::<Vec<_>>());
    }
    reached.len() < grammar.nonterminals || grammar.productive().contains(&false)
}

#[test]
fn transforms_keep_the_language_and_reach_their_aim() {
    type Flaw = fn(&RandomGrammar) -> bool;
    let aims: [(&str, Flaw); 3] = [
        ("--remove-left-recursion", is_left_recursive),
        ("--left-factor", has_common_prefix),
        ("--remove-useless", has_useless_rule),
    ];
    let mut needed = [0; 3];
    let shape = Shape {
        letters: 2,
        useless_rules: true,
        ..Shape::default()
    };
    let mut random = Random::new(4);
    for (index, mut grammar) in grammars(5, 150, shape).enumerate() {
        // Empty rules and cycles are where left recursion hides.
        for production in grammar.productions.iter_mut().filter(|_| index % 2 == 0) {
            production
                .rhs
                .retain(|it| matches!(it, Symbol::Rule(_)) || random.one_in(2));
        }
        let folder = Folder::with("g.lr", grammar.text());
        for chosen in [&aims[index / 2 % 3..][..1], &aims] {
            let mut arguments = vec!["transform", "g.lr"];
            arguments.extend(chosen.iter().map(|aim| aim.0));
            let written = folder.lr(&arguments).exits(0).stdout;
            let (result, context) = (
                read(&written),
                format!("{arguments:?}\n{}{written}", grammar.text()),
            );
            for (flag, is_flawed) in chosen {
                assert!(!is_flawed(&result), "{flag}: {context}");
            }
            for input in grammar.inputs(4) {
                let expected = naive::recognises(&grammar, &input);
                assert_eq!(
                    naive::recognises(&result, &input),
                    expected,
                    "{input:?}: {context}"
                );
            }
            folder.write("result.bnf", &written);
            assert_eq!(
                folder.lr(&["convert", "result.bnf", "--to", "bnf"]).stdout,
                written
            );
        }
        for (needed, (_, is_flawed)) in needed.iter_mut().zip(aims) {
            *needed += usize::from(is_flawed(&grammar));
        }
    }
    assert!(needed.iter().all(|&count| count >= 25), "{needed:?}");
}
