//! What can be known of a grammar without an automaton.

mod brackets;
mod digraph;
mod recursion;
mod sets;
mod usefulness;

pub use brackets::closers;
pub use digraph::{Components, digraph};
pub use recursion::Recursion;
pub use sets::Sets;
pub use usefulness::Usefulness;

use crate::grammar::{Grammar, Symbol};
use crate::lists::Lists;

/// For each nonterminal, whether it derives the empty string.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    deriving(grammar, false)
}

/// The nonterminals that derive some string of terminals or, without `terminals`, the empty one.
fn deriving(grammar: &Grammar, terminals: bool) -> Vec<bool> {
    let mut uses = Vec::new();
    // For each production, how many of its symbols are not yet known to derive such a string.
    let mut unknown = vec![0u32; grammar.productions.len()];
    let mut found = Vec::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        let mut count = 0;
        for symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(_) if terminals => continue,
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(id) => uses.push((id.index() as u32, index as u32)),
            }
            count += 1;
        }
        unknown[index] = count;
        if count == 0 {
            found.push(production.lhs);
        }
    }
    let uses = Lists::grouped(grammar.nonterminals.len(), &uses);
    let mut derives = vec![false; grammar.nonterminals.len()];
    while let Some(nonterminal) = found.pop() {
        if std::mem::replace(&mut derives[nonterminal.index()], true) {
            continue;
        }
        for &production in uses.get(nonterminal.index()) {
            let count = &mut unknown[production as usize];
            *count -= 1;
            if *count == 0 {
                found.push(grammar.productions[production as usize].lhs);
            }
        }
    }
    derives
}
