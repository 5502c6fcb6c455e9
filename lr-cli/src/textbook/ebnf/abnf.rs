//! Cuts the right sides of ABNF (RFC 5234 and RFC 7405) into tokens.

use std::collections::HashMap;

use super::token::{Kind, Token};
use crate::textbook::charset::CharSet;
use crate::textbook::fault::{FaultKind, Findings};
use crate::textbook::layout::RuleLines;
use crate::textbook::quotes::Quoting;
use crate::textbook::rule::Count;
use crate::textbook::signs::{first_character_length, is_letter, nearby, prefix_length};

/// The rules that every ABNF grammar may use without defining them.
const CORE_RULES: [(&str, &str); 16] = [
    ("alpha", "[A-Za-z]"),
    ("bit", "[01]"),
    ("char", r"[\x01-\x7f]"),
    ("cr", r"[\r]"),
    ("crlf", r"( [\r] [\n] )"),
    ("ctl", r"[\x00-\x1f\x7f]"),
    ("digit", "[0-9]"),
    ("dquote", "[\"]"),
    ("hexdig", "[0-9A-Fa-f]"),
    ("htab", r"[\t]"),
    ("lf", r"[\n]"),
    ("lwsp", r"{ [\x20\t] | [\r] [\n] [\x20\t] }"),
    ("octet", r"[\x00-\xff]"),
    ("sp", r"[\x20]"),
    ("vchar", "[!-~]"),
    ("wsp", r"[\x20\t]"),
];

/// Names and strings match in any case. This maps each, in lower case, to its first spelling.
#[derive(Default)]
pub struct Spellings(HashMap<String, String>);

impl Spellings {
    pub fn of_rules(rules: &[RuleLines]) -> Self {
        let mut spellings = Self::default();
        rules
            .iter()
            .for_each(|rule| _ = spellings.first(rule.name.text));
        spellings
    }

    pub fn first(&mut self, text: &str) -> String {
        self.0
            .entry(text.to_ascii_lowercase())
            .or_insert_with(|| text.to_owned())
            .clone()
    }

    fn get(&self, text: &str) -> Option<&String> {
        self.0.get(&text.to_ascii_lowercase())
    }
}

/// The tokens of each rule. In a grammar that has classes, strings are cut into their characters,
/// since a class may match the same text.
pub fn tokens<'a>(
    rules: &[RuleLines<'a>],
    names: &Spellings,
    findings: &mut Findings,
) -> Vec<Vec<Token<'a>>> {
    let mut all: Vec<_> = rules
        .iter()
        .map(|rule| rule_tokens(rule, names, findings))
        .collect();
    let has_classes = all
        .iter()
        .flatten()
        .any(|it| matches!(it.kind, Kind::Class(_)));
    let mut strings = Spellings::default();
    let either_case = |it: char| {
        [it.to_ascii_lowercase(), it.to_ascii_uppercase()].map(|it| (it.into(), it.into()))
    };
    for tokens in &mut all {
        for Token { kind, written } in std::mem::take(tokens) {
            let kinds = match kind {
                Kind::Literal(text) if has_classes => {
                    sequence(text.chars().map(|it| CharSet::of(either_case(it))))
                }
                Kind::Literal(text) => vec![Kind::Literal(strings.first(&text))],
                other => vec![other],
            };
            tokens.extend(kinds.into_iter().map(|kind| Token { kind, written }));
        }
    }
    all
}

fn rule_tokens<'a>(
    rule: &RuleLines<'a>,
    names: &Spellings,
    findings: &mut Findings,
) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    for line in &rule.right {
        let mut rest = line.trim();
        while !rest.text.is_empty() {
            let (length, kinds) = element(rest.text, names);
            let (written, after) = rest.split_at(length);
            match kinds {
                Ok(kinds) => tokens.extend(kinds.into_iter().map(|kind| Token { kind, written })),
                Err(kind) => findings.fault(kind, written.place()),
            }
            rest = after.trim();
        }
    }
    tokens
}

