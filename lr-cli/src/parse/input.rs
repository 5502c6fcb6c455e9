//! A text as tokens, and how to read it where the grammar has no lexer.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use lr_core::grammar::{Grammar, Production, Symbol, TerminalKind};
use lr_core::ids::TerminalId;

use super::lexemes::Lexemes;
use crate::budget::Budget;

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
    /// Reads names of terminals, spaced or run together. The longest name wins, unless only a
    /// shorter one lets the rest of the word be read. A last `$` and a lone `ε` stand for nothing.
    /// A number, word or string that is no name is the terminal for its like, such as `num`.
    pub fn of_names(grammar: &Grammar, text: &'t str) -> Self {
        let spellings = Spellings::new(grammar, text);
        let ends_word = |at: usize| text[at..].chars().next().is_none_or(char::is_whitespace);
        let mut readable = vec![true; text.len() + 1];
        for (at, _) in text.char_indices().rev() {
            let mut matches = spellings.matches_at(text, at);
            readable[at] = ends_word(at) || matches.any(|(length, _)| readable[at + length]);
        }

        let mut tokens: Vec<Token> = Vec::new();
        let mut at = 0;
        while let Some(next) = text[at..].chars().next() {
            let matches = spellings.matches_at(text, at);
            let best = matches.min_by_key(|(length, _)| !readable[at + length]);
            let span = at..at + best.map_or(next.len_utf8(), |(length, _)| length);
            at = span.end;
            let terminal = best.map(|(_, terminal)| terminal);
            match tokens.last_mut() {
                _ if terminal.is_none() && next.is_whitespace() => {}
                Some(last)
                    if last.terminal.or(terminal).is_none() && last.span.end == span.start =>
                {
                    last.span.end = span.end;
                }
                _ => tokens.push(Token { terminal, span }),
            }
        }
        let is_alone = tokens.len() == 1;
        tokens.pop_if(|last| {
            let written = &text[last.span.clone()];
            last.terminal.is_none() && (written == "$" || written == "ε" && is_alone)
        });
        let last = tokens.last().and_then(|token| token.terminal);
        if let Some(marker) = end_marker(grammar).filter(|&it| Some(it) != last) {
            let end = tokens.last().map_or(0, |token| token.span.end);
            tokens.push(Token {
                terminal: Some(marker),
                span: end..end,
            });
        }
        Self {
            text,
            tokens,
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
    Budget::new(BASE_STEPS + STEPS_PER_TOKEN * tokens)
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
