//! Right sides with groups, options and repetitions: EBNF in its several styles, and ABNF.

mod abnf;
mod parse;
mod scan;
mod token;

use std::collections::BTreeSet;

use self::parse::{Evidence, Parser};
use self::scan::Scanner;
use self::token::{Kind, Token};
use super::bnf::drops_leading_bar;
use super::fault::{FaultKind, Findings};
use super::guess::{GuessKind, excerpt};
use super::layout::{RuleLines, Sign, Survey};
use super::rule::Rule;
use super::settings::{Dialect, Settings};
use super::split::split;
use super::words::Word;

/// The rules, or `None` if the file is rather plain BNF.
pub fn rules<'a>(
    lines: &[RuleLines<'a>],
    nonterminals: &BTreeSet<String>,
    survey: &Survey,
    settings: &Settings,
    findings: &mut Findings,
) -> Option<Vec<Rule<'a>>> {
    if survey.dialect == Some(Dialect::Bnf) {
        return None;
    }
    // These findings count only if the file turns out to be EBNF.
    let mut own = Findings::default();
    let is_abnf = survey.dialect == Some(Dialect::Abnf);
    let scanner = Scanner::new(lines, nonterminals, survey, settings);
    let mut spellings = abnf::Spellings::of_rules(lines);
    let mut tokens = match is_abnf {
        true => abnf::tokens(lines, &spellings, &mut own),
        false => lines.iter().map(|rule| scanner.tokens(rule)).collect(),
    };
    if !is_abnf && survey.quoted.is_empty() && !scanner.has_spaced_names {
        split_names(&mut tokens, nonterminals, settings, &mut own);
    }
    // The standards quote every terminal. A file with arrows may quote only some.
    let is_standard =
        !survey.quoted.is_empty() && (survey.sign != Sign::Arrow || survey.dialect.is_some());
    let commas_join = scanner.has_spaced_names
        || survey.quoted.contains(",")
        || is_standard
        || survey.sign == Sign::EQUALS && lines.iter().all(|rule| rule.is_terminated);
    let brackets_group = is_abnf || survey.quoted.contains("(") || is_standard;

    let (mut rules, mut evidence) = (Vec::new(), Evidence::default());
    for (rule, tokens) in lines.iter().zip(&tokens) {
        let skipped = usize::from(drops_leading_bar(rule, settings, &mut own));
        let mut parser = Parser {
            survey,
            settings,
            nonterminals,
            commas_join,
            brackets_group,
            evidence: &mut evidence,
            name: rule.name,
            tokens: &tokens[skipped..],
        };
        let mut name = Word::bare(rule.name);
        if is_abnf {
            name.name = spellings.first(rule.name.text);
        }
        match parser.alternatives() {
            Ok(alternatives) => rules.push(Rule {
                label: rule.label,
                name,
                alternatives,
            }),
            Err((kind, text)) => own.fault(kind, text.place()),
        }
    }
    // Without commas, nothing tells where a name with spaces ends.
    if scanner.has_spaced_names && evidence.comma.is_none() && survey.quoted.is_empty() {
        let spaced = lines
            .iter()
            .filter(|it| it.name.text.contains(' ') && !it.name.text.starts_with('<'));
        spaced.for_each(|it| findings.fault(FaultKind::BadLeftSide, it.name.place()));
    }
    let is_declared = is_abnf || settings.dialect.is_some() || scanner.has_spaced_names;
    if !is_declared && !is_ebnf(&evidence, own.faults.is_empty(), survey) {
        if let Some(operator) = evidence.operator.filter(|_| own.faults.is_empty()) {
            findings.guess(GuessKind::NotEbnf(excerpt(operator.text)), operator.place());
        }
        return None;
    }
    note_guesses(&evidence, is_declared, survey, &mut own);
    findings.append(own);
    Some(rules)
}

/// Weighs the evidence, for a file that has no `%notation`. `parses` is whether EBNF fits it.
fn is_ebnf(evidence: &Evidence, parses: bool, survey: &Survey) -> bool {
    let has_quotes = !survey.quoted.is_empty();
    // A writer who quotes punctuation may forget a few quotes, but not most.
    let is_consistent = evidence.unquoted_signs.len() * 3 <= evidence.quoted_signs;
    let is_named_so = survey.dialect == Some(Dialect::Ebnf);
    let is_styled_so = is_named_so || survey.sign == Sign::EQUALS;
    match (evidence.operator, parses) {
        (Some(_), true) => {
            is_styled_so || is_consistent && (has_quotes || survey.sign != Sign::Arrow)
        }
        (None, true) => is_consistent && (evidence.comma.is_some() || is_styled_so && has_quotes),
        // It is better to report the mistake than to read all the brackets as terminals.
        (_, false) => is_styled_so && has_quotes || is_consistent && evidence.quoted_signs >= 3,
    }
}

fn note_guesses(evidence: &Evidence, is_declared: bool, survey: &Survey, findings: &mut Findings) {
    let quotes_brackets = ["(", "[", "{"].iter().any(|&it| survey.quoted.contains(it));
    let is_evident = is_declared
        || survey.dialect.is_some()
        || quotes_brackets
        || survey.sign != Sign::Arrow && !survey.quoted.is_empty();
    if let Some(operator) = evidence.operator.filter(|_| !is_evident) {
        findings.guess(GuessKind::Ebnf(excerpt(operator.text)), operator.place());
    }
    if let Some(comma) = evidence
        .comma
        .filter(|_| survey.sign != Sign::EQUALS || survey.quoted.is_empty())
    {
        findings.guess(GuessKind::Concatenation, comma.place());
    }
    if let Some(sign) = evidence
        .unquoted_signs
        .first()
        .filter(|_| survey.quotes_punctuation)
    {
        findings.guess(GuessKind::UnquotedSign(sign.text.to_owned()), sign.place());
    }
}

/// Splits the names that run symbols together, as in `S -> a{bA}`.
fn split_names(
    rules: &mut [Vec<Token>],
    nonterminals: &BTreeSet<String>,
    settings: &Settings,
    findings: &mut Findings,
) {
    let is_name = |token: &Token| {
        matches!(token.kind, Kind::Name(_)) && !token.written.text.starts_with(['%', '<'])
    };
    let mut names: Vec<Vec<_>> = (rules.iter())
        .map(|tokens| {
            tokens
                .iter()
                .filter(|it| is_name(it))
                .map(Token::word)
                .collect()
        })
        .collect();
    split(
        &mut names.iter_mut().collect::<Vec<_>>(),
        nonterminals,
        settings,
        findings,
    );
    for (tokens, names) in rules.iter_mut().zip(names) {
        tokens.retain(|it| !is_name(it));
        tokens.extend(names.into_iter().map(|it| Token {
            kind: Kind::Name(it.name),
            written: it.written,
        }));
        tokens.sort_by_key(|it| it.written.start);
    }
}