/// The length of the element that `text` starts with, and the tokens that it stands for.
fn element(text: &str, names: &Spellings) -> (usize, Result<Vec<Kind>, FaultKind>) {
    let marker = text.get(..2).unwrap_or_default().to_ascii_lowercase();
    let skipped = if marker == "%s" || marker == "%i" {
        2
    } else {
        0
    };
    if let Some((length, value)) = Quoting::Abnf.quoted(&text[skipped..]) {
        let kinds = match &*marker {
            "%s" => sequence(value.chars().map(CharSet::single)),
            _ => vec![Kind::Literal(value)],
        };
        return (skipped + length, Ok(kinds));
    }
    let length = first_character_length(text);
    let one = |kind| (length, Ok(vec![kind]));
    match &text[..length] {
        "/" | "|" => one(Kind::Bar),
        "(" => one(Kind::Open('(')),
        ")" => one(Kind::Close('(')),
        "[" => one(Kind::Open('[')),
        "]" => one(Kind::Close('[')),
        "<" => match nearby(text).find('>') {
            Some(end) => (
                end + 1,
                Ok(vec![
                    names
                        .get(&text[1..end])
                        .cloned()
                        .map_or(Kind::Prose, Kind::Name),
                ]),
            ),
            None => (length, Err(FaultKind::Unclosed('<'))),
        },
        "\"" => (text.len(), Err(FaultKind::Unclosed('"'))),
        "%" => {
            let length = 1 + prefix_length(&text[1..], |it| {
                it.is_ascii_alphanumeric() || it == '.' || it == '-'
            });
            (
                length,
                value(&text[1..length])
                    .ok_or(FaultKind::BadNumber("`%x41`, `%x30-39` or `%d13.10`")),
            )
        }
        _ if text.starts_with(|it: char| it.is_ascii_digit() || it == '*') => {
            let length = prefix_length(text, |it| it.is_ascii_digit() || it == '*');
            let count = Count::parse(&text[..length], '*')
                .ok_or(FaultKind::BadNumber("`*`, `1*`, `2*4` or `3`"));
            (length, count.map(|it| vec![Kind::Prefix(it)]))
        }
        _ if text.starts_with(is_letter) => {
            let name = &text[..prefix_length(text, |it| is_letter(it) || it == '-')];
            let defined = names.get(name).map(|it| vec![Kind::Name(it.clone())]);
            let kinds = defined.or_else(|| core_rule(name));
            (
                name.len(),
                Ok(kinds.unwrap_or_else(|| vec![Kind::Name(name.to_owned())])),
            )
        }
        other => (length, Err(FaultKind::Unexpected(other.to_owned()))),
    }
}

/// The tokens for `x30-39` or `d13.10`, which follows a `%`.
fn value(text: &str) -> Option<Vec<Kind>> {
    let radix = match text.chars().next()?.to_ascii_lowercase() {
        'x' => 16,
        'd' => 10,
        'b' => 2,
        _ => return None,
    };
    let set = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let code = |digits| u32::from_str_radix(digits, radix).ok();
        Some(CharSet::of([(code(first)?, code(last)?)]))
    };
    Some(sequence(
        text[1..].split('.').map(set).collect::<Option<Vec<_>>>()?,
    ))
}

/// One operand that matches a character of each set in turn.
fn sequence(sets: impl IntoIterator<Item = CharSet>) -> Vec<Kind> {
    let classes = sets.into_iter().map(Kind::Class);
    [Kind::Open('(')]
        .into_iter()
        .chain(classes)
        .chain([Kind::Close('(')])
        .collect()
}

fn core_rule(name: &str) -> Option<Vec<Kind>> {
    let (_, definition) = CORE_RULES
        .iter()
        .find(|it| it.0.eq_ignore_ascii_case(name))?;
    let kind = |word: &str| match word {
        "(" => Kind::Open('('),
        ")" => Kind::Close('('),
        "{" => Kind::Open('{'),
        "}" => Kind::Close('{'),
        "|" => Kind::Bar,
        class => Kind::Class(CharSet::parse(&class[1..class.len() - 1])),
    };
    Some(definition.split(' ').map(kind).collect())
}
