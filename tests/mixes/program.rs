//! The part of a compiled program that is the same for all grammars. Only such a program includes it.

use std::ops::Range;

use lr_runtime::{ErrorKind, ParseError, Recovered, Recovery, Tree};

use crate::actions::Trace;
use crate::check::{Case, Facts, RECOVERIES, assert_same_verdict, gist, is_limit};

/// The value of an action.
pub fn node<T: From<Trace>>(kind: &'static str, span: Range<usize>, children: Vec<Trace>) -> T {
    let mut trace = children.trace();
    trace.0.push((kind, span));
    trace.into()
}

/// The value of a symbol.
pub trait Value {
    fn trace(self) -> Trace;
}

impl Value for Trace {
    fn trace(self) -> Trace {
        self
    }
}

impl Value for Box<Trace> {
    fn trace(self) -> Trace {
        *self
    }
}

impl Value for &str {
    fn trace(self) -> Trace {
        assert_ne!(self, "", "an action got a token that was made up");
        Trace::default()
    }
}

impl<T: Value> Value for Option<T> {
    fn trace(self) -> Trace {
        self.map(T::trace).unwrap_or_default()
    }
}

impl<T: Value> Value for Vec<T> {
    fn trace(self) -> Trace {
        Trace(self.into_iter().flat_map(|item| item.trace().0).collect())
    }
}

macro_rules! parser {
    ($name:ident, $is_like_first:expr) => {{
        let parser = $name::file().max_steps(check::MAX_STEPS);
        check::Parser {
            parse: Box::new(move |text, depth| parser.max_depth(depth).parse(text)),
            parse_recovering: Box::new(move |text, (recovery, depth)| {
                parser.max_depth(depth).recovery(recovery).parse_recovering(text)
            }),
            trees: lr_runtime::__private::TreeConfig::of(&parser),
            is_like_first: $is_like_first,
        }
    }};
}

/// A token's kind and text.
#[derive(Clone, Copy, Debug)]
pub struct Tok<'a>(pub &'static str, pub &'a str);

type Tokens<'a> = Vec<(Tok<'a>, Range<usize>)>;
type Parsed = Result<Trace, ParseError>;

/// Those of a grammar that reads text, and of the same grammar with `%extern`.
pub struct Methods {
    pub parse: fn(&str) -> Parsed,
    pub parse_prefix: fn(&str) -> Result<(Trace, &str), ParseError>,
    pub expected_after: fn(&str) -> Result<Vec<&'static str>, ParseError>,
    pub tree: fn(&str) -> Tree,
    pub parse_tokens: fn(Tokens) -> Parsed,
    pub parse_tokens_recovering: fn(Tokens, Recovery) -> Recovered<Trace>,
    pub push: fn(Tokens) -> Parsed,
}

macro_rules! methods {
    ($text:ident, $tokens:ident) => {{
        const STEPS: usize = check::MAX_STEPS;
        Methods {
            parse: |text| $text::file().max_steps(STEPS).parse(text),
            parse_prefix: |text| $text::file().max_steps(STEPS).parse_prefix(text),
            expected_after: |text| $text::file().max_steps(STEPS).expected_after(text),
            tree: |text| $text::file().max_steps(STEPS).tree(text),
            parse_tokens: |tokens| $tokens::file().max_steps(STEPS).parse_tokens(tokens),
            parse_tokens_recovering: |tokens, recovery| {
                let parser = $tokens::file().max_steps(STEPS).recovery(recovery);
                parser.parse_tokens_recovering(tokens)
            },
            push: |tokens| {
                let mut parser = $tokens::file().max_steps(STEPS).push::<$tokens, _, _>();
                for token in tokens {
                    // A token that is refused changes nothing.
                    let refusal = parser.feed((Tok("none", ""), token.1.clone())).unwrap_err();
                    assert_eq!(refusal.expected(), parser.expected());
                    parser.feed(token)?;
                }
                parser.finish()
            },
        }
    }};
}

/// The tokens of each sentence parse as it does. With a slip among them, all methods find the same.
pub fn agree_on_tokens(facts: &Facts, methods: Methods, texts: &[&str]) {
    let place = |error: ParseError| (error.kind(), error.span());
    for (index, text) in texts.iter().enumerate() {
        let _case = Case(facts, format!("{text:?}"));
        let (parsed, tree) = ((methods.parse)(text), (methods.tree)(text));
        if !tree.errors().is_empty() {
            continue;
        }
        assert!((methods.expected_after)(text).is_ok());
        let prefix = (methods.parse_prefix)(text).map(|(value, _)| value);
        assert_eq!(prefix, parsed);

        let leaves = tree.root().descendants().filter(|node| node.is_token());
        let tokens: Tokens = leaves
            .map(|node| (Tok(node.kind(), &text[node.span()]), node.span()))
            .collect();
        let from_tokens = by_every_method(facts, &methods, &tokens, Recovery::Repair);
        assert_eq!(from_tokens.map_err(place), parsed.map_err(place));
        for slip in 0..tokens.len().min(6) {
            let (mut tokens, at) = (tokens.clone(), (index + slip * 5) % tokens.len());
            match slip % 3 {
                0 => _ = tokens.remove(at),
                1 => tokens[at].0 = tokens[at / 2].0,
                _ => tokens.truncate(at),
            }
            _ = by_every_method(facts, &methods, &tokens, RECOVERIES[(index + slip) % 4]);
        }
    }
}

fn by_every_method(facts: &Facts, methods: &Methods, tokens: &Tokens, recovery: Recovery) -> Parsed {
    let _case = Case(facts, format!("{recovery:?}, {tokens:?}"));
    let parsed = (methods.parse_tokens)(tokens.clone());
    let recovered = (methods.parse_tokens_recovering)(tokens.clone(), recovery);
    if facts.recovers_at_start && !recovered.errors.iter().any(is_limit) {
        assert!(recovered.value.is_some(), "{recovered:?}");
    }
    let syntax_error = (recovered.errors.iter()).find(|error| error.kind() != ErrorKind::Action);
    let verdict = match syntax_error.or(recovered.errors.first()) {
        Some(error) => Err(error.clone()),
        None => Ok(recovered.value.unwrap()),
    };
    assert_same_verdict(&parsed, &verdict, syntax_error.is_none());
    assert_same_verdict(&parsed, &(methods.push)(tokens.clone()), syntax_error.is_none());
    parsed
}
