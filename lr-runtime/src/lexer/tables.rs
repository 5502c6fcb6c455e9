//! The lexer's automaton.
//!
//! # Format
//! State 0 is dead, and the plain states follow. Then come the *running* states, which lead back
//! to themselves; the *gated* ones, of which nothing can come but one contextual token; and the
//! *closed* ones, which match, lead nowhere and have no row. The last state stands for "undecided"
//! on the quick path.
//!
//! Column 0 of a row is for a byte past ASCII, and only the quick path uses it. Each other column
//! is for a class of characters.
//!
//! | Field | Kind | Holds |
//! |---|---|---|
//! | invalid | number | the invalid terminal; one more stands for skipped text |
//! | contextual | number | 1 if any rule is |
//! | run bounds | cells | the states from bound `i` to bound `i + 1` have run `i`; the gated ones follow |
//! | closed | number | the first closed state |
//! | blank | number | a state of skipped text that may be cut anywhere, as white space is; or 0 |
//! | runs | bytes | each [`Run`], at most six |
//! | wide starts | cells | the first code point of each range past ASCII |
//! | wide columns | cells | the column of each such range |
//! | starts | cells | the start state of each mode |
//! | first | cells | for each mode and byte: the state after it, undecided for dead; or the number of states + the terminal that it is |
//! | direct | bytes | with at most 256 states: each row again, with a target for each byte |
//! | byte columns | bytes | the column of each of the 256 bytes |
//! | columns | number | the length of a row |
//! | rows | cells | target states |
//! | shared | cells | where each state's row starts; empty if each has its own, in order |
//! | odd columns | cells | with shared rows: the one column in which a state departs from its row |
//! | odd targets | cells | and its target there |
//! | outcomes | cells | for each state, the terminal that ends there; invalid if that takes more thought |
//! | gates | cells | the terminal of each gated state |
//! | candidate bounds | cells | state `i` has the candidates from bound `i` to bound `i + 1` |
//! | candidates | cells | the rules that a state matches, best first; all but the last are contextual |
//! | rules | cells | four each: terminal; 0, 1 to pop or 2 + a mode to push; 0 or 1 + a callback; 1 if contextual |
//! | callback strings | strings | the literals in the callbacks' code, which may be what ends their tokens |

use core::fmt;

use super::modes::ModeChange;
use super::runs::Run;
use crate::tables::blob::{Cells, Reader};
use crate::tables::{Terminal, steps};

pub(super) const DEAD: usize = 0;
const MOST_RUNS: usize = 6;

/// Runs the callback with this number on the matched text and the rest.
pub type Callbacks = &'static (dyn Fn(usize, &str, &str) -> Option<usize> + Sync);

#[derive(Clone, Copy)]
pub struct LexerTables {
    pub(super) invalid: usize,
    contextual: bool,
    /// The runs are held by value, so that the optimiser sees them wherever the tables are used.
    /// Spare bounds are 0.
    pub(super) run_bounds: [usize; MOST_RUNS + 1],
    pub(super) closed: usize,
    blank: usize,
    pub(super) runs: [Run; MOST_RUNS],
    pub(super) wide_starts: Cells,
    pub(super) wide_columns: Cells,
    pub(super) starts: Cells,
    first: Cells,
    direct: &'static [[u8; 256]],
    byte_columns: &'static [u8],
    columns: usize,
    rows: Cells,
    shared: Cells,
    odd_columns: Cells,
    odd_targets: Cells,
    pub(super) outcomes: Cells,
    gates: Cells,
    candidate_bounds: Cells,
    candidates: Cells,
    rules: Cells,
    #[cfg(feature = "testing")]
    pub(super) callback_strings: crate::tables::blob::Strings,
    pub(super) callbacks: Callbacks,
}

/// A `%token` or a `%skip`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub terminal: Option<Terminal>,
    pub mode_change: Option<ModeChange>,
    pub callback: Option<usize>,
}

