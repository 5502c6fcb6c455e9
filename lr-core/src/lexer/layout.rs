//! Puts the states in the order of the tables, in which a state's number tells its kind.

use super::alphabet::{Alphabet, WIDE};
use super::dfa::{DEAD, Dfa};
use super::runs::{MOST_RUNS, Run};
use crate::lean::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Plain,
    /// It has the run with this index.
    Running(usize),
    /// Nothing can come of it but one contextual token.
    Gated,
    /// It matches, and leads nowhere.
    Closed,
}

pub(super) struct Layout<'a> {
    dfa: &'a Dfa,
    /// The classes that have characters past ASCII.
    wide: Vec<u32>,
    /// The kind and the DFA's state for each number.
    pub order: Vec<(Kind, usize)>,
    /// The inverse of `order`.
    pub numbers: Vec<u32>,
    pub runs: Vec<Run>,
    /// The state of skipped text that may be cut anywhere, as white space is.
    pub blank: Option<usize>,
}

impl<'a> Layout<'a> {
    /// `skips` tells whether a state surely ends skipped text, and nothing more is to be done.
    pub(super) fn new(
        dfa: &'a Dfa,
        alphabet: &Alphabet,
        wide_classes: &[u32],
        has_line_starts: bool,
        skips: impl Fn(usize) -> bool,
    ) -> Self {
        let mut layout = Self {
            dfa,
            wide: wide_classes.to_vec(),
            order: Vec::new(),
            numbers: vec![0; dfa.states()],
            runs: Vec::new(),
            blank: None,
        };
        layout.wide.order();
        layout.wide.dedup();
        for state in 0..dfa.states() {
            let leads_on = dfa.row(state).iter().any(|&target| target != DEAD);
            let kind = if !leads_on && !dfa.matches(state).is_empty() {
                let is_space = |&start: &u32| {
                    dfa.row(start as usize)[alphabet.class_of(' '.into())] == state as u32
                };
                if layout.blank.is_none()
                    && skips(state)
                    && dfa.starts.iter().any(is_space)
                    && layout.may_be_cut(state, has_line_starts)
                {
                    layout.blank = Some(state);
                }
                Kind::Closed
            } else if dfa.gates[state].is_some() {
                Kind::Gated
            } else if let Some(run) = layout.run(state, alphabet) {
                if layout.blank.is_none()
                    && skips(state)
                    && layout.may_be_cut(state, has_line_starts)
                {
                    layout.blank = Some(state);
                    Kind::Plain
                } else {
                    layout.running(run)
                }
            } else {
                Kind::Plain
            };
            layout.order.push((kind, state));
        }
        layout.order.order();
        for (number, &(_, state)) in layout.order.iter().enumerate() {
            layout.numbers[state] = number as u32;
        }
        layout
    }

    /// States come in the order of their distance from the start, so the nearest have the runs.
    fn running(&mut self, run: Run) -> Kind {
        if !self.runs.contains(&run) && self.runs.len() < MOST_RUNS {
            self.runs.push(run.clone());
        }
        let index = self.runs.iter().position(|known| *known == run);
        index.map_or(Kind::Plain, Kind::Running)
    }

    /// Whether a state leads only to itself, and only on what leads to it from the start: from each
    /// start that leads to it at all, and alike at the start of a line and within one.
    fn may_be_cut(&self, state: usize, has_line_starts: bool) -> bool {
        let (dfa, itself) = (self.dfa, state as u32);
        let entries = |start: u32| {
            dfa.row(start as usize)
                .iter()
                .map(move |&target| target == itself)
        };
        let mut starts = dfa
            .starts
            .iter()
            .filter(|&&start| entries(start).any(|enters| enters))
            .peekable();
        let repeats = |&start: &u32| {
            let mut targets = dfa.row(state).iter().zip(entries(start));
            targets.all(|(&own, enters)| own == DEAD || own == itself && enters)
        };
        starts.peek().is_some()
            && starts.all(repeats)
            && (!has_line_starts
                || dfa
                    .starts
                    .chunks(2)
                    .all(|pair| entries(pair[0]).eq(entries(pair[1]))))
    }

    /// The number at which the states of a kind begin.
    pub(super) fn first(&self, kind: Kind) -> usize {
        self.order.partition_point(|&(other, _)| other < kind)
    }

    pub(super) fn undecided(&self) -> u32 {
        self.order.len() as u32
    }

    pub(super) fn rows(&self) -> Vec<u32> {
        let mut cells = Vec::new();
        for &(_, state) in &self.order[..self.first(Kind::Closed)] {
            let on_wide = self.on_wide_byte(state);
            cells.push(on_wide.map_or(self.undecided(), |target| self.numbers[target as usize]));
            let row = self.dfa.row(state).iter();
            cells.extend(row.map(|&target| self.numbers[target as usize]));
        }
        cells
    }

    /// Characters need no decoding if they all lead to one state, which stays as it is on their
    /// further bytes.
    fn on_wide_byte(&self, state: usize) -> Option<u32> {
        let target = self.dfa.row(state)[self.wide[0] as usize];
        let all_lead_there = |from: usize| {
            let row = self.dfa.row(from);
            self.wide.iter().all(|&class| row[class as usize] == target)
        };
        (all_lead_there(state) && all_lead_there(target as usize)).then_some(target)
    }

    fn run(&self, state: usize, alphabet: &Alphabet) -> Option<Run> {
        let (row, itself) = (self.dfa.row(state), state as u32);
        if itself == DEAD || !row.contains(&itself) {
            return None;
        }
        Run::new(|byte| match byte.into() {
            ..WIDE => row[alphabet.classes[byte as usize] as usize] == itself,
            _ => self.on_wide_byte(state) == Some(itself),
        })
    }
}
