//! The graph-structured stack.
//!
//! Stacks share their lower parts, and those with one state on top share that node too. An edge
//! points down the stack, and stands for a symbol. Here two stacks have read `1 + 2 +`:
//!
//! ```text
//! s0 ◄─ e ── s1 ◄─ + ── s2 ◄─ e ── s3 ◄─ + ──┐
//!  ▲                                         s2     the one head
//!  └─────────── e ───────────── s1 ◄─── + ───┘
//! ```
//!
//! Its lowest nodes are the machine's frames themselves, so a fork begins without copying them.
//! Nodes never change once they are here: any earlier set of heads can be taken up again.

use alloc::vec::Vec;
use core::ops::Range;

use super::packed::Label;
use crate::driver::Frame;
use crate::tables::Goto;

/// Counts the machine's frames, then the graph's nodes, then those of the open level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(pub(super) u32);

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// A state, or the one reduction of a state that the tables have fused away.
    pub(super) top: Goto,
    /// How many leaves of the forest lie before it.
    pub(super) position: u32,
    /// The symbols on the shortest stack that ends here.
    pub(super) depth: u32,
    /// Whether only one stack ends here.
    pub(super) is_linear: bool,
    pub(super) edges: Range<u32>,
}

/// A symbol on a stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) below: NodeId,
    pub(super) label: Label,
}

/// The tops of all stacks between two tokens: a run of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heads {
    pub(super) first: NodeId,
    pub(super) count: u32,
}

impl Heads {
    pub(super) fn one(node: NodeId) -> Self {
        Self {
            first: node,
            count: 1,
        }
    }

    /// The machine's own stack.
    pub(super) fn on(frames: &[Frame]) -> Self {
        Self::one(NodeId(frames.len() as u32 - 1))
    }

    pub(super) fn iter(self) -> impl Iterator<Item = NodeId> {
        (self.first.0..self.first.0 + self.count).map(NodeId)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
}

impl Graph {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
    }

    /// Drops the nodes from `first` on.
    pub(super) fn truncate(&mut self, frames: &[Frame], first: NodeId) {
        self.nodes.truncate(first.0 as usize - frames.len());
        let edges = self.nodes.last().map_or(0, |node| node.edges.end);
        self.edges.truncate(edges as usize);
    }

    pub(super) fn on<'a>(&'a self, frames: &'a [Frame]) -> Stacks<'a> {
        Stacks {
            frames,
            nodes: &self.nodes,
            edges: &self.edges,
        }
    }

    /// Adds a node whose edges are those pushed since `first_edge`.
    pub(super) fn add(
        &mut self,
        frames: &[Frame],
        top: Goto,
        position: u32,
        depth: u32,
        first_edge: usize,
    ) {
        // A node's first edge leads to an older node.
        let is_linear = matches!(self.edges[first_edge..], [edge] if self.on(frames).node(edge.below).is_linear);
        self.nodes.push(Node {
            top,
            position,
            depth,
            is_linear,
            edges: first_edge as u32..self.edges.len() as u32,
        });
    }
}

/// A graph together with the frames below it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stacks<'a> {
    frames: &'a [Frame],
    nodes: &'a [Node],
    edges: &'a [Edge],
}

impl<'a> Stacks<'a> {
    pub(super) fn of(frames: &'a [Frame]) -> Self {
        Self {
            frames,
            nodes: &[],
            edges: &[],
        }
    }

    /// The id that the next node will have.
    #[inline]
    pub(super) fn end(self) -> NodeId {
        NodeId((self.frames.len() + self.nodes.len()) as u32)
    }

    #[inline]
    pub(super) fn is_frame(self, id: NodeId) -> bool {
        (id.0 as usize) < self.frames.len()
    }

    #[inline]
    pub(super) fn node(self, id: NodeId) -> Node {
        match self.frames.get(id.0 as usize) {
            Some(frame) => Node {
                top: Goto::State(frame.state),
                position: id.0,
                depth: id.0,
                is_linear: true,
                edges: 0..0,
            },
            None => self.nodes[id.0 as usize - self.frames.len()].clone(),
        }
    }

    #[inline]
    pub(super) fn edges(self, id: NodeId) -> impl Iterator<Item = Edge> + 'a {
        let of_frame = (self.is_frame(id) && id.0 > 0).then(|| Edge {
            below: NodeId(id.0 - 1),
            label: Label::leaf(id.0 - 1),
        });
        let Range { start, end } = self.node(id).edges;
        let own = &self.edges[start as usize..end as usize];
        of_frame.into_iter().chain(own.iter().copied())
    }

    /// The nodes of the first stack that ends at `top`, from there down to the start state.
    pub(super) fn first_stack(self, top: NodeId) -> impl Iterator<Item = NodeId> + 'a {
        core::iter::successors(Some(top), move |&id| Some(self.edges(id).next()?.below))
    }

    /// The symbols of the first stack that ends at `top`, from there down to the machine's frames.
    pub(super) fn first_path(self, mut top: NodeId) -> impl Iterator<Item = Label> + 'a {
        core::iter::from_fn(move || {
            let edge = self.edges(top).next().filter(|_| !self.is_frame(top))?;
            top = edge.below;
            Some(edge.label)
        })
    }
}
