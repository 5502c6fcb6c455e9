//! Groups the lines of a cleaned file into rules.

use std::collections::BTreeSet;

use super::head::{Sign, first_arrow, label_length};
use super::survey::{Survey, pieces};
use crate::textbook::fault::{FaultKind, Findings};
use crate::textbook::guess::{GuessKind, excerpt};
use crate::textbook::settings::{Dialect, Settings};
use crate::textbook::signs::{PRIMES, bracketed, is_letter};
use crate::textbook::text::Text;

pub struct RuleLines<'a> {
    /// The number or bullet before it, or nothing.
    pub label: &'a str,
    pub name: Text<'a>,
    /// What follows the sign, and the lines that go on with it.
    pub right: Vec<Text<'a>>,
    /// Those of the lines that no bar or sign joins to the line above.
    pub unjoined: Vec<Text<'a>>,
    /// Whether a `;` or `.` ended it. That sign is not in `right`.
    pub is_terminated: bool,
}

#[derive(Default)]
pub struct Lines<'a> {
    pub directives: Vec<Text<'a>>,
    pub rules: Vec<RuleLines<'a>>,
}

struct Grouper<'a, 'r> {
    lines: Lines<'a>,
    survey: &'r Survey<'r>,
    settings: &'r Settings<'r>,
    findings: &'r mut Findings,
}

impl<'a> Lines<'a> {
    pub fn new(
        file: Text<'a>,
        survey: &Survey,
        settings: &Settings,
        findings: &mut Findings,
    ) -> Self {
        let mut grouper = Grouper {
            lines: Self::default(),
            survey,
            settings,
            findings,
        };
        let (mut all, mut rest) = (Vec::new(), file);
        while !rest.text.is_empty() {
            let line;
            (line, rest) = rest.split_at(rest.text.find('\n').map_or(rest.text.len(), |at| at + 1));
            all.extend(Some(line.trim()).filter(|it| !it.text.is_empty()));
        }
        let mut all = all.into_iter().peekable();
        while let Some(line) = all.next() {
            // A name may stand alone above the line that has its sign.
            let is_name = survey.sign.name_length(line.text) == Some(line.text.len())
                && !grouper.awaits_more();
            if let Some(next) =
                all.next_if(|it| is_name && survey.sign.length_at(it.text).is_some())
            {
                grouper.add_rule("", line, next);
            } else if let Err(kind) = grouper.add(line) {
                grouper.findings.fault(kind, line.place());
            }
        }
        grouper.lines
    }

    pub fn nonterminals(&self) -> BTreeSet<String> {
        self.rules.iter().map(|rule| rule.name.name()).collect()
    }

    /// Reports the unjoined lines, unless the notation makes clear that they go on with a rule.
    pub fn check_unjoined(&self, dialect: Dialect, survey: &Survey, findings: &mut Findings) {
        for rule in &self.rules {
            let mut above = rule.right.iter().peekable();
            let mut open_brackets = 0;
            for &line in &rule.unjoined {
                while let Some(earlier) = above.next_if(|it| it.end() <= line.start) {
                    open_brackets += bracket_balance(earlier.text, survey);
                }
                let is_indented = line.before().ends_with([' ', '\t']);
                match dialect {
                    _ if rule.is_terminated
                        && (is_indented || line.text.len() == 1 || survey.is_formal()) => {}
                    Dialect::Ebnf if open_brackets > 0 => {}
                    _ if !is_indented => {
                        findings.fault(not_a_rule(line.text, survey.sign), line.place())
                    }
                    Dialect::Abnf => {}
                    // After a `:`, the C standard and its like put each alternative on a line.
                    Dialect::Ebnf if survey.sign != Sign::COLON => {
                        findings.guess(GuessKind::Continuation, line.place())
                    }
                    _ => findings.fault(FaultKind::UnclearContinuation, line.place()),
                }
            }
        }
    }
}

