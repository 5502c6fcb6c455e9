//! Cuts a right side in the EBNF of Wirth, ISO 14977 or the W3C into tokens.

use std::collections::BTreeSet;

use super::token::{Kind, Token};
use crate::textbook::charset::{CharSet, class_member};
use crate::textbook::layout::{RuleLines, Sign, Survey};
use crate::textbook::quotes::Quoting;
use crate::textbook::rule::Count;
use crate::textbook::settings::Settings;
use crate::textbook::signs::{
    ELLIPSES, OPERATORS, PRIMES, bracketed, first_character_length, is_letter, is_punctuation,
    nearby, prefix_length,
};
use crate::textbook::split::looks_like_word;

pub struct Scanner<'r> {
    nonterminals: &'r BTreeSet<String>,
    survey: &'r Survey<'r>,
    settings: &'r Settings<'r>,
    /// Whether some rule's name has a space and no angle brackets, as ISO allows.
    pub has_spaced_names: bool,
    /// Whether some `[…]` can only be a class, so that `[abc]` is likely one too.
    has_classes: bool,
    /// Whether the file repeats with braces, so that `[word]` is likely an option.
    has_braces: bool,
}

impl<'r> Scanner<'r> {
    pub fn new(
        rules: &[RuleLines],
        nonterminals: &'r BTreeSet<String>,
        survey: &'r Survey,
        settings: &'r Settings,
    ) -> Self {
        let lines = || rules.iter().flat_map(|rule| &rule.right);
        let mut scanner = Self {
            nonterminals,
            survey,
            settings,
            has_spaced_names: nonterminals
                .iter()
                .any(|it| it.contains(' ') && !it.starts_with('<')),
            has_classes: false,
            has_braces: lines().any(|line| {
                line.text
                    .replace("'{'", "")
                    .replace("\"{\"", "")
                    .contains('{')
            }),
        };
        let has_class = |line: &str| {
            line.match_indices('[').any(|(at, _)| {
                !line[..at].ends_with(['"', '\'']) && scanner.class(&line[at..]).is_some()
            })
        };
        scanner.has_classes = lines().any(|line| has_class(line.text));
        scanner
    }

