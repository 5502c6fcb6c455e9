//! Runs the parser on a candidate, to learn whether it is a sentence and what it covers.

use alloc::string::String;
use alloc::vec::Vec;
use core::slice;

use super::derivation::MOST_NODES;
use crate::driver::{self, Actions, Handle, Limits};
use crate::glr::Parses;
use crate::lexer::{Lexer, LexerTables};
use crate::tables::{Language, Production, Terminal};
use crate::token::{Span, Token, TokenSource};

const MOST_GLR_STEPS: usize = 1_000_000;

pub(super) struct Validator {
    pub language: Language,
    pub entry: usize,
    limits: Limits,
}

#[derive(Default)]
pub(super) struct Coverage {
    pub productions: Vec<Production>,
    pub is_ambiguous: bool,
}

impl Coverage {
    pub fn uses(&self, production: Production) -> bool {
        self.productions.contains(&production)
    }
}

impl Validator {
    pub fn new(language: &Language, entry: usize, mut limits: Limits) -> Self {
        limits.max_steps = limits.max_steps.min(MOST_GLR_STEPS);
        Self {
            language: *language,
            entry,
            limits,
        }
    }

    pub fn text(&self, lexer: &'static LexerTables, text: &str) -> Option<Coverage> {
        lexer.with_source(text, |source| self.run(Lexer::of(lexer, source)))
    }

    pub fn tokens(&self, tokens: &[Terminal]) -> Option<Coverage> {
        self.run(Listed(tokens.iter(), 0))
    }

    fn run(&self, source: impl TokenSource<Value = ()>) -> Option<Coverage> {
        let (language, mut coverage) = (&self.language, Coverage::default());
        if !language.tables.is_glr() {
            let depth = self.limits.max_depth;
            driver::parse(language, self.entry, depth, source, &mut coverage).ok()?;
            return Some(coverage);
        }
        let parses = Parses::of(language, self.entry, self.limits, source).ok()?;
        coverage.productions = parses.productions();
        coverage.is_ambiguous = parses.count() != Some(1);
        Some(coverage)
    }
}

impl Actions<String> for Coverage {
    type Value = ();

    fn shift(&mut self, _: Token<()>) {}

    /// Fails on too large a tree, since empty rules alone can make one of exponential size.
    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), String> {
        self.productions.push(production);
        let fits = self.productions.len() <= MOST_NODES;
        fits.then_some(()).ok_or_else(String::new)
    }
}

/// The terminals to come, and how many have been given.
struct Listed<'a>(slice::Iter<'a, Terminal>, usize);

impl TokenSource for Listed<'_> {
    type Value = ();

    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.1 += 1;
        Token {
            terminal: self.0.next().copied().unwrap_or(Terminal::END),
            span: Span {
                start: self.1 - 1,
                end: self.1,
            },
            value: (),
        }
    }
}
