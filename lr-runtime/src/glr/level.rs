//! All the reductions that one token allows, and then its shifts.
//!
//! A reduction pops one edge at a time, and reductions by one production that have come to the
//! same node with as many symbols to go continue as one. So the work is cubic however long the
//! productions are, as in Scott, Johnstone and Economopoulos's BRNGLR.
//!
//! An empty symbol is an edge within the level, so a reduction may pass through a node that gains
//! an edge later. It waits there, and goes down each new edge too. That is all that empty rules,
//! hidden left recursion and cycles need, and the tables stay plain LALR(1).

use alloc::vec::Vec;
use core::{iter, mem};

use super::graph::{Edge, Graph, Heads, NodeId, Stacks};
use super::memo::{Key, Memo};
use super::packed::{Label, Packed, Packing};
use crate::driver::Frame;
use crate::tables::{Action, Goto, Language, Nonterminal, Production, State, Terminal};

/// The end of a linked list.
const NIL: u32 = u32::MAX;

/// The nodes at the current position, which may still gain edges. Its buffers serve every level.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    position: u32,
    nodes: Vec<OpenNode>,
    /// Linked lists, as are the `waiting`: each entry has the index of an older one.
    edges: Vec<(Edge, u32)>,
    waiting: Vec<(Reduction, u32)>,
    tasks: Vec<Task>,
    memo: Memo,
    shifts: Vec<(Goto, NodeId)>,
    accepting: Option<NodeId>,
    steps: usize,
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
    /// Go down each edge of this node.
    Spread(Reduction, NodeId),
    Pop(Reduction, Edge),
}

/// Why a level is worked out.
pub(super) enum Purpose<'a> {
    /// To learn whether any stack takes the token.
    Trial,
    /// To go on from it.
    Recognize,
    /// To go on from it, keeping its parses.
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
        let is_trial = matches!(purpose, Purpose::Trial);
        let mut reducer = Reducer {
            level: self,
            language,
            stacks,
            terminal,
            forest: match purpose {
                Purpose::Parse(forest) => Some(forest),
                Purpose::Trial | Purpose::Recognize => None,
            },
        };
        for head in heads.iter() {
            match stacks.node(head).top {
                Goto::State(state) => reducer.act(head, state),
                Goto::Reduce(production) => reducer.begin(production, head),
            }
        }
        while reducer.level.steps <= max_steps && !(is_trial && reducer.level.is_taken()) {
            match reducer.level.tasks.pop() {
                Some(Task::Spread(reduction, node)) => reducer.spread(reduction, node),
                Some(Task::Pop(reduction, edge)) => reducer.pop(reduction, edge),
                None => break,
            }
        }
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
        // Where it is shifted, and below the empty symbols there, with which a rule may start.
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

/// A level at work.
struct Reducer<'a> {
    level: &'a mut Level,
    language: &'a Language,
    stacks: Stacks<'a>,
    terminal: Terminal,
    forest: Option<&'a mut Packed>,
}

