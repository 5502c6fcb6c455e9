//! Inputs that a parser accepts.
//!
//! A [`derivation`] proposes tokens, [`spelling`] makes a text of them, and the [`validator`] parses
//! that text, since precedence and the lexer can both refuse what the rules allow. Where no
//! derivation passes, a [`chart`] of the automaton's own moves finds the tokens.

mod chart;
mod derivation;
mod lexemes;
mod random;
mod spelling;
mod validator;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

pub use random::Random;

use crate::driver::Limits;
use crate::lexer::{LexerTables, Text};
use crate::tables::{Language, Production, Terminal};
use chart::Chart;
use derivation::{Goal, Rules};
use spelling::Speller;
use validator::{Coverage, Validator};

/// Derivations that are tried for one sentence.
const ATTEMPTS: usize = 32;
/// The same for an alternative that is not yet covered, and the most tokens that they may have.
const COVERING_ATTEMPTS: usize = 512;
const COVERING_TOKENS: usize = 20_000;
/// The most nodes by which a derivation exceeds the smallest one.
const MOST_SPARE_NODES: usize = 160;
/// Steps for the chart of all tokens, and as many for all the charts of a few.
const CHART_STEPS: usize = 1_000_000;

/// The iterator of [`Parser::sentences`](crate::Parser::sentences). It gives `String`s, or `Vec<u8>`s under `%bytes`.
///
/// ```
/// lr_runtime::grammar! {
///     parser Answers;
///     pub answer = "yes" | "no";
/// }
///
/// // The first sentences cover the alternatives.
/// let mut texts: Vec<String> = Answers::answer().sentences(1).take(2).collect();
/// texts.sort();
/// assert_eq!(texts, ["no", "yes"]);
/// ```
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Sentences<T: ?Sized = str>(pub(crate) Generator, pub(crate) PhantomData<T>);

impl<T: Text + ?Sized> Iterator for Sentences<T> {
    type Item = T::Owned;

    fn next(&mut self) -> Option<T::Owned> {
        let text = self.0.next_covering().or_else(|| self.0.next_random());
        text.map(T::owned)
    }
}

impl<T: Text + ?Sized> FusedIterator for Sentences<T> {}

impl<T: ?Sized> fmt::Debug for Sentences<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").finish_non_exhaustive()
    }
}

/// How tokens are written.
pub enum Vocabulary {
    Lexer(&'static LexerTables),
    /// The name of each terminal that has one. A space goes between two.
    Names(Vec<Option<String>>),
}

enum Renderer {
    Lexer(Box<Speller>),
    Names(Vec<Option<String>>),
}

pub struct Generator {
    validator: Validator,
    renderer: Renderer,
    /// The terminals that can be written.
    alphabet: Vec<Terminal>,
    rules: Rules,
    random: Random,
    /// For each production, whether a sentence so far has used it.
    covered: Vec<bool>,
    /// The productions before this one are covered, or given up.
    next_target: usize,
    /// The chart of the whole alphabet, which is made when it is first needed.
    chart: Option<Chart>,
    /// The steps that are left for charts of a few tokens.
    chart_steps: usize,
    /// The covering sentences, to fall back on.
    known: Vec<String>,
}

impl Generator {
    pub fn new(
        language: &Language,
        entry: usize,
        limits: Limits,
        vocabulary: Vocabulary,
        seed: u64,
    ) -> Self {
        let mut random = Random::new(seed);
        let renderer = match vocabulary {
            Vocabulary::Lexer(lexer) => {
                Renderer::Lexer(Box::new(Speller::new(language, lexer, &mut random)))
            }
            Vocabulary::Names(names) => Renderer::Names(names),
        };
        let can_write = |&terminal: &Terminal| match &renderer {
            _ if Some(terminal) == language.symbols.error_terminal() => false,
            Renderer::Lexer(speller) => speller.can_spell(terminal),
            Renderer::Names(names) => names[terminal.index()].is_some(),
        };
        let tokens = language.tables.terminals().skip(1);
        let alphabet: Vec<_> = tokens.filter(can_write).collect();
        Self {
            validator: Validator::new(language, entry, limits),
            rules: Rules::new(language, entry, &alphabet),
            renderer,
            alphabet,
            random,
            covered: vec![false; language.tables.production_count()],
            next_target: 0,
            chart: None,
            chart_steps: CHART_STEPS,
            known: Vec::new(),
        }
    }

    pub fn is_covered(&self, production: Production) -> bool {
        self.covered[production.index()]
    }

