//! Inputs that a parser accepts.
//!
//! A [`derivation`] proposes tokens, [`spelling`] makes a text of them, and the parser itself is
//! the [`judge`]: precedence and the lexer can both refuse what the rules allow. Where no derivation
//! gets through, a [`chart`] of the automaton's own moves finds the tokens.

mod chart;
mod derivation;
mod judge;
mod lexemes;
mod random;
mod spelling;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

pub use random::Random;

use crate::driver::Limits;
use crate::lexer::LexerTables;
use crate::tables::{Language, Production, Terminal};
use chart::Chart;
use derivation::{Aim, Rules};
use judge::{Judge, Verdict};
use spelling::Speller;

/// Derivations that are tried for one sentence.
const ATTEMPTS: usize = 32;
/// The same for an alternative that is not yet covered, and the most tokens that they may have.
const COVERING_ATTEMPTS: usize = 512;
const COVERING_TOKENS: usize = 20_000;
/// The most nodes by which a derivation exceeds the smallest one.
const MOST_SPARE_NODES: usize = 160;
/// Steps for the chart of all tokens, and as many for all the charts of a few.
const CHART_STEPS: usize = 1_000_000;

/// The iterator of [`Parser::sentences`](crate::Parser::sentences).
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Sentences(pub(crate) Generator);

impl Iterator for Sentences {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        self.0.next_covering().or_else(|| self.0.next_random())
    }
}

impl FusedIterator for Sentences {}

impl fmt::Debug for Sentences {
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

enum Writer {
    Lexer(Box<Speller>),
    Names(Vec<Option<String>>),
}

pub struct Generator {
    judge: Judge,
    writer: Writer,
    /// The terminals that can be written.
    alphabet: Vec<Terminal>,
    rules: Rules,
    random: Random,
    /// For each production, whether a sentence so far has used it.
    covered: Vec<bool>,
    /// The productions before this one are covered, or given up.
    next_target: usize,
    /// Of the whole alphabet. It is made when it is first needed.
    chart: Option<Chart>,
    /// What the charts of a few tokens have left.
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
        let writer = match vocabulary {
            Vocabulary::Lexer(lexer) => {
                Writer::Lexer(Box::new(Speller::new(language, lexer, &mut random)))
            }
            Vocabulary::Names(names) => Writer::Names(names),
        };
        let can_write = |&terminal: &Terminal| match &writer {
            _ if Some(terminal) == language.symbols.error_terminal() => false,
            Writer::Lexer(speller) => speller.can_spell(terminal),
            Writer::Names(names) => names[terminal.index()].is_some(),
        };
        let tokens = language.tables.terminals().skip(1);
        let alphabet: Vec<_> = tokens.filter(can_write).collect();
        Self {
            judge: Judge::new(language, entry, limits),
            rules: Rules::new(language, entry, &alphabet),
            writer,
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
                && let Some((text, verdict)) = self.cover(target)
            {
                for production in verdict.productions {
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
            let tokens = self.rules.derive(Aim::Anything, spare, &mut self.random);
            if let Some((text, _)) = tokens.and_then(|it| self.write(&it, attempt)) {
                return Some(text);
            }
        }
        if self.known.is_empty() {
            return self.next_covering();
        }
        let tokens = self.chart.as_ref().and_then(|it| it.any(&mut self.random));
        let found = tokens.and_then(|it| self.write(&it, 0));
        Some(found.map_or_else(|| self.random.pick(&self.known).clone(), |(text, _)| text))
    }

    fn cover(&mut self, target: Production) -> Option<(String, Verdict)> {
        // No action runs on an ambiguous text, so one is taken only for want of a better.
        let mut ambiguous = None;
        let (mut nearby, mut spent) = (Vec::new(), 0);
        for attempt in 0..COVERING_ATTEMPTS {
            if attempt >= ATTEMPTS && (ambiguous.is_some() || spent > COVERING_TOKENS) {
                break;
            }
            let (aim, spare) = match attempt.checked_sub(1).map(|it| it % ATTEMPTS) {
                None => (Aim::Cover(target, &self.covered), MOST_SPARE_NODES / 4),
                Some(size) => (Aim::Reach(target, size / 2), size),
            };
            let Some(tokens) = self.rules.derive(aim, spare, &mut self.random) else {
                spent += COVERING_TOKENS;
                continue;
            };
            spent += tokens.len();
            match self.write(&tokens, attempt).filter(|it| it.1.uses(target)) {
                Some(found) if !found.1.is_ambiguous => return Some(found),
                Some(found) => ambiguous = ambiguous.or(Some(found)),
                None if (1..ATTEMPTS / 4).contains(&attempt) => nearby.extend(tokens),
                None => {}
            }
        }
        ambiguous.or_else(|| self.search(target, nearby))
    }

    /// Asks the automaton: first with the few tokens of the derivations that failed, then with all.
    fn search(&mut self, target: Production, mut few: Vec<Terminal>) -> Option<(String, Verdict)> {
        few.sort_unstable();
        few.dedup();
        let (tables, entry) = (self.judge.language.tables, self.judge.entry);
        let mut tokens = None;
        if !self.chart.as_ref().is_some_and(Chart::is_whole) {
            let chart = Chart::new(&tables, entry, &few, self.chart_steps / 8);
            self.chart_steps = self.chart_steps.saturating_sub(chart.steps());
            tokens = chart.through(target);
        }
        let tokens = tokens.or_else(|| {
            let whole = || Chart::new(&tables, entry, &self.alphabet, CHART_STEPS);
            self.chart.get_or_insert_with(whole).through(target)
        })?;
        (0..ATTEMPTS / 4).find_map(|at| self.write(&tokens, at).filter(|it| it.1.uses(target)))
    }

    /// The text of `tokens`, if the parser accepts it.
    fn write(&mut self, tokens: &[Terminal], attempt: usize) -> Option<(String, Verdict)> {
        match &self.writer {
            Writer::Lexer(speller) => {
                let is_tidy = attempt % 4 != 3;
                let text = speller.spell(tokens, is_tidy, &mut self.random)?;
                let verdict = self.judge.text(speller.lexer, &text)?;
                Some((text, verdict))
            }
            Writer::Names(names) => {
                let verdict = self.judge.tokens(tokens)?;
                let words = tokens.iter().filter_map(|it| names[it.index()].as_deref());
                Some((words.collect::<Vec<_>>().join(" "), verdict))
            }
        }
    }
}
