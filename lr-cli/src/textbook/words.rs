//! A right side as words between spaces, quotes and bars.

use std::collections::BTreeSet;

use super::PRIMES;
use super::lines::{Text, bracketed};

#[derive(Clone)]
pub struct Word<'a> {
    pub written: Text<'a>,
    /// The terminal between the quotes, if it has them.
    pub quoted: Option<String>,
}

impl<'a> Word<'a> {
    pub fn bare(written: Text<'a>) -> Self {
        let quoted = None;
        Self { written, quoted }
    }

    pub fn is(&self, text: &str) -> bool {
        self.written.text == text
    }

    pub fn name(&self) -> String {
        self.quoted.clone().unwrap_or_else(|| self.written.name())
    }
}

/// Each `|` is a word of its own.
pub fn words<'a>(line: Text<'a>, nonterminals: &BTreeSet<String>) -> Vec<Word<'a>> {
    let mut words = Vec::new();
    let mut rest = line.trim();
    while !rest.text.is_empty() {
        let (length, quoted) = match quoted(rest.text) {
            Some((length, value)) => (length, Some(value)),
            None => (bare_word(rest.text, nonterminals), None),
        };
        let (written, after) = rest.split_at(length);
        words.push(Word { written, quoted });
        rest = after.trim();
    }
    words
}

fn bare_word(text: &str, nonterminals: &BTreeSet<String>) -> usize {
    let mut at = 0;
    let mut after_name = false;
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(name) = bracketed(rest)
            && nonterminals.contains(&name.replace(PRIMES, "'"))
        {
            at += name.len();
            continue;
        }
        let is_prime = after_name && PRIMES.contains(&next);
        if next == '|' || next.is_whitespace() || !is_prime && quoted(rest).is_some() {
            return if at == 0 { next.len_utf8() } else { at };
        }
        after_name = is_prime || next.is_alphanumeric() || next == '_';
        at += next.len_utf8();
    }
    at
}

/// The length and value of the quoted terminal that `text` starts with. A quote with no partner,
/// or with a space after it, is a terminal itself.
fn quoted(text: &str) -> Option<(usize, String)> {
    let open = text.chars().next()?;
    let close = match open {
        '\'' | '"' => open,
        '‘' => '’',
        '“' => '”',
        _ => return None,
    };
    let body = &text[open.len_utf8()..];
    let first = body.chars().next()?;
    let end = first.len_utf8() + body[first.len_utf8()..].find(close)?;
    if end > 1 && (first.is_whitespace() || first == close) {
        return None;
    }
    // `'\''` and `'''` are both a quote, and `'\'` is a backslash.
    let is_escaped = first == '\\' && end == 1 && body[1 + close.len_utf8()..].starts_with(close);
    if is_escaped {
        return Some((
            open.len_utf8() + 1 + 2 * close.len_utf8(),
            close.to_string(),
        ));
    }
    let length = open.len_utf8() + end + close.len_utf8();
    Some((length, unescape(&body[..end])))
}

/// Knows `\n`, `\t`, `\\` and `\u{…}`. Any other backslash is itself.
fn unescape(mut rest: &str) -> String {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let code = || {
            let (digits, after) = escape.strip_prefix("u{")?.split_once('}')?;
            Some((
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
                after,
            ))
        };
        let (character, after) = match escape.as_bytes().first() {
            Some(b'n') => ('\n', &escape[1..]),
            Some(b't') => ('\t', &escape[1..]),
            Some(b'\\') => ('\\', &escape[1..]),
            _ => code().unwrap_or(('\\', escape)),
        };
        value.push_str(plain);
        value.push(character);
        rest = after;
    }
    value + rest
}

/// A terminal in quotes, so that it reads back whatever it holds.
pub fn quote(name: &str) -> String {
    let quote = if name.contains('\'') { '"' } else { '\'' };
    let mut written = String::from(quote);
    for (at, character) in name.char_indices() {
        let is_odd_space = character.is_whitespace() && (at == 0 || character != ' ');
        match character {
            '\n' => written.push_str("\\n"),
            '\t' => written.push_str("\\t"),
            '\\' => written.push_str("\\\\"),
            ' ' if name == " " => written.push(' '),
            _ if character == quote || character.is_control() || is_odd_space => {
                written.extend(character.escape_unicode());
            }
            _ => written.push(character),
        }
    }
    written.push(quote);
    written
}
