//! Parsers without conflicts, run by the real driver, against the naive recogniser.

use lr_core::grammar::Algorithm;
use lr_core::pack::{Layout, Options};
use lr_tests::built::Built;
use lr_tests::grammars::{RandomGrammar, Shape, Symbol};
use lr_tests::naive;

use crate::random_grammars;

/// The sentence of the rightmost derivation that `reductions` undo.
fn derived(rules: &RandomGrammar, reductions: &[usize]) -> Vec<Symbol> {
    let mut form = vec![Symbol::Rule(0)];
    for production in reductions
        .iter()
        .rev()
        .map(|&index| &rules.productions[index])
    {
        let at = form
            .iter()
            .rposition(|symbol| matches!(symbol, Symbol::Rule(_)))
            .unwrap();
        assert_eq!(form[at], Symbol::Rule(production.lhs));
        form.splice(at..=at, production.rhs.iter().copied());
    }
    form
}

/// What can follow the longest start of `input` that begins a sentence, and where that ends.
fn first_error(rules: &RandomGrammar, input: &str) -> (usize, Vec<String>) {
    let fits = |end: &usize| naive::begins_a_sentence(rules, &input[..*end]);
    let good = &input[..(0..=input.len()).take_while(fits).last().unwrap()];
    let mut expected: Vec<String> = (rules.letters().iter().map(char::to_string))
        .filter(|letter| naive::begins_a_sentence(rules, &format!("{good}{letter}")))
        .collect();
    expected.extend(naive::recognises(rules, good).then(|| "end of input".into()));
    expected.sort();
    (good.len(), expected)
}

#[test]
fn every_algorithm_accepts_just_the_sentences() {
    let shape = Shape {
        useless_rules: true,
        ..Shape::default()
    };
    let mut without_conflicts = [0; Algorithm::ALL.len()];
    let worthy = random_grammars(7, shape)
        .filter(|(_, grammar)| crate::counts(&crate::table(grammar, Algorithm::Lalr))[0] > 6);
    for (index, (rules, grammar)) in worthy.take(300).enumerate() {
        let options = Options {
            plain: index % 3 == 0,
            layout: (index % 2 == 0).then_some(Layout::Compressed),
        };
        let mut parsers = Vec::new();
        for (count, algorithm) in without_conflicts.iter_mut().zip(Algorithm::ALL) {
            let built = Built::with(&grammar, algorithm, options);
            if built.table.conflicts.is_empty() {
                *count += 1;
                parsers.push(built);
            }
        }
        for input in rules.inputs(if parsers.is_empty() { 0 } else { 4 }) {
            let verdict = if naive::recognises(&rules, &input) {
                Ok(input.chars().map(Symbol::Letter).collect())
            } else {
                Err(first_error(&rules, &input))
            };
            for parser in &parsers {
                let ours = (parser.parse(&input))
                    .map(|reductions| derived(&rules, &reductions))
                    .map_err(|error| {
                        (
                            error.span().start,
                            error.expected().iter().map(|&name| name.into()).collect(),
                        )
                    });
                assert_eq!(
                    ours,
                    verdict,
                    "{input:?} under {:?}\n{}",
                    parser.grammar.algorithm,
                    rules.text()
                );
                assert!(ours.is_err() || naive::count_parses(&rules, &input) == Some(1));
            }
        }
    }
    let [lr0, slr, lalr, ielr, lr1, glr] = without_conflicts;
    assert!(
        10 < lr0 && lr0 < slr && slr < lalr && lalr <= ielr,
        "{without_conflicts:?}"
    );
    assert_eq!((ielr, glr), (lr1, lalr));
}

#[test]
fn the_naive_counter_knows_the_catalan_numbers_and_cycles() {
    let production = |rhs: &[Symbol]| lr_tests::grammars::Production {
        lhs: 0,
        rhs: rhs.to_vec(),
        prec: None,
    };
    let mut rules = RandomGrammar {
        nonterminals: 1,
        productions: vec![
            production(&[Symbol::Rule(0); 2]),
            production(&[Symbol::Letter('a')]),
        ],
        levels: Vec::new(),
    };
    let counts: Vec<_> = (0..7)
        .map(|length| naive::count_parses(&rules, &"a".repeat(length)))
        .collect();
    assert_eq!(counts, [0, 1, 1, 2, 5, 14, 42].map(Some));
    rules.productions.push(production(&[]));
    assert_eq!(naive::count_parses(&rules, "a"), None);
    assert_eq!(naive::count_parses(&rules, "b"), Some(0));
}
