//! Packs the rows of transitions.

use super::dfa::DEAD;
use crate::blob::Blob;
use crate::lists::Interner;

/// Up to this many cells, every state has a row of its own.
const MOST_DENSE_CELLS: usize = 16_384;

pub(super) fn pack(blob: &mut Blob, cells: &[u32], columns: usize) {
    let (mut shared, mut odd_columns, mut odd_targets) = (Vec::new(), Vec::new(), Vec::new());
    let mut distinct = Interner::default();
    let mut rows = Vec::new();
    if cells.len() <= MOST_DENSE_CELLS {
        rows.extend_from_slice(cells);
    } else {
        for row in cells.chunks(columns) {
            let (column, usual) = oddity(row);
            odd_columns.push(column as u32);
            odd_targets.push(row[column]);
            let mut row = row.to_vec();
            row[column] = usual;
            let number = distinct.intern(&row);
            if number * columns == rows.len() {
                rows.extend_from_slice(&row);
            }
            shared.push((number * columns) as u32);
        }
    }
    blob.number(columns);
    blob.cells(&rows);
    blob.cells(&shared);
    blob.cells(&odd_columns);
    blob.cells(&odd_targets);
}

/// The column in which a row most likely differs from others, and what they have there. A state
/// within a keyword goes on to the keyword's next state on one letter, and to that of an
/// identifier, or nowhere, on all others.
fn oddity(row: &[u32]) -> (usize, u32) {
    // Boyer and Moore's vote. The first column is not that of a class.
    let (mut usual, mut lead) = (DEAD, 0);
    let mut column = 1;
    while column < row.len() {
        if row[column] != DEAD {
            if lead == 0 {
                usual = row[column];
            }
            lead += if row[column] == usual { 1 } else { -1 };
        }
        column += 1;
    }
    if lead < 2 {
        usual = DEAD;
    }
    while column > 1 {
        column -= 1;
        if row[column] != DEAD && row[column] != usual {
            return (column, usual);
        }
    }
    (0, row[0])
}
