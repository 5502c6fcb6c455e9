//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (Science of Computer Programming, 2010).
//!
//! It has LALR's states, split only where merging would change what the parser does:
//! 1. LALR's lookaheads show the *inadequate* cells, which have several actions before precedence.
//! 2. `annotations` traces each back through the states whose lookaheads decide its outcome.
//! 3. `isocores` builds the states again, merging only those that agree on every annotation.
//! 4. The lookaheads of the new states are computed as LALR's are.

mod annotations;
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
    let contested = |state: &super::State| state.contested(items.terminals).is_some();
    if !cores.states.iter().any(contested) {
        return Ok(cores);
    }
    let flows = Flows::new(items, &cores);
    let annotations = annotations::trace(grammar, &cores, &flows, &lookaheads)?;
    let Some(mut automaton) = isocores::split(grammar, &cores, &flows, &annotations)? else {
        return Ok(cores);
    };
    automaton.check_lookaheads(items.terminals)?;
    lalr::add_lookaheads(items, &mut automaton);
    Ok(automaton)
}
