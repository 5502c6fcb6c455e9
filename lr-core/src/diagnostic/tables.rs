//! The words for the faults of [`crate::audit`].

use super::Diagnostic;
use super::conflict::Dialect;
use super::phrases::{LISTED, list, symbols, terminal, written};
use crate::actions::Action;
use crate::audit::{Divergence, Endless, Fault};
use crate::automaton::{MAX_ENTRIES, MAX_ITEMS, MAX_LOOKAHEAD_BITS, MAX_STATES, TooLarge};
use crate::grammar::{Algorithm, Grammar, Level, NonterminalKind, TerminalKind};
use crate::ids::{NonterminalId, ProductionId, TerminalId};
use crate::source::Place;

impl Fault {
    pub fn diagnostic(&self, grammar: &Grammar) -> Diagnostic {
        let diagnostic = match *self {
            Self::TooLarge(algorithm, limit) => too_large(grammar, algorithm, limit),
            Self::Unproductive { rule, ref needs } => unproductive(grammar, rule, needs),
            Self::UnusedRule { rule, mentioned } => {
                let rule = grammar.nonterminal(rule);
                unused(rule.place, "rule", &rule.name, mentioned)
            }
            Self::UnusedToken { token, mentioned } => {
                let token = grammar.terminal(token);
                let name = match token.kind {
                    TerminalKind::Named => token.name.clone(),
                    _ => token.spelling(),
                };
                unused(token.place, "token", &name, mentioned)
            }
            Self::UselessPrecedence { level, ref members } => {
                useless_precedence(grammar, level, members)
            }
            Self::NeverReduced { production, whole } => never_reduced(grammar, production, whole),
            Self::UnfitHint { place, right_token } => unfit_hint(grammar, place, right_token),
            Self::Endless(ref run) => endless(grammar, run),
            Self::Merging(ref divergence) => merging(grammar, divergence),
        };
        diagnostic.fitted(grammar)
    }
}

/// How the file that has `place` asks for an algorithm.
fn algorithm_directive(algorithm: Algorithm, grammar: &Grammar, place: Place) -> String {
    Dialect::Native.at(grammar, place).algorithm(algorithm)
}

fn too_large(grammar: &Grammar, algorithm: Algorithm, limit: TooLarge) -> Diagnostic {
    let name = algorithm.name();
    let headline = match limit {
        TooLarge::States => format!("the `{name}` automaton has more than {MAX_STATES} states"),
        TooLarge::Items => format!("the `{name}` automaton has more than {MAX_ITEMS} items"),
        TooLarge::Lookaheads => {
            let megabytes = MAX_LOOKAHEAD_BITS / 8_000_000;
            format!("the lookaheads of the `{name}` automaton need more than {megabytes} MB")
        }
        TooLarge::Entries => format!("the `{name}` table has more than {MAX_ENTRIES} entries"),
        TooLarge::Steps => format!("finding the states that `{name}` must split takes too long"),
    };
    let help = match algorithm {
        Algorithm::Lr1 => {
            "use `ielr`: it parses exactly as `lr1` does, with about as many states as `lalr`"
        }
        Algorithm::Ielr => "use `lalr` or `glr`, which split no states",
        _ => {
            "no algorithm has fewer: accept more in the grammar and check it in actions, or split the grammar"
        }
    };
    Diagnostic::error(grammar.algorithm_place.unwrap_or(Place::NOWHERE), headline).help(help)
}

fn unproductive(
    grammar: &Grammar,
    id: NonterminalId,
    needs: &[(ProductionId, NonterminalId)],
) -> Diagnostic {
    let rule = grammar.nonterminal(id);
    let headline = format!("`{}` derives no sentence", rule.name);
    let mut diagnostic = if grammar.starts.contains(&id) {
        Diagnostic::error(
            rule.place,
            headline + ", so the parser would reject every input",
        )
    } else {
        Diagnostic::warning(
            rule.place,
            headline + ", so no alternative that uses it can match",
        )
    };
    // The reader gives an `%nterm` without rules one alternative, at the name itself.
    if matches!(*needs, [(only, _)] if grammar.alternative_of(only).place == rule.place) {
        return diagnostic.help("it is declared, but has no rules: add one");
    }
    let mut needs = needs.to_vec();
    needs.dedup_by_key(|(production, _)| grammar.production(*production).alternative);
    for &(production, needed) in needs.iter().take(LISTED) {
        let text = match grammar.nonterminal(needed) {
            _ if needed == id => format!("this alternative needs `{}` again", rule.name),
            part if part.kind.is_made_up() => {
                "a part of this alternative derives no sentence".into()
            }
            other => format!(
                "this alternative needs `{}`, which derives none either",
                other.name
            ),
        };
        diagnostic = diagnostic.related(grammar.alternative_of(production).place, text);
    }
    diagnostic.help("add an alternative that ends the recursion")
}

