//! Random sets of tokens on random texts, against the naive lexer.

use lr_core::lexer::FaultKind;
use lr_runtime::__private::{Lexeme, Lexer, Terminal};
use lr_tests::random::Random;

use crate::naive::{Naive, Rule};
use crate::support::Built;

const CHARACTERS: [char; 14] = [
    'a', 'a', 'a', 'b', 'b', 'A', '0', ' ', '\0', '\x7f', 'é', 'λ', '𝄞', '\u{feff}',
];
const ATOMS: [&str; 18] = [
    "a",
    "a",
    "b",
    "A",
    "0",
    " ",
    "é",
    "λ",
    "𝄞",
    ".",
    "[ab]",
    "[^a]",
    "[^b ]",
    "[^é0]",
    r"\p{Greek}",
    r"[\x00-a]",
    "(?i:a|É)",
    r"(?-u:\w)",
];

fn regex(random: &mut Random, depth: usize) -> String {
    if depth == 0 {
        return random.pick(&ATOMS).to_string();
    }
    let mut part = || {
        let depth = random.below(depth);
        regex(random, depth)
    };
    let (left, right) = (part(), part());
    let times = random.pick(&["*", "*", "+", "+", "?", "{2}", "{1,3}", "{2,}"]);
    match random.below(5) {
        0 => format!("({left}|{right})"),
        1 => format!("{left}{right}"),
        2 => format!("({left}){times}"),
        3 => format!("({left}){times}{right}"),
        _ => format!("{left}({right}){times}"),
    }
}

/// Long runs of a few characters, which make for long tokens and much backing up.
fn text(random: &mut Random, runs: usize, longest_run: usize) -> String {
    let mut text = String::new();
    for _ in 0..runs {
        let pair = [*random.pick(&CHARACTERS), *random.pick(&CHARACTERS)];
        let mixed = usize::from(random.one_in(3));
        text.extend((0..=random.below(longest_run)).map(|_| pair[random.below(1 + mixed)]));
    }
    text
}

fn rules(random: &mut Random, with_extras: bool) -> Vec<Rule> {
    let mut rules = Vec::<Rule>::new();
    for index in 0..2 + random.below(6) {
        let mut rule = Rule {
            is_literal: random.one_in(3),
            ..Rule::default()
        };
        rule.pattern = match rule.is_literal {
            true => text(random, 1, 3),
            false => regex(random, 3),
        };
        if !random.one_in(5) {
            rule.name = format!("T{index}");
        }
        if with_extras {
            rule.mode = usize::from(random.one_in(3));
            rule.is_contextual = !rule.name.is_empty() && random.one_in(3);
            match random.below(10) {
                0 | 1 => rule.pushes = Some(random.below(2)),
                2 => rule.pops = true,
                3 => rule.has_callback = true,
                _ => {}
            }
        }
        if rules.iter().all(|other| other.pattern != rule.pattern) {
            rules.push(rule);
        }
    }
    // More states bring the other layouts of the tables.
    if random.one_in(3) {
        rules.push(Rule {
            name: "TAIL".into(),
            pattern: random.pick(&["az{300}", "az{3000}"]).to_string(),
            ..Rule::default()
        });
    }
    rules
}

/// Leaves out the rules that are refused. One that matches the empty string is taken from `rules`
/// too. One that never wins stays, so the naive lexer shows it up if it does win.
fn build(rules: &mut Vec<Rule>, caseless: bool) -> (Built, String) {
    let header = ["%mode other {}\n", "%mode other {} %caseless;\n"][usize::from(caseless)];
    let naive = Naive::new(rules, caseless);
    let is_empty = |rule: usize| !rules[rule].name.is_empty() && naive.matches_empty(rule);
    let mut empty: Vec<_> = (0..rules.len()).map(is_empty).collect();
    let mut lines: Vec<_> = rules.iter().map(Rule::declaration).collect();
    let built = loop {
        let grammar = format!("{header}{}", lines.concat());
        let faults = match Built::try_new(&grammar) {
            Ok(built) => break (built, grammar),
            Err(faults) => faults,
        };
        for fault in faults {
            let rule = grammar[..fault.place.start as usize].matches('\n').count() - 1;
            match fault.kind {
                FaultKind::MatchesEmpty { .. } => assert!(empty[rule], "{grammar}"),
                FaultKind::NeverWins { .. } => assert!(!empty[rule], "{grammar}"),
                other => panic!("{other:?} in {grammar}"),
            }
            lines[rule] = "\n".into();
        }
    };
    assert!(
        empty
            .iter()
            .zip(&lines)
            .all(|(&is, line)| !is || line == "\n")
    );
    empty.reverse();
    rules.retain(|_| !empty.pop().unwrap());
    built
}

