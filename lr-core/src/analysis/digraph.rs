//! Closes sets under a relation in linear time: the Digraph algorithm of DeRemer and Pennello,
//! "Efficient Computation of LALR(1) Look-Ahead Sets" (TOPLAS, 1982).

use crate::bits::BitMatrix;
use crate::lists::Lists;

/// Adds to the row of each node the rows of all nodes that it reaches by `edges`.
pub fn digraph(edges: &Lists, sets: &mut BitMatrix) {
    let components = Components::new(edges);
    let (order, leader) = (components.order.as_slice(), components.leader.as_slice());
    let (bounds, targets) = edges.flat();
    let (mut first, nodes) = (0, order.len());
    while first < nodes {
        let head = leader[order[first] as usize];
        let mut end = first;
        while end < nodes && leader[order[end] as usize] == head {
            let node = order[end] as usize;
            let mut edge = bounds[node] as usize;
            while edge < bounds[node + 1] as usize {
                sets.unite_rows(head as usize, targets[edge] as usize);
                edge += 1;
            }
            end += 1;
        }
        // In a component of several nodes each is the target of an edge, so the head has it all.
        while first < end {
            if order[first] != head {
                sets.unite_rows(order[first] as usize, head as usize);
            }
            first += 1;
        }
    }
}

/// The strongly connected components of a graph, by Tarjan's algorithm.
#[derive(Clone, Debug)]
pub struct Components {
    /// For each node, the one node that stands for its component.
    pub leader: Vec<u32>,
    /// The nodes, with those of a component together, and after all others that they reach.
    pub order: Vec<u32>,
}

impl Components {
    pub fn new(edges: &Lists) -> Self {
        const FINISHED: u32 = u32::MAX;
        let nodes = edges.count();
        let (bounds, targets) = edges.flat();
        let zeros = || vec![0u32; nodes].into_boxed_slice();
        let (mut leader, mut order, mut finished) = (zeros(), zeros(), 0);
        // The lowest place in `open` that a node is known to reach, from 1; 0 before its visit.
        let mut low = zeros();
        let (mut open, mut opened) = (zeros(), 0);
        let (mut path, mut depth) = (zeros(), 0);
        let mut next_edge: Box<[u32]> = bounds.into();
        let mut root = 0;
        while root < nodes {
            if depth == 0 {
                if low[root] != 0 {
                    root += 1;
                    continue;
                }
                path[0] = root as u32;
                depth = 1;
            }
            let node = path[depth - 1] as usize;
            if low[node] == 0 {
                open[opened] = node as u32;
                opened += 1;
                low[node] = opened as u32;
            }
            let (mut edge, end) = (next_edge[node] as usize, bounds[node + 1] as usize);
            while edge < end && low[targets[edge] as usize] != 0 {
                if low[targets[edge] as usize] < low[node] {
                    low[node] = low[targets[edge] as usize];
                }
                edge += 1;
            }
            if edge < end {
                next_edge[node] = edge as u32;
                path[depth] = targets[edge];
                depth += 1;
                continue;
            }
            depth -= 1;
            let place = low[node] as usize - 1;
            if open[place] as usize == node {
                while opened > place {
                    opened -= 1;
                    low[open[opened] as usize] = FINISHED;
                    leader[open[opened] as usize] = node as u32;
                    order[finished] = open[opened];
                    finished += 1;
                }
            }
        }
        Self {
            leader: leader.into(),
            order: order.into(),
        }
    }
}
