//! Describes the bytes on which a state stays as it is, so that the lexer can pass over them a
//! word at a time. The runtime's `lexer::runs` has the format.

/// Each run becomes a loop of its own in a parser's code.
pub(super) const MOST_RUNS: usize = 6;
/// A set with more edges is no quicker by words than by bytes.
const MOST_EDGES: usize = 8;
const HIGH_BIT: u8 = 0x80;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Run {
    stays_on_zero: bool,
    stays_on_wide: bool,
    /// The ASCII bytes on which the state does not do as on the byte before.
    edges: Vec<u8>,
}

impl Run {
    pub(super) fn new(stays_on: impl Fn(u8) -> bool) -> Option<Self> {
        let edges = (1..HIGH_BIT).filter(|&byte| stays_on(byte) != stays_on(byte - 1));
        let run = Self {
            stays_on_zero: stays_on(0),
            stays_on_wide: stays_on(HIGH_BIT),
            edges: edges.collect(),
        };
        (run != Self::default() && run.edges.len() <= MOST_EDGES).then_some(run)
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        let mut bytes = vec![self.stays_on_zero.into(), self.stays_on_wide.into()];
        bytes.extend(&self.edges);
        bytes.resize(2 + MOST_EDGES, HIGH_BIT);
        bytes
    }
}
