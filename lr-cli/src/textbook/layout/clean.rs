//! Removes comments and invisible characters, and replaces look-alike signs. Quoted text stays.

use std::collections::HashSet;

use lr_core::ids::SourceId;
use lr_core::source::Place;

use super::survey::{BLOCK_COMMENTS, Survey, runs};
use crate::textbook::fault::Findings;
use crate::textbook::guess::{GuessKind, excerpt};
use crate::textbook::settings::{Dialect, Settings, is_setting};
use crate::textbook::signs::{
    BAR_LOOK_ALIKES, PRIME_LOOK_ALIKES, PRIMES, first_character_length, is_invisible, is_letter,
    nearby,
};
use crate::textbook::split::{ALWAYS_WHOLE, looks_like_word};
use crate::textbook::text::Cleaned;

/// A comment that says only one of these stands for the empty alternative.
const EMPTY_COMMENTS: [&str; 6] = ["empty", "nothing", "epsilon", "ε", "null", "lambda"];

struct Cleaner<'a> {
    source: SourceId,
    text: &'a str,
    survey: &'a Survey<'a>,
    settings: &'a Settings<'a>,
    findings: &'a mut Findings,
    cleaned: Cleaned,
    at: usize,
    /// The offset of the end of the line that holds `at`.
    line_end: usize,
    line_has_bar: bool,
    /// Whether nothing but spaces has been kept of this line.
    is_line_blank: bool,
    /// The last character kept that is no space.
    last: char,
    /// The last letters of the nonterminals that have a prime.
    primed: HashSet<char>,
    /// For each of [`BLOCK_COMMENTS`], the offset of the file's last closer.
    last_closers: [Option<usize>; 2],
}

pub fn clean(
    source: SourceId,
    text: &str,
    survey: &Survey,
    settings: &Settings,
    findings: &mut Findings,
) -> Cleaned {
    let stems = survey.names.iter().filter_map(|name| name.split_once('\''));
    let mut cleaner = Cleaner {
        source,
        text,
        survey,
        settings,
        findings,
        cleaned: Cleaned::new(source),
        at: 0,
        line_end: 0,
        line_has_bar: false,
        is_line_blank: true,
        last: ' ',
        primed: stems
            .filter_map(|(stem, _)| stem.chars().next_back())
            .collect(),
        last_closers: BLOCK_COMMENTS.map(|(_, closer)| text.rfind(closer)),
    };
    let mut after_name = false;
    while cleaner.at < text.len() {
        after_name = cleaner.step(after_name);
    }
    cleaner.cleaned
}

impl<'a> Cleaner<'a> {
    /// Takes the next character, quoted terminal or comment. Tells whether a prime may follow it.
    fn step(&mut self, after_name: bool) -> bool {
        if self.at >= self.line_end {
            let line = self.text[self.at..].split('\n').next().unwrap_or_default();
            (self.line_end, self.line_has_bar) = (self.at + line.len(), line.contains('|'));
        }
        let rest = &self.text[self.at..self.line_end];
        let next = rest.chars().next().unwrap_or('\n');
        let length = next.len_utf8();
        if is_invisible(next) {
            self.replace(length, None);
            return after_name;
        } else if next.is_whitespace() {
            self.cleaned.keep(&self.text[self.at..self.at + length]);
            self.at += length;
            self.is_line_blank |= next == '\n';
            return false;
        } else if let Some(length) = self.comment(rest) {
            let content = self.text[self.at..self.at + length].to_lowercase();
            let is_empty = EMPTY_COMMENTS.contains(&content.trim_matches(|it| !is_letter(it)));
            let is_alternative = is_empty && !self.is_line_blank && self.awaits_symbol();
            self.replace(length, Some(if is_alternative { 'ε' } else { ' ' }));
        } else if after_name && PRIMES.contains(&next) {
            self.keep(length);
            return true;
        } else if after_name && self.is_mistyped_prime(next) {
            if next == '″' {
                self.cleaned.keep("'");
            }
            self.replace(length, Some('\''));
            return true;
        } else if BAR_LOOK_ALIKES.contains(&next) && !self.settings.is_token(&rest[..length]) {
            self.bar_look_alike(next);
        } else {
            let quoted = self.survey.quoting().quoted(rest).map(|it| it.0);
            self.keep(
                quoted
                    .or_else(|| self.negated_class(rest))
                    .unwrap_or(length),
            );
        }
        is_letter(next)
    }

    fn keep(&mut self, length: usize) {
        let kept = &self.text[self.at..self.at + length];
        self.cleaned.keep(kept);
        self.last = kept.chars().next_back().unwrap_or(self.last);
        (self.at, self.is_line_blank) = (self.at + length, false);
    }

    fn replace(&mut self, length: usize, replacement: Option<char>) {
        self.at += length;
        self.cleaned.replace(replacement, self.at);
        if let Some(sign) = replacement.filter(|&it| it != ' ') {
            (self.last, self.is_line_blank) = (sign, false);
        }
    }

    fn guess(&mut self, kind: GuessKind, length: usize) {
        self.findings
            .guess(kind, Place::new(self.source, self.at..self.at + length));
    }

    /// Whether the last thing kept is a bar, or the sign of a rule.
    fn awaits_symbol(&self) -> bool {
        let kept = self.cleaned.whole().text;
        let mut tails = kept
            .char_indices()
            .rev()
            .take(80)
            .map(|(at, _)| kept[at..].trim_end());
        self.last == '|' || tails.any(|tail| self.survey.sign.length_at(tail) == Some(tail.len()))
    }

    fn is_mistyped_prime(&self, character: char) -> bool {
        (PRIME_LOOK_ALIKES.contains(&character) || character == '″')
            && (self.primed.contains(&self.last) || PRIMES.contains(&self.last))
    }

