//! Writes the tables, whose format lr-runtime's `lexer::tables` describes.

use super::alphabet::{Alphabet, WIDE};
use super::dfa::{DEAD, Dfa};
use super::{Lexicon, ModeChange, TokenRule, rows};
use crate::blob::Blob;
use crate::grammar::Grammar;
use crate::lists::Lists;

pub(super) fn pack(
    lexicon: &Lexicon,
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &Dfa,
) -> Vec<u8> {
    let invalid = grammar.terminals.len() as u32;
    let (wide_starts, wide_classes) = alphabet.wide_ranges();
    let layout = Layout::new(dfa, &wide_classes);
    let byte_column = |byte: u32| match byte {
        ..WIDE => alphabet.classes[byte as usize] + 1,
        _ => 0,
    };

    let mut blob = Blob::default();
    blob.number(invalid as usize);
    blob.number(lexicon.rules.iter().any(|rule| rule.contextual).into());
    blob.number(layout.open);
    let byte_columns: Vec<u8> = (0..256).map(|byte| byte_column(byte) as u8).collect();
    blob.bytes(&byte_columns);
    blob.cells(&wide_starts);
    blob.cells(
        &wide_classes
            .iter()
            .map(|class| class + 1)
            .collect::<Vec<_>>(),
    );

    let columns = alphabet.count + 1;
    let cells = layout.rows();
    let starts: Vec<u32> = dfa
        .starts
        .iter()
        .map(|&s| layout.numbers[s as usize])
        .collect();
    let mut first = Vec::new();
    for &start in &starts {
        let row = &cells[start as usize * columns..];
        first.extend(
            byte_columns
                .iter()
                .map(|&column| match row[column as usize] {
                    DEAD => layout.undecided(),
                    target => target,
                }),
        );
    }
    blob.cells(&starts);
    blob.cells(&first);
    rows::pack(&mut blob, &cells, columns);

    let terminal = |rule: &TokenRule| rule.terminal.map_or(invalid + 1, |id| id.index() as u32);
    let mut outcomes = Vec::new();
    let mut candidates = Lists::default();
    for &state in &layout.order {
        let rules = dfa.candidates(state, lexicon);
        outcomes.push(
            match rules.first().map(|&rule| &lexicon.rules[rule as usize]) {
                Some(rule) if is_plain(rule) => terminal(rule),
                _ => invalid,
            },
        );
        candidates.push(rules);
    }
    outcomes.push(invalid);
    blob.cells(&outcomes);
    blob.cells(candidates.flat().0);
    blob.cells(candidates.flat().1);

    let fields = |rule: &TokenRule| {
        let mode_change = match rule.mode_change {
            None => 0,
            Some(ModeChange::Pop) => 1,
            Some(ModeChange::Push(mode)) => 2 + mode.index() as u32,
        };
        let callback = rule.callback.map_or(0, |id| id.index() as u32 + 1);
        [
            terminal(rule),
            mode_change,
            callback,
            rule.contextual.into(),
        ]
    };
    blob.cells(&lexicon.rules.iter().flat_map(fields).collect::<Vec<_>>());
    blob.finish()
}

fn is_plain(rule: &TokenRule) -> bool {
    !rule.contextual && rule.callback.is_none() && rule.mode_change.is_none()
}

/// The states in the order of the tables.
struct Layout<'a> {
    dfa: &'a Dfa,
    /// The classes that have characters past ASCII.
    wide: Vec<u32>,
    order: Vec<usize>,
    /// The inverse of `order`.
    numbers: Vec<u32>,
    /// How many states have a row.
    open: usize,
}

impl<'a> Layout<'a> {
    fn new(dfa: &'a Dfa, wide_classes: &[u32]) -> Self {
        let is_open = |&state: &usize| {
            dfa.matches(state).is_empty() || dfa.row(state).iter().any(|&target| target != DEAD)
        };
        let (mut order, closed): (Vec<_>, Vec<_>) = (0..dfa.states()).partition(is_open);
        let open = order.len();
        order.extend(closed);
        let mut numbers = vec![0; order.len()];
        for (number, &state) in order.iter().enumerate() {
            numbers[state] = number as u32;
        }
        let mut wide = wide_classes.to_vec();
        wide.sort_unstable();
        wide.dedup();
        Self {
            dfa,
            wide,
            order,
            numbers,
            open,
        }
    }

    fn undecided(&self) -> u32 {
        self.order.len() as u32
    }

    fn rows(&self) -> Vec<u32> {
        let mut cells = Vec::new();
        for &state in &self.order[..self.open] {
            cells.push(self.on_wide_byte(state));
            let row = self.dfa.row(state).iter();
            cells.extend(row.map(|&target| self.numbers[target as usize]));
        }
        cells
    }

    /// Characters need no decoding if they all lead to one state, which stays as it is on their
    /// further bytes.
    fn on_wide_byte(&self, state: usize) -> u32 {
        let target = self.dfa.row(state)[self.wide[0] as usize];
        let all_lead_there = |from: usize| {
            let row = self.dfa.row(from);
            self.wide.iter().all(|&class| row[class as usize] == target)
        };
        if all_lead_there(state) && all_lead_there(target as usize) {
            self.numbers[target as usize]
        } else {
            self.undecided()
        }
    }
}
