//! Warns of terminals that look like nonterminals, since a rule may be missing or misspelt.

use std::collections::{BTreeSet, HashSet};

use lr_core::suggest::closest;

use super::fault::{FaultKind, Findings};
use super::rule::{Rule, symbols};
use super::settings::{Dialect, Settings};
use super::signs::bracketed;

/// Each terminal is compared with every nonterminal, so only the first ones are.
const MOST_COMPARED: usize = 200;
/// A shorter name may differ from another by a letter on purpose: `expr` and `exprs`.
const SHORTEST_MISSPELT: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    /// `A`, `E'` or `S1`.
    Letter,
    /// `Term`.
    Capitalised,
    /// `TERM`.
    Capitals,
    Other,
}

fn shape(name: &str) -> Shape {
    match name.chars().filter(|it| it.is_alphabetic()).count() {
        _ if !name.starts_with(|it: char| it.is_ascii_uppercase()) => Shape::Other,
        1 => Shape::Letter,
        _ if name.contains(char::is_lowercase) => Shape::Capitalised,
        _ => Shape::Capitals,
    }
}

pub fn check(
    rules: &[Rule],
    nonterminals: &BTreeSet<String>,
    dialect: Dialect,
    settings: &Settings,
    findings: &mut Findings,
) {
    let mut seen = HashSet::new();
    let terminals: Vec<_> = symbols(rules)
        .filter(|it| {
            !it.is_quoted && !nonterminals.contains(&it.name) && !settings.is_token(&it.name)
        })
        .filter(|it| seen.insert(&it.name))
        .collect();
    let rule_shapes: HashSet<_> = nonterminals.iter().map(|it| shape(it)).collect();
    // Where many terminals have the shape of the nonterminals, that shape tells nothing.
    let is_telling = |own: Shape| {
        let alike = terminals.iter().filter(|it| shape(&it.name) == own).count();
        !rule_shapes.contains(&Shape::Other)
            && rule_shapes.contains(&own)
            && (own == Shape::Letter || alike * 4 <= terminals.len().max(4))
    };
    let telling =
        [Shape::Letter, Shape::Capitalised, Shape::Capitals].map(|it| is_telling(it).then_some(it));
    for (index, word) in terminals.iter().enumerate() {
        let name = &word.name;
        let is_slip = |rule: &&str| {
            let is_long = rule.len() >= SHORTEST_MISSPELT && rule.len().abs_diff(name.len()) <= 1;
            let differing = rule.chars().filter(|&it| !name.contains(it)).count();
            is_long
                && differing <= 1
                && rule.chars().next() == name.chars().next()
                && !rule.eq_ignore_ascii_case(name)
        };
        let candidates = nonterminals.iter().map(String::as_str).filter(is_slip);
        let misspelt = (index < MOST_COMPARED)
            .then(|| closest(name, candidates))
            .flatten();
        let unbracketed = nonterminals
            .get(name.trim_matches(['<', '>']))
            .map(String::as_str);
        let similar = unbracketed.or(misspelt).map(str::to_owned);
        if similar.is_some()
            || bracketed(name) == Some(name)
            || telling.contains(&Some(shape(name)))
            || name.ends_with('\'') && nonterminals.contains(name.trim_end_matches('\''))
            || dialect == Dialect::Abnf && name.starts_with(char::is_alphabetic)
        {
            let name = name.clone();
            findings.fault(
                FaultKind::LooksLikeRule { name, similar },
                word.written.place(),
            );
        }
    }
}
