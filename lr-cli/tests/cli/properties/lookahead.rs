//! The sets and classes for k tokens follow their definitions.

use std::collections::BTreeSet;

use lr_tests::grammars::{Production, RandomGrammar, Shape, Symbol};
use lr_tests::naive;
use lr_tests::random::Random;

use super::{grammars, read};
use crate::support::Folder;

#[test]
fn first_k_and_follow_k_agree_with_the_sentences() {
    let shape = Shape {
        letters: 2,
        ..Shape::default()
    };
    for (index, grammar) in grammars(6, 45, shape).enumerate() {
        let k = 1 + index % 3;
        let folder = Folder::with("g.lr", grammar.text());
        let sets = folder
            .lr(&["sets", "g.lr", "--json", "--k", &k.to_string()])
            .exits(0)
            .json();
        let set = |kind: &str, rule: usize| -> BTreeSet<String> {
            let words = sets[kind][format!("n{rule}")].as_array().unwrap().iter();
            words
                .map(|word| word.as_str().unwrap().replace(' ', ""))
                .collect()
        };
        let begins = |grammar: &RandomGrammar, word: &str| match word.len() < k {
            true => naive::recognises(grammar, word),
            false => naive::begins_a_sentence(grammar, word),
        };
        let words = grammar.inputs(k);
        let first = words
            .iter()
            .filter(|word| !word.is_empty() && begins(&grammar, word));
        assert_eq!(
            set("first", 0),
            first.cloned().collect(),
            "{}",
            grammar.text()
        );
        for rule in 0..grammar.nonterminals {
            let tails = what_follows(&grammar, rule);
            let follow = words.iter().filter(|word| begins(&tails, word));
            let follow = follow.map(|word| word.clone() + if word.len() < k { "$" } else { "" });
            assert_eq!(
                set("follow", rule),
                follow.collect(),
                "n{rule}\n{}",
                grammar.text()
            );
        }
    }
}

/// A grammar of all that can come after `rule` in a sentence.
fn what_follows(grammar: &RandomGrammar, rule: usize) -> RandomGrammar {
    // Rule 0 is the new start; then come the old rules, and then for each what follows it.
    let (old, after) = (|rule| 1 + rule, |rule| 1 + grammar.nonterminals + rule);
    let production = |lhs, rhs| Production {
        lhs,
        rhs,
        prec: None,
    };
    let mut productions = vec![
        production(0, vec![Symbol::Rule(after(rule))]),
        production(after(0), Vec::new()),
    ];
    for each in &grammar.productions {
        let renamed = each.rhs.iter().map(|&symbol| match symbol {
            Symbol::Rule(rule) => Symbol::Rule(old(rule)),
            letter => letter,
        });
        let renamed: Vec<_> = renamed.collect();
        for (index, &symbol) in each.rhs.iter().enumerate() {
            if let Symbol::Rule(used) = symbol {
                let rest = [&renamed[index + 1..], &[Symbol::Rule(after(each.lhs))]].concat();
                productions.push(production(after(used), rest));
            }
        }
        productions.push(production(old(each.lhs), renamed));
    }
    RandomGrammar {
        nonterminals: after(grammar.nonterminals),
        productions,
        levels: Vec::new(),
    }
}

/// By the definition, over the left-sentential forms of a grammar with a finite language.
fn is_llk(grammar: &RandomGrammar, k: usize) -> bool {
    fn prefixes(grammar: &RandomGrammar, form: &[Symbol], k: usize) -> BTreeSet<String> {
        match form.split_first().filter(|_| k > 0) {
            None => BTreeSet::from([String::new()]),
            Some((Symbol::Letter(letter), rest)) => prefixes(grammar, rest, k - 1)
                .iter()
                .map(|it| format!("{letter}{it}"))
                .collect(),
            Some((&Symbol::Rule(rule), rest)) => (grammar.productions_of(rule))
                .flat_map(|it| prefixes(grammar, &[&it.rhs, rest].concat(), k))
                .collect(),
        }
    }
    let mut forms = vec![vec![Symbol::Rule(0)]];
    while let Some(form) = forms.pop() {
        match form.split_first() {
            Some((&Symbol::Rule(rule), rest)) => {
                let mut seen = BTreeSet::new();
                for production in grammar.productions_of(rule) {
                    let next = [&production.rhs, rest].concat();
                    if !prefixes(grammar, &next, k)
                        .into_iter()
                        .all(|it| seen.insert(it))
                    {
                        return false;
                    }
                    forms.push(next);
                }
            }
            Some((_, rest)) => forms.push(rest.to_vec()),
            None => {}
        }
    }
    true
}

/// `S → a A w | b A x` and `A → y | ε`, for random words: the kind in which strong LL(k) falls short.
fn with_two_contexts(random: &mut Random) -> RandomGrammar {
    let mut word = |length| {
        (0..length)
            .map(|_| *random.pick(&["a ", "b "]))
            .collect::<String>()
    };
    read(&format!(
        "S -> a A {}| b A {}\nA -> {}| ε",
        word(3),
        word(3),
        word(1)
    ))
}

#[test]
fn llk_agrees_with_its_definition() {
    let shape = Shape {
        nonterminals: 3,
        letters: 2,
        length: 4,
        ..Shape::default()
    };
    let is_finite = |grammar: &RandomGrammar| {
        let descends = |it: &Production| it.rules().all(|rule| rule > it.lhs);
        grammar.nonterminals > 1 && grammar.productions.iter().all(descends)
    };
    let mut seen = BTreeSet::new();
    let mut random = Random::new(7);
    let finite = grammars(8, usize::MAX, shape).filter(is_finite).take(40);
    for grammar in finite.chain((0..40).map(|_| with_two_contexts(&mut random))) {
        let folder = Folder::with("g.lr", grammar.text());
        for k in [2, 3] {
            let found = folder
                .lr(&["classify", "g.lr", "--json", "--k", &k.to_string()])
                .json();
            assert_eq!(found["ll1"], is_llk(&grammar, 1), "{}", grammar.text());
            assert_eq!(
                found["llk"],
                is_llk(&grammar, k),
                "k = {k}\n{}",
                grammar.text()
            );
            seen.insert(["ll1", "strong_llk", "llk"].map(|class| found[class] == true));
        }
    }
    let nested = [
        [false; 3],
        [false, false, true],
        [false, true, true],
        [true; 3],
    ];
    assert_eq!(seen, BTreeSet::from(nested));
}