/// A parser that changes its mind from token to token.
fn allows(name: &str, tokens_before: usize) -> bool {
    Random::new((tokens_before / 2 * 256) as u64 + u64::from(name.as_bytes()[1])).one_in(4)
}

fn agrees_with_the_naive_lexer(seeds: std::ops::Range<u64>, with_extras: bool) {
    let mut valid = 0;
    for seed in seeds {
        let random = &mut Random::new(seed);
        let caseless = with_extras && random.one_in(3);
        let mut rules = rules(random, with_extras);
        let (built, grammar) = build(&mut rules, caseless);
        let naive = Naive::new(&rules, caseless);
        for (runs, longest_run) in [(1, 2), (4, 2), (8, 2), (8, 3), (4, 12), (3, 36)] {
            let text = text(random, runs, longest_run);
            let tokens = built.tokens(&text, allows);
            assert_eq!(tokens, naive.tokens(&text, allows), "{grammar}{text:?}");
            valid += tokens.iter().filter(|(name, _)| *name != "?").count();
        }
    }
    assert!(valid > 1000, "only {valid} tokens were valid");
}

#[test]
fn plain_tokens_agree_with_the_naive_lexer() {
    agrees_with_the_naive_lexer(0..300, false);
}

#[test]
fn modes_callbacks_and_contextual_tokens_agree_with_the_naive_lexer() {
    agrees_with_the_naive_lexer(1000..1300, true);
}

/// The general path against the quick one, and a lexer that remembers dead ends against one that
/// has not met them.
#[test]
fn a_piece_depends_only_on_its_checkpoint_and_on_what_was_examined() {
    for seed in 2000..2200 {
        let random = &mut Random::new(seed);
        let (built, grammar) = build(&mut rules(random, seed % 2 == 0), false);
        let text = text(random, 6, 60);
        let next = |lexer: &mut Lexer, before: usize| -> Lexeme {
            lexer.next_lexeme(&mut |terminal| allows(built.name(terminal), before))
        };
        let mut lexer = Lexer::new(built.tables, &text);
        let (mut lexemes, mut tokens) = (Vec::new(), Vec::new());
        loop {
            let checkpoint = lexer.checkpoint();
            let lexeme = next(&mut lexer, tokens.len());
            assert_eq!(lexeme.span.start, checkpoint.position);
            lexemes.push((checkpoint, tokens.len(), lexeme, lexer.checkpoint()));
            match lexeme.terminal {
                Some(Terminal::END) => break,
                Some(terminal) => tokens.push((built.name(terminal), &text[lexeme.span.range()])),
                None => {}
            }
        }
        assert_eq!(tokens, built.tokens(&text, allows), "{grammar}{text:?}");

        let stacks = lexer.clone().into_states();
        for &(checkpoint, before, lexeme, after) in lexemes.iter().rev() {
            lexer.restore(checkpoint);
            assert_eq!(next(&mut lexer, before), lexeme, "{grammar}{text:?}");
            assert_eq!(lexer.checkpoint(), after);

            let changed = match text.get(..lexeme.examined) {
                Some(examined) => examined.to_owned() + &self::text(random, 2, 2),
                None => text.clone(),
            };
            let mut fresh = Lexer::resume(built.tables, &changed, stacks.clone(), checkpoint);
            assert_eq!(next(&mut fresh, before), lexeme, "{grammar}{changed:?}");
            assert_eq!(fresh.checkpoint(), after);
        }
    }
}

#[test]
fn hundreds_of_caseless_keywords_beside_unicode_identifiers_fit_small_tables() {
    let random = &mut Random::new(1);
    let mut word = || -> String {
        let letters = 0..3 + random.below(9);
        letters
            .map(|_| char::from(b'a' + random.below(26) as u8))
            .collect()
    };
    let keywords: std::collections::BTreeSet<_> = (0..450).map(|_| word()).collect();
    let mut grammar =
        String::from(r#"%caseless; %skip " "; %token ID = r"[\p{XID_Start}_]\p{XID_Continue}*";"#);
    for keyword in &keywords {
        grammar += &format!("%token k_{keyword} = {keyword:?};");
    }
    let built = Built::new(&grammar);
    assert!(built.size < 100_000, "{} bytes", built.size);

    for keyword in &keywords {
        let cut = &keyword[..keyword.len() - 1];
        let upper = keyword.to_uppercase();
        let text = format!("{keyword} {upper} {cut} {keyword}_ {cut}é {keyword}数1 {cut}q");
        let name = |word: &str| match word.to_ascii_lowercase() {
            word if keywords.contains(&word) => format!("k_{word}"),
            _ => "ID".into(),
        };
        let names: Vec<_> = text.split(' ').map(name).collect();
        let expected: Vec<_> = names
            .iter()
            .map(|name| &**name)
            .zip(text.split(' '))
            .collect();
        assert_eq!(built.tokens(&text, |_, _| true), expected);
    }
}
