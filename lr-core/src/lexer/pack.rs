//! Writes the tables, whose format lr-runtime's `lexer::tables` describes.

use super::alphabet::{Alphabet, WIDE};
use super::dfa::{DEAD, Dfa};
use super::layout::{Kind, Layout};
use super::{Lexicon, ModeChange, TokenRule, rows, runs};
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
    let layout = Layout::new(dfa, alphabet, &wide_classes);
    let byte_column = |byte: u32| match byte {
        ..WIDE => alphabet.classes[byte as usize] + 1,
        _ => 0,
    };

    let mut blob = Blob::default();
    blob.number(invalid as usize);
    blob.number(lexicon.rules.iter().any(|rule| rule.contextual).into());
    for kind in [Kind::Running, Kind::Gated, Kind::Closed] {
        blob.number(layout.first(kind));
    }
    runs::pack(&mut blob, &layout.runs);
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
    let mut gates = Vec::new();
    for &(kind, state) in &layout.order {
        if kind == Kind::Gated {
            gates.extend(dfa.gates[state].map(|terminal| terminal.index() as u32));
        }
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
    blob.cells(&gates);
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
