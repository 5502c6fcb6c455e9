//! A text as tokens, and how to read it where the grammar has no lexer.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use lr_core::bits::{has_bit, set_bit};
use lr_core::grammar::{Grammar, Production, Symbol, TerminalKind};
use lr_core::ids::TerminalId;

use super::lexemes::Lexemes;
use crate::budget::Budget;

/// The most tokens, and the most other nodes, of a parse that is kept in memory.
pub const MOST_NODES: usize = 10_000_000;

const BASE_STEPS: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 200;

pub struct Input<'t> {
    pub text: &'t str,
    /// Without the end of input.
    pub tokens: Vec<Token>,
    /// The text is the names of terminals, so that a token's text adds nothing to its name.
    pub is_names: bool,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// `None` for text that is no token.
    pub terminal: Option<TerminalId>,
    pub span: Range<usize>,
}

impl<'t> Input<'t> {
    /// Stops one token past [`MOST_NODES`].
    pub fn of_names(grammar: &Grammar, text: &'t str) -> Self {
        Self {
            text,
            tokens: NameTokens::new(grammar, text)
                .take(MOST_NODES + 1)
                .collect(),
            is_names: true,
        }
    }

    /// The terminal of a token, which past the last one is the end of input.
    pub fn terminal(&self, index: usize) -> Option<TerminalId> {
        let token = self.tokens.get(index);
        token.map_or(Some(TerminalId::END), |token| token.terminal)
    }

    /// The end of input is just after the last token.
    pub fn span(&self, index: usize) -> Range<usize> {
        let end = self.tokens.last().map_or(0, |token| token.span.end);
        let token = self.tokens.get(index);
        token.map_or(end..end, |token| token.span.clone())
    }

    pub fn text_of(&self, index: usize) -> &str {
        &self.text[self.span(index)]
    }
}

/// Reads names of terminals, spaced or run together. The longest name wins, unless only a shorter
/// one lets the rest of the word be read. A last `$` and a lone `ε` stand for nothing. A number,
/// word or string that is no name is the terminal for its like, such as `num`.
pub struct NameTokens<'t> {
    pub text: &'t str,
    spellings: Spellings,
    /// A bit for each byte: whether the rest of its word can be read from there.
    readable: Vec<u64>,
    at: usize,
    /// The end of the last token given.
    pub end: usize,
    /// The grammar's own end marker, and whether the last token was that.
    marker: Option<(TerminalId, bool)>,
}

impl<'t> NameTokens<'t> {
    pub fn new(grammar: &Grammar, text: &'t str) -> Self {
        let spellings = Spellings::new(grammar, text);
        let mut readable = vec![0; text.len() / 64 + 1];
        set_bit(&mut readable, text.len());
        for (at, next) in text.char_indices().rev() {
            let mut matches = spellings.matches_at(text, at);
            if next.is_whitespace() || matches.any(|(length, _)| has_bit(&readable, at + length)) {
                set_bit(&mut readable, at);
            }
        }
        let marker = end_marker(grammar).map(|marker| (marker, false));
        Self {
            text,
            spellings,
            readable,
            at: 0,
            end: 0,
            marker,
        }
    }

    fn best_match(&self) -> Option<(usize, TerminalId)> {
        let matches = self.spellings.matches_at(self.text, self.at);
        matches.min_by_key(|(length, _)| !has_bit(&self.readable, self.at + length))
    }

    fn next_written(&mut self) -> Option<Token> {
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
        let start = self.at;
        if let Some((length, terminal)) = self.best_match() {
            self.at += length;
            return Some(Token {
                terminal: Some(terminal),
                span: start..self.at,
            });
        }
        while let Some(next) = self.text[self.at..].chars().next()
            && !next.is_whitespace()
            && self.best_match().is_none()
        {
            self.at += next.len_utf8();
        }
        let (written, rest) = self.text[start..].split_at(self.at - start);
        let is_void = matches!(written, "" | "$") || written == "ε" && self.end == 0;
        (!is_void || !rest.trim_start().is_empty()).then_some(Token {
            terminal: None,
            span: start..self.at,
        })
    }
}

impl Iterator for NameTokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let token = self.next_written().or_else(|| {
            let (marker, _) = self.marker.filter(|(_, was_last)| !was_last)?;
            Some(Token {
                terminal: Some(marker),
                span: self.end..self.end,
            })
        })?;
        self.end = token.span.end;
        if let Some((marker, was_last)) = &mut self.marker {
            *was_last = token.terminal == Some(*marker);
        }
        Some(token)
    }
}

