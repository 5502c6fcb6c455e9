//! The right sides of plain BNF: symbols between bars.

use std::collections::{BTreeSet, HashMap};

use super::fault::{FaultKind, Findings};
use super::guess::GuessKind;
use super::layout::RuleLines;
use super::rule::{Alternative, Expr, Rule, is_modifier};
use super::settings::Settings;
use super::signs::{ELLIPSES, EMPTY};
use super::split::split;
use super::text::Text;
use super::words::{Word, words};

/// Spellings of ε that could hardly be anything else. Those in ASCII match in any case.
const LIKELY_EMPTY: [&str; 19] = [
    "ɛ",
    "Ɛ",
    "ℇ",
    "є",
    "Є",
    "𝜀",
    "𝜖",
    "𝛆",
    "𝜺",
    "𝛜",
    "𝜆",
    "epsilon",
    "eps",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
    "<empty>",
    "<epsilon>",
    "<eps>",
];

/// Spellings of ε that are also the terminals of some languages.
const AMBIGUOUS_EMPTY: [&str; 4] = ["lambda", "Λ", "∈", "∊"];

/// Terminals that some courses use for ε.
const UNLIKELY_EMPTY: [&str; 11] = [
    "e", "empty", "null", "nil", "$", "#", "~", "@", "^", "&", "€",
];

/// An alternative whose words are not yet split.
struct RawAlternative<'a> {
    symbols: Vec<Word<'a>>,
    modifiers: Vec<Word<'a>>,
    written: Text<'a>,
}

pub fn rules<'a>(
    lines: &[RuleLines<'a>],
    nonterminals: &BTreeSet<String>,
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<Rule<'a>> {
    let mut raws: Vec<_> = (lines.iter())
        .map(|rule| alternatives(rule, nonterminals, settings, findings))
        .collect();
    remove_epsilons(lines, &mut raws, nonterminals, settings, findings);
    for rule in &mut raws {
        fill_ranges(rule, settings, findings);
    }
    let mut all: Vec<_> = raws
        .iter_mut()
        .flatten()
        .map(|it| &mut it.symbols)
        .collect();
    split(&mut all, nonterminals, settings, findings);
    let finished = |raw: RawAlternative<'a>| Alternative {
        parts: raw.symbols.into_iter().map(Expr::Symbol).collect(),
        modifiers: raw.modifiers,
        written: raw.written,
    };
    let rule = |(lines, raws): (&RuleLines<'a>, Vec<_>)| Rule {
        label: lines.label,
        name: Word::bare(lines.name),
        alternatives: raws.into_iter().map(finished).collect(),
    };
    lines.iter().zip(raws).map(rule).collect()
}

fn alternatives<'a>(
    rule: &RuleLines<'a>,
    nonterminals: &BTreeSet<String>,
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<RawAlternative<'a>> {
    let new = |written| RawAlternative {
        symbols: Vec::new(),
        modifiers: Vec::new(),
        written,
    };
    let (mut raws, mut raw) = (Vec::new(), new(rule.name));
    for word in rule
        .right
        .iter()
        .flat_map(|&line| words(line, nonterminals))
    {
        let written = word.written;
        if word.is("|") {
            if raw.symbols.is_empty() && !raws.is_empty() && raw.written.touches(written) {
                findings.fault(FaultKind::DoubleBar, raw.written.to(written).place());
            }
            raws.push(std::mem::replace(&mut raw, new(written)));
        } else if !raw.modifiers.is_empty() || is_modifier(&word) {
            raw.modifiers.push(word);
        } else {
            raw.written = raw
                .symbols
                .first()
                .map_or(written, |it| it.written)
                .to(written);
            raw.symbols.push(word);
        }
    }
    raws.push(raw);
    let is_own_name =
        |raw: &RawAlternative| raw.symbols.len() == 1 && raw.written.text == rule.name.text;
    if let Some(pair) = raws.windows(2).find(|pair| pair.iter().all(is_own_name)) {
        let place = pair[0].written.to(pair[1].written).place();
        findings.fault(FaultKind::BarAsOperator(rule.name.name()), place);
    }
    if drops_leading_bar(rule, settings, findings) {
        raws.remove(0);
    }
    raws
}

