//! How messages name the parts of a grammar.

use super::conflict::Dialect;
use crate::grammar::{Grammar, NonterminalKind, Symbol};
use crate::ids::{ProductionId, TerminalId};

/// How many things of one kind a message lists.
pub(super) const LISTED: usize = 6;

/// The alternative that a production comes from, as the user wrote it: `sum = sum "+" term`.
pub(super) fn written(grammar: &Grammar, production: ProductionId) -> String {
    let alternative = grammar.alternative_of(production);
    let dialect = Dialect::Native.at(grammar, alternative.place);
    format!(
        "`{}`",
        dialect.alternative(grammar, &alternative.rule, &alternative.text)
    )
}

pub(super) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let is_action = |symbol| matches!(symbol, Symbol::Nonterminal(id) if grammar.nonterminal(id).kind == NonterminalKind::MidRuleAction);
    let shown = symbols.iter().filter(|&&symbol| !is_action(symbol));
    let spellings: Vec<_> = shown.map(|&symbol| grammar.spelling(symbol)).collect();
    if spellings.is_empty() {
        "%empty".into()
    } else {
        spellings.join(" ")
    }
}

pub(super) fn terminal(grammar: &Grammar, id: TerminalId) -> String {
    match id {
        TerminalId::END => "the end of input".into(),
        _ => format!("`{}`", grammar.spelling(Symbol::Terminal(id))),
    }
}

/// `a, b and c`, cut short if it is long.
pub(super) fn list(things: impl Iterator<Item = String>, conjunction: &str) -> String {
    let mut things: Vec<_> = things.collect();
    if things.len() > LISTED {
        let more = things.split_off(LISTED - 1).len();
        things.push(format!("{more} more"));
    }
    listed(things, conjunction)
}

/// `a`, `a or b`, `a, b or c`.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