impl<'a> Grouper<'a, '_> {
    fn add(&mut self, line: Text<'a>) -> Result<(), FaultKind> {
        let (sign, is_abnf) = (self.survey.sign, self.survey.dialect == Some(Dialect::Abnf));
        let unlabelled = line.split_at(label_length(line.text)).1;
        let is_bar = |text: &str| text.starts_with('|') || is_abnf && text.starts_with('/');
        let is_value = is_abnf && line.before().ends_with([' ', '\t']);
        if line.text.starts_with('%') && !is_value {
            self.lines.directives.push(line);
        } else if is_bar(line.text) || is_bar(unlabelled.text) && !self.awaits_more() {
            self.lines
                .rules
                .last()
                .ok_or(FaultKind::NothingToContinue)?;
            self.extend_rule(if is_bar(line.text) { line } else { unlabelled });
        } else if let Some(head) = sign.head(line.text) {
            let (label, rest) = line.split_at(head.start);
            let (name, rest) = rest.split_at(head.len());
            self.add_rule(label.text, name, rest.trim());
        } else if let Some(above) = self
            .lines
            .rules
            .last()
            .filter(|_| sign.length_at(unlabelled.text).is_some())
        {
            // The left side is left out because it is that of the line above.
            self.add_rule("", above.name, unlabelled);
        } else if sign == Sign::Arrow
            && first_arrow(line.text).is_some_and(|at| !line.text[..at].contains(['"', '\'']))
        {
            return Err(FaultKind::BadLeftSide);
        } else {
            let is_joined = self.awaits_more();
            let rule = self
                .lines
                .rules
                .last_mut()
                .ok_or_else(|| not_a_rule(line.text, sign))?;
            rule.unjoined.extend((!is_joined).then_some(line));
            self.extend_rule(line);
        }
        Ok(())
    }

    /// Whether the last line ended in its sign or in a bar.
    fn awaits_more(&self) -> bool {
        let last = self.lines.rules.last().and_then(|rule| rule.right.last());
        last.is_some_and(|it| {
            it.text.is_empty()
                || it.text.ends_with('|')
                || self.survey.is_formal() && it.text.ends_with([',', '/', '(', '[', '{'])
        })
    }

    /// `rest` starts with the rule's sign.
    fn add_rule(&mut self, label: &'a str, name: Text<'a>, rest: Text<'a>) {
        self.begin_rule(label, name);
        self.extend_rule(
            rest.split_at(self.survey.sign.length_at(rest.text).unwrap_or(0))
                .1,
        );
    }

    fn begin_rule(&mut self, label: &'a str, name: Text<'a>) {
        self.lines.rules.push(RuleLines {
            label,
            name,
            right: Vec::new(),
            unjoined: Vec::new(),
            is_terminated: false,
        });
    }

    /// Adds a line to the last rule, and begins any further rules that stand on that line.
    fn extend_rule(&mut self, line: Text<'a>) {
        let mut rest = line;
        let unquoted = pieces(line.text, self.survey.quoting()).filter(|it| it.2.is_none());
        for (at, ..) in unquoted {
            let Some(offset) = (line.start + at).checked_sub(rest.start) else {
                continue;
            };
            let Some(length) = self.survey.sign.length_at(&line.text[at..]) else {
                continue;
            };
            let (before, after) = rest.split_at(offset);
            let (sign, after) = after.split_at(length);
            if let Some((right, name, is_terminated)) = self.next_rule(before, sign, after) {
                self.push(right, is_terminated);
                self.begin_rule("", name);
                rest = after;
            }
        }
        self.push(rest, false);
    }

    fn push(&mut self, right: Text<'a>, is_terminated: bool) {
        if let Some(rule) = self.lines.rules.last_mut() {
            rule.right.push(right.trim());
            rule.is_terminated = is_terminated;
        }
    }

    /// Decides whether a sign within a right side belongs to a new rule, as in `S -> a A   A -> b`,
    /// or is a terminal, as in `T -> T -> T`. For a new rule it gives what is left of the old one,
    /// the new name, and whether a separator stood between them.
    fn next_rule(
        &mut self,
        before: Text<'a>,
        sign: Text<'a>,
        after: Text<'a>,
    ) -> Option<(Text<'a>, Text<'a>, bool)> {
        let (symbols, name) = split_last_name(before, self.survey.sign)?;
        let gap = &symbols.text[symbols.text.trim_end().len()..];
        let mut symbols = symbols.trim();
        let label = symbols
            .text
            .rsplit(char::is_whitespace)
            .next()
            .unwrap_or_default();
        let is_labelled = label.ends_with(['.', ')'])
            && label.len() < symbols.text.len()
            && label_length(label) == label.len()
            && !self.lines.rules[0].label.is_empty();
        if is_labelled {
            symbols = symbols.split_at(symbols.text.len() - label.len()).0.trim();
        }
        if symbols.text.is_empty()
            || symbols.text.ends_with('|')
            || self.settings.is_token(sign.text)
        {
            return None;
        }
        let separated = symbols.text.strip_suffix([',', ';', '.']);
        let shorter = separated.map_or(symbols, |it| symbols.split_at(it.len()).0);
        if self.survey.sign != Sign::Arrow && !self.survey.quoted.is_empty() {
            return (separated.is_some() && !symbols.text.ends_with(','))
                .then_some((shorter, name, true));
        }
        let is_defined = self.survey.names.contains(&name.name());
        let is_capital = |name: &str| name.starts_with(|it: char| it.is_uppercase() || it == '<');
        let is_like_rule =
            is_defined || is_capital(name.text) && is_capital(self.lines.rules[0].name.text);
        let is_aligned = gap.contains('\t') || gap.len() > 1 && !after.text.starts_with("  ");
        let is_listed = separated.is_some_and(|it| !it.ends_with(' ')) && !gap.is_empty();
        // A name with no rule yet, which the symbols before it use.
        let is_awaited = !is_defined && is_like_rule && last_part(shorter.text).contains(name.text);
        let is_second = match self.survey.sign {
            Sign::Arrow => {
                is_aligned
                    || is_labelled
                    || is_awaited
                    || (is_listed || separated.is_some() && !is_defined) && is_like_rule
            }
            _ => is_like_rule && (is_aligned || is_listed) && !is_defined,
        };
        let (name_text, arrow) = (excerpt(name.text), sign.text.to_owned());
        if is_second && !is_aligned {
            self.findings.guess(
                GuessKind::SecondRule {
                    name: name_text,
                    arrow,
                },
                name.place(),
            );
        } else if !is_second && is_like_rule && !is_defined {
            self.findings.guess(
                GuessKind::NotSecondRule {
                    name: name_text,
                    arrow,
                },
                name.place(),
            );
        }
        is_second.then_some((shorter, name, separated.is_some()))
    }
}