fn unused(place: Place, kind: &str, name: &str, mentioned: bool) -> Diagnostic {
    let mut diagnostic = Diagnostic::warning(place, format!("{kind} `{name}` is never used"));
    if mentioned {
        diagnostic =
            diagnostic.note("it appears only in alternatives that are never used themselves");
    }
    diagnostic.native_help("remove it, or keep it with `#[allow(unused)]`")
}

fn useless_precedence(grammar: &Grammar, Level(level): Level, members: &[usize]) -> Diagnostic {
    let all = &grammar.levels[level as usize].members;
    let dialect = Dialect::Native.at(grammar, all[members[0]].place);
    let names = list(
        members
            .iter()
            .map(|&member| format!("`{}`", dialect.symbols(grammar, &all[member].spelling))),
        "and",
    );
    let help = if members.len() == all.len() {
        "the parser stays the same without this declaration, and any `%prec` that uses it"
    } else {
        "the parser stays the same if this declaration, and any `%prec`, names only the others"
    };
    let headline = format!("the precedence of {names} settles no conflict");
    Diagnostic::warning(all[members[0]].place, headline).help(help)
}

fn never_reduced(grammar: &Grammar, id: ProductionId, whole: bool) -> Diagnostic {
    let (production, alternative) = (grammar.production(id), grammar.alternative_of(id));
    let rule = written(grammar, id);
    let headline = match grammar.nonterminal(production.lhs).kind {
        NonterminalKind::MidRuleAction => {
            format!("the action in the middle of {rule} is never run")
        }
        _ if whole => format!("{rule} is never reduced"),
        kind if kind.is_made_up() => format!("a part of {rule} is never reduced"),
        _ => format!(
            "{rule} is never reduced in the form `{}`",
            symbols(grammar, &production.rhs)
        ),
    };
    let diagnostic = Diagnostic::warning(alternative.place, headline)
        .note("every conflict on the way to it is settled against it");
    match grammar.algorithm {
        Algorithm::Ielr | Algorithm::Lr1 | Algorithm::Glr => diagnostic,
        _ => diagnostic.help(format!(
            "if such a conflict comes only from merged states, `{}` has none",
            algorithm_directive(Algorithm::Ielr, grammar, alternative.place)
        )),
    }
}

fn endless(grammar: &Grammar, run: &Endless) -> Diagnostic {
    let mut rules: Vec<&str> = Vec::new();
    for &production in &run.cycle {
        let rule = grammar.alternative_of(production).rule.as_str();
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    let rules = list(rules.iter().map(|rule| format!("`{rule}`")), "and");
    let headline = format!("the parser could reduce for ever, in a cycle through {rules}");
    let mut diagnostic = Diagnostic::error(grammar.alternative_of(run.cycle[0]).place, headline);
    for &production in run.cycle.iter().skip(1).take(LISTED) {
        let text = format!("the cycle goes on through {}", written(grammar, production));
        diagnostic = diagnostic.related(grammar.alternative_of(production).place, text);
    }
    let (next, first) = (
        terminal(grammar, run.terminal),
        written(grammar, run.cycle[0]),
    );
    let glr = algorithm_directive(Algorithm::Glr, grammar, diagnostic.place);
    match run.pushed_empty {
        None => diagnostic
            .note(format!("with {next} next, {first} is reduced again and again, and reads nothing"))
            .help("a rule must not derive itself alone: make the symbols beside it match at least one token"),
        Some(empty) => diagnostic
            .related(grammar.alternative_of(empty).place, "this is reduced without reading anything")
            .note(format!("{first} is left-recursive behind symbols that can be empty, and with {next} next the parser takes them as empty again and again"))
            .help(format!("write the empty case as an alternative of its own, or use `{glr}`")),
    }
}

fn merging(grammar: &Grammar, divergence: &Divergence) -> Diagnostic {
    let does = |action| match action {
        Some(Action::Shift(_)) => "shifts".into(),
        Some(Action::Accept) => "accepts".into(),
        Some(Action::Reduce(production)) => format!("reduces {}", written(grammar, production)),
        None => "reports an error".into(),
    };
    let next = list(
        divergence.terminals.iter().map(|&id| terminal(grammar, id)),
        "or",
    );
    let place = grammar.alternative_of(divergence.production).place;
    Diagnostic::warning(
        place,
        "merging states makes this LALR parser act differently from canonical LR(1)",
    )
    .note(format!(
        "after `{}`, with {next} next, `lalr` {} where `ielr` {}",
        symbols(grammar, &divergence.prefix),
        does(divergence.merged),
        does(divergence.apart),
    ))
    .help(format!(
        "`{}` keeps such states apart, and parses exactly as `lr1` does",
        algorithm_directive(Algorithm::Ielr, grammar, place)
    ))
}

fn unfit_hint(grammar: &Grammar, place: Place, right_token: Option<TerminalId>) -> Diagnostic {
    let error = Diagnostic::error(place, "this `%hint` can never fit");
    match right_token {
        Some(token) => error.note(format!(
            "`{}` is never wrong after these symbols",
            grammar.terminal(token).spelling()
        )),
        None => error
            .note("the parser never has these symbols in a row on its stack")
            .help("write them as they stand in the rules, and then the wrong token"),
    }
}
