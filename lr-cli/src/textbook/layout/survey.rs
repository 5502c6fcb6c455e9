//! A first look at the raw text, for the habits of its writer.

use std::collections::{BTreeSet, HashSet};

use super::head::Sign;
use crate::textbook::quotes::{Quoting, needs_quotes};
use crate::textbook::settings::{Dialect, Settings};
use crate::textbook::signs::{
    EMPTY, PRIME_LOOK_ALIKES, PRIMES, first_character_length, is_invisible, is_letter,
    is_punctuation,
};

pub const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];

/// Rules that are longer on average are taken for chance.
const MOST_LINES_PER_RULE: usize = 20;

pub struct Survey<'a> {
    pub sign: Sign,
    /// What `%notation` says, else the file's extension, else for ABNF the text.
    pub dialect: Option<Dialect>,
    /// The names on the left sides that begin a line.
    pub names: BTreeSet<String>,
    /// The runs of letters before any `#` or `//` of a line, which surely are no comment.
    pub words: HashSet<&'a str>,
    /// The terminals that are in quotes though they need none.
    pub quoted: HashSet<String>,
    /// Whether some of `quoted` are punctuation, so that punctuation without quotes is notation.
    pub quotes_punctuation: bool,
    pub has_slash_comments: bool,
}

impl<'a> Survey<'a> {
    pub fn new(text: &'a str, settings: &Settings, by_extension: Option<Dialect>) -> Self {
        let lines = code_lines(text);
        let sign = usual_sign(&lines).unwrap_or(Sign::Arrow);
        let name = |line: &&str| {
            let name = line[sign.head(line)?].replace(is_invisible, "");
            Some(
                name.replace(PRIMES, "'")
                    .replace(PRIME_LOOK_ALIKES, "'")
                    .replace('″', "''"),
            )
        };
        let names: BTreeSet<_> = lines.iter().filter_map(name).collect();
        let (mut words, mut quoted, mut unquoted) = (HashSet::new(), HashSet::new(), String::new());
        for line in &lines {
            let code = line.split('#').next().and_then(|it| it.split("//").next());
            words.extend(runs(code.unwrap_or(line)));
            for (_, piece, value) in pieces(line, Quoting::Bnf) {
                match value {
                    Some(value) => _ = quoted.insert(value),
                    None if piece == "#" && unquoted.ends_with(' ') => break,
                    None if piece == "/" && unquoted.ends_with('/') => break,
                    None => unquoted += piece,
                }
            }
            unquoted += "\n";
        }
        let is_abnf = sign == Sign::EQUALS && looks_like_abnf(&unquoted, !quoted.is_empty());
        quoted.retain(|it| {
            !(needs_quotes(it)
                || names.contains(it)
                || EMPTY.contains(&&**it)
                || it == "error"
                || it.is_empty())
        });
        // A file named `.abnf` that has arrows is in some other dialect.
        let by_extension = by_extension.filter(|&it| it != Dialect::Abnf || sign != Sign::Arrow);
        Self {
            sign,
            dialect: (settings.dialect.or(by_extension)).or(is_abnf.then_some(Dialect::Abnf)),
            names,
            words,
            quotes_punctuation: quoted.iter().any(|it| is_punctuation(it)),
            quoted,
            has_slash_comments: text.lines().any(|line| line.trim_start().starts_with("//")),
        }
    }

    pub fn quoting(&self) -> Quoting {
        match self.dialect {
            Some(Dialect::Abnf) => Quoting::Abnf,
            Some(Dialect::Ebnf) => Quoting::Ebnf,
            None if self.quotes_punctuation => Quoting::Ebnf,
            _ => Quoting::Bnf,
        }
    }

    /// Whether signs without quotes are more likely notation than terminals.
    pub fn is_formal(&self) -> bool {
        self.quoting() != Quoting::Bnf || self.sign != Sign::Arrow && !self.quoted.is_empty()
    }

