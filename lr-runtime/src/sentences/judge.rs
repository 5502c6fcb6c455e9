//! Runs the parser on a proposal, to learn whether it is a sentence and what it covers.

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

pub(super) struct Judge {
    pub language: Language,
    pub entry: usize,
    limits: Limits,
}

#[derive(Default)]
pub(super) struct Verdict {
    pub productions: Vec<Production>,
    pub is_ambiguous: bool,
}

impl Verdict {
    pub fn uses(&self, production: Production) -> bool {
        self.productions.contains(&production)
    }
}

impl Judge {
    pub fn new(language: &Language, entry: usize, mut limits: Limits) -> Self {
        limits.max_steps = limits.max_steps.min(MOST_GLR_STEPS);
        Self {
            language: *language,
            entry,
            limits,
        }
    }

    pub fn text(&self, lexer: &'static LexerTables, text: &str) -> Option<Verdict> {
        self.run(Lexer::new(lexer, text))
    }

    pub fn tokens(&self, tokens: &[Terminal]) -> Option<Verdict> {
        self.run(Listed(tokens.iter(), 0))
    }

    fn run(&self, source: impl TokenSource<Value = ()>) -> Option<Verdict> {
        let (language, mut verdict) = (&self.language, Verdict::default());
        if !language.tables.is_glr() {
            let depth = self.limits.max_depth;
            driver::parse(language, self.entry, depth, source, &mut verdict).ok()?;
            return Some(verdict);
        }
        let parses = Parses::of(language, self.entry, self.limits, source).ok()?;
        verdict.productions = parses.productions();
        verdict.is_ambiguous = parses.count() != Some(1);
        Some(verdict)
    }
}

impl Actions<String> for Verdict {
    type Value = ();

    fn shift(&mut self, _: Token<()>) {}

    /// Empty rules alone can make a tree of exponential size.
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
