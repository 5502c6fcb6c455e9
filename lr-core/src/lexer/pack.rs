//! Writes the tables, whose format lr-runtime's `lexer::tables` describes.

use super::alphabet::{Alphabet, WIDE};
use super::dfa::{DEAD, Dfa};
use super::layout::{Kind, Layout};
use super::runs::Run;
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
    let skipped = invalid + 1;
    let terminal = |rule: &TokenRule| rule.terminal.map_or(skipped, |id| id.index() as u32);
    let outcome = |state: usize| {
        let best = dfa.matches(state).first();
        let best = best.map(|&rule| &lexicon.rules[rule as usize]);
        best.filter(|rule| is_plain(rule)).map_or(invalid, terminal)
    };
    let (wide_starts, wide_classes) = alphabet.wide_ranges();
    let layout = Layout::new(dfa, alphabet, &wide_classes, |state| {
        outcome(state) == skipped
    });
    let states = layout.order.iter().map(|&(_, state)| state);
    let outcomes: Vec<u32> = states.clone().map(outcome).chain([invalid]).collect();

    let mut blob = Blob::default();
    blob.number(invalid as usize);
    blob.number(lexicon.rules.iter().any(|rule| rule.contextual).into());
    kinds(&mut blob, &layout);
    blob.cells(&wide_starts);
    blob.cells(
        &wide_classes
            .iter()
            .map(|class| class + 1)
            .collect::<Vec<_>>(),
    );
    transitions(&mut blob, &layout, alphabet, dfa, &outcomes, invalid);
    blob.cells(&outcomes);

    let gated = &layout.order[layout.first(Kind::Gated)..layout.first(Kind::Closed)];
    let gates = gated.iter().filter_map(|&(_, state)| dfa.gates[state]);
    blob.cells(&gates.map(|gate| gate.index() as u32).collect::<Vec<_>>());
    let mut candidates = Lists::default();
    for state in states {
        candidates.push(dfa.candidates(state, lexicon));
    }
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
    blob.strings(lexicon.callback_strings.iter().map(String::as_str));
    blob.finish()
}

fn is_plain(rule: &TokenRule) -> bool {
    !rule.contextual && rule.callback.is_none() && rule.mode_change.is_none()
}

fn kinds(blob: &mut Blob, layout: &Layout) {
    let bounds = (0..=layout.runs.len()).map(|run| layout.first(Kind::Running(run)) as u32);
    blob.cells(&bounds.collect::<Vec<_>>());
    blob.number(layout.first(Kind::Closed));
    blob.number(layout.numbers[layout.blank.unwrap_or_default()] as usize);
    blob.bytes(&layout.runs.iter().flat_map(Run::bytes).collect::<Vec<_>>());
}

fn transitions(
    blob: &mut Blob,
    layout: &Layout,
    alphabet: &Alphabet,
    dfa: &Dfa,
    outcomes: &[u32],
    invalid: u32,
) {
    let byte_column = |byte: u32| match byte {
        ..WIDE => alphabet.classes[byte as usize] as u8 + 1,
        _ => 0,
    };
    let byte_columns: Vec<u8> = (0..256).map(byte_column).collect();
    let columns = alphabet.count + 1;
    let cells = layout.rows();
    let by_byte = |state: u32| {
        let row = &cells[state as usize * columns..];
        byte_columns.iter().map(|&column| row[column as usize])
    };

    let starts = dfa
        .starts
        .iter()
        .map(|&start| layout.numbers[start as usize]);
    let closed = layout.first(Kind::Closed) as u32;
    let first = starts.clone().flat_map(by_byte).map(|state| match state {
        DEAD => layout.undecided(),
        _ if state >= closed && outcomes[state as usize] < invalid => {
            outcomes.len() as u32 + outcomes[state as usize]
        }
        _ => state,
    });
    blob.cells(&starts.collect::<Vec<_>>());
    blob.cells(&first.collect::<Vec<_>>());

    let direct = if outcomes.len() <= 256 {
        0..closed
    } else {
        0..0
    };
    blob.bytes(
        &direct
            .flat_map(by_byte)
            .map(|state| state as u8)
            .collect::<Vec<_>>(),
    );
    blob.bytes(&byte_columns);
    rows::pack(blob, &cells, columns);
}