/// How many more brackets a line opens than it closes.
fn bracket_balance(line: &str, survey: &Survey) -> isize {
    let change = |(_, piece, _)| match piece {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    };
    pieces(line, survey.quoting()).map(change).sum()
}

/// The end of a text: enough to hold a name, and short enough to search at every sign of a line.
fn last_part(text: &str) -> &str {
    let start = text.char_indices().rev().take(256).last();
    &text[start.map_or(0, |it| it.0)..]
}

/// Splits off the name that `text` ends with, apart from spaces.
fn split_last_name(text: Text, sign: Sign) -> Option<(Text, Text)> {
    let trimmed = text.text.trim_end();
    let tail = last_part(trimmed);
    let in_brackets = tail
        .rfind('<')
        .map(|at| &tail[at..])
        .filter(|&it| bracketed(it) == Some(it));
    let plain = &tail[tail
        .trim_end_matches(|c| is_letter(c) || c == '-' || PRIMES.contains(&c))
        .len()..];
    // ISO's names may have spaces, and then only the end of the rule before shows where one begins.
    let after_terminator = tail.rsplit_once([';', '.']).map(|it| it.1.trim_start());
    let whole = after_terminator
        .filter(|it| sign == Sign::EQUALS && sign.name_length(it) == Some(it.len()));
    let name = whole
        .or(in_brackets)
        .or(plain.starts_with(char::is_alphabetic).then_some(plain))?;
    let (before, rest) = text.split_at(trimmed.len() - name.len());
    Some((before, rest.trim()))
}

fn not_a_rule(line: &str, usual: Sign) -> FaultKind {
    let after_name = Sign::Arrow
        .name_length(line)
        .map(|length| line[length..].trim_start());
    if after_name.is_some_and(|it| it.starts_with("<-") || it.starts_with('←')) {
        return FaultKind::Peg;
    }
    match Sign::ALL.into_iter().find(|sign| sign.head(line).is_some()) {
        Some(own) => FaultKind::OtherSign(own.spelling(), usual.spelling()),
        None => FaultKind::NotARule(usual.spelling()),
    }
}
