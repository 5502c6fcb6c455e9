//! Makes the reductions of a level.
//!
//! A reduction pops one edge at a time, and reductions by one production that have come to the
//! same node with as many symbols to go continue as one. So the work is cubic however long the
//! productions are, as in Scott, Johnstone and Economopoulos's BRNGLR.
//!
//! An empty symbol is an edge within the level, so a reduction may pass through a node that gains
//! an edge later. It waits there, and goes down each new edge too. That is all that empty rules,
//! hidden left recursion and cycles need, and the tables stay plain LALR(1).

use super::{Level, OpenNode, Purpose, Reduction, Task, open_index};
use crate::glr::graph::{Edge, Heads, NodeId, Stacks};
use crate::glr::memo::Key;
use crate::glr::packed::{Label, Packed, Packing};
use crate::tables::{Action, Goto, Language, Production, State, Terminal};

/// The end of a linked list.
const NIL: u32 = u32::MAX;

/// A level, with all that its reductions read and write.
pub(super) struct Reducer<'a> {
    level: &'a mut Level,
    language: &'a Language,
    stacks: Stacks<'a>,
    terminal: Terminal,
    forest: Option<&'a mut Packed>,
}

impl Reducer<'_> {
    pub(super) fn run(
        level: &mut Level,
        language: &Language,
        stacks: Stacks<'_>,
        heads: Heads,
        terminal: Terminal,
        purpose: Purpose<'_>,
        max_steps: usize,
    ) {
        let is_trial = matches!(purpose, Purpose::Trial);
        let mut reducer = Reducer {
            level,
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
                Some(Task::PopEachEdge(reduction, node)) => reducer.pop_each_edge(reduction, node),
                Some(Task::Pop(reduction, edge)) => reducer.pop(reduction, edge),
                None => break,
            }
        }
    }

    /// Starts all that a new node does on the token.
    fn act(&mut self, node: NodeId, state: State) {
        let tables = &self.language.tables;
        match tables.action(state, self.terminal) {
            Action::Split(split) => tables.choices(split).for_each(|one| self.apply(node, one)),
            action => self.apply(node, action),
        }
    }

    #[inline]
    fn apply(&mut self, node: NodeId, action: Action) {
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
            Task::PopEachEdge(reduction, node)
        } else {
            // An empty production pops one edge that has no symbol and leads back to the node.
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

    fn pop_each_edge(&mut self, reduction: Reduction, node: NodeId) {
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
        self.level.lowest = self.level.lowest.min(edge.below);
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
            self.level
                .tasks
                .push(Task::PopEachEdge(reduction, edge.below));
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
