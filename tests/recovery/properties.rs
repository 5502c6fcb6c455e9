//! What holds on random grammars, judged by a naive recogniser and by trying things out.

use lr_core::grammar::Algorithm;
use lr_core::{audit, pack};
use lr_runtime::__private::{
    Actions, Handle, Language, Limits, Production, Queue, RecoveryEvent, Symbol, Token, recover,
};
use lr_runtime::{Recovered, Recovery, grammar};
use lr_tests::built::{self, Built, Reductions};
use lr_tests::grammars::{RandomGrammar, Shape};
use lr_tests::naive;
use lr_tests::random::Random;

use crate::grammars::{EVERY_RECOVERY, repaired};

const ALGORITHMS: [Algorithm; 5] = [
    Algorithm::Lr0,
    Algorithm::Slr,
    Algorithm::Lalr,
    Algorithm::Ielr,
    Algorithm::Lr1,
];

/// The tables of `text` that always end, under each algorithm.
fn parsers(text: &str) -> impl Iterator<Item = Built> + use<> {
    let grammar = built::grammar(text);
    let all =
        ALGORITHMS.map(|algorithm| Built::with(&grammar, algorithm, pack::Options::default()));
    all.into_iter()
        .filter(|built| audit::endless_reduction(&built.grammar, &built.table).is_none())
}

/// Calls `check` on grammars without conflicts, each under one algorithm.
fn for_clean_grammars(
    seed: u64,
    count: usize,
    mut check: impl FnMut(&RandomGrammar, &Built, &mut Random),
) {
    let mut random = Random::new(seed);
    let mut checked = 0;
    while checked < count {
        let grammar = RandomGrammar::new(
            &mut random,
            Shape {
                letters: 4,
                ..Shape::default()
            },
        );
        let built = Built::with(
            &built::grammar(&grammar.text()),
            *random.pick(&ALGORITHMS),
            pack::Options::default(),
        );
        if built.table.conflicts.is_empty() && grammar.productions.len() > 2 {
            check(&grammar, &built, &mut random);
            checked += 1;
        }
    }
}

fn recovering(
    built: &Built,
    recovery: Recovery,
    input: &str,
    actions: &mut impl Actions<String, Value = ()>,
) -> Recovered<()> {
    let tokens = &mut Queue::new(&built.language, built.tokens(input));
    recover(
        &built.language,
        0,
        Limits::DEFAULT,
        Some(recovery),
        tokens,
        actions,
    )
}

fn soup(random: &mut Random, letters: &[char], longest: usize) -> String {
    (0..random.below(longest + 1))
        .map(|_| *random.pick(letters))
        .collect()
}

/// As `expected()` lists them.
fn names(letters: Vec<char>, may_end: bool) -> Vec<String> {
    let mut names: Vec<_> = letters.iter().map(char::to_string).collect();
    names.extend(may_end.then(|| "end of input".into()));
    names.sort();
    names
}

#[test]
fn expected_is_what_trying_each_token_finds() {
    let mut random = Random::new(1);
    for round in 0..150 {
        let grammar = RandomGrammar::new(
            &mut random,
            Shape {
                precedence: round % 2 == 0,
                ..Shape::default()
            },
        );
        for built in parsers(&grammar.text()) {
            for prefix in grammar.inputs(3) {
                // Nothing takes `$`, so an error there shows that all before it was taken.
                let error_after = |text: &str| {
                    let error = built.parse(&format!("{text}$")).unwrap_err();
                    (error.span().start == text.len()).then_some(error)
                };
                let Some(error) = error_after(&prefix) else {
                    continue;
                };
                let mut taken = grammar.letters();
                taken.retain(|letter| error_after(&format!("{prefix}{letter}")).is_some());
                let wanted = names(taken, built.parse(&prefix).is_ok());
                assert_eq!(
                    error.expected(),
                    wanted,
                    "{prefix:?} in\n{}",
                    grammar.text()
                );
            }
        }
    }
}

