//! Random grammars, cyclic and nullable ones among them, on every short input.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use lr_runtime::__private::{
    Actions, Handle, Language, Limits, ParseStep, Parses, Production, Token, parse_glr,
};
use lr_runtime::{ErrorKind, ParseError};
use lr_tests::built::Built;
use lr_tests::grammars::{RandomGrammar, Shape, Symbol};
use lr_tests::naive;
use lr_tests::random::Random;

/// Few letters make for many ambiguities, and few symbols for many cycles.
const SHAPES: [Shape; 3] = [shape(3, 3), shape(2, 2), shape(1, 4)];

const fn shape(letters: usize, length: usize) -> Shape {
    Shape {
        nonterminals: 4,
        letters,
        alternatives: 4,
        length,
        precedence: false,
        useless_rules: false,
    }
}

pub fn grammars(seed: u64, count: usize) -> impl Iterator<Item = RandomGrammar> {
    let mut random = Random::new(seed);
    (0..count).map(move |index| RandomGrammar::new(&mut random, SHAPES[index % SHAPES.len()]))
}

pub fn inputs(grammar: &RandomGrammar) -> Vec<String> {
    grammar.inputs([0, 6, 4, 3][grammar.letters().len()])
}

pub fn build(text: &str) -> Built {
    Built::new(&format!("%algorithm glr; {text}"))
}

fn parses(built: &Built, input: &str) -> Result<Parses, ParseError> {
    Parses::of(&built.language, 0, Limits::DEFAULT, built.tokens(input))
}

/// The nodes of a tree in reduction order: each a production, and the letters that it covers.
type Nodes = Vec<(usize, Range<usize>)>;

/// Checks that `steps` derive `input` by the grammar's own lists.
fn nodes(grammar: &RandomGrammar, input: &str, steps: &[ParseStep]) -> Nodes {
    let (mut stack, mut nodes, mut end) = (Vec::new(), Vec::new(), 0);
    for step in steps {
        match step {
            ParseStep::Shift(token) => {
                assert_eq!(token.span.range(), end..end + 1);
                stack.push((Symbol::Letter(input.as_bytes()[end].into()), end));
                end += 1;
            }
            ParseStep::Reduce(id) => {
                let production = &grammar.productions[id.index()];
                let handle = stack.split_off(stack.len() - production.rhs.len());
                assert!(handle.iter().map(|(symbol, _)| symbol).eq(&production.rhs));
                let start = handle.first().map_or(end, |&(_, start)| start);
                stack.push((Symbol::Rule(production.lhs), start));
                nodes.push((id.index(), start..end));
            }
        }
    }
    assert_eq!((stack, end), (vec![(Symbol::Rule(0), 0)], input.len()));
    nodes
}

fn trees(grammar: &RandomGrammar, input: &str, parses: &Parses, most: usize) -> Vec<Nodes> {
    let readings = parses.readings().take(most);
    readings
        .map(|steps| nodes(grammar, input, &steps))
        .collect()
}

fn set_of(trees: &[Nodes]) -> BTreeSet<String> {
    trees.iter().map(|tree| format!("{tree:?}")).collect()
}

struct Recorder<'a>(&'a Language, Nodes);

impl Actions<String> for Recorder<'_> {
    type Value = ();

    fn shift(&mut self, _: Token<()>) {}

    fn reduce(&mut self, production: Production, handle: Handle<'_>) -> Result<(), String> {
        let length = self.0.tables.length(production);
        let span = handle.span(length, length).range();
        self.1.push((production.index(), span));
        Ok(())
    }
}

/// `parse` leaves the graph whenever it can, and `Parses` never does.
fn assert_parse_agrees(grammar: &RandomGrammar, built: &Built, input: &str, text: &str) {
    let mut recorder = Recorder(&built.language, Vec::new());
    let (language, tokens) = (&built.language, built.tokens(input));
    let outcome = parse_glr(language, 0, Limits::DEFAULT, tokens, &mut recorder);
    let outcome = outcome.map(|()| recorder.1);
    let brief = |error: ParseError| (error.kind(), error.span(), error.expected().to_vec());
    let expected = parses(built, input).and_then(|parses| match parses.ambiguity(Some(input)) {
        Some(error) => Err(error),
        None => Ok(trees(grammar, input, &parses, 1).remove(0)),
    });
    assert_eq!(
        outcome.map_err(brief),
        expected.map_err(brief),
        "{input:?} by\n{text}"
    );
}

#[test]
fn the_count_is_the_naive_count() {
    let mut seen = BTreeMap::new();
    for grammar in grammars(1, 900) {
        let text = grammar.text();
        let built = build(&text);
        for input in inputs(&grammar) {
            let count = parses(&built, &input).map_or(Some(0), |parses| parses.count());
            let expected = naive::count_parses(&grammar, &input);
            assert_eq!(count, expected, "{input:?} by\n{text}");
            *seen.entry(count.map(|count| count.min(2))).or_insert(0) += 1;
        }
    }
    assert_eq!(seen.len(), 4, "endless, none, one and many: {seen:?}");
    assert!(seen.values().all(|&inputs| inputs > 500), "{seen:?}");
}

