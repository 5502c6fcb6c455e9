//! A line of BNF as words between spaces, quotes and bars.

use std::collections::BTreeSet;

use super::quotes::Quoting;
use super::signs::{PRIMES, bracketed, is_letter};
use super::text::Text;

#[derive(Clone)]
pub struct Word<'a> {
    pub written: Text<'a>,
    /// The symbol that it stands for: without quotes, and with every prime as `'`.
    pub name: String,
    pub is_quoted: bool,
}

impl<'a> Word<'a> {
    pub fn bare(written: Text<'a>) -> Self {
        Self {
            written,
            name: written.name(),
            is_quoted: false,
        }
    }

    pub fn quoted(written: Text<'a>, name: String) -> Self {
        Self {
            written,
            name,
            is_quoted: true,
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.written.text == text
    }

    /// The one character of its name, if it has no more.
    pub fn character(&self) -> Option<char> {
        self.name.parse().ok()
    }
}

/// Each `|` is a word of its own.
pub fn words<'a>(line: Text<'a>, nonterminals: &BTreeSet<String>) -> Vec<Word<'a>> {
    let mut words = Vec::new();
    let mut rest = line.trim();
    while !rest.text.is_empty() {
        let word = match Quoting::Bnf.quoted(rest.text) {
            Some((length, value)) => Word::quoted(rest.split_at(length).0, value),
            None => Word::bare(rest.split_at(bare_word(rest.text, nonterminals)).0),
        };
        rest = rest.split_at(word.written.text.len()).1.trim();
        words.push(word);
    }
    words
}

fn bare_word(text: &str, nonterminals: &BTreeSet<String>) -> usize {
    let mut at = 0;
    let mut after_name = false;
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(name) = bracketed(rest).filter(|name| is_one_name(name, nonterminals)) {
            at += name.len();
            continue;
        }
        let is_prime = after_name && PRIMES.contains(&next);
        if next == '|' || next.is_whitespace() || !is_prime && Quoting::Bnf.quoted(rest).is_some() {
            return if at == 0 { next.len_utf8() } else { at };
        }
        after_name = is_prime || is_letter(next);
        at += next.len_utf8();
    }
    at
}

/// Whether the text in angle brackets is a name, as `<the rest>` is, or symbols between the
/// terminals `<` and `>`, as in `<a S b>`.
fn is_one_name(text: &str, nonterminals: &BTreeSet<String>) -> bool {
    let after_bracket = nonterminals.range("<".to_owned()..).next();
    let has_bracketed_rules = after_bracket.is_some_and(|name| name.starts_with('<'));
    let mut parts = text.trim_matches(['<', '>']).split(' ');
    nonterminals.contains(&text.replace(PRIMES, "'"))
        || has_bracketed_rules
        || parts.all(|part| part.len() > 1 && !nonterminals.contains(part))
}
