//! Chooses among repairs that are equally short and go equally far, by the habits of the text itself.
//!
//! The text after the error tells how often each token follows each state. A repair is as likely as
//! the text that it makes, times the chance of the slip: a token that was deleted as a stray one is
//! taken to be as likely as it is common. Costs are negative logarithms, in quarters of a bit.

use alloc::vec;
use alloc::vec::Vec;

use super::costs::{OFTEN_MISSING, insertion_cost, loses_value, usual_count};
use super::{Cursor, Offer, Recognizer, Searcher};
use crate::recovery::PlanStep;
use crate::tables::{Goto, Interner, Terminal};

/// How many tokens after a repair are parsed to learn from.
const SAMPLE: usize = 1_000;
/// How many tokens of the input count towards the cost of each repair, its own included.
const SCORED_TOKENS: usize = 6;
/// The frequency of a token anywhere weighs as much as this many tokens seen after one state.
const SMOOTHING: u64 = 3;
/// People leave tokens out more often than they add them, and a repair that deletes loses their text.
const COST_OF_A_STRAY: u32 = 6;
/// Where there is little text to learn from, a missing token is most likely a separator or a closer.
const COST_OF_A_RARE_GAP: u64 = 12;
/// More than any difference in likelihood.
const COST_OF_LOSING_THE_VALUE: u32 = 1 << 16;

/// What was seen by parsing on after one repair.
pub(super) struct Sample {
    /// Each state alone, and with each token that followed it.
    contexts: Interner<(Goto, Option<Terminal>)>,
    counts: Vec<u64>,
    /// For each terminal, its [`usual_count`] and how often it was seen.
    frequencies: Vec<u64>,
    total: u64,
    /// The part of `total` that was not seen.
    usual_total: u64,
    /// The states that some repair has passed, and the frequency of all the tokens that fit there.
    judged: Interner<Goto>,
    fitting: Vec<u64>,
    /// The error at which the sample ends, if it does end at one.
    pub(super) next_error: Option<NextError>,
}

#[derive(Clone, Copy)]
pub(super) struct NextError {
    /// How many tokens parse before it.
    pub(super) distance: usize,
    pub(super) terminal: Terminal,
    /// The place before the wrong token.
    pub(super) at: Cursor,
}

impl Sample {
    pub(super) fn after<R: Recognizer>(
        searcher: &mut Searcher<'_, R>,
        (mut config, mut at): (R::Config, Cursor),
    ) -> Self {
        let language = searcher.language;
        let mut frequencies = vec![0; language.tables.invalid().index()];
        for terminal in language.tables.terminals() {
            frequencies[terminal.index()] = usual_count(language, terminal);
        }
        let mut sample = Self {
            contexts: Interner::new(),
            counts: Vec::new(),
            total: frequencies.iter().sum(),
            usual_total: frequencies.iter().sum(),
            frequencies,
            judged: Interner::new(),
            fitting: Vec::new(),
            next_error: None,
        };
        for distance in 0..SAMPLE {
            let terminal = match searcher.offer(config, at) {
                Offer::Shifted(next, after) if !searcher.recognizer.is_spent() => {
                    let terminal = searcher.ahead.token(after).terminal;
                    sample.note(searcher.recognizer.top(config), terminal);
                    (config, at) = (next, after);
                    continue;
                }
                Offer::Shifted(..) | Offer::Accepted => break,
                Offer::Invalid => language.tables.invalid(),
                Offer::Rejected(terminal) => terminal,
            };
            sample.next_error = Some(NextError {
                distance,
                terminal,
                at,
            });
            break;
        }
        sample
    }

    fn note(&mut self, state: Goto, terminal: Terminal) {
        for context in [(state, None), (state, Some(terminal))] {
            let (number, is_new) = self.contexts.intern(context);
            self.counts.extend(is_new.then_some(0));
            self.counts[number] += 1;
        }
        self.frequencies[terminal.index()] += 1;
        self.total += 1;
    }

    /// The frequency of all the tokens that `config` takes, or that another with its top state does.
    fn fitting<R: Recognizer>(&mut self, searcher: &mut Searcher<'_, R>, config: R::Config) -> u64 {
        let (number, is_new) = self.judged.intern(searcher.recognizer.top(config));
        if is_new {
            let terminals = searcher.language.tables.terminals();
            let taken = terminals.filter(|&it| searcher.recognizer.takes(config, it));
            self.fitting
                .push(taken.map(|it| self.frequencies[it.index()]).sum());
        }
        self.fitting[number]
    }

    /// The cost of the text that `steps` make from `config` on.
    pub(super) fn cost<R: Recognizer>(
        &mut self,
        searcher: &mut Searcher<'_, R>,
        (mut config, mut at): (R::Config, Cursor),
        steps: &[PlanStep],
    ) -> u32 {
        let (mut cost, mut passed, mut steps) = (0, 0, steps.iter());
        loop {
            let step = match steps.next() {
                Some(&step) => step,
                None if passed < SCORED_TOKENS => PlanStep::Keep(searcher.read(config, at).1),
                None => return cost,
            };
            at = step.resumes_at().unwrap_or(at);
            let terminal = match step {
                PlanStep::Insert(terminal, _) => {
                    if loses_value(searcher.language, terminal) {
                        cost += COST_OF_LOSING_THE_VALUE;
                    }
                    if insertion_cost(searcher.language, terminal) > OFTEN_MISSING {
                        cost += (COST_OF_A_RARE_GAP * self.usual_total / self.total) as u32;
                    }
                    terminal
                }
                _ => {
                    passed += 1;
                    searcher.ahead.token(at).terminal
                }
            };
            // Every repair deletes the same invalid tokens, so their frequency has no bearing.
            let frequency = *self
                .frequencies
                .get(terminal.index())
                .unwrap_or(&self.total);
            if let PlanStep::Delete(_) = step {
                cost += COST_OF_A_STRAY + surprise(frequency, self.total);
                continue;
            }
            let state = searcher.recognizer.top(config);
            let fitting = self.fitting(searcher, config).max(frequency);
            let count = |token| {
                self.contexts
                    .find((state, token))
                    .map_or(0, |it| self.counts[it])
            };
            cost += surprise(
                count(Some(terminal)) * fitting + SMOOTHING * frequency,
                (count(None) + SMOOTHING) * fitting,
            );
            match searcher.recognizer.step(config, terminal).shifted() {
                Some(next) => config = next,
                None => return cost,
            }
        }
    }
}

/// The cost of what happens `part` times in `whole`.
fn surprise(part: u64, whole: u64) -> u32 {
    let quarter_bits = |count: u64| u128::from(count).saturating_pow(4).ilog2();
    quarter_bits(whole) - quarter_bits(part)
}