    /// A sentence that uses a production for the first time, while there is one.
    pub fn next_covering(&mut self) -> Option<String> {
        while self.next_target < self.covered.len() {
            let target = Production::new(self.next_target);
            self.next_target += 1;
            if !self.is_covered(target)
                && self.rules.is_usable(target)
                && let Some((text, coverage)) = self.cover(target)
            {
                for production in coverage.productions {
                    self.covered[production.index()] = true;
                }
                self.known.push(text.clone());
                return Some(text);
            }
        }
        None
    }

    /// `None` only if no sentence can be found at all.
    pub fn next_random(&mut self) -> Option<String> {
        for attempt in 0..ATTEMPTS {
            // The smaller a derivation, the less there is to refuse.
            let spare = self.random.below(1 + (MOST_SPARE_NODES >> (attempt / 4)));
            let tokens = self.rules.derive(Goal::Anything, spare, &mut self.random);
            if let Some((text, _)) = tokens.and_then(|it| self.render(&it, attempt)) {
                return Some(text);
            }
        }
        if self.known.is_empty() {
            return self.next_covering();
        }
        let tokens = self.chart.as_ref().and_then(|it| it.any(&mut self.random));
        let found = tokens.and_then(|it| self.render(&it, 0));
        Some(found.map_or_else(|| self.random.pick(&self.known).clone(), |(text, _)| text))
    }

    fn cover(&mut self, target: Production) -> Option<(String, Coverage)> {
        // No action runs on an ambiguous text, so one is used only if no other is found.
        let mut ambiguous = None;
        let (mut nearby, mut spent) = (Vec::new(), 0);
        for attempt in 0..COVERING_ATTEMPTS {
            if attempt >= ATTEMPTS && (ambiguous.is_some() || spent > COVERING_TOKENS) {
                break;
            }
            let (goal, spare) = match attempt.checked_sub(1).map(|it| it % ATTEMPTS) {
                None => (Goal::Cover(target, &self.covered), MOST_SPARE_NODES / 4),
                Some(size) => (Goal::Reach(target, size / 2), size),
            };
            let Some(tokens) = self.rules.derive(goal, spare, &mut self.random) else {
                spent += COVERING_TOKENS;
                continue;
            };
            spent += tokens.len();
            match self.render(&tokens, attempt).filter(|it| it.1.uses(target)) {
                Some(found) if !found.1.is_ambiguous => return Some(found),
                Some(found) => ambiguous = ambiguous.or(Some(found)),
                None if (1..ATTEMPTS / 4).contains(&attempt) => nearby.extend(tokens),
                None => {}
            }
        }
        ambiguous.or_else(|| self.search(target, nearby))
    }

    /// Looks for a sentence in a chart: first of the `few` tokens that the failed derivations had,
    /// then of all tokens.
    fn search(&mut self, target: Production, mut few: Vec<Terminal>) -> Option<(String, Coverage)> {
        few.sort_unstable();
        few.dedup();
        let (tables, entry) = (self.validator.language.tables, self.validator.entry);
        let mut tokens = None;
        if !self.chart.as_ref().is_some_and(Chart::is_complete) {
            let chart = Chart::new(&tables, entry, &few, self.chart_steps / 8);
            self.chart_steps = self.chart_steps.saturating_sub(chart.steps());
            tokens = chart.through(target);
        }
        let tokens = tokens.or_else(|| {
            let whole = || Chart::new(&tables, entry, &self.alphabet, CHART_STEPS);
            self.chart.get_or_insert_with(whole).through(target)
        })?;
        (0..ATTEMPTS / 4).find_map(|at| self.render(&tokens, at).filter(|it| it.1.uses(target)))
    }

    /// The text of `tokens`, if the parser accepts it.
    fn render(&mut self, tokens: &[Terminal], attempt: usize) -> Option<(String, Coverage)> {
        match &self.renderer {
            Renderer::Lexer(speller) => {
                let prefers_spaces = attempt % 4 != 3;
                let text = speller.spell(tokens, prefers_spaces, &mut self.random)?;
                let coverage = self.validator.text(speller.lexer, &text)?;
                Some((text, coverage))
            }
            Renderer::Names(names) => {
                let coverage = self.validator.tokens(tokens)?;
                let words = tokens.iter().filter_map(|it| names[it.index()].as_deref());
                Some((words.collect::<Vec<_>>().join(" "), coverage))
            }
        }
    }
}
