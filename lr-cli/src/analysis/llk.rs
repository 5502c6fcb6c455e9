//! Whether a grammar is LL(k), and if not, what stands in the way.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lr_core::ids::{NonterminalId, TerminalId};

use super::left_corners::LeftRecursion;
use super::ll_table::{LlConflict, LlTable};
use super::lookahead::{Lookaheads, STEP_LIMIT, Words};
use super::{Analysis, nonterminals_in};
use crate::budget::{Budget, Exhausted};

/// Why a grammar is not LL(k).
#[derive(Clone, Debug)]
pub enum NotLl {
    LeftRecursion(LeftRecursion),
    Conflict(LlConflict),
}

/// The LL(1) table, if it has no conflict.
pub fn ll1_table(analysis: &Analysis) -> Result<LlTable, NotLl> {
    if let Some(recursion) = LeftRecursion::find(analysis) {
        return Err(NotLl::LeftRecursion(recursion));
    }
    let table = LlTable::new(analysis, &Lookaheads::single(analysis));
    let conflict = table.conflicts().next();
    conflict.map_or(Ok(table), |conflict| Err(NotLl::Conflict(conflict)))
}

/// For each class, why the grammar is not in it, or `None` if it is.
pub struct LlClasses {
    pub llk: Option<NotLl>,
    pub strong_llk: Option<NotLl>,
}

pub fn classify(analysis: &Analysis, k: usize) -> Result<LlClasses, Exhausted> {
    let mut strong_llk = ll1_table(analysis).err();
    let mut llk = strong_llk.clone();
    let mut budget = Budget::new(STEP_LIMIT);
    // An LL(k) grammar is also LL(k + 1), and a smaller k is much cheaper to test.
    for k in 2..=k {
        if !matches!(strong_llk, Some(NotLl::Conflict(_))) {
            break;
        }
        let lookaheads = Lookaheads::new(analysis, k, &mut budget)?;
        let conflicts: Vec<_> = LlTable::new(analysis, &lookaheads).conflicts().collect();
        if llk.is_some() {
            llk = conflict_in_context(analysis, &lookaheads, &conflicts, &mut budget)?
                .map(NotLl::Conflict);
        }
        strong_llk = conflicts.into_iter().next().map(NotLl::Conflict);
    }
    Ok(LlClasses { llk, strong_llk })
}

/// Tries each nonterminal with each set of words that can follow it in one left-sentential form
/// (Aho and Ullman's algorithm 5.4). Only a nonterminal with a conflict in the strong table can have
/// one here.
fn conflict_in_context(
    analysis: &Analysis,
    lookaheads: &Lookaheads,
    strong_conflicts: &[LlConflict],
    budget: &mut Budget,
) -> Result<Option<LlConflict>, Exhausted> {
    let conflicts = strong_conflicts.iter();
    let reaches_conflict = reaching(
        analysis,
        conflicts.map(|it| analysis.lhs(it.productions[0])),
    );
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
            for (index, used) in
                nonterminals_in(rhs).filter(|(_, used)| reaches_conflict[used.index()])
            {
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
