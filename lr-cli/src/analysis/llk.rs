//! Whether a grammar is LL(k), and if not, what stands in the way.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lr_core::ids::{NonterminalId, TerminalId};

use super::left_corners::LeftRecursion;
use super::ll_table::{LlConflict, LlTable};
use super::lookahead::{Lookaheads, STEP_LIMIT, Words};
use super::{Analysis, nonterminals_in};
use crate::budget::{Budget, Exhausted};

#[derive(Clone, Debug)]
pub enum Obstacle {
    LeftRecursion(LeftRecursion),
    Conflict(LlConflict),
}

/// The LL(1) table, if it has no conflict.
pub fn ll1_table(analysis: &Analysis) -> Result<LlTable, Obstacle> {
    if let Some(recursion) = LeftRecursion::find(analysis) {
        return Err(Obstacle::LeftRecursion(recursion));
    }
    let table = LlTable::new(analysis, &Lookaheads::single(analysis));
    let conflict = table.conflicts().next();
    conflict.map_or(Ok(table), |conflict| Err(Obstacle::Conflict(conflict)))
}

/// What keeps a grammar out of each class, if anything does.
pub struct Obstacles {
    pub llk: Option<Obstacle>,
    pub strong_llk: Option<Obstacle>,
}

pub fn obstacles(analysis: &Analysis, k: usize) -> Result<Obstacles, Exhausted> {
    let mut strong_llk = ll1_table(analysis).err();
    let mut llk = strong_llk.clone();
    let mut budget = Budget::new(STEP_LIMIT);
    // Each class holds the one for a smaller k, which is much cheaper to test.
    for k in 2..=k {
        if !matches!(strong_llk, Some(Obstacle::Conflict(_))) {
            break;
        }
        let lookaheads = Lookaheads::new(analysis, k, &mut budget)?;
        let conflicts: Vec<_> = LlTable::new(analysis, &lookaheads).conflicts().collect();
        if llk.is_some() {
            llk = conflict_in_context(analysis, &lookaheads, &conflicts, &mut budget)?
                .map(Obstacle::Conflict);
        }
        strong_llk = conflicts.into_iter().next().map(Obstacle::Conflict);
    }
    Ok(Obstacles { llk, strong_llk })
}

/// Tries each nonterminal with each set of words that can follow it in one left-sentential form
/// (Aho and Ullman's algorithm 5.4). Only where the strong table has a conflict can there be one.
fn conflict_in_context(
    analysis: &Analysis,
    lookaheads: &Lookaheads,
    strong_conflicts: &[LlConflict],
    budget: &mut Budget,
) -> Result<Option<LlConflict>, Exhausted> {
    let suspects = strong_conflicts.iter();
    let matters = reaching(analysis, suspects.map(|it| analysis.lhs(it.productions[0])));
    let first = (analysis.start(), Words::from([vec![TerminalId::END]]));
    let mut seen = BTreeSet::from([first.clone()]);
    let mut queue = VecDeque::from([first]);
    while let Some((nonterminal, context)) = queue.pop_front() {
        let before_context = |symbols, budget: &mut Budget| {
            lookaheads.join(lookaheads.first_of(symbols, budget)?, &context, budget)
        };
        let mut chosen = BTreeMap::new();
        for &id in analysis.productions_of(nonterminal) {
            let rhs = analysis.rhs(id);
            for lookahead in before_context(rhs, budget)? {
                if let Some(earlier) = chosen.insert(lookahead.clone(), id) {
                    return Ok(Some(LlConflict {
                        lookahead,
                        productions: vec![earlier, id],
                    }));
                }
            }
            for (index, used) in nonterminals_in(rhs).filter(|(_, used)| matters[used.index()]) {
                let next = (used, before_context(&rhs[index + 1..], budget)?);
                if seen.insert(next.clone()) {
                    queue.push_back(next);
                }
            }
        }
    }
    Ok(None)
}

/// For each nonterminal, whether it is or uses one of `targets`, however indirectly.
fn reaching(analysis: &Analysis, targets: impl Iterator<Item = NonterminalId>) -> Vec<bool> {
    let mut users = vec![Vec::new(); analysis.grammar.nonterminals.len()];
    for id in analysis.productions() {
        for (_, used) in nonterminals_in(analysis.rhs(id)) {
            users[used.index()].push(analysis.lhs(id));
        }
    }
    let mut reaches = vec![false; users.len()];
    let mut found: Vec<_> = targets.collect();
    while let Some(id) = found.pop() {
        reaches[id.index()] = true;
        found.append(&mut users[id.index()]);
    }
    reaches
}
