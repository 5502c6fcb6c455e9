//! What all the ways to parse a text must agree on. Compiled programs include this file too.

use std::ops::Range;

use lr_runtime::__private::TreeConfig;
use lr_runtime::{ErrorKind, ParseError, Recovered, Recovery, Tree};

use crate::actions::{Trace, has_action};
use crate::trees::{assert_same, assert_sound, postorder};

pub const RECOVERIES: [Recovery; 4] = [
    Recovery::Repair,
    Recovery::Panic,
    Recovery::ErrorRules,
    Recovery::ErrorRulesOrRepair,
];

/// Random rules can be so ambiguous that the default would take seconds.
pub const MAX_STEPS: usize = 20_000;

/// What is known of a grammar.
#[derive(Debug)]
pub struct Facts<'a> {
    pub grammar: &'a str,
    /// Whether its actions ask for their spans.
    pub has_spans: bool,
    pub recovers_at_start: bool,
}

type Method<Option, T> = Box<dyn Fn(&str, Option) -> T>;

/// One grammar under one algorithm. The numbers are for `max_depth`.
pub struct Parser {
    pub parse: Method<usize, Result<Trace, ParseError>>,
    pub parse_recovering: Method<(Recovery, usize), Recovered<Trace>>,
    pub trees: TreeConfig,
    /// Whether it has the states and default reductions of the first parser. As in yacc, those decide
    /// what is reduced before an error, and so how recovery goes on.
    pub is_like_first: bool,
}

/// Shows the case if a check fails.
pub struct Case<'a>(pub &'a Facts<'a>, pub String);

impl Drop for Case<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}\n{}", self.0.grammar, self.1);
        }
    }
}

/// Each parser agrees with itself, and with the first.
pub fn agree(facts: &Facts, parsers: &[Parser], texts: &[impl AsRef<str>]) {
    let mut edited: Vec<Option<Tree>> = vec![None; parsers.len()];
    for (index, text) in texts.iter().map(AsRef::as_ref).enumerate() {
        // A tree keeps its options, so several texts in a row have the same.
        let round = index / 4 + facts.grammar.len();
        let recovery = RECOVERIES[round % 4];
        let mut first = None;
        for (number, (parser, edited)) in parsers.iter().zip(&mut edited).enumerate() {
            let _case = Case(facts, format!("parser {number}, {recovery:?}, {text:?}"));
            let config = TreeConfig {
                recovery: Some(recovery),
                ..parser.trees
            };
            let (parsed, recovered, tree) = by_every_method(facts, parser, config, text);
            if parsed.is_ok() && !config.language.tables.is_glr() {
                at_a_depth(parser, config, text, 1 + index % 7);
            }
            match edited {
                Some(edited) if index % 4 != 0 => {
                    edit_to(edited, text);
                    assert_same(edited, &tree);
                }
                _ => {
                    let chunk_weight = 1 + round % 9;
                    *edited = Some(
                        TreeConfig {
                            chunk_weight,
                            ..config
                        }
                        .tree(text),
                    );
                }
            }
            let Some((first_parsed, first_recovered, first_tree)) = &first else {
                first = Some((parsed, recovered, tree));
                continue;
            };
            assert_same_verdict(first_parsed, &parsed, tree.errors().is_empty());
            // For an `error` rule, `glr` counts the symbols to pop before it reduces by default.
            let pops_alike = matches!(recovery, Recovery::Repair | Recovery::Panic)
                || !config.language.tables.is_glr();
            if parser.is_like_first && pops_alike {
                assert_eq!(course(first_recovered), course(&recovered));
                assert_eq!(first_tree.sexp(), tree.sexp());
            }
        }
    }
}