#[test]
fn without_conflicts_expected_is_what_the_language_allows() {
    for_clean_grammars(2, 120, |grammar, built, _| {
        for input in grammar.inputs(3) {
            let Err(error) = built.parse(&input) else {
                continue;
            };
            let prefix = &input[..error.span().start];
            let mut allowed = grammar.letters();
            allowed
                .retain(|letter| naive::begins_a_sentence(grammar, &format!("{prefix}{letter}")));
            let wanted = names(allowed, naive::recognises(grammar, prefix));
            assert_eq!(error.expected(), wanted, "{input:?} in\n{}", grammar.text());
            let panicked = recovering(built, Recovery::Panic, &input, &mut Reductions::default());
            assert_eq!(panicked.errors[0], error);
        }
    });
}

#[test]
fn on_right_input_recovering_is_parsing() {
    for_clean_grammars(3, 150, |grammar, built, random| {
        for sentence in (0..10).filter_map(|_| grammar.sentence(random, 40)) {
            for recovery in EVERY_RECOVERY {
                let mut reductions = Reductions::default();
                let recovered = recovering(built, recovery, &sentence, &mut reductions);
                assert_eq!(
                    recovered,
                    Recovered {
                        value: Some(()),
                        errors: Vec::new()
                    }
                );
                assert_eq!(Ok(reductions.0), built.parse(&sentence));
            }
        }
    });
}

#[test]
fn the_reported_repairs_make_a_sentence() {
    let (mut inputs, mut repairs) = (0, 0);
    for_clean_grammars(4, 150, |grammar, built, random| {
        let letters = [grammar.letters(), vec!['$']].concat();
        for _ in 0..12 {
            let input = soup(random, &letters, 7);
            let mut reductions = Reductions::default();
            let errors = recovering(built, Recovery::Repair, &input, &mut reductions).errors;
            inputs += 1;
            if let Some(text) = repaired(&input, &errors, |token| token) {
                repairs += 1;
                assert!(
                    naive::recognises(grammar, &text.replace(' ', "")),
                    "{input:?} in\n{}",
                    grammar.text()
                );
                assert_eq!(
                    Ok(reductions.0),
                    built.parse(&text),
                    "each action runs once, as on the repaired text"
                );
            }
        }
    });
    assert!(repairs * 100 >= inputs * 98, "{repairs} of {inputs}");
}

#[test]
fn where_one_edit_at_the_error_makes_a_sentence_the_repair_is_one_edit() {
    let mut checked = 0;
    for_clean_grammars(5, 100, |grammar, built, random| {
        for _ in 0..20 {
            let Some(mut input) = grammar.sentence(random, 12) else {
                continue;
            };
            let at = random.below(input.len() + 1);
            input.replace_range(
                at..input.len().min(at + random.below(2)),
                &soup(random, &[grammar.letters(), vec!['$']].concat(), 1),
            );
            let Err(error) = built.parse(&input) else {
                continue;
            };
            let (before, from, after) = (
                &input[..error.span().start],
                &input[error.span().start..],
                &input[error.span().end..],
            );
            let edited = grammar
                .letters()
                .into_iter()
                .flat_map(|letter| [from, after].map(|rest| format!("{before}{letter}{rest}")));
            if edited
                .chain([format!("{before}{after}")])
                .any(|text| naive::recognises(grammar, &text))
            {
                let errors =
                    recovering(built, Recovery::Repair, &input, &mut Reductions::default()).errors;
                let edits: Vec<_> = errors
                    .iter()
                    .map(|error| error.repair().unwrap().edits().len())
                    .collect();
                assert_eq!(edits, [1], "{input:?} in\n{}", grammar.text());
                checked += 1;
            }
        }
    });
    assert!(checked > 500, "{checked}");
}

/// Keeps a stack of its own, and fails if the actions' view of the parse ever makes no sense.
struct Auditor<'a> {
    language: &'a Language,
    /// `None` is a token of the input.
    stack: Vec<Option<Symbol>>,
    inserted: Option<Symbol>,
    tokens_passed: usize,
}