    /// Beside a true bar, a look-alike may be the sign for "divides".
    fn bar_look_alike(&mut self, sign: char) {
        if self.line_has_bar {
            self.guess(GuessKind::NotBar(sign), sign.len_utf8());
            self.keep(sign.len_utf8());
        } else {
            self.replace(sign.len_utf8(), Some('|'));
        }
    }

    /// The length of a class such as `[^"#]`, in which nothing begins a quote or a comment.
    fn negated_class(&self, rest: &str) -> Option<usize> {
        let inside = rest
            .strip_prefix("[^")
            .filter(|_| self.survey.is_formal())?;
        Some(nearby(inside).find(']')? + "[^]".len())
    }

    /// The length of the comment that starts here. `rest` is the rest of the line.
    fn comment(&mut self, rest: &'a str) -> Option<usize> {
        let is_declared = self.settings.comments.iter().any(|it| rest.starts_with(it));
        if self.survey.dialect == Some(Dialect::Abnf) {
            let is_own_line = self.is_line_blank && (rest.starts_with('#') || is_setting(rest));
            return (is_declared || is_own_line || rest.starts_with(';')).then_some(rest.len());
        }
        let is_character_code = self.survey.is_formal()
            && rest
                .strip_prefix("#x")
                .is_some_and(|it| it.starts_with(|c: char| c.is_ascii_hexdigit()));
        if is_character_code {
            return None;
        }
        if is_declared || self.is_line_blank && self.is_comment_line(rest) {
            return Some(rest.len());
        }
        self.block_comment(rest)
            .or_else(|| self.is_trailing_comment(rest).then_some(rest.len()))
    }

    fn is_comment_line(&self, line: &str) -> bool {
        let is_marked = ["//", "--", "% ", "```", "==="]
            .iter()
            .any(|it| line.starts_with(it))
            || line.starts_with(';')
                && line.contains(is_letter)
                && self.survey.sign.head(line[1..].trim()).is_none();
        // After `|` at the end of a line, `-- E` is an alternative.
        let is_alternative =
            || self.awaits_symbol() && line.contains(is_letter) && self.unknown_words(line) == 0;
        line.starts_with('#') || is_setting(line) || is_marked && !is_alternative()
    }

    fn block_comment(&self, rest: &str) -> Option<usize> {
        let index = BLOCK_COMMENTS
            .iter()
            .position(|it| rest.starts_with(it.0))?;
        let (opener, closer) = BLOCK_COMMENTS[index];
        let start = self.at + opener.len();
        if self.settings.is_token(opener) || self.last_closers[index]? < start {
            return None;
        }
        let line = nearby(&self.text[start..]);
        // It is no comment in `comment -> /* text */`, where `text` has a rule, or in `(*|/)`.
        let is_comment = self.is_line_blank
            || self.survey.is_formal()
            || match line.split_once(closer) {
                Some((inside, _)) => runs(inside).any(|it| !self.survey.is_nonterminal(it)),
                None => {
                    line.starts_with(' ')
                        && runs(line)
                            .any(|it| looks_like_word(it) && !self.survey.is_nonterminal(it))
                }
            };
        let end = is_comment.then(|| self.text[start..].find(closer))??;
        Some(opener.len() + end + closer.len())
    }

    /// Whether a `#` or `//` after some symbols begins a comment. It does if prose follows it.
    fn is_trailing_comment(&mut self, rest: &str) -> bool {
        let Some(marker) = ["//", "#"].into_iter().find(|it| rest.starts_with(it)) else {
            return false;
        };
        let before = &self.text[..self.at];
        let gap = &before[before.trim_end().len()..];
        let after = nearby(&rest[marker.len()..]);
        // A modifier such as `%shift` is no prose.
        let text = after.split(" %").next().unwrap_or(after).trim();
        let is_set_off = !gap.is_empty() || self.last == ';';
        if self.settings.is_token(marker)
            || !is_set_off
            || !text.contains(is_letter)
            || text.starts_with('|')
        {
            return false;
        }
        let is_quoted = self
            .survey
            .quoting()
            .quoted(text)
            .is_some_and(|it| it.0 == text.len());
        let is_all_known = runs(text).all(|it| self.is_known(it));
        let is_aligned = gap.contains('\t') || gap.len() > 1 && !after.starts_with("  ");
        let is_usual = marker == "//" && self.survey.has_slash_comments;
        if self.survey.is_formal() && !is_quoted || (is_aligned || is_usual) && !is_all_known {
            return true;
        }
        let unknown = self.unknown_words(text);
        let has_nonterminal = runs(text).any(|it| self.survey.is_nonterminal(it));
        let says_empty = EMPTY_COMMENTS.contains(&text) && self.awaits_symbol();
        let is_prose = unknown > usize::from(has_nonterminal)
            && runs(text).nth(1).is_some()
            && !text.contains('|');
        if says_empty || is_prose && !self.awaits_symbol() {
            let text = excerpt(rest);
            self.guess(GuessKind::Comment { marker, text }, rest.len());
            return true;
        }
        if (unknown > 0 || is_aligned)
            && !text[..first_character_length(text)].contains(['\'', '"'])
        {
            self.guess(GuessKind::NotComment { marker }, marker.len());
        }
        false
    }

    fn is_known(&self, word: &str) -> bool {
        self.survey.words.contains(word) || ALWAYS_WHOLE.contains(&word)
    }

    /// How many words of a text look like prose, and are no symbols of the grammar.
    fn unknown_words(&self, text: &str) -> usize {
        runs(text)
            .filter(|it| looks_like_word(it) && !self.is_known(it))
            .count()
    }
}