#[test]
fn the_readings_are_distinct_derivations_and_as_many_as_counted() {
    const MOST: usize = 8;
    for grammar in grammars(2, 200) {
        let text = grammar.text();
        let built = build(&text);
        for input in inputs(&grammar) {
            let Ok(parses) = parses(&built, &input) else {
                continue;
            };
            let expected = parses
                .count()
                .map_or(MOST, |count| MOST.min(count as usize));
            let distinct = set_of(&trees(&grammar, &input, &parses, MOST));
            assert_eq!(distinct.len(), expected, "{input:?} by\n{text}");
            assert_eq!(parses.ambiguity(None).is_some(), expected > 1);
        }
    }
}

#[test]
fn actions_see_the_one_parse_or_the_same_error_as_the_forest() {
    let mut random = Random::new(3);
    for index in 0..450 {
        let precedence = index % 2 == 0;
        let grammar = RandomGrammar::new(
            &mut random,
            Shape {
                precedence,
                ..SHAPES[index % 3]
            },
        );
        let text = grammar.text();
        let built = build(&text);
        let sentences = (0..8)
            .filter_map(|_| grammar.sentence(&mut random, 12))
            .filter(|sentence| sentence.len() <= 12);
        for input in inputs(&grammar).into_iter().take(15).chain(sentences) {
            assert_parse_agrees(&grammar, &built, &input, &text);
        }
    }
}

#[test]
fn errors_come_at_the_first_wrong_token_and_expect_exactly_what_may_follow() {
    for grammar in grammars(4, 300) {
        let built = build(&grammar.text());
        for input in inputs(&grammar).iter().take(40) {
            let Err(error) = parses(&built, input) else {
                continue;
            };
            let context = format!("{input:?} by\n{}", grammar.text());
            let before = &input[..error.span().start];
            let mut expected: Vec<_> = grammar.letters().iter().map(char::to_string).collect();
            expected.retain(|next| naive::begins_a_sentence(&grammar, &format!("{before}{next}")));
            if naive::recognises(&grammar, before) {
                expected.push("end of input".into());
            }
            assert_eq!(error.expected(), expected, "{context}");
            let found = match error.kind() {
                ErrorKind::UnexpectedEnd => "end of input",
                _ => &input[error.span()],
            };
            assert!(!error.expected().contains(&found), "{context}");
        }
    }
}

/// The grammar's text, with these `%dprec`s on its alternatives.
fn with_dprecs(grammar: &RandomGrammar, dprecs: &[usize]) -> String {
    let text = grammar.text();
    let alternatives = text.trim_end().split_inclusive(['|', ';']).zip(dprecs);
    let ranked = alternatives.map(|(alternative, dprec)| {
        let (symbols, end) = alternative.split_at(alternative.len() - 1);
        format!("{symbols} %dprec {dprec} {end}")
    });
    ranked.collect()
}

#[test]
fn dprec_keeps_the_trees_in_which_no_node_has_a_higher_rival() {
    let (mut random, mut pruned) = (Random::new(5), 0);
    for grammar in grammars(5, 450) {
        let dprecs: Vec<_> = (grammar.productions.iter().map(|_| 1 + random.below(3))).collect();
        let text = with_dprecs(&grammar, &dprecs);
        let (plain, ranked) = (build(&grammar.text()), build(&text));
        for input in inputs(&grammar).iter().take(25) {
            let Ok(all) = parses(&plain, input) else {
                continue;
            };
            assert_parse_agrees(&grammar, &ranked, input, &text);
            let kept = parses(&ranked, input).unwrap();
            if all.count().is_none_or(|count| count > 30) {
                assert!(!trees(&grammar, input, &kept, 2).is_empty());
                continue;
            }
            let kept = trees(&grammar, input, &kept, 30);
            let mut expected = trees(&grammar, input, &all, 30);
            let phrase = |(id, span): &(usize, Range<usize>)| {
                (grammar.productions[*id].lhs, span.start, span.end)
            };
            let mut highest = BTreeMap::new();
            for node in expected.iter().flatten() {
                let dprec = highest.entry(phrase(node)).or_insert(0);
                *dprec = dprecs[node.0].max(*dprec);
            }
            let before = expected.len();
            expected.retain(|tree| {
                tree.iter()
                    .all(|node| dprecs[node.0] == highest[&phrase(node)])
            });
            pruned += usize::from(expected.len() < before);
            assert_eq!(set_of(&kept), set_of(&expected), "{input:?} by\n{text}");
        }
    }
    assert!(pruned > 100, "only {pruned} inputs lost a tree");
}