impl LexerTables {
    pub const fn load(blob: &'static [u8], callbacks: Callbacks) -> Self {
        let mut reader = Reader::new(blob);
        let (invalid, contextual) = (reader.number(), reader.number() != 0);
        let (bounds, closed, blank) = (reader.cells(), reader.number(), reader.number());
        let packed_runs: &[Run] = reader.bytes().as_chunks().0;
        let (mut runs, mut run_bounds) = ([[0; 10]; MOST_RUNS], [0; MOST_RUNS + 1]);
        let mut count = 0;
        while count + 1 < bounds.len() {
            (runs[count], run_bounds[count]) = (packed_runs[count], bounds.get(count));
            count += 1;
        }
        run_bounds[count] = bounds.get(count);
        Self {
            invalid,
            contextual,
            run_bounds,
            closed,
            blank,
            runs,
            wide_starts: reader.cells(),
            wide_columns: reader.cells(),
            starts: reader.cells(),
            first: reader.cells(),
            direct: reader.bytes().as_chunks().0,
            byte_columns: reader.bytes(),
            columns: reader.number(),
            rows: reader.cells(),
            shared: reader.cells(),
            odd_columns: reader.cells(),
            odd_targets: reader.cells(),
            outcomes: reader.cells(),
            gates: reader.cells(),
            candidate_bounds: reader.cells(),
            candidates: reader.cells(),
            rules: reader.cells(),
            #[cfg(feature = "testing")]
            callback_strings: reader.strings(),
            callbacks,
        }
    }

    /// Whether any token is `%contextual`.
    #[inline(always)]
    pub const fn is_contextual(&self) -> bool {
        self.contextual
    }

    #[inline(always)]
    pub const fn has_modes(&self) -> bool {
        self.starts.len() > 1
    }

    #[inline(always)]
    pub(super) fn first(&self, mode: usize, byte: u8) -> usize {
        self.first.get(mode * 256 + byte as usize)
    }

    /// The token of one byte that an entry of `first` stands for, if it is not a state.
    #[inline(always)]
    pub(super) fn sole_terminal(&self, first: usize) -> Option<usize> {
        first.checked_sub(self.outcomes.len())
    }

    #[inline(always)]
    pub(super) fn is_blank(&self, state: usize) -> bool {
        self.blank != DEAD && state == self.blank
    }

    #[inline(always)]
    pub(super) fn after_byte(&self, state: usize, byte: u8) -> usize {
        steps::count();
        if !self.direct.is_empty() {
            return self.direct[state][byte as usize] as usize;
        }
        self.target(state, self.byte_columns[byte as usize] as usize)
    }

    #[inline]
    pub(super) fn after_character(&self, state: usize, character: char) -> usize {
        if character.is_ascii() {
            return self.after_byte(state, character as u8);
        }
        steps::count();
        let (mut range, mut count) = (0, self.wide_starts.len());
        while count > 1 {
            let half = count / 2;
            if self.wide_starts.get(range + half) <= character as usize {
                range += half;
            }
            count -= half;
        }
        self.target(state, self.wide_columns.get(range))
    }

    #[inline(always)]
    fn target(&self, state: usize, column: usize) -> usize {
        if self.shared.len() == 0 {
            return self.rows.get(state * self.columns + column);
        }
        let usual = self.rows.get(self.shared.get(state) + column);
        let odd = self.odd_targets.get(state);
        if column == self.odd_columns.get(state) {
            odd
        } else {
            usual
        }
    }

    /// The contextual token that alone can come of a state that is not closed.
    #[inline]
    pub(super) fn gate(&self, state: usize) -> Option<Terminal> {
        let index = (state + self.gates.len()).checked_sub(self.closed)?;
        Some(Terminal::new(self.gates.get(index)))
    }

    /// The best rule that `state` matches. `allows` decides on the contextual ones.
    #[inline]
    pub(super) fn winner(
        &self,
        state: usize,
        mut allows: impl FnMut(Terminal) -> bool,
    ) -> Option<usize> {
        let bounds = self.candidate_bounds.get(state)..self.candidate_bounds.get(state + 1);
        bounds.map(|index| self.candidates.get(index)).find(|rule| {
            self.rules.get(rule * 4 + 3) == 0 || allows(Terminal::new(self.rules.get(rule * 4)))
        })
    }

    pub(crate) fn rule(&self, rule: usize) -> Rule {
        let field = |index| self.rules.get(rule * 4 + index);
        Rule {
            terminal: (field(0) < self.invalid).then(|| Terminal::new(field(0))),
            mode_change: match field(1) {
                0 => None,
                1 => Some(ModeChange::Pop),
                push => Some(ModeChange::Push(push - 2)),
            },
            callback: field(2).checked_sub(1),
        }
    }
}

impl fmt::Debug for LexerTables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexerTables").finish_non_exhaustive()
    }
}
