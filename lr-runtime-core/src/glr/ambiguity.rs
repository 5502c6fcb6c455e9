//! Finds the smallest part of a forest that has two readings.

use alloc::vec;
use alloc::vec::Vec;

use super::linearize::Leaves;
use super::packed::{Label, Packed, Packing};
use crate::error::{Ambiguity, Reading};
use crate::token::Span;

/// Orders ambiguities by length, and then from the left.
pub(super) fn rank(span: Span) -> (usize, usize) {
    (span.end.saturating_sub(span.start), span.start)
}

impl Ambiguity {
    /// The smallest ambiguity in any tree of `symbols`. Dead stacks and outranked packings are in no
    /// such tree.
    pub(super) fn smallest(forest: &Packed, leaves: Leaves<'_>, symbols: &[Label]) -> Option<Self> {
        let search = Search { forest, leaves };
        let mut seen = vec![false; forest.node_count() as usize];
        let mut pending: Vec<usize> = symbols.iter().filter_map(|label| label.as_node()).collect();
        let mut smallest: Option<(Span, usize, usize)> = None;
        while let Some(node) = pending.pop() {
            for child in forest.packings(node).flat_map(Packing::children) {
                if !core::mem::replace(&mut seen[child], true) {
                    pending.push(child);
                }
            }
            if let Some(tied) = search.tie_in(node) {
                let span = search.node_span(node);
                if smallest.is_none_or(|(other, ..)| rank(span) <= rank(other)) {
                    smallest = Some((span, node, tied));
                }
            }
        }
        let (span, node, tied) = smallest?;
        let mut readings = [0, 1].map(|choice| search.reading(node, tied, choice));
        let [first, second] = readings.each_ref().map(|reading| {
            let ends: Vec<_> = reading.spans.iter().map(|span| span.end).collect();
            (reading.production, ends)
        });
        if second < first {
            readings.reverse();
        }
        Some(Self { span, readings })
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    forest: &'a Packed,
    leaves: Leaves<'a>,
}

impl Search<'_> {
    /// The node with two packings, if the nonterminal `whole` or a tail of its production is one.
    fn tie_in(self, whole: usize) -> Option<usize> {
        let mut node = Some(whole).filter(|&node| self.forest.node(node).is_complete)?;
        loop {
            let packing = self.forest.first_packing(node);
            if self.forest.next_packing(packing).is_some() {
                return Some(node);
            }
            node = self.tail(packing)?;
        }
    }

    /// The rest of a packing, if that is more than one symbol.
    fn tail(self, packing: Packing) -> Option<usize> {
        (packing.rest.as_node()).filter(|&rest| !self.forest.node(rest).is_complete)
    }

    /// The reading of `whole` that takes packing number `choice` of the node `tied`.
    fn reading(self, whole: usize, tied: usize, choice: usize) -> Reading {
        let packing_of = |node| {
            let mut packings = self.forest.packings(node);
            let chosen = packings.nth(if node == tied { choice } else { 0 });
            chosen.expect("a tie has two packings")
        };
        let mut packing = packing_of(whole);
        let mut spans = Vec::new();
        while let Some(tail) = self.tail(packing) {
            spans.extend(self.span(packing.first));
            packing = packing_of(tail);
        }
        spans.extend(self.span(packing.first));
        spans.extend(self.span(packing.rest));
        Reading {
            production: packing.production,
            spans,
        }
    }

    fn span(self, label: Label) -> Option<Span> {
        match label.as_leaf() {
            Some(position) => Some(self.leaves.span(position, position + 1)),
            None => Some(self.node_span(label.as_node()?)),
        }
    }

    fn node_span(self, node: usize) -> Span {
        let positions = &self.forest.node(node).positions;
        self.leaves.span(positions.start, positions.end)
    }
}
