//! Random grammars, whose conflicts and precedence take sentences out of their languages.

use std::collections::BTreeSet;
use std::iter::from_fn;

use lr_core::audit::endless_reduction;
use lr_core::grammar::Algorithm;
use lr_core::pack;
use lr_runtime::__private::{Generator, Limits, Production, Vocabulary};
use lr_tests::built::{self, Built};
use lr_tests::grammars::{RandomGrammar, Shape};
use lr_tests::naive;
use lr_tests::random::Random;

fn generator(built: &Built, seed: u64) -> Generator {
    let names = built.grammar.terminals.iter().map(|it| it.literal.clone());
    let vocabulary = Vocabulary::Names(names.collect());
    Generator::new(&built.language, 0, Limits::DEFAULT, vocabulary, seed)
}

#[test]
fn sentences_parse_and_cover_all_that_any_short_input_does() {
    let (mut random, mut shrunk) = (Random::new(8), 0);
    for seed in 0..400 {
        let shape = Shape {
            precedence: seed % 2 == 0,
            useless_rules: seed % 5 == 0,
            ..Shape::default()
        };
        let grammar = RandomGrammar::new(&mut random, shape);
        if !grammar.productive()[0] {
            continue;
        }
        let (text, built) = (grammar.text(), Built::new(&grammar.text()));
        if endless_reduction(&built.grammar, &built.table).is_some() {
            continue;
        }
        let parse = |it: String| {
            built
                .parse(&it)
                .unwrap_or_else(|e| panic!("{it}: {e}\n{text}"))
        };
        let mut generator = generator(&built, seed);
        let covering = from_fn(|| generator.next_covering());
        let covered: BTreeSet<_> = covering.flat_map(parse).collect();
        for input in grammar.inputs(4) {
            let used = BTreeSet::from_iter(built.parse(&input).unwrap_or_default());
            assert!(used.is_subset(&covered), "{input} uses more in\n{text}");
        }
        let more = from_fn(|| generator.next_random()).take(5).map(parse);
        assert_eq!(more.count(), if covered.is_empty() { 0 } else { 5 });
        shrunk += usize::from(covered.len() < grammar.productions.len());
    }
    assert!(shrunk > 20, "only {shrunk} grammars lost an alternative");
}

#[test]
fn under_glr_sentences_are_the_grammars_own() {
    let mut random = Random::new(9);
    for seed in 0..30 {
        let grammar = RandomGrammar::new(&mut random, Shape::default());
        let (text, options) = (grammar.text(), pack::Options::default());
        let built = Built::with(&built::grammar(&text), Algorithm::Glr, options);
        let mut generator = generator(&built, seed);
        for sentence in from_fn(|| generator.next_covering()) {
            let letters = sentence.replace(' ', "");
            assert!(naive::recognises(&grammar, &letters), "{sentence}\n{text}");
        }
        let mut all = (0..grammar.productions.len()).map(Production::new);
        assert!(all.all(|it| generator.is_covered(it)), "{text}");
    }
}

/// `%nonassoc` refuses the short `tail`, and no derivation has the room for twelve long ones.
#[test]
fn the_automaton_finds_what_derivations_miss() {
    let (pairs, long) = ("pair ".repeat(12), r#""b" "#.repeat(200));
    let built = Built::new(&format!(
        r#"%nonassoc "a";
        pub s = {pairs};
        pair = head tail | "a" error;
        head = %empty %prec "a";
        tail = "a" | {long};"#
    ));
    let sentence = generator(&built, 0).next_covering().unwrap();
    assert_eq!(sentence.split(' ').filter(|&it| it == "b").count(), 2400);
}

#[test]
fn a_sentence_of_exponential_length_is_given_up() {
    let rules: String = (0..70)
        .map(|n| format!("n{n} = n{0} n{0};", n + 1))
        .collect();
    let built = Built::new(&format!(r#"pub s = "b" | n0; {rules} n70 = "a";"#));
    let mut generator = generator(&built, 0);
    assert_eq!(Vec::from_iter(from_fn(|| generator.next_covering())), ["b"]);
}

#[test]
fn a_sentence_may_have_a_million_nodes_and_no_more() {
    // The tree of `en` has 2ⁿ - 1 nodes.
    let rules: String = (1..20)
        .map(|n| format!("e{} = e{n} e{n};", n + 1))
        .collect();
    let has_sentence = |nodes: usize| {
        let (mut left, mut parts) = (nodes - 2, String::new());
        while left > 0 {
            let n = (left + 1).ilog2();
            parts += &format!("e{n} ");
            left -= (1 << n) - 1;
        }
        let built = Built::new(&format!(r#"pub s = "a" {parts}; e1 = %empty; {rules}"#));
        generator(&built, 0).next_covering().is_some()
    };
    assert!(has_sentence(1_000_000));
    assert!(!has_sentence(1_000_001));
}
