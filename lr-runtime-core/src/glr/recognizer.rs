//! Sets of stacks as the configurations of recovery's searches.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

use super::graph::{Edge, Graph, Heads, NodeId, Stacks};
use super::level::{Level, Purpose};
use super::packed::Label;
use crate::driver::Frame;
use crate::recovery::{Outcome, Recognizer};
use crate::tables::{Goto, Interner, Language, Nonterminal, State, Terminal};

/// The steps after which a search should make do with what it has found. One of its own steps is a
/// whole level, which ambiguous text makes dear.
const BUDGET: usize = 3_000_000;

/// Where the signatures of different kinds of things start from.
const OF_STATE: usize = usize::MAX;
const OF_FUSED: usize = usize::MAX - 1;
const OF_HEADS: usize = usize::MAX - 2;
const UNIQUE: usize = usize::MAX - 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SetId(usize);

/// Grows on the parse's own graph, and leaves it as it was.
pub(super) struct GlrRecognizer<'a> {
    language: &'a Language,
    frames: &'a [Frame],
    graph: &'a mut Graph,
    level: &'a mut Level,
    /// The first node that is not the parse's own.
    first_new: NodeId,
    /// For each new node. Nodes with one signature are the tops of the same stacks.
    signatures: Vec<usize>,
    pairs: Interner<(usize, usize)>,
    /// The signature of each set, and its heads.
    sets: Interner<usize>,
    heads: Vec<Heads>,
    steps: usize,
    /// Where `unwind` has stopped, and `error`. No reduction may come between a pop and that shift.
    exposed: Option<(SetId, Terminal)>,
    /// The symbols of the stack that `unwind` chose, last first.
    pub(super) unwound: Option<Vec<Label>>,
}

impl<'a> GlrRecognizer<'a> {
    pub(super) fn new(
        language: &'a Language,
        frames: &'a [Frame],
        graph: &'a mut Graph,
        level: &'a mut Level,
    ) -> Self {
        Self {
            language,
            frames,
            first_new: graph.on(frames).end(),
            graph,
            level,
            signatures: Vec::new(),
            pairs: Interner::new(),
            sets: Interner::new(),
            heads: Vec::new(),
            steps: 0,
            exposed: None,
            unwound: None,
        }
    }

    /// Numbers the set that ends at `heads`. If it is known, the nodes made for it are dropped.
    pub(super) fn set_of(&mut self, heads: Heads) -> SetId {
        let unsigned = self.first_new.0 + self.signatures.len() as u32;
        for id in (unsigned..self.stacks().end().0).map(NodeId) {
            let signature = self.sign(id);
            self.signatures.push(signature);
        }
        let mut signature = OF_HEADS;
        for head in heads.iter() {
            signature = self.pair(signature, self.signature(head));
        }
        let (number, is_new) = self.sets.intern(signature);
        if is_new {
            self.heads.push(heads);
        } else {
            self.graph.truncate(self.frames, NodeId(unsigned));
            (self.signatures).truncate((unsigned - self.first_new.0) as usize);
        }
        SetId(number)
    }

    fn sign(&mut self, id: NodeId) -> usize {
        let node = self.stacks().node(id);
        let edges = node.edges.start as usize..node.edges.end as usize;
        if self.graph.edges[edges.clone()]
            .iter()
            .any(|edge| edge.below >= id)
        {
            return self.pair(UNIQUE, id.0 as usize);
        }
        if let [edge] = self.graph.edges[edges.clone()] {
            let above = self.signature(edge.below) + 1;
            if (self.frames.get(above)).is_some_and(|frame| node.top == Goto::State(frame.state)) {
                return above;
            }
        }
        let mut signature = match node.top {
            Goto::State(state) => self.pair(OF_STATE, state.index()),
            Goto::Reduce(production) => self.pair(OF_FUSED, production.index()),
        };
        for index in edges {
            signature = self.pair(signature, self.signature(self.graph.edges[index].below));
        }
        signature
    }

    /// The parse's own nodes have their ids.
    fn signature(&self, id: NodeId) -> usize {
        match id.0.checked_sub(self.first_new.0) {
            Some(index) => self.signatures[index as usize],
            None => id.0 as usize,
        }
    }

    fn pair(&mut self, first: usize, second: usize) -> usize {
        self.first_new.0 as usize + self.pairs.intern((first, second)).0
    }