    pub fn tokens<'a>(&self, rule: &RuleLines<'a>) -> Vec<Token<'a>> {
        let mut tokens: Vec<Token> = Vec::new();
        for line in &rule.right {
            let mut rest = line.trim();
            while !rest.text.is_empty() {
                let operand = tokens.last().filter(|it| it.ends_operand());
                let is_attached = operand.is_some_and(|it| it.written.touches(rest));
                let (length, kind) = self.token(rest.text, operand.is_some(), is_attached);
                let (written, after) = rest.split_at(length);
                tokens.extend(kind.map(|kind| Token { kind, written }));
                merge_range(&mut tokens);
                rest = after.trim();
            }
        }
        tokens
    }

    /// The length and kind of the token that `text` starts with. A W3C constraint has no kind.
    fn token(&self, text: &str, after_operand: bool, is_attached: bool) -> (usize, Option<Kind>) {
        let constraint = || {
            let inside = nearby(text.strip_prefix('[')?).split_once(']')?.0;
            let label = inside.split_once(':')?.0.trim().to_lowercase();
            ["wfc", "vc", "nsc"]
                .contains(&&*label)
                .then_some(inside.len() + 2)
        };
        if let Some(length) = constraint() {
            return (length, None);
        }
        let found = (Quoting::Ebnf
            .quoted(text)
            .map(|(length, it)| (length, Kind::Literal(it))))
        .or_else(|| {
            self.prose(text, after_operand, is_attached)
                .map(|length| (length, Kind::Prose))
        })
        .or_else(|| {
            self.class(text)
                .map(|(length, set)| (length, Kind::Class(set)))
        })
        .or_else(|| self.count(text, is_attached))
        .or_else(|| self.name(text));
        let (length, kind) = found.unwrap_or_else(|| self.sign(text));
        (length, Some(kind))
    }

    fn prose(&self, text: &str, after_operand: bool, is_attached: bool) -> Option<usize> {
        let (opener, inside) = nearby(text).split_at(first_character_length(text));
        let closed = || Some(inside.find(opener).filter(|&end| end > 1)? + 2);
        match opener {
            "?" if !after_operand => closed(),
            // After an operand, `? … ?` could be two options, but hardly with only words between.
            "?" if !is_attached && self.survey.sign == Sign::EQUALS => closed().filter(|&end| {
                text[1..end - 1]
                    .chars()
                    .all(|it| is_letter(it) || it == ' ')
            }),
            "/" if self.survey.is_formal() && !is_attached && !inside.starts_with(' ') => closed(),
            "r" | "#" if inside.starts_with('"') => Some(1 + Quoting::Ebnf.quoted(inside)?.0),
            // A description in angle brackets that is no name, such as `<any character, or none>`.
            "<" if self.survey.is_formal()
                && bracketed(text).is_none()
                && inside.starts_with(char::is_alphabetic) =>
            {
                Some(inside.find('>')? + 2)
            }
            _ => None,
        }
    }

    /// A class such as `[a-z]` or `#x20`. Other square brackets hold an option.
    fn class(&self, text: &str) -> Option<(usize, CharSet)> {
        if text.starts_with("#x") {
            let (code, rest) = class_member(text).filter(|it| it.1.len() + 1 < text.len())?;
            return Some((text.len() - rest.len(), CharSet::of([(code, code)])));
        }
        let line = nearby(text.strip_prefix('[')?);
        let mut closers = line.match_indices(']').map(|it| it.0);
        let end =
            closers.find(|&at| !line[..at].ends_with('\\') || line[..at].ends_with("\\\\"))?;
        let inside = &line[..end];
        let starts_literal = Quoting::Ebnf
            .quoted(line)
            .is_some_and(|(length, it)| length <= end || it == "]");
        if inside.is_empty()
            || starts_literal
            || self.nonterminals.contains(inside)
            || bracketed(inside).is_some()
        {
            return None;
        }
        self.is_class(inside)
            .then(|| (end + 2, CharSet::parse(inside)))
    }

    /// Whether the text between square brackets is rather characters than symbols.
    fn is_class(&self, inside: &str) -> bool {
        let has_escapes =
            inside.contains("#x") || inside.contains('\\') && !inside.contains(['"', '\'']);
        if has_escapes || inside.starts_with('^') && inside.len() > 1 {
            return true;
        }
        // `a-zA-Z` has few letters between its hyphens, and `else-part` has many.
        let mut letters = inside
            .split('-')
            .map(|it| it.matches(char::is_alphanumeric).count());
        let has_ranges =
            inside.contains('-') && letters.next() <= Some(1) && letters.all(|it| it <= 2)
                || ["0-9", "a-z", "A-Z"].iter().any(|it| inside.contains(it));
        let is_evident =
            inside.len() > 1 && (has_ranges || is_punctuation(inside) && !inside.contains('|'));
        let is_like_option =
            inside.contains(['"', '|', '(']) || self.has_braces && looks_like_word(inside);
        !inside.contains(' ') && (is_evident || self.has_classes && !is_like_option)
    }

    /// ISO's `3 *` before an operand, or a regex's `{2,3}` straight after one.
    fn count(&self, text: &str, is_attached: bool) -> Option<(usize, Kind)> {
        if let Some(rest) = text.strip_prefix('{').filter(|_| is_attached) {
            let inside = nearby(rest).split_once('}')?.0;
            return Some((inside.len() + 2, Kind::Postfix(Count::parse(inside, ',')?)));
        }
        let (digits, rest) = text.split_at(prefix_length(text, |it| it.is_ascii_digit()));
        let rest = rest
            .trim_start()
            .strip_prefix('*')
            .filter(|_| self.survey.is_formal())?;
        Some((
            text.len() - rest.len(),
            Kind::Prefix(Count::parse(digits, '*')?),
        ))
    }

    fn name(&self, text: &str) -> Option<(usize, Kind)> {
        let run = |text: &str| match text.starts_with(is_letter) {
            true => prefix_length(text, |it| is_letter(it) || PRIMES.contains(&it)),
            false => 0,
        };
        let is_directive = text.starts_with('%') && run(&text[1..]) > 0;
        let mut end = bracketed(text).map_or(
            usize::from(is_directive) + run(&text[usize::from(is_directive)..]),
            str::len,
        );
        // After `<name>`, a `'` is a prime only in the name of a rule, and else begins a terminal.
        if text.starts_with('<')
            && !self
                .nonterminals
                .contains(&text[..end].replace(PRIMES, "'"))
        {
            end = text[..end].trim_end_matches(PRIMES).len();
        }
        // `a-b` is one name, unless it has no rule and its first part has.
        let first = end;
        while end > 0
            && let Some(rest) =
                text[end..].strip_prefix(|it| it == '-' || it == ' ' && self.has_spaced_names)
            && run(rest) > 0
        {
            end += 1 + run(rest);
        }
        let is_rule = |end: usize| self.nonterminals.contains(&text[..end]);
        if is_rule(first) && !is_rule(end) && !text[..end].contains(' ') {
            end = first;
        }
        (end > 0).then(|| (end, Kind::Name(text[..end].replace(PRIMES, "'"))))
    }

    fn sign(&self, text: &str) -> (usize, Kind) {
        let operator = OPERATORS
            .into_iter()
            .chain(["*/"])
            .find(|it| text.starts_with(it));
        let sign = operator.unwrap_or(&text[..first_character_length(text)]);
        let kind = match sign {
            "|" => Kind::Bar,
            _ if self.settings.is_token(sign) => Kind::Literal(sign.to_owned()),
            "(" | "[" | "{" => Kind::Open(char::from(sign.as_bytes()[0])),
            ")" => Kind::Close('('),
            "]" => Kind::Close('['),
            "}" => Kind::Close('{'),
            "*" => Kind::Postfix(Count::ZERO_OR_MORE),
            "+" | "..." | "…" => Kind::Postfix(Count::ONE_OR_MORE),
            "?" => Kind::Postfix(Count::OPTIONAL),
            _ => Kind::Sign,
        };
        (sign.len(), kind)
    }
}

/// Makes one class of the last tokens, if they are `"a" .. "z"`, `"a" - "z"` or `"a" | ... | "z"`.
fn merge_range(tokens: &mut Vec<Token>) {
    let character = |token: &Token| match &token.kind {
        Kind::Literal(text) => text.parse::<char>().ok(),
        Kind::Class(set) => set.only(),
        _ => None,
    };
    let is_ellipsis = |token: &Token| ELLIPSES.contains(&token.written.text);
    let count = match &tokens[..] {
        [.., _, dots, _] if is_ellipsis(dots) || dots.is("-") => 3,
        [.., _, left, dots, right, _] if left.is("|") && is_ellipsis(dots) && right.is("|") => 5,
        _ => return,
    };
    let start = tokens.len() - count;
    let (first, last) = (&tokens[start], &tokens[start + count - 1]);
    let is_subtracted = start > 0 && tokens[start - 1].is("-");
    if let (Some(low), Some(high), false) = (
        character(first),
        character(last),
        is_subtracted && tokens[start + 1].is("-"),
    ) {
        let kind = Kind::Class(CharSet::of([(low.into(), high.into())]));
        let written = first.written.to(last.written);
        tokens.splice(start.., [Token { kind, written }]);
    }
}
