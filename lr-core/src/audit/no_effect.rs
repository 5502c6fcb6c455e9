//! Precedence declarations and alternatives that have no effect on the table.

use super::Fault;
use crate::actions::ActionTable;
use crate::analysis::Usefulness;
use crate::bits::TerminalSet;
use crate::grammar::{Algorithm, Grammar, Level, LevelMember};
use crate::ids::{ProductionId, TerminalId};

pub fn useless_precedence(grammar: &Grammar, table: &ActionTable) -> Vec<Fault> {
    let mut as_lookahead = TerminalSet::new(grammar.terminals.len());
    let mut productions = vec![false; grammar.productions.len()];
    for &(terminal, production) in &table.settled {
        as_lookahead.insert(terminal);
        productions[production.index()] = true;
    }
    let usefulness = Usefulness::new(grammar);
    let excused = |id: TerminalId| {
        let terminal = grammar.terminal(id);
        let reported_unused = terminal.is_declared() && !usefulness.terminal_is_useful(id);
        as_lookahead.contains(id) || terminal.allow_unused || reported_unused
    };
    let mut used: Vec<Vec<bool>> = (grammar.levels.iter())
        .map(|level| {
            (level
                .members
                .iter()
                .map(|member| member.terminal.is_some_and(excused)))
            .collect()
        })
        .collect();
    for id in grammar
        .production_ids()
        .filter(|id| productions[id.index()])
    {
        let Some(Level(level)) = grammar.production(id).level else {
            continue;
        };
        let used = &mut used[level as usize];
        match level_source(grammar, id, &grammar.levels[level as usize].members) {
            Some(member) => used[member] = true,
            None => used.fill(true),
        }
    }
    let faults = used.iter().zip(0..).filter_map(|(used, level)| {
        let members: Vec<_> = (0..used.len()).filter(|&member| !used[member]).collect();
        let level = Level(level);
        (!members.is_empty()).then_some(Fault::UselessPrecedence { level, members })
    });
    faults.collect()
}

/// The member that gives a production its level. That of a `%prec` in an inlined rule is unknown.
fn level_source(
    grammar: &Grammar,
    production: ProductionId,
    members: &[LevelMember],
) -> Option<usize> {
    if let Some(prec) = &grammar.alternative_of(production).prec {
        return members.iter().position(|member| member.spelling == *prec);
    }
    let last = grammar.production(production).last_terminal()?;
    members
        .iter()
        .position(|member| member.terminal == Some(last))
}

/// The productions that lose every conflict, with at most one fault for each alternative.
pub fn never_reduced(grammar: &Grammar, table: &ActionTable) -> Vec<Fault> {
    let mut reduced = vec![false; grammar.productions.len()];
    for id in table.automaton.state_ids() {
        let state = table.automaton.state(id);
        if state
            .reductions
            .iter()
            .all(|each| reduced[each.production.index()])
        {
            continue;
        }
        let forbidden = &table.forbidden[id.index()];
        for (reduction, won) in state.reductions.iter().zip(table.winning_lookaheads(id)) {
            let tried = || {
                reduction
                    .lookaheads
                    .iter()
                    .any(|each| !forbidden.contains(&each))
            };
            reduced[reduction.production.index()] |=
                !won.is_empty() || (grammar.algorithm == Algorithm::Glr && tried());
        }
    }

    let mut is_reduced = vec![false; grammar.alternatives.len()];
    // Allowed to be unused, or already reported.
    let mut silent = is_reduced.clone();
    for (production, &reduced) in grammar.productions.iter().zip(&reduced) {
        let rule = grammar.nonterminal(production.lhs);
        is_reduced[production.alternative.index()] |= reduced && !rule.kind.is_made_up();
        silent[production.alternative.index()] |= rule.allow_unused;
    }
    let usefulness = Usefulness::new(grammar);
    let mut faults = Vec::new();
    for id in grammar.production_ids().filter(|id| !reduced[id.index()]) {
        let production = grammar.production(id);
        let alternative = production.alternative.index();
        if usefulness.production_is_useful(id) && !std::mem::replace(&mut silent[alternative], true)
        {
            let whole = !is_reduced[alternative];
            faults.push(Fault::NeverReduced {
                production: id,
                whole,
            });
        }
    }
    faults
}
