//! The built-in lexer's automaton, made at compile time.
//!
//! Each rule becomes one or more `matchers`, and these become one NFA over sets of characters.
//! The sets split Unicode into a few classes, and the subset construction runs over those, so a
//! Unicode identifier costs no more states than an ASCII one.
//!
//! What a token needs of the text *before* it (its mode, `after`, `^`) chooses the start state: see
//! `contexts`. What it needs of the text *after* it is a condition, which the runtime tests by
//! running the same automaton from a start state of the condition's own.

mod alphabet;
mod branches;
mod contexts;
mod dfa;
mod fault;
mod layout;
mod lexicon;
mod limits;
mod matchers;
mod mode_flow;
mod nfa;
mod pack;
mod patterns;
mod regex;
mod rewrite;
mod rows;
mod runs;
mod shadows;
mod survey;
mod words;

pub use fault::{Fault, FaultKind, Rewrite};
pub use lexicon::{GuardedToken, Hook, Indent, Lexicon, Mode, ModeChange, Pattern, TokenRule};
pub use limits::Limit;
pub use mode_flow::unreachable;

use crate::grammar::Grammar;
use alphabet::Alphabet;
use contexts::Contexts;
use dfa::Dfa;
use limits::Budget;
use matchers::Matchers;

/// The byte string for the runtime's `LexerTables::load`, unless one of the faults is an error.
pub fn compile(lexicon: &Lexicon, grammar: &Grammar) -> (Option<Vec<u8>>, Vec<Fault>) {
    let mut budget = Budget::default();
    let matchers = match Matchers::new(lexicon, &mut budget) {
        Ok(matchers) => matchers,
        Err(faults) => return (None, faults),
    };
    let built = Contexts::new(lexicon, grammar, &matchers).and_then(|contexts| {
        let alphabet = Alphabet::new(&matchers.nfa, &mut budget)?;
        let dfa = Dfa::new(&matchers, &contexts, &alphabet, &mut budget)?;
        Ok((contexts, alphabet, dfa))
    });
    let (contexts, alphabet, dfa) = match built {
        Ok(built) => built,
        Err((matcher, limit)) => {
            let place = matchers.blamed(matcher).place;
            return (
                None,
                vec![Fault {
                    kind: limit.into(),
                    place,
                }],
            );
        }
    };
    let faults = shadows::faults(&matchers, grammar, &alphabet, &dfa);
    let is_sound = !faults.iter().any(|fault| fault.kind.is_error());
    let tables = is_sound.then(|| pack::pack(&matchers, grammar, &contexts, &alphabet, &dfa));
    (tables, faults)
}

/// The same, without the warnings.
pub fn build(lexicon: &Lexicon, grammar: &Grammar) -> Result<Vec<u8>, Vec<Fault>> {
    let (tables, mut faults) = compile(lexicon, grammar);
    faults.retain(|fault| fault.kind.is_error());
    tables.ok_or(faults)
}
