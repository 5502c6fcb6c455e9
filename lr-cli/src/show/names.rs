//! What the symbols, productions and items of one grammar are called, in a textbook's manner.

use std::collections::HashMap;

use lr_core::automaton::{Item, ItemProduction};
use lr_core::grammar::{Grammar, Symbol, Terminal, TerminalKind};
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

use super::escape::visible;
use crate::analysis::end_last;
use crate::analysis::lookahead::{Word, Words};

/// The notation's own signs. A token that looks like one is quoted.
const SIGNS: [&str; 9] = ["$", "ε", "|", "→", "⇒", "·", "•", "…", "│"];

pub struct Names<'g> {
    pub grammar: &'g Grammar,
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    numbers: Vec<String>,
}

impl<'g> Names<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut uses: HashMap<&str, usize> = HashMap::new();
        let terminal_names = grammar.terminals[1..].iter().map(|it| &it.name);
        for name in terminal_names.chain(grammar.nonterminals.iter().map(|it| &it.name)) {
            *uses.entry(name).or_default() += 1;
        }
        let terminal = |terminal: &Terminal| {
            let name = terminal.name.as_str();
            let by_use = matches!(terminal.kind, TerminalKind::Literal | TerminalKind::Regex);
            let is_shared = by_use && uses[name] > 1;
            match terminal.kind {
                TerminalKind::End => "$".to_owned(),
                TerminalKind::Regex => visible(&terminal.spelling()).into_owned(),
                _ if is_shared || SIGNS.contains(&name) || name.contains(char::is_whitespace) => {
                    format!("'{}'", visible(name))
                }
                _ => visible(name).into_owned(),
            }
        };
        let nonterminals = grammar.nonterminals.iter();
        Self {
            grammar,
            terminals: grammar.terminals.iter().map(terminal).collect(),
            nonterminals: nonterminals.map(|it| visible(&it.name).into()).collect(),
            numbers: production_numbers(grammar),
        }
    }

    pub fn terminal(&self, id: TerminalId) -> &str {
        &self.terminals[id.index()]
    }

    pub fn nonterminal(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id.index()]
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => self.terminal(id),
            Symbol::Nonterminal(id) => self.nonterminal(id),
        }
    }

    /// The name without quotes or escapes, for JSON, which has its own.
    pub fn raw(&self, symbol: Symbol) -> &'g str {
        match symbol {
            Symbol::Terminal(TerminalId::END) => "$",
            Symbol::Terminal(id) => match self.grammar.terminal(id).name.as_str() {
                "$" => "'$'",
                name => name,
            },
            Symbol::Nonterminal(id) => &self.grammar.nonterminal(id).name,
        }
    }

    /// The [`Self::raw`] names of a word's terminals, with spaces between them.
    pub fn raw_word(&self, terminals: &[TerminalId]) -> String {
        spaced(terminals.iter().map(|&id| self.raw(Symbol::Terminal(id))))
    }

    /// `a B c`, or `ε`.
    pub fn symbols(&self, symbols: &[Symbol]) -> String {
        spaced(symbols.iter().map(|&symbol| self.symbol(symbol)))
    }

    /// `a b $`, or `ε`.
    pub fn word(&self, terminals: &[TerminalId]) -> String {
        spaced(terminals.iter().map(|&id| self.terminal(id)))
    }

    /// `{ a b $ }`.
    pub fn set(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let mut members: Vec<_> = terminals.into_iter().collect();
        members.sort_by_key(|&id| end_last(id));
        let members = members.iter().map(|&id| format!("{} ", self.terminal(id)));
        format!("{{ {}}}", members.collect::<String>())
    }

    /// `{ a b ε }` for words of up to one token, and else `{ a a, a b, $ }`.
    pub fn words(&self, words: &Words, k: usize) -> String {
        let separator = if k == 1 { " " } else { ", " };
        let terminal = |&id: &TerminalId| match self.terminal(id) {
            "," if k > 1 => "','",
            name => name,
        };
        let members = in_order(words).into_iter();
        let members: Vec<_> = members.map(|it| spaced(it.iter().map(terminal))).collect();
        if members.is_empty() {
            return "{ }".to_owned();
        }
        format!("{{ {} }}", members.join(separator))
    }

    /// The number of a production's alternative: `3`. Where `*`, `?` or a group makes several productions of
    /// one alternative, they are `3.1`, `3.2` and so on.
    pub fn number(&self, id: ProductionId) -> &str {
        &self.numbers[id.index()]
    }

    /// `E → E + T`.
    pub fn production(&self, id: ProductionId) -> String {
        let production = self.grammar.production(id);
        let lhs = self.nonterminal(production.lhs);
        format!("{lhs} → {}", self.symbols(&production.rhs))
    }

    /// `(1) E → E + T`.
    pub fn numbered(&self, id: ProductionId) -> String {
        format!("({}) {}", self.number(id), self.production(id))
    }

    /// `E → E · + T`.
    pub fn item(&self, item: Item) -> String {
        let (lhs, rhs) = match item.production {
            ItemProduction::Start(entry) => {
                let start = self.grammar.starts[entry as usize];
                (self.augmented(start), &[Symbol::Nonterminal(start)][..])
            }
            ItemProduction::Written(id) => {
                let production = self.grammar.production(id);
                let lhs = self.nonterminal(production.lhs).to_owned();
                (lhs, &production.rhs[..])
            }
        };
        let mut parts: Vec<_> = rhs.iter().map(|&symbol| self.symbol(symbol)).collect();
        parts.insert(item.dot as usize, "·");
        format!("{lhs} → {}", parts.join(" "))
    }

    /// The `S'` of `S' → S`.
    fn augmented(&self, start: NonterminalId) -> String {
        let mut name = format!("{}'", self.nonterminal(start));
        while self.nonterminals.contains(&name) || self.terminals.contains(&name) {
            name.push('\'');
        }
        name
    }
}

/// Sorts words by the grammar's order of terminals, with `$` after those and the empty word last.
pub fn in_order<'w>(words: impl IntoIterator<Item = &'w Word>) -> Vec<&'w Word> {
    let mut words: Vec<_> = words.into_iter().collect();
    let ranks = |word: &Word| word.iter().map(|&id| end_last(id)).collect::<Vec<_>>();
    words.sort_by_cached_key(|word| (word.is_empty(), ranks(word)));
    words.dedup();
    words
}

/// The number of the alternative that the user wrote for this production, if there is one.
pub fn written_number(grammar: &Grammar, id: ProductionId) -> Option<usize> {
    let production = grammar.production(id);
    let is_made_up = grammar.nonterminal(production.lhs).kind.is_made_up();
    (!is_made_up).then(|| production.alternative.index() + 1)
}

fn spaced<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.collect();
    if names.is_empty() {
        "ε".to_owned()
    } else {
        names.join(" ")
    }
}

fn production_numbers(grammar: &Grammar) -> Vec<String> {
    let written = |id| written_number(grammar, id).is_some();
    let mut written_out = vec![0; grammar.alternatives.len()];
    for id in grammar.production_ids().filter(|&id| written(id)) {
        written_out[grammar.production(id).alternative.index()] += 1;
    }
    let mut parts = vec![0; grammar.alternatives.len()];
    let number = |id| {
        let index = grammar.production(id).alternative.index();
        if written(id) && written_out[index] == 1 {
            return (index + 1).to_string();
        }
        parts[index] += 1;
        format!("{}.{}", index + 1, parts[index])
    };
    grammar.production_ids().map(number).collect()
}
