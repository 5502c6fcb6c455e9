//! All the reductions that one token allows, and then its shifts.

mod reducer;

use alloc::vec::Vec;
use core::{iter, mem};

use super::graph::{Edge, Graph, Heads, NodeId, Stacks};
use super::memo::Memo;
use super::packed::{Label, Packed};
use crate::driver::Frame;
use crate::tables::{Goto, Language, Nonterminal, Production, State, Terminal};
use reducer::Reducer;

/// The nodes at the current position, which may still gain edges. Its buffers serve every level.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    position: u32,
    nodes: Vec<OpenNode>,
    /// For each node, a linked list of its edges: each entry has the index of an older one.
    edges: Vec<(Edge, u32)>,
    /// For each node, a like list of the reductions that must pop every edge that it gains.
    waiting: Vec<(Reduction, u32)>,
    tasks: Vec<Task>,
    memo: Memo,
    shifts: Vec<(Goto, NodeId)>,
    accepting: Option<NodeId>,
    steps: usize,
    /// The lowest node that any reduction has come down to, since the owner last set this.
    pub(super) lowest: NodeId,
}

#[derive(Clone, Copy, Debug)]
struct OpenNode {
    state: State,
    newest_edge: u32,
    newest_waiting: u32,
}

/// A reduction under way.
#[derive(Clone, Copy, Debug)]
struct Reduction {
    production: Production,
    /// How many symbols it has yet to pop.
    remaining: u32,
    /// The symbols that it has popped.
    popped: Label,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    /// Go on with the reduction along each edge of this node.
    PopEachEdge(Reduction, NodeId),
    Pop(Reduction, Edge),
}

/// Why a level is worked out.
pub(super) enum Purpose<'a> {
    /// To learn whether any stack takes the token.
    Trial,
    /// To shift the token afterwards.
    Recognize,
    /// To shift the token afterwards, and keep the parses in this forest.
    Parse(&'a mut Packed),
}

impl Level {
    /// Makes the reductions of `heads` on `terminal`, or stops soon after `max_steps`.
    pub(super) fn reduce(
        &mut self,
        language: &Language,
        stacks: Stacks<'_>,
        heads: Heads,
        terminal: Terminal,
        purpose: Purpose<'_>,
        max_steps: usize,
    ) {
        self.position = stacks.node(heads.first).position;
        self.nodes.clear();
        self.edges.clear();
        self.waiting.clear();
        self.tasks.clear();
        self.memo.clear();
        self.shifts.clear();
        self.accepting = None;
        self.steps = 0;
        Reducer::run(self, language, stacks, heads, terminal, purpose, max_steps);
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    /// Whether some stack shifts or accepts the token.
    pub(super) fn is_taken(&self) -> bool {
        !self.shifts.is_empty() || self.accepting.is_some()
    }

    /// The outermost rule with a `#[name]` that `terminal` would start on some stack.
    pub(super) fn named_rule(
        &mut self,
        language: &Language,
        stacks: Stacks<'_>,
        heads: Heads,
        terminal: Terminal,
    ) -> Option<Nonterminal> {
        let mut rules = language
            .symbols
            .named_rules_starting_with(terminal)
            .peekable();
        rules.peek()?;
        self.reduce(
            language,
            stacks,
            heads,
            terminal,
            Purpose::Recognize,
            usize::MAX,
        );
        // The nodes that shift the terminal, and those under the empty symbols there, since a rule
        // may start with empty symbols.
        let mut nodes: Vec<_> = self.shifts.iter().map(|&(_, node)| node).collect();
        let mut done = 0;
        while let Some(&node) = nodes.get(done) {
            done += 1;
            for edge in self.open_edges(stacks, node) {
                if self.place(stacks, edge.below).1 == self.position && !nodes.contains(&edge.below)
                {
                    nodes.push(edge.below);
                }
            }
        }
        let starts_at = |node, rule| language.tables.has_goto(self.place(stacks, node).0, rule);
        rules.find(|&rule| nodes.iter().any(|&node| starts_at(node, rule)))
    }

    /// The edges of a node of this level, newest first. An older node gives none.
    fn open_edges(&self, stacks: Stacks<'_>, node: NodeId) -> impl Iterator<Item = Edge> {
        let newest = open_index(stacks, node).map(|index| self.nodes[index].newest_edge);
        let entry = |link: u32| self.edges.get(link as usize);
        iter::successors(newest.and_then(entry), move |&&(_, older)| entry(older))
            .map(|&(edge, _)| edge)
    }

    /// The state and position of a node that a symbol stands on.
    #[inline]
    fn place(&self, stacks: Stacks<'_>, id: NodeId) -> (State, u32) {
        if let Some(index) = open_index(stacks, id) {
            return (self.nodes[index].state, self.position);
        }
        let node = stacks.node(id);
        match node.top {
            Goto::State(state) => (state, node.position),
            Goto::Reduce(_) => unreachable!("nothing is pushed on a fused state"),
        }
    }

    /// Adds the level to `graph`, and shifts the token that it takes. After the end of input the
    /// one head is the node that accepts.
    pub(super) fn shift(&mut self, graph: &mut Graph, frames: &[Frame]) -> Heads {
        self.close(graph, frames);
        if let Some(node) = self.accepting {
            return Heads::one(node);
        }
        let first = graph.on(frames).end();
        self.shifts.sort_unstable_by_key(|&(top, below)| match top {
            Goto::State(state) => (0, state.index(), below),
            Goto::Reduce(production) => (1, production.index(), below),
        });
        let label = Label::leaf(self.position);
        for shifts in self.shifts.chunk_by(|one, other| one.0 == other.0) {
            let first_edge = graph.edges.len();
            let mut depth = u32::MAX;
            for &(_, below) in shifts {
                depth = depth.min(graph.on(frames).node(below).depth + 1);
                graph.edges.push(Edge { below, label });
            }
            graph.add(frames, shifts[0].0, self.position + 1, depth, first_edge);
        }
        let count = graph.on(frames).end().0 - first.0;
        Heads { first, count }
    }

    fn close(&self, graph: &mut Graph, frames: &[Frame]) {
        let (first, first_node) = (graph.on(frames).end(), graph.nodes.len());
        let mut has_loops = false;
        for node in &self.nodes {
            let first_edge = graph.edges.len();
            let (mut link, mut depth) = (node.newest_edge, u32::MAX);
            while let Some(&(edge, older)) = self.edges.get(link as usize) {
                if edge.below < graph.on(frames).end() {
                    depth = depth.min(graph.on(frames).node(edge.below).depth + 1);
                } else {
                    has_loops = true;
                }
                graph.edges.push(edge);
                link = older;
            }
            graph.edges[first_edge..].reverse();
            let top = Goto::State(node.state);
            graph.add(frames, top, self.position, depth, first_edge);
        }
        // An edge to a newer node of the level may lie on a shorter stack.
        while mem::take(&mut has_loops) {
            for index in 0..self.nodes.len() {
                let stacks = graph.on(frames);
                let edges = stacks.edges(NodeId(first.0 + index as u32));
                let shortest = edges.map(|edge| stacks.node(edge.below).depth + 1).min();
                let depth = &mut graph.nodes[first_node + index].depth;
                if let Some(shortest) = shortest.filter(|shortest| shortest < depth) {
                    (*depth, has_loops) = (shortest, true);
                }
            }
        }
    }
}

/// The index of `node` among the nodes of the open level, if it is one of them.
#[inline]
fn open_index(stacks: Stacks<'_>, node: NodeId) -> Option<usize> {
    let index = node.0.checked_sub(stacks.end().0)?;
    Some(index as usize)
}
