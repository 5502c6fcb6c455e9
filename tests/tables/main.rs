//! The sets, the LR constructions, conflict resolution and packing, judged by Bison, by naive
//! oracles, and by each other.

mod bison;
mod cases;
mod endless;
mod ielr;
mod languages;
mod lean;
mod limits;
mod packing;
mod real_grammars;
mod sets;
mod shortcuts;
mod warnings;

use std::collections::HashSet;
use std::hash::Hash;

use lr_core::actions::{ActionTable, resolve};
use lr_core::automaton::build;
use lr_core::compile::compile;
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::{Algorithm, Grammar};
use lr_tests::built;
use lr_tests::grammars::{RandomGrammar, Shape};
use lr_tests::random::Random;

const PRECEDENCE: Shape = Shape {
    nonterminals: 4,
    letters: 3,
    alternatives: 3,
    length: 3,
    precedence: true,
    useless_rules: false,
};

fn random_grammars(seed: u64, shape: Shape) -> impl Iterator<Item = (RandomGrammar, Grammar)> {
    let mut random = Random::new(seed);
    std::iter::repeat_with(move || {
        let rules = RandomGrammar::new(&mut random, shape);
        let grammar = built::grammar(&rules.text());
        (rules, grammar)
    })
}

fn table(grammar: &Grammar, algorithm: Algorithm) -> ActionTable {
    resolve(grammar, build(grammar, algorithm).unwrap())
}

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn counts(table: &ActionTable) -> [usize; 3] {
    [
        table.automaton.states.len(),
        table.shift_reduce_count(),
        table.reduce_reduce_count(),
    ]
}

/// What the macro reports.
fn diagnostics(text: &str) -> Vec<Diagnostic> {
    compile(&built::read(text), Vec::new()).diagnostics
}

fn headlines(text: &str) -> Vec<String> {
    diagnostics(text)
        .into_iter()
        .map(|each| each.headline)
        .collect()
}

/// Follows two automata in step from `start`. `visit` compares two states, once for each pair,
/// and gives the pairs after them.
fn walk<L: Copy + Eq + Hash, R: Copy + Eq + Hash>(
    start: (L, R),
    mut visit: impl FnMut(L, R) -> Vec<(L, R)>,
) {
    let (mut seen, mut pending) = (HashSet::new(), vec![start]);
    while let Some((left, right)) = pending.pop() {
        if seen.insert((left, right)) {
            pending.extend(visit(left, right));
        }
    }
}
