//! Counts the trees of a forest without listing them.

use alloc::vec;

use super::packed::{Label, Packed};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    OnPath,
    Counted,
}

impl Packed {
    /// The number of trees under `root`, or `None` if they are endless or too many. Every node has
    /// a tree, so one cycle or one overflow anywhere below `root` gives `None`.
    pub(super) fn count(&self, root: Label) -> Option<u128> {
        let Some(root) = root.as_node() else {
            return Some(1);
        };
        let mut counts = vec![0_u128; self.node_count() as usize];
        let mut visits = vec![Visit::Never; counts.len()];
        // Each node with the first packing that is not yet in its count.
        let mut path = vec![(root, self.first_packing(root))];
        'path: while let Some((node, packing)) = path.pop() {
            visits[node] = Visit::OnPath;
            let mut product = 1_u128;
            for child in packing.children() {
                match visits[child] {
                    Visit::Never => {
                        path.extend([(node, packing), (child, self.first_packing(child))]);
                        continue 'path;
                    }
                    Visit::OnPath => return None,
                    Visit::Counted => product = product.checked_mul(counts[child])?,
                }
            }
            counts[node] = counts[node].checked_add(product)?;
            match self.next_packing(packing) {
                Some(next) => path.push((node, next)),
                None => visits[node] = Visit::Counted,
            }
        }
        Some(counts[root])
    }
}
