//! The layout for large tables: rows of actions and columns of gotos, all in one comb.

use super::rows::Rows;
use super::{comb, templates};
use crate::blob::Blob;
use crate::lists::{Interner, Lists};

pub(super) fn write(
    rows: &Rows,
    terminals: usize,
    (nonterminals, columns): (usize, usize),
    blob: &mut Blob,
) {
    let mut distinct = Interner::default();
    let actions = templates::factor(rows, terminals, &mut distinct);
    let (gotos, usual_gotos) = goto_columns(rows, columns, &mut distinct);
    let width = rows.states().max(terminals + 1);
    let bases = comb::bases(&distinct, width);

    let mut states = Vec::new();
    for (&(own, template), &default) in actions.iter().zip(&rows.defaults) {
        states.extend_from_slice(&[bases[own], bases[template], default]);
    }
    // The slots are many enough that no lookup needs to test for the end.
    let mut count = bases.iter().max().map_or(0, |&it| it as usize) + terminals + 1;
    let mut columns = Vec::new();
    for (&column, &usual) in gotos.iter().zip(&usual_gotos) {
        columns.extend_from_slice(&[bases[column], usual]);
        count = count.max(bases[column] as usize + rows.states());
    }
    let mut slots = vec![[width as u32, 0]; count];
    for (number, &base) in bases.iter().enumerate() {
        let (slots, row) = (&mut slots[base as usize..], distinct.get(number));
        let mut at = row.len();
        while at > 0 {
            at -= 2;
            slots[row[at] as usize] = [row[at], row[at + 1]];
        }
    }
    blob.cells(&states);
    blob.cells(&columns);
    blob.cells(slots.as_flattened());
    write_goto_sets(rows, nonterminals, blob);
}

/// Writes which nonterminals each state has a goto on. Recovery needs that, and the default gotos
/// hide it.
fn write_goto_sets(rows: &Rows, nonterminals: usize, blob: &mut Blob) {
    let mut sets = Interner::default();
    let mut bits = vec![0u32; nonterminals.div_ceil(32)];
    let empty = sets.intern(&bits);
    let start = |state| {
        let (row, _) = rows.gotos.get(state).as_chunks::<2>();
        let row = &row[..row.partition_point(|pair| (pair[0] as usize) < nonterminals)];
        for &[nonterminal, _] in row {
            bits[nonterminal as usize / 32] |= 1 << (nonterminal % 32);
        }
        let set = if row.is_empty() {
            empty
        } else {
            sets.intern(&bits)
        };
        for &[nonterminal, _] in row {
            bits[nonterminal as usize / 32] = 0;
        }
        (set * bits.len()) as u32
    };
    blob.cells(&(0..rows.states()).map(start).collect::<Vec<_>>());
    blob.cells(sets.lists().flat().1);
}

/// For each column of GOTO, the number in `distinct` of its unusual gotos by state, and its usual one.
fn goto_columns(rows: &Rows, count: usize, distinct: &mut Interner) -> (Vec<usize>, Vec<u32>) {
    let mut pairs = Vec::new();
    for state in 0..rows.states() {
        let row = rows.gotos.get(state);
        let mut at = row.len();
        while at > 0 {
            at -= 2;
            pairs.extend_from_slice(&[(row[at], state as u32), (row[at], row[at + 1])]);
        }
    }
    let columns = Lists::grouped(count, &pairs);
    let mut counts = vec![0u32; rows.error as usize + 1].into_boxed_slice();
    let mut unusual = Vec::new();
    let column = |index| {
        let (column, _) = columns.get(index).as_chunks::<2>();
        let mut usual = rows.error;
        for &[_, entry] in column {
            counts[entry as usize] += 1;
            if counts[entry as usize] > counts[usual as usize] {
                usual = entry;
            }
        }
        unusual.clear();
        for &[state, entry] in column {
            counts[entry as usize] = 0;
            if entry != usual {
                unusual.extend_from_slice(&[state, entry]);
            }
        }
        (distinct.intern(&unusual), usual)
    };
    (0..count).map(column).unzip()
}
