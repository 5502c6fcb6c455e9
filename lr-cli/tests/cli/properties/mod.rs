//! Random grammars, judged by oracles that share nothing with `lr`.

mod items;
mod lookahead;
mod methods;
mod transforms;

use lr_tests::grammars::{Production, RandomGrammar, Shape, Symbol};
use lr_tests::random::Random;

use crate::support::rules;

fn grammars(seed: u64, count: usize, shape: Shape) -> impl Iterator<Item = RandomGrammar> {
    let mut random = Random::new(seed);
    (0..count).map(move |_| RandomGrammar::new(&mut random, shape))
}

/// Reads what `lr transform` wrote, whose symbols have spaces between them.
fn read(text: &str) -> RandomGrammar {
    let text = rules(text);
    let words: Vec<_> = text.split(' ').collect();
    let heads: Vec<_> = words
        .windows(2)
        .filter(|it| it[1] == "->")
        .map(|it| it[0])
        .collect();
    let mut productions: Vec<Production> = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let rule = heads.iter().position(|&head| head == word);
        let empty = |lhs| Production {
            lhs,
            rhs: Vec::new(),
            prec: None,
        };
        match (word, rule) {
            (_, Some(lhs)) if words.get(index + 1) == Some(&"->") => productions.push(empty(lhs)),
            ("->" | "ε", _) => {}
            ("|", _) => productions.push(empty(productions.last().unwrap().lhs)),
            _ => {
                let letter = || Symbol::Letter(word.parse().unwrap());
                productions
                    .last_mut()
                    .unwrap()
                    .rhs
                    .push(rule.map_or_else(letter, Symbol::Rule));
            }
        }
    }
    RandomGrammar {
        nonterminals: heads.len(),
        productions,
        levels: Vec::new(),
    }
}
