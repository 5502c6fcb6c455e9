//! What an editor asks at a cursor, at random places.

use std::hint::black_box;
use std::time::Instant;

use harness::random::Random;
use lr_runtime::Tree;

const PLACES: usize = 2_000;
const ROUNDS: usize = 15;

pub const NAMES: [&str; 6] = [
    "node_at",
    "parent",
    "next_sibling",
    "previous_sibling",
    "line_column",
    "offset_utf16",
];

/// The mean seconds of each, in its best round. Each round has new places, which are not in the cache.
pub fn seconds(tree: &Tree) -> [f64; 6] {
    let mut random = Random::new(11);
    let mut best = [f64::MAX; 6];
    for _ in 0..ROUNDS {
        let mut offsets = || Vec::from_iter((0..PLACES).map(|_| random.below(tree.len())));
        // A token's ancestors lie in longer lists and further apart than it does.
        let mut nodes = || {
            let nodes = offsets().into_iter().map(|at| {
                let ancestors: Vec<_> = tree.covering(at..at).ancestors().collect();
                ancestors[at % ancestors.len()]
            });
            Vec::from_iter(nodes)
        };
        let (parents, nexts, previous) = (nodes(), nodes(), nodes());
        let positions = Vec::from_iter(offsets().into_iter().map(|at| tree.line_column_utf16(at)));
        let round = [
            mean(&offsets(), |at| tree.node_at(at)),
            mean(&parents, |node| node.parent()),
            mean(&nexts, |node| node.next_sibling()),
            mean(&previous, |node| node.previous_sibling()),
            mean(&offsets(), |at| tree.line_column(at)),
            mean(&positions, |(line, column)| tree.offset_utf16(line, column)),
        ];
        best = std::array::from_fn(|index| best[index].min(round[index]));
    }
    best
}

fn mean<T: Copy, R>(inputs: &[T], ask: impl Fn(T) -> R) -> f64 {
    let start = Instant::now();
    inputs.iter().for_each(|&input| _ = black_box(ask(input)));
    start.elapsed().as_secs_f64() / inputs.len() as f64
}
