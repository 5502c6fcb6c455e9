//! What holds of the explanation of any grammar.

use lr_core::explain::{ConflictPair, Effort, Reason};
use lr_core::grammar::Algorithm;
use lr_core::ids::TerminalId;
use lr_tests::grammars::{RandomGrammar, Shape};
use lr_tests::naive;
use lr_tests::random::Random;

use crate::oracle::lookahead;
use crate::support::Explained;

#[derive(Debug, Default)]
struct Seen {
    conflicts: usize,
    ambiguous: usize,
    fixes: usize,
}

fn check_many(seed: u64, count: usize, precedence: bool, algorithms: &[Algorithm]) -> Seen {
    let (mut random, mut seen) = (Random::new(seed), Seen::default());
    for _ in 0..count {
        let grammar = RandomGrammar::new(
            &mut random,
            Shape {
                precedence,
                ..Shape::default()
            },
        );
        let text = format!(
            "%algorithm {};\n{}",
            random.pick(algorithms).name(),
            grammar.text()
        );
        let explained = Explained::with(&text, Effort::Compile);
        explained.check_readings();
        for cause in &explained.explanation.causes {
            let pair = &explained.explanation.conflicts[cause.conflicts[0]];
            check_has_an_example(&grammar, &explained, pair);
            let claims_ambiguity = !matches!(
                cause.reason,
                Reason::WeakAlgorithm | Reason::MergedStates | Reason::Lookahead | Reason::Unknown
            );
            assert!(pair.is_ambiguous() || !claims_ambiguity, "{text}");
        }
        for pair in &explained.explanation.conflicts {
            check_example(&grammar, &explained, pair);
            seen.conflicts += usize::from(pair.example.is_some());
            seen.ambiguous += usize::from(pair.is_ambiguous());
        }
        seen.fixes += explained.check_fixes();
        let message = explained.message();
        let mut remarks = message.lines().filter(|line| line.starts_with(' '));
        assert!(remarks.all(|line| line.chars().count() <= 100), "{message}");
    }
    seen
}

/// Only a conflict that no input reaches may go without.
fn check_has_an_example(grammar: &RandomGrammar, explained: &Explained, pair: &ConflictPair) {
    if pair.example.is_some() {
        return;
    }
    let terminal = |letter: char| {
        let is_it = |&id: &TerminalId| explained.names(&[id]) == [letter.to_string()];
        explained.grammar.terminal_ids().find(is_it).unwrap()
    };
    for input in grammar.inputs(4) {
        let prefix: Vec<_> = input.chars().map(terminal).collect();
        assert!(
            !explained.reaches(&prefix, pair, 7),
            "{input} in\n{}",
            explained.text
        );
    }
}

fn check_example(grammar: &RandomGrammar, explained: &Explained, pair: &ConflictPair) {
    let (Some(example), text) = (&pair.example, &explained.text) else {
        return;
    };
    assert_eq!(
        lookahead(&example.tokens, example.point),
        pair.terminal,
        "{text}"
    );
    // A reading has been run on the table already.
    if example.derivations.iter().all(Option::is_none) {
        assert!(
            explained.reaches(&example.tokens[..example.point], pair, 12),
            "{text}"
        );
    }
    for derivation in example.derivations.iter().flatten() {
        assert!(
            naive::recognises(grammar, &explained.names(&derivation.tokens).concat()),
            "{text}"
        );
    }
    if pair.is_ambiguous() {
        let sentence = explained.names(&example.tokens).concat();
        let parses = naive::count_parses(grammar, &sentence);
        assert!(
            parses.is_none_or(|count| count >= 2),
            "{sentence} in\n{text}"
        );
    }
}

#[test]
fn examples_and_fixes_hold_without_precedence() {
    let seen = check_many(1, 200, false, &[Algorithm::Lalr]);
    assert!(
        seen.ambiguous > 100 && seen.conflicts > seen.ambiguous && seen.fixes > 20,
        "{seen:?}"
    );
}

#[test]
fn examples_and_fixes_hold_with_precedence() {
    let seen = check_many(2, 200, true, &[Algorithm::Lalr]);
    assert!(seen.ambiguous > 100 && seen.fixes > 20, "{seen:?}");
}

#[test]
fn examples_and_fixes_hold_under_the_other_algorithms() {
    let algorithms = [
        Algorithm::Lr0,
        Algorithm::Slr,
        Algorithm::Ielr,
        Algorithm::Lr1,
    ];
    for precedence in [false, true] {
        let seen = check_many(3, 100, precedence, &algorithms);
        assert!(seen.ambiguous > 50 && seen.fixes > 20, "{seen:?}");
    }
}

#[test]
fn a_short_sentence_with_two_parses_is_never_missed() {
    let (mut random, mut checked) = (Random::new(4), 0);
    while checked < 60 {
        let grammar = RandomGrammar::new(&mut random, Shape::default());
        let has_two =
            |input: &String| naive::count_parses(&grammar, input).is_none_or(|count| count >= 2);
        if grammar.inputs(3).iter().any(has_two) {
            let explained = Explained::with(&grammar.text(), Effort::Compile);
            assert!(
                explained
                    .explanation
                    .conflicts
                    .iter()
                    .any(ConflictPair::is_ambiguous),
                "{}",
                explained.text
            );
            checked += 1;
        }
    }
}
