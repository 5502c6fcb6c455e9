//! Removes what closes a rule without being part of it: a number such as `(1)`, and a terminator.

use super::head::Sign;
use super::lines::RuleLines;
use super::survey::{Survey, pieces};
use crate::textbook::fault::{FaultKind, Findings};
use crate::textbook::guess::GuessKind;
use crate::textbook::settings::{Dialect, Settings};
use crate::textbook::text::Text;

pub fn remove_endings(
    rules: &mut [RuleLines],
    survey: &Survey,
    settings: &Settings,
    findings: &mut Findings,
) {
    if survey.dialect == Some(Dialect::Abnf) {
        return;
    }
    warn_of_probabilities(rules, findings);
    if !settings.is_token("(") {
        remove_numbers(rules, findings);
    }
    let mut signs = [';', '.', ',']
        .into_iter()
        .filter(|it| !settings.is_token(&it.to_string()));
    let guessed = || signs.find(|&sign| is_terminator(sign, rules, survey, findings));
    let Some(sign) = settings.terminator.or_else(guessed) else {
        return;
    };
    let count = rules.len();
    for (index, rule) in rules.iter_mut().enumerate() {
        // A list of rules with commas between them ends in a full stop.
        let sign = if sign == ',' && index + 1 == count {
            '.'
        } else {
            sign
        };
        if ends_in(rule, sign)
            && let Some(last) = rule.right.last_mut()
        {
            *last = last.split_at(last.text.len() - sign.len_utf8()).0.trim();
            rule.is_terminated = true;
        }
    }
}

/// Warns if several rules, and all of them, end in a number such as `0.25` or `[0.25]`.
fn warn_of_probabilities(rules: &[RuleLines], findings: &mut Findings) {
    let probability = |rule: &RuleLines| {
        let line = rule.right.last()?;
        let last = line.split_at(line.text.rfind([' ', '\t'])? + 1).1;
        let number = last.text.trim_matches(['[', ']', '(', ')']);
        (number.contains('.') && number.parse::<f64>().is_ok()).then(|| last.place())
    };
    if let Some([first, _, ..]) = rules
        .iter()
        .map(probability)
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        findings.fault(FaultKind::Probabilities, *first);
    }
}

/// Removes the `(1)`, `(2)` and so on at the ends of lines, if they count upwards.
fn remove_numbers(rules: &mut [RuleLines], findings: &mut Findings) {
    let lines = rules.iter_mut().flat_map(|rule| &mut rule.right);
    let numbered: Vec<_> = lines
        .filter_map(|line| Some((closing_number(*line)?, line)))
        .collect();
    let follows_symbol = |symbols: Text| !symbols.text.is_empty() && !symbols.text.ends_with('|');
    let Some(&((_, written, _), _)) = numbered.iter().find(|it| follows_symbol(it.0.0)) else {
        return;
    };
    if numbered.is_sorted_by(|a, b| a.0.2 < b.0.2) {
        findings.guess(
            GuessKind::RuleNumber(written.text.to_owned()),
            written.place(),
        );
        numbered
            .into_iter()
            .for_each(|((symbols, ..), line)| *line = symbols);
    }
}

/// Splits a line that ends in a space and `(3)` or `(4.1)` into its symbols, that text, and its numbers.
fn closing_number(line: Text) -> Option<(Text, Text, Vec<u32>)> {
    let (symbols, written) = line.split_at(line.text.rfind('(')?);
    let digits = written.text[1..].strip_suffix(')')?;
    let numbers = digits
        .split('.')
        .map(|it| it.parse().ok())
        .collect::<Option<_>>()?;
    (written.before().ends_with([' ', '\t'])).then_some((symbols.trim(), written, numbers))
}

fn ends_in(rule: &RuleLines, sign: char) -> bool {
    rule.right
        .last()
        .is_some_and(|it| it.text.ends_with(sign) && !it.text.ends_with(".."))
}

/// Whether `sign` at the end of a rule is no terminal. In `S -> id = E ;` it is one, unless all
/// the other rules end so too.
fn is_terminator(
    sign: char,
    rules: &[RuleLines],
    survey: &Survey,
    findings: &mut Findings,
) -> bool {
    let ending: Vec<_> = rules.iter().filter(|rule| ends_in(rule, sign)).collect();
    let Some(&last) = ending.first().and_then(|rule| rule.right.last()) else {
        return false;
    };
    let open = rules.iter().filter(|rule| !rule.is_terminated).count();
    let stands_alone = ending
        .iter()
        .any(|rule| rule.unjoined.last().is_some_and(|it| it.text.len() == 1));
    let is_usual = ending.len() * 2 > open && survey.is_formal();
    if sign != ',' && (stands_alone || is_usual || survey.quoted.contains(&sign.to_string())) {
        return true;
    }
    let exempt = usize::from(sign == ',' && rules.len() > 2 && !last.text.ends_with(" ,"));
    if ending.len() + exempt < open || sign == ',' && exempt == 0 {
        return false;
    }
    let lines = || rules.iter().flat_map(|rule| &rule.right);
    let unquoted = lines().flat_map(|line| pieces(line.text, survey.quoting()));
    let uses = unquoted
        .filter(|it| it.2.is_none() && it.1.starts_with(sign))
        .count();
    let has_choices = rules.len() > 1 || lines().any(|line| line.text.contains('|'));
    let is_terminator = uses == ending.len()
        && (has_choices || survey.sign != Sign::Arrow || !survey.quoted.is_empty());
    let kind = if is_terminator {
        GuessKind::Terminator(sign)
    } else {
        GuessKind::NotTerminator(sign)
    };
    findings.guess(kind, last.split_at(last.text.len() - 1).1.place());
    is_terminator
}
