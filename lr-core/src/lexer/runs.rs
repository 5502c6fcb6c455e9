//! Describes the bytes on which a state stays as it is, so that the lexer can pass over them a
//! word at a time. lr-runtime's `lexer::runs` has the format.

use crate::blob::Blob;

/// A set with more edges is no quicker by words than by bytes.
const MOST_EDGES: usize = 8;
const HIGH_BIT: u8 = 0x80;

#[derive(Clone, Debug)]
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
        let is_empty = run.edges.is_empty() && !run.stays_on_zero && !run.stays_on_wide;
        (!is_empty && run.edges.len() <= MOST_EDGES).then_some(run)
    }
}

pub(super) fn pack(blob: &mut Blob, runs: &[Run]) {
    let edges = runs.iter().map(|run| run.edges.len()).max().unwrap_or(0);
    let mut words = Vec::new();
    for run in runs {
        let stops = [run.stays_on_zero, run.stays_on_wide].map(|stays| u8::from(!stays) * HIGH_BIT);
        let addends = (0..MOST_EDGES).map(|i| run.edges.get(i).map_or(0, |edge| HIGH_BIT - edge));
        words.extend(stops.into_iter().chain(addends).flat_map(|byte| [byte; 8]));
    }
    blob.number(edges);
    blob.bytes(&words);
}
