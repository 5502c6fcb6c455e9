//! Where LALR's merging of states makes the parser act otherwise than canonical LR(1)'s. IELR
//! stands in for that: it acts alike, and is far smaller.

use super::Fault;
use crate::actions::{Action, ActionTable, resolve};
use crate::automaton::build;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};

/// After `prefix`, with one of `terminals` next, the LALR parser does what IELR's does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    pub prefix: Vec<Symbol>,
    pub terminals: Vec<TerminalId>,
    /// `None` is the error that `%nonassoc` asks for.
    pub merged: Option<Action>,
    pub apart: Option<Action>,
    /// A reduction that takes part.
    pub production: ProductionId,
}

/// The IELR and LALR states that one prefix leads to, with the pair before and the last symbol.
type Pair = (StateId, StateId, Option<(usize, Symbol)>);

/// `lalr` is the grammar's LALR table. One fault stands for all with the same two actions.
pub fn merging(grammar: &Grammar, lalr: &ActionTable) -> Vec<Fault> {
    let yields = grammar.productions.iter().any(|each| each.yields_to_shift);
    if lalr.conflicts.is_empty() && lalr.settled.is_empty() && !yields {
        return Vec::new();
    }
    let Ok(automaton) = build(grammar, Algorithm::Ielr) else {
        return Vec::new();
    };
    let ielr = resolve(grammar, automaton);

    let mut pairs: Vec<Pair> = (0..grammar.starts.len())
        .map(|entry| (StateId::new(entry), StateId::new(entry), None))
        .collect();
    let mut seen = vec![false; ielr.automaton.states.len()];
    let mut found: Vec<Divergence> = Vec::new();
    let mut next = 0;
    while let Some(&(apart, merged, _)) = pairs.get(next) {
        let new = found.len();
        for divergence in compare(grammar, (&ielr, apart), (lalr, merged)) {
            match found.iter().position(|known| known.is_like(&divergence)) {
                Some(known) if known >= new => found[known].terminals.extend(divergence.terminals),
                Some(_) => {}
                None => found.push(divergence),
            }
        }
        for divergence in &mut found[new..] {
            let steps = std::iter::successors(pairs[next].2, |&(before, _)| pairs[before].2);
            divergence.prefix = steps.map(|(_, symbol)| symbol).collect();
            divergence.prefix.reverse();
        }
        for &(symbol, target) in &ielr.automaton.state(apart).transitions {
            if !seen[target.index()]
                && let Some(counterpart) = lalr.automaton.state(merged).successor(symbol)
            {
                seen[target.index()] = true;
                pairs.push((target, counterpart, Some((next, symbol))));
            }
        }
        next += 1;
    }
    found.into_iter().map(Fault::Merging).collect()
}

impl Divergence {
    fn is_like(&self, other: &Self) -> bool {
        self.production == other.production
            && alike(self.merged, other.merged)
            && alike(self.apart, other.apart)
    }
}

/// Equal but for the numbers of states.
fn alike(left: Option<Action>, right: Option<Action>) -> bool {
    left == right
        || matches!(
            (left, right),
            (Some(Action::Shift(_)), Some(Action::Shift(_)))
        )
}

/// A divergence without a prefix for each terminal on which two states of one core differ.
fn compare(
    grammar: &Grammar,
    (ielr, apart_id): (&ActionTable, StateId),
    (lalr, merged_id): (&ActionTable, StateId),
) -> Vec<Divergence> {
    let (ours, theirs) = (
        ielr.automaton.state(apart_id),
        lalr.automaton.state(merged_id),
    );
    let forbidden = &ielr.forbidden[apart_id.index()];
    if ours.reductions == theirs.reductions
        && ours.transitions.len() == theirs.transitions.len()
        && *forbidden == lalr.forbidden[merged_id.index()]
    {
        return Vec::new();
    }
    let differing = grammar.terminal_ids().filter_map(|terminal| {
        let (apart, merged) = (
            ielr.action(apart_id, terminal),
            lalr.action(merged_id, terminal),
        );
        // A reduction on a token that is wrong anyway only puts the error off.
        if alike(apart, merged) || (apart.is_none() && !forbidden.contains(&terminal)) {
            return None;
        }
        let production = match (merged, apart) {
            (Some(Action::Reduce(production)), _) | (_, Some(Action::Reduce(production))) => {
                production
            }
            _ => (theirs
                .reductions
                .iter()
                .map(|reduction| reduction.production))
            .find(|&production| lalr.settled.contains(&(terminal, production)))?,
        };
        Some(Divergence {
            prefix: Vec::new(),
            terminals: vec![terminal],
            merged,
            apart,
            production,
        })
    });
    differing.collect()
}