    fn stacks(&self) -> Stacks<'_> {
        self.graph.on(self.frames)
    }

    fn reduce(&mut self, SetId(set): SetId, terminal: Terminal, purpose: Purpose<'_>) -> bool {
        let (stacks, heads) = (self.graph.on(self.frames), self.heads[set]);
        (self.level).reduce(self.language, stacks, heads, terminal, purpose, usize::MAX);
        self.steps += self.level.steps();
        self.level.is_taken()
    }

    fn state(&self, node: NodeId) -> Option<State> {
        match self.stacks().node(node).top {
            Goto::State(state) => Some(state),
            Goto::Reduce(_) => None,
        }
    }

    fn shift_target(&self, node: NodeId, terminal: Terminal) -> Option<Goto> {
        self.language
            .tables
            .shift_target(self.state(node)?, terminal)
    }

    /// The set that has one more symbol on `below`.
    fn push(&mut self, below: NodeId, top: Goto) -> SetId {
        let (node, head) = (self.stacks().node(below), self.stacks().end());
        let (first_edge, label) = (self.graph.edges.len(), Label::leaf(node.position));
        self.graph.edges.push(Edge { below, label });
        (self.graph).add(
            self.frames,
            top,
            node.position + 1,
            node.depth + 1,
            first_edge,
        );
        self.set_of(Heads::one(head))
    }

    fn node_below(&self, top: NodeId, symbols: usize) -> Option<NodeId> {
        self.stacks().first_stack(top).nth(symbols)
    }

    /// Makes the fused reductions of a lone stack at once, as the machine does. A search then sees
    /// the same configurations under `glr` as without, and chooses the same repair.
    fn reduce_fused(&mut self, mut set: SetId) -> SetId {
        let tables = &self.language.tables;
        while let Heads { first, count: 1 } = self.heads[set.0]
            && let node = self.stacks().node(first)
            && let (Goto::Reduce(production), true) = (node.top, node.is_linear)
            && let Some(below) = self.node_below(first, tables.length(production))
            && let Some(state) = self.state(below)
        {
            set = self.push(below, tables.goto(state, tables.left_side(production)));
        }
        set
    }
}

impl Drop for GlrRecognizer<'_> {
    fn drop(&mut self) {
        self.graph.truncate(self.frames, self.first_new);
    }
}

/// `pop` and `finish` follow the first stack of a set. They are exact for a set of one, so a plan
/// that uses them is made again once a stack has been chosen.
impl Recognizer for GlrRecognizer<'_> {
    type Config = SetId;

    fn step(&mut self, set: SetId, terminal: Terminal) -> Outcome<SetId> {
        if self.exposed == Some((set, terminal))
            && let below = self.heads[set.0].first
            && let Some(top) = self.shift_target(below, terminal)
        {
            Outcome::Shifted(self.push(below, top))
        } else if !self.reduce(set, terminal, Purpose::Recognize) {
            Outcome::Rejected
        } else if terminal == Terminal::END {
            Outcome::Accepted
        } else {
            let heads = self.level.shift(self.graph, self.frames);
            let set = self.set_of(heads);
            Outcome::Shifted(self.reduce_fused(set))
        }
    }

    fn takes(&mut self, set: SetId, terminal: Terminal) -> bool {
        self.reduce(set, terminal, Purpose::Trial)
    }

    fn depth(&self, SetId(set): SetId) -> usize {
        self.stacks().node(self.heads[set].first).depth as usize
    }

    fn top(&self, SetId(set): SetId) -> Goto {
        self.stacks().node(self.heads[set].first).top
    }

    fn first_stack(&self, SetId(set): SetId) -> Vec<Goto> {
        let stacks = self.stacks();
        let nodes = stacks.first_stack(self.heads[set].first);
        nodes.map(|id| stacks.node(id).top).collect()
    }

    fn pop(&mut self, SetId(set): SetId) -> Option<SetId> {
        let edge = self.stacks().edges(self.heads[set].first).next()?;
        Some(self.set_of(Heads::one(edge.below)))
    }

    fn finish(&mut self, SetId(set): SetId, rule: Nonterminal) -> Option<SetId> {
        let (tables, below) = (&self.language.tables, self.heads[set].first);
        let state = self
            .state(below)
            .filter(|&state| tables.has_goto(state, rule))?;
        Some(self.push(below, tables.goto(state, rule)))
    }

    /// Searches all the stacks, breadth first.
    fn unwind(&mut self, SetId(set): SetId, error: Terminal) -> Option<(usize, SetId)> {
        let stacks = self.stacks();
        let mut pending: VecDeque<_> = self.heads[set].iter().collect();
        let mut came_from = BTreeMap::new();
        let found = loop {
            let node = pending.pop_front()?;
            if self.shift_target(node, error).is_some() {
                break node;
            }
            for Edge { below, label } in stacks.edges(node) {
                came_from.entry(below).or_insert_with(|| {
                    pending.push_back(below);
                    (node, label)
                });
            }
        };
        let (mut node, mut symbols) = (found, Vec::new());
        while let Some(&(above, label)) = came_from.get(&node) {
            symbols.push(label);
            node = above;
        }
        let popped = symbols.len();
        symbols.reverse();
        symbols.extend(stacks.first_path(found));
        self.unwound = Some(symbols);
        let set = self.set_of(Heads::one(found));
        self.exposed = Some((set, error));
        Some((popped, set))
    }

    fn named_rule(&mut self, SetId(set): SetId, terminal: Terminal) -> Option<Nonterminal> {
        let stacks = self.graph.on(self.frames);
        (self.level).named_rule(self.language, stacks, self.heads[set], terminal)
    }

    fn is_spent(&self) -> bool {
        self.steps > BUDGET
    }
}
