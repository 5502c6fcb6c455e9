//! Which of the LR classes a grammar is in, whatever its precedence declarations say.

use lr_core::actions::{self, ActionTable};
use lr_core::automaton::{self, TooLarge};
use lr_core::grammar::{Algorithm, Grammar};

/// The canonical automaton is built only for grammars with at most this many LALR states. For
/// larger ones IELR answers the same question, without the blow-up.
const LARGEST_FOR_CANONICAL: usize = 100;

/// A grammar is in a class if the table has no conflicts.
pub struct LrClasses {
    pub lr0: ActionTable,
    pub slr: ActionTable,
    pub lalr: ActionTable,
    /// The algorithm that decides LR(1), and its table unless that is `lalr`'s.
    lr1: Option<(Algorithm, ActionTable)>,
}

impl LrClasses {
    pub fn new(grammar: &Grammar) -> Result<Self, (Algorithm, TooLarge)> {
        let mut plain = grammar.clone();
        for production in &mut plain.productions {
            (production.level, production.yields_to_shift) = (None, false);
        }
        let table = |algorithm| match automaton::build(&plain, algorithm) {
            Ok(automaton) => Ok(actions::resolve(&plain, automaton)),
            Err(limit) => Err((algorithm, limit)),
        };
        let lalr = table(Algorithm::Lalr)?;
        // Merging states never makes a shift/reduce conflict.
        let may_differ = !lalr.conflicts.is_empty() && lalr.shift_reduce_count() == 0;
        let is_small = lalr.automaton.states.len() <= LARGEST_FOR_CANONICAL;
        let lr1 = match is_small.then(|| table(Algorithm::Lr1)) {
            Some(Ok(canonical)) => Some((Algorithm::Lr1, canonical)),
            _ if may_differ => Some((Algorithm::Ielr, table(Algorithm::Ielr)?)),
            _ => None,
        };
        Ok(Self {
            lr0: table(Algorithm::Lr0)?,
            slr: table(Algorithm::Slr)?,
            lr1,
            lalr,
        })
    }

    /// A table that has conflicts exactly if the canonical one has, and its algorithm.
    pub fn lr1(&self) -> (Algorithm, &ActionTable) {
        let built = self.lr1.as_ref();
        built.map_or((Algorithm::Lalr, &self.lalr), |(algorithm, table)| {
            (*algorithm, table)
        })
    }
}