/// The terminal that the grammar writes for the end of input, as `S -> E $` does. A text need not
/// spell it.
fn end_marker(grammar: &Grammar) -> Option<TerminalId> {
    let is_marker = |&id: &TerminalId| ["$", "⊣", "EOF"].contains(&&*grammar.terminal(id).name);
    let (start, marker) = (grammar.starts[0], grammar.terminal_ids().find(is_marker)?);
    let (start_symbol, marker_symbol) = (Symbol::Nonterminal(start), Symbol::Terminal(marker));
    let only_ends_start = |production: &Production| {
        let rest = match production.lhs == start {
            true => production.rhs.strip_suffix(&[marker_symbol]),
            false => Some(&production.rhs[..]),
        };
        rest.is_some_and(|it| !it.contains(&marker_symbol) && !it.contains(&start_symbol))
    };
    grammar
        .productions
        .iter()
        .all(only_ends_start)
        .then_some(marker)
}

/// The budget for a deterministic parse of at most so many tokens. Empty rules alone can make a tree of
/// exponential size.
pub fn budget(tokens: usize) -> Budget {
    Budget::new(most_steps(tokens).min(MOST_NODES))
}

/// The same, for a parse that keeps no tree.
pub fn most_steps(tokens: usize) -> usize {
    BASE_STEPS + STEPS_PER_TOKEN * tokens
}

/// For each terminal, a word that [`Input::of_names`] takes for it, if there is one.
pub fn names_that_read_back(grammar: &Grammar) -> Vec<Option<String>> {
    let spellings = Spellings::new(grammar, "");
    let name = |id| {
        let terminal = grammar.terminal(id);
        let ways = terminal.literal.iter().flat_map(|it| ways_to_write(it));
        let mut ways = [terminal.name.clone()].into_iter().chain(ways);
        ways.find(|way| {
            !way.contains(char::is_control)
                && spellings.matches(way).next() == Some((way.len(), id))
        })
    };
    grammar.terminal_ids().map(name).collect()
}

fn ways_to_write(literal: &str) -> [String; 3] {
    let quoted = format!("'{}'", literal.escape_debug());
    [literal.to_owned(), quoted, format!("{literal:?}")]
}

struct Spellings {
    /// The ways to write each terminal, by their first characters and longest first.
    by_first: HashMap<char, Vec<(String, TerminalId)>>,
    lexemes: Lexemes,
}

impl Spellings {
    fn new(grammar: &Grammar, text: &str) -> Self {
        let is_token = |&id: &TerminalId| {
            let kind = grammar.terminal(id).kind;
            kind != TerminalKind::End && kind != TerminalKind::Error
        };
        let tokens = || grammar.terminal_ids().filter(is_token);
        let names = tokens().map(|id| (grammar.terminal(id).name.clone(), id));
        let literals = tokens().flat_map(|id| {
            let literals = grammar.terminal(id).literal.iter();
            let ways = literals.flat_map(|it| ways_to_write(it));
            ways.map(move |way| (way, id))
        });
        // A grammar copied from a PDF has signs that no keyboard has.
        let typed = tokens().filter_map(|id| match &*grammar.terminal(id).name {
            "−" | "–" => Some(("-".to_owned(), id)),
            "∗" => Some(("*".to_owned(), id)),
            _ => None,
        });
        let mut by_first: HashMap<_, Vec<_>> = HashMap::new();
        // White space only separates, so a token that is some must be quoted: `'\n'`.
        for (spelling, id) in names.chain(literals).chain(typed) {
            if let Some(first) = spelling.chars().next().filter(|it| !it.is_whitespace()) {
                by_first.entry(first).or_default().push((spelling, id));
            }
        }
        for spellings in by_first.values_mut() {
            spellings.sort_by_key(|(spelling, _)| Reverse(spelling.len()));
        }
        Self {
            by_first,
            lexemes: Lexemes::new(grammar, text),
        }
    }

    /// The length and terminal of each token that can begin at `at`, the preferred ones first.
    fn matches_at(&self, text: &str, at: usize) -> impl Iterator<Item = (usize, TerminalId)> {
        let lexeme = std::iter::once_with(move || self.lexemes.at(text, at));
        self.matches(&text[at..]).chain(lexeme.flatten())
    }

    /// The length and terminal of each spelling that `text` begins with.
    fn matches(&self, text: &str) -> impl Iterator<Item = (usize, TerminalId)> {
        let candidates = text
            .chars()
            .next()
            .and_then(|first| self.by_first.get(&first));
        let found = candidates.into_iter().flatten();
        found
            .filter(move |it| text.starts_with(&it.0))
            .map(|it| (it.0.len(), it.1))
    }
}