fn by_every_method(
    facts: &Facts,
    parser: &Parser,
    config: TreeConfig,
    text: &str,
) -> (Result<Trace, ParseError>, Recovered<Trace>, Tree) {
    let depth = config.limits.max_depth;
    let parsed = (parser.parse)(text, depth);
    let recovered = (parser.parse_recovering)(text, (config.recovery.unwrap(), depth));
    let tree = config.tree(text);
    assert_sound(&tree, config, text);

    let is_syntactic = |error: &&ParseError| error.kind() != ErrorKind::Action;
    let mut errors: Vec<_> = recovered.errors.iter().filter(is_syntactic).collect();
    let first_syntax_error = errors.first().copied();
    errors.sort_by_key(|error| error.span().start);
    assert_eq!(errors, Vec::from_iter(tree.errors()));
    for error in &recovered.errors {
        assert!(text.get(error.span()).is_some(), "{error:?}");
    }
    if facts.recovers_at_start && !errors.iter().any(|error| is_limit(error)) {
        assert!(recovered.value.is_some(), "{recovered:?}");
    }
    match &parsed {
        Ok(trace) => {
            assert_eq!(
                (recovered.value.as_ref(), &*recovered.errors),
                (Some(trace), &[][..])
            );
            assert_eq!(shape(facts, trace), shape(facts, &trace_of(&tree)));
        }
        // An action may run just before a syntax error is found.
        Err(error) if error.kind() == ErrorKind::Action && !errors.is_empty() => {}
        // Of several ambiguities, `parse` names the smallest.
        Err(error) if error.kind() == ErrorKind::Ambiguous => {
            assert!(errors.contains(&error), "{error:?} is not in {errors:?}");
        }
        Err(error) => {
            let first = first_syntax_error.or(recovered.errors.first());
            assert_eq!(Some(gist(error)), first.map(gist));
        }
    }
    (parsed, recovered, tree)
}

/// A text without errors needs the same depth by every method.
fn at_a_depth(parser: &Parser, mut config: TreeConfig, text: &str, depth: usize) {
    config.limits.max_depth = depth;
    let place = |error: &ParseError| (error.kind(), error.span());
    let wrong = (parser.parse)(text, depth).as_ref().err().map(place);
    let recovered = (parser.parse_recovering)(text, (Recovery::Repair, depth));
    assert_eq!(recovered.errors.first().map(place), wrong, "depth {depth}");
    assert_eq!(
        config.tree(text).errors().first().map(place),
        wrong,
        "depth {depth}"
    );
}

/// Where there is a syntax error, one parser may run an action that fails, and the other not.
pub fn assert_same_verdict(
    one: &Result<Trace, ParseError>,
    other: &Result<Trace, ParseError>,
    is_sentence: bool,
) {
    let has_failed =
        |it: &Result<_, ParseError>| it.as_ref().is_err_and(|it| it.kind() == ErrorKind::Action);
    if is_sentence || !(has_failed(one) || has_failed(other)) {
        assert_eq!(one.as_ref().map_err(gist), other.as_ref().map_err(gist));
    }
}

pub fn is_limit(error: &ParseError) -> bool {
    matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooComplex)
}

/// All of an error that does not depend on how the parse goes on.
pub fn gist(error: &ParseError) -> impl PartialEq + std::fmt::Debug {
    let place = (error.span(), error.line_column());
    (
        error.kind(),
        place,
        error.found(),
        error.expected(),
        error.hint(),
    )
}

/// How recovery went. What was expected within dropped text depends on the engine.
fn course(recovered: &Recovered<Trace>) -> impl PartialEq + std::fmt::Debug {
    let errors = recovered.errors.iter();
    let errors = errors.map(|error| (error.kind(), error.span(), error.repair()));
    (&recovered.value, Vec::from_iter(errors))
}

fn trace_of(tree: &Tree) -> Trace {
    let nodes = postorder(tree)
        .into_iter()
        .map(|(_, node)| (node.kind(), node.span()));
    Trace(nodes.filter(|(kind, _)| has_action(kind)).collect())
}

/// A tree moves an empty node into its parent, so only other spans are compared.
fn shape(facts: &Facts, trace: &Trace) -> Vec<(&'static str, Option<Range<usize>>)> {
    let known = |span: &Range<usize>| (facts.has_spans && !span.is_empty()).then(|| span.clone());
    trace
        .0
        .iter()
        .map(|(kind, span)| (*kind, known(span)))
        .collect()
}

/// Replaces the least that makes the tree's text `new`.
fn edit_to(tree: &mut Tree, new: &str) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        let same = pairs.take_while(|(one, other)| one == other);
        same.map(|(one, _)| one.len_utf8()).sum()
    }
    let old = tree.to_string();
    let start = shared(old.chars().zip(new.chars()));
    let kept = shared(old[start..].chars().rev().zip(new[start..].chars().rev()));
    tree.edit(start..old.len() - kept, &new[start..new.len() - kept]);
}