impl Auditor<'_> {
    fn pop(&mut self, symbol: Symbol) {
        match self.stack.pop().unwrap() {
            Some(known) => assert_eq!(known, symbol),
            None => assert!(matches!(symbol, Symbol::Terminal(_))),
        }
    }
}

impl Actions<String> for Auditor<'_> {
    type Value = ();

    fn shift(&mut self, _: Token<()>) {
        self.tokens_passed += usize::from(self.inserted.is_none());
        self.stack.push(self.inserted.take());
    }

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), String> {
        let Language { tables, symbols } = self.language;
        symbols
            .right_side(production)
            .rev()
            .for_each(|symbol| self.pop(symbol));
        self.stack
            .push(Some(Symbol::Nonterminal(tables.left_side(production))));
        Ok(())
    }

    fn observe(&mut self, event: RecoveryEvent) {
        match event {
            RecoveryEvent::Popped(symbol) => self.pop(symbol),
            RecoveryEvent::Deleted(..) => self.tokens_passed += 1,
            RecoveryEvent::Inserted(terminal) => self.inserted = Some(Symbol::Terminal(terminal)),
            RecoveryEvent::Finished(rule) => self.stack.push(Some(Symbol::Nonterminal(rule))),
            RecoveryEvent::Rejected | RecoveryEvent::GaveUp | RecoveryEvent::Guessed => {}
        }
    }
}

#[test]
fn every_way_ends_on_token_soup_and_accounts_for_each_token() {
    let mut random = Random::new(6);
    for _ in 0..100 {
        let grammar = RandomGrammar::new(
            &mut random,
            Shape {
                letters: 4,
                ..Shape::default()
            },
        );
        let text = grammar.text().replace("\"d\"", "error");
        for built in parsers(&text) {
            let input = soup(&mut random, &['a', 'a', 'b', 'b', 'c', 'c', '$'], 20);
            for recovery in EVERY_RECOVERY {
                let mut auditor = Auditor {
                    language: &built.language,
                    stack: Vec::new(),
                    inserted: None,
                    tokens_passed: 0,
                };
                let Recovered { value, errors } =
                    recovering(&built, recovery, &input, &mut auditor);
                let context = format!("{recovery:?} on {input:?} in\n{text}");
                assert_eq!(errors.is_empty(), built.parse(&input).is_ok(), "{context}");
                assert!(
                    errors
                        .is_sorted_by(|a, b| a.span().start < b.span().start || b.is_incomplete()),
                    "{context}"
                );
                assert!(
                    value.is_some()
                        || recovery == Recovery::ErrorRules
                        || built.language.tables.may_loop(),
                    "{context}"
                );
                if value.is_some() {
                    assert_eq!(
                        (auditor.stack.len(), auditor.tokens_passed),
                        (1, input.len()),
                        "{context}"
                    );
                    let is_invalid = |letter| !text.contains(&format!("\"{letter}\""));
                    let reported = |at| errors.iter().any(|error| error.span() == (at..at + 1));
                    assert!(
                        input
                            .match_indices('$')
                            .all(|(at, _)| reported(at) || input[..at].ends_with(is_invalid)),
                        "{context}"
                    );
                }
            }
        }
    }
}

#[test]
fn what_is_remembered_of_a_deep_stack_is_forgotten_when_it_changes() {
    grammar! {
        parser P;
        %skip " ";
        pub s = group*;
        group = "(" run ")" | "[" run "]";
        run = %empty | "x" run | group run;
    }
    let mut random = Random::new(7);
    for _ in 0..40 {
        let mut text = String::new();
        for _ in 0..8 {
            let (open, close) = *random.pick(&[('(', ')'), ('[', ']')]);
            let mut run = || "x".repeat(4 + random.below(60));
            text += &format!("{open}{}${}{close}", run(), run());
        }
        let errors = P::s().parse_recovering(&text).errors;
        assert_eq!(errors.len(), 8);
        for (index, error) in errors.iter().enumerate() {
            let before =
                repaired(&text[..error.span().start], &errors[..index], |token| token).unwrap();
            assert_eq!(
                error.expected(),
                P::s().expected_after(&before).unwrap(),
                "{text}"
            );
        }
    }
}
