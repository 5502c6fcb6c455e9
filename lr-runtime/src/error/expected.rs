//! What the parser would have taken in place of a wrong token.

use alloc::vec::Vec;

use super::message::{Mention, insert_sorted};
use crate::tables::{Language, Nonterminal, Terminal};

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
    pub(super) mentions: Vec<Mention>,
}

impl Expected {
    pub(crate) fn by(language: &Language, parser: &mut dyn Expecting) -> Self {
        let (symbols, mut expected) = (&language.symbols, Self::default());
        for terminal in language.tables.terminals() {
            if Some(terminal) == symbols.error_terminal() || !parser.can_take(language, terminal) {
                continue;
            }
            let any_rule = symbols.named_rules_starting_with(terminal).next();
            let mention = match any_rule.and_then(|_| parser.named_rule(language, terminal)) {
                Some(rule) => Mention::Rule(symbols.display_name(rule)),
                None => Mention::of(language, terminal),
            };
            insert_sorted(&mut expected.names, symbols.expected_as(terminal));
            insert_sorted(&mut expected.mentions, mention);
        }
        expected
    }
}
