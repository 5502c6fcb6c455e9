//! How the entries of ACTION and GOTO are stored.
//!
//! # Format
//! A number, 0 or 1, and then the fields of that layout, which are all cells.
//!
//! **0, dense**, for small tables: for each state, entries for T terminals, the invalid token and
//! the C columns of GOTO. Then, if a shift is fused with an idle reduction, the same rows without GOTO, in
//! which it leads past that reduction.
//!
//! **1, compressed**: sparse rows that lie over each other in one array of slots, each at a base
//! of its own. A row has an entry in column `c` if slot `base + c` has the check `c`. That slot
//! exists for every column that is asked for. Here row A has base 0, and row B has base 1:
//!
//! ```text
//! column      0  1  2  3          slot      0  1  2  3  4
//! row A       a  .  .  b          checks    0  0  1  3  .
//! row B       c  d  .  .          entries   a  c  d  b  .
//! ```
//!
//! | Field | Holds |
//! |---|---|
//! | states | three for each: the base of its own row, whose columns are terminals; the base of its template, a row that has what its own lacks; its entry for what both lack |
//! | gotos | two for each column of GOTO: the base of its row, whose columns are states; its entry for what that lacks |
//! | slots | two for each: the check and the entry |
//! | goto sets | for each state, where its set starts in the goto bits |
//! | goto bits | sets of the nonterminals on which a state has a goto, 32 to a cell |

use super::blob::{Cells, Reader};
use super::{Nonterminal, State, Terminal};

#[derive(Clone, Copy, Debug)]
pub(super) enum Layout {
    Dense(Dense),
    Compressed(Compressed),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dense {
    first_goto: usize,
    width: usize,
    rows: Cells,
    /// PERF: 13% of the time for an expression whose tokens carry their values.
    past_idle: Cells,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Compressed {
    states: Cells,
    gotos: Cells,
    slots: Cells,
    goto_sets: Cells,
    goto_bits: Cells,
}

impl Layout {
    pub(super) const fn load(reader: &mut Reader, terminals: usize) -> Self {
        let goto_columns = reader.number();
        match reader.number() {
            0 => Self::Dense(Dense {
                first_goto: terminals + 1,
                width: terminals + 1 + goto_columns,
                rows: reader.cells(),
                past_idle: reader.cells(),
            }),
            _ => Self::Compressed(Compressed {
                states: reader.cells(),
                gotos: reader.cells(),
                slots: reader.cells(),
                goto_sets: reader.cells(),
                goto_bits: reader.cells(),
            }),
        }
    }

    #[inline(always)]
    pub(super) fn action(&self, state: State, terminal: Terminal, skips_idle: bool) -> usize {
        let (state, column) = (state.index(), terminal.index());
        match self {
            Self::Dense(dense) if skips_idle && dense.past_idle.len() > 0 => {
                dense.past_idle.get(state * dense.first_goto + column)
            }
            Self::Dense(dense) => dense.rows.get(state * dense.width + column),
            Self::Compressed(table) => {
                let [own, template, default] = table.states.record(state);
                if let Some(entry) = table.entry(own, column) {
                    entry
                } else if let Some(entry) = table.entry(template, column) {
                    entry
                } else {
                    default
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn goto(&self, state: State, column: usize) -> usize {
        let state = state.index();
        match self {
            Self::Dense(dense) => dense
                .rows
                .get(state * dense.width + dense.first_goto + column),
            Self::Compressed(table) => {
                let [base, usual] = table.gotos.record(column);
                match table.entry(base, state) {
                    Some(entry) => {
                        keep_as_branch();
                        entry
                    }
                    None => usual,
                }
            }
        }
    }

    /// `error` is the entry for a syntax error.
    pub(super) fn has_goto(&self, state: State, nonterminal: Nonterminal, error: usize) -> bool {
        match self {
            Self::Dense(_) => self.goto(state, nonterminal.index()) != error,
            Self::Compressed(table) => {
                let cell = table.goto_sets.get(state.index()) + nonterminal.index() / 32;
                table.goto_bits.get(cell) >> (nonterminal.index() % 32) & 1 == 1
            }
        }
    }
}

impl Compressed {
    #[inline(always)]
    fn entry(&self, base: usize, column: usize) -> Option<usize> {
        let [check, entry] = self.slots.record(base + column);
        (check == column).then_some(entry)
    }
}

/// PERF: stops the compiler from choosing a goto with a conditional move. Along a chain of reductions
/// the processor then runs ahead on the usual gotos, and need not wait for the stack and the checks.
/// That is worth 12% on Java's and PostgreSQL's grammars.
#[cold]
#[inline]
fn keep_as_branch() {}
