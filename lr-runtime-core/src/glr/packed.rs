//! The shared packed forest, binarised.
//!
//! A node is a whole nonterminal, or the last symbols of a production. Each of its packings is one
//! way to read it: a first symbol, and the rest.
//!
//! Nodes are shared by the stack node that they stand on, and not by their span alone, because
//! precedence may allow a reading in one state and forbid it in another. So each tree of the forest
//! is one run of the automaton, and no packing is ever made twice.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter;
use core::ops::Range;

use crate::tables::{Production, Symbols};

const LEAF: u32 = 1 << 31;
const NIL: u32 = u32::MAX;

/// A node, a leaf or nothing. The leaves are the symbols that were on the machine's stack when the
/// fork began, and then the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(u32);

impl Label {
    pub(super) const NOTHING: Self = Self(NIL);

    pub(super) fn leaf(position: u32) -> Self {
        Self(LEAF | position)
    }

    pub(super) fn as_leaf(self) -> Option<u32> {
        (self != Self::NOTHING && self.0 >= LEAF).then_some(self.0 & !LEAF)
    }

    pub(super) fn as_node(self) -> Option<usize> {
        (self.0 < LEAF).then_some(self.0 as usize)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    pub(super) production: Production,
    pub(super) first: Label,
    pub(super) rest: Label,
    next: u32,
}

impl Packing {
    pub(super) fn new(production: Production, first: Label, rest: Label) -> Self {
        Self {
            production,
            first,
            rest,
            next: NIL,
        }
    }

    pub(super) fn children(self) -> impl Iterator<Item = usize> {
        [self.first, self.rest]
            .into_iter()
            .filter_map(Label::as_node)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// The leaves that the node covers.
    pub(super) positions: Range<u32>,
    /// Whether the node is a whole nonterminal, and not just the last symbols of a production.
    pub(super) is_complete: bool,
    /// The list of packings that no `%dprec` outranks. Following the first packing of every node
    /// never leads round a cycle.
    packings: u32,
    /// The list that starts with the node's oldest packing, if a later one has outranked that.
    outranked: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Packed {
    nodes: Vec<Node>,
    packings: Vec<Packing>,
    /// The nodes of the open level that have a `outranked` list.
    reranked: Vec<u32>,
}

/// A size that the forest had, to which it can be truncated.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    nodes: usize,
    packings: usize,
}

impl Packed {
    pub(super) fn node_count(&self) -> u32 {
        self.nodes.len() as u32
    }

    pub(super) fn node(&self, node: usize) -> &Node {
        &self.nodes[node]
    }

    pub(super) fn first_packing(&self, node: usize) -> Packing {
        self.packings[self.nodes[node].packings as usize]
    }

    pub(super) fn next_packing(&self, packing: Packing) -> Option<Packing> {
        self.packings.get(packing.next as usize).copied()
    }

    pub(super) fn packings(&self, node: usize) -> impl Iterator<Item = Packing> {
        iter::successors(Some(self.first_packing(node)), |&packing| {
            self.next_packing(packing)
        })
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            packings: self.packings.len(),
        }
    }

    /// Forgets the levels since `mark`.
    pub(super) fn truncate(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.packings.truncate(mark.packings);
        self.reranked.clear();
    }

    #[inline]
    pub(super) fn add_node(&mut self, first: Packing, positions: Range<u32>, whole: bool) -> Label {
        self.nodes.push(Node {
            positions,
            is_complete: whole,
            packings: self.packings.len() as u32,
            outranked: NIL,
        });
        self.packings.push(first);
        Label(self.node_count() - 1)
    }

    /// Adds another reading to a node of the open level, unless `%dprec` ranks it lower.
    #[inline]
    pub(super) fn add_packing(&mut self, symbols: &Symbols, id: u32, mut packing: Packing) {
        let fresh = self.packings.len() as u32;
        let node = &mut self.nodes[id as usize];
        let first = &mut self.packings[node.packings as usize];
        let rank = if first.production == packing.production {
            Ordering::Equal
        } else {
            (symbols.dprec(packing.production)).cmp(&symbols.dprec(first.production))
        };
        match rank {
            Ordering::Less => return,
            Ordering::Equal => (packing.next, first.next) = (first.next, fresh),
            Ordering::Greater => {
                if node.outranked == NIL {
                    node.outranked = node.packings;
                    self.reranked.push(id);
                }
                node.packings = fresh;
            }
        }
        self.packings.push(packing);
    }

    /// Ends the level that began at `mark`. Where the packings that `%dprec` prefers lead round a
    /// cycle for ever, it chooses nothing, and the outranked ones come back.
    pub(super) fn close_level(&mut self, mark: Mark) {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Never,
            OnPath,
            Ends,
        }
        if self.reranked.is_empty() {
            return;
        }
        let mut visits = vec![Visit::Never; self.nodes.len() - mark.nodes];
        let mut path = Vec::new();
        while let Some(root) = self.reranked.pop() {
            path.push(root as usize);
            while let Some(&node) = path.last() {
                visits[node - mark.nodes] = Visit::OnPath;
                let mut children = self.first_packing(node).children();
                let is_open = |&child: &usize| {
                    child >= mark.nodes && visits[child - mark.nodes] != Visit::Ends
                };
                match children.find(is_open) {
                    None => {
                        visits[node - mark.nodes] = Visit::Ends;
                        path.pop();
                    }
                    Some(child) if visits[child - mark.nodes] == Visit::Never => path.push(child),
                    Some(child) => {
                        // An oldest packing has only older children, so the cycle's oldest node
                        // has lost its own.
                        let cycle = path.iter().rev().take_while(|&&node| node != child);
                        let oldest = cycle.fold(child, |oldest, &node| oldest.min(node));
                        while let Some(node) = path.pop_if(|node| *node != oldest) {
                            visits[node - mark.nodes] = Visit::Never;
                        }
                        self.restore(oldest);
                    }
                }
            }
        }
    }

    fn restore(&mut self, id: usize) {
        let node = &mut self.nodes[id];
        let mut last = node.outranked as usize;
        while self.packings[last].next != NIL {
            last = self.packings[last].next as usize;
        }
        self.packings[last].next = node.packings;
        (node.packings, node.outranked) = (node.outranked, NIL);
    }
}
