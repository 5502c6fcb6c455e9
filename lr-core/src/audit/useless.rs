//! Rules and tokens that no sentence uses.

use super::Fault;
use crate::analysis::Usefulness;
use crate::grammar::{Grammar, NonterminalKind, Symbol};
use crate::ids::{NonterminalId, ProductionId};
use crate::lean::Sort;

/// As in Rust, what a rule under `#[allow(unused)]` uses is not reported either.
pub fn useless_symbols(grammar: &Grammar) -> Vec<Fault> {
    let allowed = (grammar.nonterminal_ids()).filter(|&id| grammar.nonterminal(id).allow_unused);
    let roots = grammar.starts.iter().copied().chain(allowed).collect();
    let usefulness = Usefulness::from_roots(grammar, roots);
    let mut mentioned_rules = vec![false; grammar.nonterminals.len()];
    let mut mentioned_tokens = vec![false; grammar.terminals.len()];
    for production in &grammar.productions {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(id) => mentioned_tokens[id.index()] = true,
                Symbol::Nonterminal(id) => mentioned_rules[id.index()] |= id != production.lhs,
            }
        }
    }

    let mut faults = Vec::new();
    let by_lhs = grammar.productions_by_lhs();
    for rule in grammar.nonterminal_ids() {
        let nonterminal = grammar.nonterminal(rule);
        if usefulness.nonterminal_is_useful(rule) {
            continue;
        }
        let silent = nonterminal.allow_unused || nonterminal.kind.is_made_up();
        if !usefulness.is_productive(rule) && (!silent || grammar.starts.contains(&rule)) {
            let need =
                |&id: &ProductionId| Some((id, unproductive_symbol(grammar, &usefulness, id)?));
            let needs = by_lhs[rule.index()].iter().filter_map(need).collect();
            faults.push(Fault::Unproductive { rule, needs });
        } else if !silent && nonterminal.kind == NonterminalKind::Rule {
            let mentioned = mentioned_rules[rule.index()];
            faults.push(Fault::UnusedRule { rule, mentioned });
        }
    }
    // With an entry point that matches nothing, all that it uses would be reported too.
    if !grammar
        .starts
        .iter()
        .all(|&start| usefulness.is_productive(start))
    {
        faults.retain(|fault| matches!(fault, Fault::Unproductive { .. }));
        return faults;
    }

    let mut precs: Vec<&str> = (grammar.alternatives.iter())
        .filter_map(|alternative| alternative.prec.as_deref())
        .collect();
    precs.order();
    for token in (grammar.terminal_ids()).filter(|&id| !usefulness.terminal_is_useful(id)) {
        let terminal = grammar.terminal(token);
        let in_prec = |spelling: &str| precs.binary_search(&spelling).is_ok();
        let lends_level = in_prec(&terminal.name) || in_prec(&terminal.spelling());
        if terminal.is_declared() && !terminal.allow_unused && !lends_level {
            let mentioned = mentioned_tokens[token.index()];
            faults.push(Fault::UnusedToken { token, mentioned });
        }
    }
    faults
}

fn unproductive_symbol(
    grammar: &Grammar,
    usefulness: &Usefulness,
    production: ProductionId,
) -> Option<NonterminalId> {
    (grammar.production(production).rhs.iter()).find_map(|&symbol| match symbol {
        Symbol::Nonterminal(id) if !usefulness.is_productive(id) => Some(id),
        _ => None,
    })
}
