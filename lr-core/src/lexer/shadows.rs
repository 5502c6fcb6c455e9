//! Finds the rules that can never win.

use super::dfa::Dfa;
use super::{Fault, FaultKind, Lexicon, Pattern, TokenRule};
use crate::grammar::{Grammar, TerminalKind};

/// How many of the rules that hide another a fault names.
const NAMED: usize = 3;

pub(super) fn faults(lexicon: &Lexicon, grammar: &Grammar, dfa: &Dfa) -> Vec<Fault> {
    let rules = &lexicon.rules;
    let mut wins = vec![false; rules.len()];
    let mut beaten_by = vec![Vec::new(); rules.len()];
    for state in 0..dfa.states() {
        let candidates = dfa.candidates(state, lexicon);
        let Some(&winner) = candidates.last() else {
            continue;
        };
        for &rule in candidates {
            wins[rule as usize] = true;
        }
        for &loser in &dfa.matches(state)[candidates.len()..] {
            let (loser, winner) = (loser as usize, winner as usize);
            // Where the outcome is the same, it does not matter which of them brings it about.
            wins[loser] |= act_alike(&rules[loser], &rules[winner]);
            if beaten_by[loser].len() < NAMED && !beaten_by[loser].contains(&winner) {
                beaten_by[loser].push(winner);
            }
        }
    }

    let name = |rule: &TokenRule| {
        let terminal = grammar.terminal(rule.terminal?);
        Some(match terminal.kind {
            TerminalKind::Named => terminal.name.clone(),
            _ => terminal.spelling(),
        })
    };
    let losers = (0..rules.len()).filter(|&rule| !wins[rule]);
    let fault = |loser: usize| {
        let rule = &rules[loser];
        let winners = beaten_by[loser].iter().map(|&winner| &rules[winner]);
        let kind = if beaten_by[loser].is_empty() {
            rule.terminal?;
            FaultKind::MatchesNothing
        } else {
            let differs_in_case = |winner: &TokenRule| matches!((&winner.pattern, &rule.pattern), (Pattern::Literal(a), Pattern::Literal(b)) if a != b);
            FaultKind::NeverWins {
                token: name(rule),
                by_case: winners.clone().any(differs_in_case),
                winners: winners.map(|winner| (name(winner), winner.place)).collect(),
            }
        };
        let place = rule.place;
        Some(Fault { kind, place })
    };
    losers.filter_map(fault).collect()
}

fn act_alike(a: &TokenRule, b: &TokenRule) -> bool {
    (a.terminal, a.mode_change, a.callback) == (b.terminal, b.mode_change, b.callback)
}
