//! Sets of terminals, as words of bits.

use crate::ids::TerminalId;

/// A set of the terminals of one grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    words: Vec<u64>,
}

impl TerminalSet {
    /// The empty set, with room for `terminals` of them.
    pub fn new(terminals: usize) -> Self {
        Self {
            words: vec![0; terminals.div_ceil(64)],
        }
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.words[terminal.index() / 64] >> (terminal.index() % 64) & 1 == 1
    }

    pub fn insert(&mut self, terminal: TerminalId) {
        self.words[terminal.index() / 64] |= 1 << (terminal.index() % 64);
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// Adds the members of `other`, and tells whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let mut added = 0;
        for (ours, theirs) in self.words.iter_mut().zip(&other.words) {
            added |= theirs & !*ours;
            *ours |= theirs;
        }
        added != 0
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(TerminalId::new(index * 64 + bit))
            })
        })
    }
}
