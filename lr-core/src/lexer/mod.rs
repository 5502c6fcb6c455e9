//! The built-in lexer's automaton, made at compile time.
//!
//! Patterns become one NFA over sets of characters. The sets split Unicode into a few classes,
//! and the subset construction runs over those, so a Unicode identifier costs no more states than
//! an ASCII one.

mod alphabet;
mod dfa;
mod fault;
mod layout;
mod lexicon;
mod limits;
mod nfa;
mod pack;
mod regex;
mod rows;
mod runs;
mod shadows;
mod survey;

pub use fault::{Fault, FaultKind, Rewrite};
pub use lexicon::{Lexicon, ModeChange, Pattern, TokenRule};
pub use limits::Limit;

use crate::grammar::Grammar;
use alphabet::Alphabet;
use dfa::Dfa;
use limits::Budget;
use nfa::Nfa;

/// The byte string for lr-runtime's `LexerTables::load`.
pub fn build(lexicon: &Lexicon, grammar: &Grammar) -> Result<Vec<u8>, Vec<Fault>> {
    let fault = |rule: usize, kind| Fault {
        kind,
        place: lexicon.rules[rule].place,
    };
    let too_large = |(rule, limit)| vec![fault(rule, FaultKind::TooLarge(limit))];

    let mut budget = Budget::default();
    let mut nfa = Nfa::default();
    let mut faults = Vec::new();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        if let Err(kind) = nfa.add(rule, lexicon.caseless, &mut budget) {
            let is_last = matches!(kind, FaultKind::TooLarge(_));
            faults.push(fault(index, kind));
            if is_last {
                break;
            }
        }
    }
    if !faults.is_empty() {
        return Err(faults);
    }

    let alphabet = Alphabet::new(&nfa, &mut budget).map_err(too_large)?;
    let dfa = Dfa::new(lexicon, &nfa, &alphabet, &mut budget).map_err(too_large)?;
    let faults = shadows::faults(lexicon, grammar, &dfa);
    if !faults.is_empty() {
        return Err(faults);
    }
    Ok(pack::pack(lexicon, grammar, &alphabet, &dfa))
}