/// Whether a bar before the first alternative is mere layout, and follows no empty alternative.
pub fn drops_leading_bar(rule: &RuleLines, settings: &Settings, findings: &mut Findings) -> bool {
    let first = rule.right.iter().position(|line| !line.text.is_empty());
    let Some(first) = first.filter(|&index| rule.right[index].text.starts_with('|')) else {
        return false;
    };
    let has_more_bars = rule
        .right
        .get(first + 1)
        .is_some_and(|it| it.text.starts_with('|'));
    if !settings.has_leading_bars && (first > 0 || has_more_bars) {
        findings.guess(GuessKind::LeadingBar(rule.name.name()), rule.name.place());
    }
    settings.has_leading_bars
}

/// Whether a word is ε in a grammar of any dialect.
pub fn is_surely_empty(word: &Word, settings: &Settings) -> bool {
    let text = word.written.text;
    word.name.is_empty()
        || settings.epsilon == Some(text)
        || EMPTY.contains(&text) && !settings.is_token(text)
}

/// Whether a word that has no rule is ε, if it stands alone.
pub fn is_likely_empty(word: &Word) -> bool {
    is_among(&LIKELY_EMPTY, word)
}

fn is_among(spellings: &[&str], word: &Word) -> bool {
    spellings
        .iter()
        .any(|it| it.eq_ignore_ascii_case(word.written.text))
}

fn remove_epsilons(
    lines: &[RuleLines],
    rules: &mut [Vec<RawAlternative>],
    nonterminals: &BTreeSet<String>,
    settings: &Settings,
    findings: &mut Findings,
) {
    let mut has_epsilon = false;
    // For each word, how often it is alone in an alternative, and how often beside others.
    let mut uses: HashMap<&str, [usize; 2]> = HashMap::new();
    for raw in rules.iter_mut().flatten() {
        // Beside other symbols, `λ` is the lambda calculus's.
        let is_alone = raw.symbols.len() == 1;
        (raw.symbols).retain(|it| !is_surely_empty(it, settings) || it.is("λ") && !is_alone);
        has_epsilon |= raw.symbols.is_empty();
        for word in &raw.symbols {
            uses.entry(word.written.text).or_default()[usize::from(!is_alone)] += 1;
        }
    }
    for (rule, raws) in lines.iter().zip(rules) {
        let mut all = raws.iter().flat_map(|it| &it.symbols);
        let is_recursive = all.any(|it| it.written.text.ends_with(rule.name.text));
        for raw in raws {
            let [word] = &raw.symbols[..] else {
                continue;
            };
            let text = word.written.text;
            if nonterminals.contains(&word.name) || settings.is_token(text) {
                continue;
            }
            let [alone, beside] = uses[text];
            let is_only_candidate = beside == 0 && !has_epsilon;
            let is_ambiguous = is_among(&AMBIGUOUS_EMPTY, word);
            if is_likely_empty(word) || is_ambiguous && is_only_candidate {
                findings.guess(GuessKind::Empty(text.to_owned()), word.written.place());
                raw.symbols.clear();
            } else if is_ambiguous
                || is_only_candidate
                    && is_among(&UNLIKELY_EMPTY, word)
                    && text != "E"
                    && (is_recursive || alone > 1)
            {
                findings.guess(GuessKind::NotEmpty(text.to_owned()), word.written.place());
            }
        }
    }
}

/// Writes out `0 | 1 | ... | 9`.
fn fill_ranges(rule: &mut Vec<RawAlternative>, settings: &Settings, findings: &mut Findings) {
    let character = |raw: &RawAlternative| match &raw.symbols[..] {
        [only] => only.character().filter(char::is_ascii_alphanumeric),
        _ => None,
    };
    let mut raws = std::mem::take(rule).into_iter().peekable();
    while let Some(raw) = raws.next() {
        let written = raw.written;
        if ELLIPSES.contains(&written.text)
            && !settings.is_token(written.text)
            && let (Some(first), Some(last)) = (
                rule.last().and_then(character),
                raws.peek().and_then(character),
            )
            && first < last
            && (first..last).all(|it| it.is_ascii_alphanumeric())
        {
            let ellipsis = written.text.to_owned();
            findings.guess(
                GuessKind::Range {
                    first,
                    ellipsis,
                    last,
                },
                written.place(),
            );
            rule.extend((first..last).skip(1).map(|it| RawAlternative {
                symbols: vec![Word::quoted(written, it.to_string())],
                modifiers: Vec::new(),
                written,
            }));
        } else {
            rule.push(raw);
        }
    }
}
