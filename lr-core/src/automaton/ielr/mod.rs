//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (Science of Computer Programming, 2010).
//!
//! It has LALR's states, split only where merging would change what the parser does:
//! 1. LALR's lookaheads show the *inadequate* cells, which have several actions before precedence.
//! 2. `annotations` traces each back through the states whose lookaheads decide its outcome,
//!    leaving out those that are `certain`.
//! 3. `isocores` builds the states again, merging only those that agree on every annotation.
//! 4. The lookaheads of the new states are computed as LALR's are.

mod annotations;
mod certain;
mod isocores;

use super::items::Items;
use super::split::Flows;
use super::{Automaton, TooLarge, lalr};
use crate::grammar::Grammar;

pub(super) fn split(
    grammar: &Grammar,
    items: &Items,
    mut cores: Automaton,
) -> Result<Automaton, TooLarge> {
    let lookaheads = lalr::add_lookaheads(items, &mut cores);
    let inadequate: Vec<_> = (cores.states.iter())
        .map(|state| state.inadequate_terminals(items.terminals).is_some())
        .collect();
    if !inadequate.contains(&true) {
        return Ok(cores);
    }
    let is_relevant: Vec<_> = (cores.states.iter().zip(inadequate))
        .map(|(state, inadequate)| inadequate || !state.transitions.is_empty())
        .collect();
    let mut flows = Flows::new(items, &cores);
    certain::widen_always(&cores, &is_relevant, &lookaheads, &mut flows);
    let annotations = annotations::trace(grammar, &cores, &flows, &lookaheads)?;
    let Some(mut automaton) = isocores::split(grammar, &cores, &flows, &annotations)? else {
        return Ok(cores);
    };
    automaton.check_lookaheads(items.terminals)?;
    lalr::add_lookaheads(items, &mut automaton);
    Ok(automaton)
}
