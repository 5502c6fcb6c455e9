//! The kinds and fields of a tree's nodes.
//!
//! # Format
//! These fields end the symbols' byte string. Kinds and fields are numbered as its names are, where
//! the names of `#[kind]`s and then of fields follow those of the symbols.
//!
//! | Field | Kind | Holds |
//! |---|---|---|
//! | kinds | number | how many names are those of symbols or `#[kind]`s |
//! | kind of | cells | for each production, the kind of its nodes, or 0 if it adds no node |
//! | label bounds | cells | production `p` has the labels from bound `p` to bound `p + 1`; empty if no symbol has a field |
//! | labels | cells | pairs: a position in the production, and a field that it has, or 0 for a separator |

use super::Production;
use super::blob::{Cells, Reader};

#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeTable {
    pub(crate) kind_count: usize,
    kinds: Cells,
    label_bounds: Cells,
    labels: Cells,
}

impl NodeTable {
    pub(super) const fn load(reader: &mut Reader) -> Self {
        Self {
            kind_count: reader.number(),
            kinds: reader.cells(),
            label_bounds: reader.cells(),
            labels: reader.cells(),
        }
    }

    /// The number of the name of its nodes' kind, or 0 if it is hidden: a part of a repetition, say.
    #[inline(always)]
    pub(crate) const fn kind(&self, production: Production) -> usize {
        self.kinds.get(production.index())
    }

    /// The number of each field's name that the symbol at `position` has. `None` marks a
    /// separator, which does not take the fields of the hidden node that holds it.
    pub(crate) fn labels(
        &self,
        production: Production,
        position: usize,
    ) -> impl Iterator<Item = Option<usize>> + '_ {
        let bound = |index| match self.label_bounds.len() {
            0 => 0,
            _ => self.label_bounds.get(index),
        };
        (bound(production.index())..bound(production.index() + 1))
            .filter(move |label| self.labels.get(2 * label) == position)
            .map(|label| Some(self.labels.get(2 * label + 1)).filter(|&name| name != 0))
    }
}
