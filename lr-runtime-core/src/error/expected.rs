//! What the parser would have taken in place of a wrong token.

use alloc::vec::Vec;

use super::message::{SymbolName, insert_sorted};
use crate::tables::{Language, Nonterminal, Symbol, Terminal};

/// A parser between two tokens.
pub(crate) trait Expecting {
    /// Whether it would shift or accept `terminal` next.
    fn can_take(&mut self, language: &Language, terminal: Terminal) -> bool;

    /// The outermost rule with a `#[name]` that `terminal` would start.
    fn named_rule(&mut self, language: &Language, terminal: Terminal) -> Option<Nonterminal>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    /// Exactly the tokens, as [`ParseError::expected`](super::ParseError::expected) lists them.
    pub(crate) names: Vec<&'static str>,
    /// What a message lists: a named rule stands for the tokens that start it.
    pub(super) listed: Vec<SymbolName>,
}

impl Expected {
    pub(crate) fn by(language: &Language, parser: &mut dyn Expecting) -> Self {
        let (symbols, mut expected) = (&language.symbols, Self::default());
        for (terminal, name) in names(language, parser) {
            insert_sorted(&mut expected.names, symbols.expected_as(terminal));
            insert_sorted(&mut expected.listed, name);
        }
        expected
    }

    pub(super) fn has(&self, language: &Language, terminal: Terminal) -> bool {
        let name = language.symbols.expected_as(terminal);
        self.names.binary_search(&name).is_ok()
    }
}

/// Each token that the parser would take, and what a message calls it there.
pub(crate) fn names(
    language: &Language,
    parser: &mut dyn Expecting,
) -> Vec<(Terminal, SymbolName)> {
    let (symbols, mut names) = (&language.symbols, Vec::new());
    for terminal in language.tables.terminals() {
        if Some(terminal) == symbols.error_terminal() || !parser.can_take(language, terminal) {
            continue;
        }
        let any_rule = symbols.named_rules_starting_with(terminal).next();
        let name = match any_rule.and_then(|_| parser.named_rule(language, terminal)) {
            Some(rule) => SymbolName::Rule(symbols.display_name(rule)),
            None => SymbolName::of(language, terminal),
        };
        names.push((terminal, name));
    }
    // An inline rule is taken to start here if all its first tokens fit, unless they are only some
    // of those that start another named rule.
    for (name, firsts) in symbols.inline_names() {
        let is_first = |it: &&(Terminal, _)| firsts.contains(&Symbol::Terminal(it.0));
        let (inside, outside): (Vec<_>, Vec<_>) = names.iter().partition(is_first);
        let is_in_rule = |&(_, old): &(_, SymbolName)| {
            matches!(old, SymbolName::Rule(_)) && outside.iter().any(|it: &(_, _)| it.1 == old)
        };
        if inside.len() == firsts.len() && !inside.iter().any(is_in_rule) {
            let renamed = inside.iter().map(|it| (it.0, SymbolName::Rule(name)));
            names = renamed.chain(outside).collect();
        }
    }
    names
}
