//! What `#[inline]` does to a lowered grammar.

use crate::grammar::{Grammar, NonterminalKind, Production, Symbol};
use crate::ids::NonterminalId;

/// No fix turns one production into more than this many.
const MOST_COMBINATIONS: usize = 64;

pub(super) fn is_possible(grammar: &Grammar, rule: NonterminalId) -> bool {
    let is_recursive = |production: &Production| {
        production.lhs == rule && production.rhs.contains(&Symbol::Nonterminal(rule))
    };
    grammar.nonterminal(rule).kind == NonterminalKind::Rule
        && !grammar.starts.contains(&rule)
        && !grammar.productions.iter().any(is_recursive)
}

/// Writes the rule out wherever it is used, which leaves the rule itself useless.
pub(super) fn apply(grammar: &mut Grammar, rule: NonterminalId) -> Option<()> {
    if !is_possible(grammar, rule) {
        return None;
    }
    let bodies: Vec<_> = grammar
        .productions
        .iter()
        .filter(|it| it.lhs == rule)
        .collect();
    let mut productions = Vec::new();
    for host in &grammar.productions {
        if !host.rhs.contains(&Symbol::Nonterminal(rule)) {
            productions.push(host.clone());
            continue;
        }
        let mut forms = vec![Production {
            rhs: Vec::new(),
            ..host.clone()
        }];
        for &symbol in &host.rhs {
            if symbol != Symbol::Nonterminal(rule) {
                forms.iter_mut().for_each(|form| form.rhs.push(symbol));
                continue;
            }
            if forms.len() * bodies.len() > MOST_COMBINATIONS {
                return None;
            }
            let joined = |form: &Production, body: &Production| Production {
                rhs: [&form.rhs[..], &body.rhs[..]].concat(),
                yields_to_shift: form.yields_to_shift || body.yields_to_shift,
                ..form.clone()
            };
            let each = |form| bodies.iter().map(move |body| joined(form, body));
            forms = forms.iter().flat_map(each).collect();
        }
        if grammar.alternatives[host.alternative.index()]
            .prec
            .is_none()
        {
            for form in &mut forms {
                form.level = form
                    .last_terminal()
                    .and_then(|id| grammar.terminal(id).level);
            }
        }
        productions.append(&mut forms);
    }
    grammar.productions = productions;
    Some(())
}
