//! Finds the rules that can never win, or not where their author must have meant them to.

use super::alphabet::{Alphabet, WIDE};
use super::dfa::Dfa;
use super::matchers::Matchers;
use super::{Fault, FaultKind, Pattern, TokenRule};
use crate::grammar::{Grammar, TerminalKind};

/// How many of the rules that hide another a fault names.
const NAMED: usize = 3;

/// How one rule fares in the states that accept it.
#[derive(Clone, Default)]
struct Record {
    wins: bool,
    wins_on_ascii: bool,
    beaten_by: Vec<usize>,
}

pub(super) fn faults(
    matchers: &Matchers,
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &Dfa,
) -> Vec<Fault> {
    let (lexicon, rules) = (matchers.lexicon, &matchers.lexicon.rules);
    let rule_of = |&matcher: &u32| {
        matchers
            .rule(matcher as usize)
            .map(|_| matchers.all[matcher as usize].rule)
    };
    let mut records = vec![Record::default(); rules.len()];
    for (state, is_ascii) in reached_by_ascii(alphabet, dfa).into_iter().enumerate() {
        let candidates = dfa.candidates(state, matchers);
        let winner = candidates
            .iter()
            .find(|&&it| matchers.is_sure(it as usize))
            .and_then(rule_of);
        for matcher in dfa.matches(state) {
            let Some(rule) = rule_of(matcher) else {
                continue;
            };
            let record = &mut records[rule];
            // Where the outcome is the same, it does not matter which of them brings it about.
            let rival = winner.filter(|&it| {
                !candidates.contains(matcher) && !act_alike(&rules[rule], &rules[it])
            });
            record.wins |= rival.is_none();
            record.wins_on_ascii |= rival.is_none() && is_ascii;
            if record.beaten_by.len() < NAMED {
                record
                    .beaten_by
                    .extend(rival.filter(|it| !record.beaten_by.contains(it)));
            }
        }
    }

    let name = |rule: &TokenRule| {
        let terminal = grammar.terminal(rule.terminal?);
        Some(match terminal.kind {
            TerminalKind::Named => terminal.name.clone(),
            _ => terminal.spelling(),
        })
    };
    let fault = |(rule, record): (&TokenRule, &Record)| {
        let beaten_by = record.beaten_by.iter().map(|&winner| &rules[winner]);
        let winners = || {
            beaten_by
                .clone()
                .map(|winner| (name(winner), winner.place))
                .collect()
        };
        let differs_in_case = |winner: &TokenRule| matches!((&winner.pattern, &rule.pattern), (Pattern::Literal(a), Pattern::Literal(b)) if a != b);
        let kind = match &rule.pattern {
            _ if !record.wins && record.beaten_by.is_empty() => {
                rule.terminal.map(|_| FaultKind::MatchesNothing)?
            }
            _ if !record.wins => FaultKind::NeverWins {
                token: name(rule),
                by_case: beaten_by.clone().any(differs_in_case),
                winners: winners(),
            },
            Pattern::Regex(text)
                if !record.wins_on_ascii
                    && !record.beaten_by.is_empty()
                    && is_caseless_word(text) =>
            {
                FaultKind::WinsOnlyPastAscii {
                    token: name(rule),
                    winners: winners(),
                }
            }
            Pattern::Literal(text) if lexicon.caseless => {
                let has_cases = |letter: &char| {
                    !letter.is_ascii() && !letter.to_lowercase().eq(letter.to_uppercase())
                };
                FaultKind::CaseNotFolded(text.chars().find(has_cases)?)
            }
            _ => return None,
        };
        Some(Fault {
            kind,
            place: rule.place,
        })
    };
    rules.iter().zip(&records).filter_map(fault).collect()
}

fn act_alike(a: &TokenRule, b: &TokenRule) -> bool {
    (a.terminal, a.mode_change, a.callback) == (b.terminal, b.mode_change, b.callback)
}

/// Whether a regex has the flag `i`, and nothing else that asks for characters past ASCII.
fn is_caseless_word(regex: &str) -> bool {
    let has_flag = regex.split("(?").skip(1).any(|rest| {
        rest.chars()
            .take_while(char::is_ascii_alphabetic)
            .any(|flag| flag == 'i')
    });
    let wide = [
        r"\p", r"\P", r"\w", r"\W", r"\D", r"\S", r"\u", r"\U", r"\x", "[^", ".",
    ];
    has_flag
        && regex.is_ascii()
        && !wide
            .iter()
            .any(|class| regex.replace(r"\.", "").contains(class))
}

/// For each state, whether some ASCII text leads to it.
fn reached_by_ascii(alphabet: &Alphabet, dfa: &Dfa) -> Vec<bool> {
    // Classes are numbered in the order of their first characters.
    let classes = alphabet.classes[..WIDE as usize]
        .iter()
        .max()
        .map_or(0, |&last| last as usize + 1);
    let (mut reached, mut pending) = (vec![false; dfa.states()], dfa.starts.clone());
    while let Some(state) = pending.pop() {
        let (row, mut class) = (dfa.row(state as usize), 0);
        while class < classes {
            if !reached[row[class] as usize] {
                reached[row[class] as usize] = true;
                pending.push(row[class]);
            }
            class += 1;
        }
    }
    reached
}
