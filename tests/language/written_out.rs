//! Random EBNF grammars against the same grammars written out naively, every combination in full.

use std::collections::BTreeMap;

use lr_core::grammar::NonterminalKind;
use lr_tests::built::Built;
use lr_tests::random::Random;

enum Term {
    Symbol(String),
    Optional(Box<Term>),
    Star(Box<Term>),
    Plus(Box<Term>),
    Group(Vec<Vec<Term>>),
    /// The name of a built-in rule, its item, and its separator.
    Separated(&'static str, Box<Term>, String),
}

fn letter(random: &mut Random, letters: usize) -> String {
    format!("\"{}\"", char::from(b'a' + random.below(letters) as u8))
}

fn term(random: &mut Random, letters: usize, depth: usize) -> Term {
    let inner = |random: &mut Random| Box::new(term(random, letters, depth - 1));
    match if depth == 0 { 0 } else { random.below(10) } {
        0..5 if random.one_in(6) => Term::Symbol(format!("r{}", random.below(2))),
        0..5 => Term::Symbol(letter(random, letters)),
        5 => Term::Optional(inner(random)),
        6 => Term::Star(inner(random)),
        7 => Term::Plus(inner(random)),
        8 => {
            let shapes: [&[usize]; 3] = [&[2], &[1, 1], &[1, 2]];
            let sequence =
                |random: &mut Random, length| (0..length).map(|_| *inner(random)).collect();
            Term::Group(
                random
                    .pick(&shapes)
                    .iter()
                    .map(|&length| sequence(random, length))
                    .collect(),
            )
        }
        _ => {
            let name = *random.pick(&["sep", "sep1", "sep_trailing"]);
            Term::Separated(name, inner(random), letter(random, letters))
        }
    }
}

fn spell(terms: &[Term]) -> String {
    let one = |term: &Term| format!("({})", spell(std::slice::from_ref(term)));
    let spelt = terms.iter().map(|term| match term {
        Term::Symbol(text) => text.clone(),
        Term::Optional(inner) => one(inner) + "?",
        Term::Star(inner) => one(inner) + "*",
        Term::Plus(inner) => one(inner) + "+",
        Term::Group(sequences) => {
            format!(
                "({})",
                sequences
                    .iter()
                    .map(|terms| spell(terms))
                    .collect::<Vec<_>>()
                    .join(" | ")
            )
        }
        Term::Separated(name, item, separator) => format!("{name}<{}, {separator}>", one(item)),
    });
    spelt.collect::<Vec<_>>().join(" ")
}

/// The rules made for repetitions, by what they repeat.
#[derive(Default)]
struct Naive(BTreeMap<String, (String, Vec<String>)>);

impl Naive {
    fn sequence(&mut self, terms: &[Term]) -> Vec<String> {
        terms.iter().fold(vec![String::new()], |firsts, term| {
            let seconds = self.term(term);
            firsts
                .iter()
                .flat_map(|a| seconds.iter().map(move |b| format!("{a} {b}")))
                .collect()
        })
    }

    fn term(&mut self, term: &Term) -> Vec<String> {
        let empty = String::new();
        match term {
            Term::Symbol(text) => vec![text.clone()],
            Term::Optional(inner) => [vec![empty], self.term(inner)].concat(),
            Term::Star(item) => vec![empty, self.list(item, "")],
            Term::Plus(item) => vec![self.list(item, "")],
            Term::Group(sequences) => sequences
                .iter()
                .flat_map(|terms| self.sequence(terms))
                .collect(),
            Term::Separated(name, item, separator) => {
                let list = self.list(item, separator);
                match *name {
                    "sep1" => vec![list],
                    "sep" => vec![empty, list],
                    _ => vec![empty, format!("{list} {separator}"), list],
                }
            }
        }
    }