    pub fn is_nonterminal(&self, word: &str) -> bool {
        self.names.contains(word) || self.names.contains(&format!("<{word}>"))
    }
}

/// The runs of letters and digits in a text.
pub fn runs(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_letter(it)).filter(|it| !it.is_empty())
}

/// A line as quoted terminals and single characters, each with its offset. The first have a value.
pub fn pieces(line: &str, quoting: Quoting) -> impl Iterator<Item = (usize, &str, Option<String>)> {
    let (mut at, mut after_name) = (0, false);
    std::iter::from_fn(move || {
        let rest = &line[at..];
        let is_prime =
            after_name && (rest.starts_with(PRIMES) || rest.starts_with(PRIME_LOOK_ALIKES));
        let (length, value) = match if is_prime { None } else { quoting.quoted(rest) } {
            Some((length, value)) => (length, Some(value)),
            None => (first_character_length(rest), None),
        };
        after_name = is_prime || rest.starts_with(is_letter);
        at += length;
        (length > 0).then(|| (at - length, &rest[..length], value))
    })
}

/// The trimmed lines that are neither directives nor wholly comments.
fn code_lines(text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut closer = None;
    for mut line in text.lines() {
        line = line.trim_matches(|it: char| it.is_whitespace() || is_invisible(it));
        closer =
            closer.or_else(|| Some(BLOCK_COMMENTS.iter().find(|it| line.starts_with(it.0))?.1));
        if let Some(close) = closer {
            let Some((_, rest)) = line.split_once(close) else {
                continue;
            };
            (line, closer) = (rest.trim_start(), None);
        }
        if !line.is_empty()
            && !["#", "%", ";", "//", "--", "```"]
                .iter()
                .any(|it| line.starts_with(it))
        {
            lines.push(line);
        }
    }
    lines
}

/// An arrow if the first line has one, and else the sign that the most lines have.
fn usual_sign(lines: &[&str]) -> Option<Sign> {
    if Sign::Arrow.head(lines.first()?).is_some() {
        return Some(Sign::Arrow);
    }
    let count = |sign: Sign| {
        let is_head = |line: &&&str| sign.head(line).is_some() || sign.length_at(line).is_some();
        (lines.iter().filter(is_head).count(), sign)
    };
    let most = Sign::ALL.into_iter().rev().map(count).max_by_key(|it| it.0);
    // A stray `=` in a file of some other kind makes no habit.
    let named = lines.iter().filter(|it| it.starts_with(is_letter)).count();
    let is_usual = |&(count, _): &(usize, Sign)| count > 0 && count * MOST_LINES_PER_RULE >= named;
    most.filter(is_usual).map(|it| it.1)
}

/// Whether the text outside quotes has ABNF's values, `/` or `*` before an element, and no `|`.
fn looks_like_abnf(unquoted: &str, has_quotes: bool) -> bool {
    let code: Vec<_> = unquoted
        .lines()
        .filter_map(|it| it.split(';').next())
        .collect();
    let has = |sign: &str| code.iter().any(|line| line.contains(sign));
    let is_repetition = |word: &str| {
        let rest = word.trim_start_matches(|it: char| "([".contains(it) || it.is_ascii_digit());
        rest.strip_prefix('*')
            .is_some_and(|it| it.starts_with(|c| is_letter(c) || c == '('))
    };
    let repeats = code.iter().flat_map(|it| it.split(' ')).any(is_repetition);
    let has_own_signs = ["%x", "%d", "%b", "=/"].into_iter().any(has);
    !has("|") && !has("{") && (has_own_signs || has("1*") || has_quotes && (repeats || has("/")))
}

/// Whether the first line that is no comment or directive is a rule with an arrow.
pub fn begins_with_arrow_rule(text: &str) -> bool {
    (code_lines(text).first()).is_some_and(|line| Sign::Arrow.head(line).is_some())
}

/// Whether some line is a rule in one of these notations.
pub fn has_rules(text: &str) -> bool {
    usual_sign(&code_lines(text)).is_some()
}