impl Reducer<'_> {
    /// Starts all that a new node does on the token.
    fn act(&mut self, node: NodeId, state: State) {
        let tables = &self.language.tables;
        match tables.action(state, self.terminal) {
            Action::Split(split) => tables.choices(split).for_each(|one| self.take(node, one)),
            action => self.take(node, action),
        }
    }

    #[inline]
    fn take(&mut self, node: NodeId, action: Action) {
        self.level.steps += 1;
        match action {
            Action::Shift(state) => self.level.shifts.push((Goto::State(state), node)),
            Action::ShiftReduce(fused) => self.level.shifts.push((Goto::Reduce(fused), node)),
            Action::Reduce(production) => self.begin(production, node),
            Action::Accept => self.level.accepting = Some(node),
            Action::Error | Action::Split(_) => {}
        }
    }

    fn begin(&mut self, production: Production, node: NodeId) {
        let reduction = self.reduction(production);
        self.level.tasks.push(if reduction.remaining > 0 {
            Task::Spread(reduction, node)
        } else {
            // As if it had one symbol, which is nothing and stands on the node itself.
            let (below, label) = (node, Label::NOTHING);
            let remaining = 1;
            Task::Pop(
                Reduction {
                    remaining,
                    ..reduction
                },
                Edge { below, label },
            )
        });
    }

    fn reduction(&self, production: Production) -> Reduction {
        Reduction {
            production,
            remaining: self.language.tables.length(production) as u32,
            popped: Label::NOTHING,
        }
    }

    fn spread(&mut self, reduction: Reduction, node: NodeId) {
        let Some(index) = open_index(self.stacks, node) else {
            return (self.stacks.edges(node)).for_each(|edge| self.pop(reduction, edge));
        };
        let Level { nodes, waiting, .. } = &mut *self.level;
        waiting.push((reduction, nodes[index].newest_waiting));
        nodes[index].newest_waiting = waiting.len() as u32 - 1;
        let mut link = nodes[index].newest_edge;
        while let Some(&(edge, older)) = self.level.edges.get(link as usize) {
            self.pop(reduction, edge);
            link = older;
        }
    }

    #[inline]
    fn pop(&mut self, reduction: Reduction, edge: Edge) {
        self.level.steps += 1;
        let (production, remaining) = (reduction.production, reduction.remaining - 1);
        let packing = Packing::new(production, edge.label, reduction.popped);
        if remaining == 0 {
            return self.finish(production, packing, edge.below);
        }
        let popped = if reduction.popped == Label::NOTHING {
            // The last symbol needs no node of its own: just one edge leads here with it.
            Some(edge.label)
        } else {
            let key = [edge.below.0, production.index() as u32, remaining];
            self.pack(key, packing, edge.below, false)
        };
        if let Some(popped) = popped {
            let reduction = Reduction {
                production,
                remaining,
                popped,
            };
            self.level.tasks.push(Task::Spread(reduction, edge.below));
        }
    }

    /// Pushes the production's nonterminal on `below`, unless it is there already.
    #[inline]
    fn finish(&mut self, production: Production, packing: Packing, below: NodeId) {
        let tables = &self.language.tables;
        let nonterminal = tables.left_side(production);
        let key = [below.0, nonterminal.index() as u32, 0];
        let Some(label) = self.pack(key, packing, below, true) else {
            return;
        };
        let edge = Edge { below, label };
        match tables.goto(self.level.place(self.stacks, below).0, nonterminal) {
            Goto::State(state) => self.link(state, edge),
            Goto::Reduce(fused) => (self.level.tasks).push(Task::Pop(self.reduction(fused), edge)),
        }
    }

    /// Adds `packing` to the forest's node for `key`, and returns that node if it is new.
    #[inline]
    fn pack(&mut self, key: Key, packing: Packing, below: NodeId, whole: bool) -> Option<Label> {
        let Some(forest) = self.forest.as_deref() else {
            let is_new = self.level.memo.get_or_insert(key, 0).is_none();
            return is_new.then_some(Label::leaf(0));
        };
        match self.level.memo.get_or_insert(key, forest.node_count()) {
            Some(node) => {
                (self.forest.as_mut()?).add_packing(&self.language.symbols, node, packing);
                None
            }
            None => {
                let positions = self.level.place(self.stacks, below).1..self.level.position;
                Some(self.forest.as_mut()?.add_node(packing, positions, whole))
            }
        }
    }

    /// Adds `edge` to the level's node for `state`.
    fn link(&mut self, state: State, edge: Edge) {
        let level = &mut *self.level;
        let (fresh, newest_edge) = (level.nodes.len() as u32, level.edges.len() as u32);
        let key = [NIL, state.index() as u32, 0];
        let Some(index) = level.memo.get_or_insert(key, fresh) else {
            level.edges.push((edge, NIL));
            level.nodes.push(OpenNode {
                state,
                newest_edge,
                newest_waiting: NIL,
            });
            return self.act(NodeId(self.stacks.end().0 + fresh), state);
        };
        let node = &mut level.nodes[index as usize];
        level.edges.push((edge, node.newest_edge));
        node.newest_edge = newest_edge;
        let mut link = node.newest_waiting;
        while let Some(&(reduction, older)) = level.waiting.get(link as usize) {
            level.tasks.push(Task::Pop(reduction, edge));
            link = older;
        }
    }
}

/// Its place among the nodes of the open level, if it is one.
#[inline]
fn open_index(stacks: Stacks<'_>, node: NodeId) -> Option<usize> {
    let index = node.0.checked_sub(stacks.end().0)?;
    Some(index as usize)
}