    fn list(&mut self, item: &Term, separator: &str) -> String {
        let items = self.term(item);
        let name = format!("list{}", self.0.len());
        let longer = items
            .iter()
            .map(|item| format!("{name} {separator} {item}"));
        let alternatives = items.iter().cloned().chain(longer).collect();
        let key = spell(std::slice::from_ref(item)) + "/" + separator;
        self.0.entry(key).or_insert((name, alternatives)).0.clone()
    }
}

/// The grammar as given, and written out.
fn both(declarations: &str, rules: &[Vec<Vec<Term>>]) -> (String, String) {
    let rule = |name: &str, alternatives: Vec<String>| {
        let filled = alternatives.iter().map(|text| {
            if text.trim().is_empty() {
                "%empty"
            } else {
                text
            }
        });
        format!("{name} = {};\n", filled.collect::<Vec<_>>().join(" | "))
    };
    let (mut given, mut written) = (
        format!("{declarations} pub "),
        format!("{declarations} pub "),
    );
    let mut naive = Naive::default();
    for (index, alternatives) in rules.iter().enumerate() {
        given += &rule(
            &format!("r{index}"),
            alternatives.iter().map(|terms| spell(terms)).collect(),
        );
        written += &rule(
            &format!("r{index}"),
            alternatives
                .iter()
                .flat_map(|terms| naive.sequence(terms))
                .collect(),
        );
    }
    written.extend(
        naive
            .0
            .into_values()
            .map(|(name, alternatives)| rule(&name, alternatives)),
    );
    (given, written)
}

/// Walks along the prefixes that the naive parser takes; at each, both must expect the same tokens.
fn assert_same_language(ours: &Built, naive: &Built, random: &mut Random, context: &str) {
    let next = |built: &Built, text: &str| {
        built
            .parse(&format!("{text}?"))
            .unwrap_err()
            .expected()
            .to_vec()
    };
    for _ in 0..8 {
        let mut text = String::new();
        while text.len() < 12 {
            let mut expected = next(naive, &text);
            assert_eq!(next(ours, &text), expected, "after {text:?} in\n{context}");
            expected.retain(|token| token.len() == 1);
            if expected.is_empty() {
                break;
            }
            text += *random.pick(&expected);
        }
    }
}

#[test]
fn ebnf_has_the_language_and_the_conflicts_of_its_expansion() {
    let (mut clean, mut conflicting) = (0, 0);
    for seed in 0..600 {
        let random = &mut Random::new(seed);
        let alternative = |random: &mut Random| {
            (0..1 + random.below(3))
                .map(|_| term(random, 5, 2))
                .collect()
        };
        let rule = |random: &mut Random| {
            (0..1 + random.below(2))
                .map(|_| alternative(random))
                .collect()
        };
        let (given, written) = both("", &[rule(random), rule(random)]);
        let (ours, naive) = (Built::new(&given), Built::new(&written));
        let counts = |built: &Built| {
            (
                built.table.shift_reduce_count(),
                built.table.reduce_reduce_count(),
            )
        };
        if has_fragments(&ours) {
            assert_eq!(counts(&ours) == (0, 0), counts(&naive) == (0, 0), "{given}");
        } else {
            assert_eq!(counts(&ours), counts(&naive), "{given}");
        }
        if counts(&naive) == (0, 0) {
            clean += 1;
            assert_same_language(&ours, &naive, random, &given);
        } else {
            conflicting += 1;
        }
    }
    assert!(
        clean > 100 && conflicting > 100,
        "{clean} and {conflicting}"
    );
}

#[test]
fn cutting_a_long_run_of_options_adds_no_conflict_and_keeps_precedence() {
    let mut clean = 0;
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let option = |text| Term::Optional(Box::new(Term::Symbol(text)));
        let options = |random: &mut Random| {
            let letters = (0..7).map(|index| if random.one_in(30) { 0 } else { index });
            letters
                .map(|index| option(format!("\"{}\"", char::from(b'a' + index))))
                .collect::<Vec<_>>()
        };
        let symbol = |text: &str| Term::Symbol(text.to_owned());
        let mut operator = vec![symbol("r0"), symbol("\"x\"")];
        operator.extend(options(random));
        operator.push(symbol("r0"));
        let mut operand = vec![symbol("\"y\"")];
        operand.extend(options(random));
        let levels = ["%left", "%right", "%nonassoc"];
        let mut declarations = format!(
            "{} \"a\" \"c\" \"e\"; {} \"x\";",
            random.pick(&levels),
            random.pick(&levels)
        );
        declarations += if random.one_in(4) {
            "%left \"b\" \"d\" \"f\";"
        } else {
            "%left \"b\" \"d\" \"f\" \"g\";"
        };
        let (given, written) = both(&declarations, &[vec![operator, operand]]);
        let (ours, naive) = (Built::new(&given), Built::new(&written));
        assert!(has_fragments(&ours));
        assert_eq!(
            ours.table.conflicts.is_empty(),
            naive.table.conflicts.is_empty(),
            "{given}"
        );
        if naive.table.conflicts.is_empty() {
            clean += 1;
            assert_same_language(&ours, &naive, random, &given);
        }
    }
    assert!(clean > 15, "{clean}");
}

fn has_fragments(built: &Built) -> bool {
    built
        .grammar
        .nonterminals
        .iter()
        .any(|rule| rule.kind == NonterminalKind::Fragment)
}
