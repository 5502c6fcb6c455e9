//! From one tree of a forest to the shifts and reductions that build it.

use alloc::vec::Vec;

use super::packed::{Label, Packed, Packing};
use crate::driver::Frame;
use crate::tables::Production;
use crate::token::{Span, Token};

/// One move of an LR parser.
#[derive(Clone, Copy, Debug)]
pub enum ParseStep {
    Shift(Token<()>),
    Reduce(Production),
}

/// What a forest's leaves stand for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leaves<'a> {
    /// The machine's stack when the fork began. Its first frame holds no symbol.
    pub(super) frames: &'a [Frame],
    pub(super) tokens: &'a [Token<()>],
}

impl Leaves<'_> {
    fn token(self, position: u32) -> Option<Token<()>> {
        let index = (position as usize + 1).checked_sub(self.frames.len())?;
        Some(self.tokens[index])
    }

    /// The span of the leaves from `start` to `end`, as an action would see it.
    pub(super) fn span(self, start: u32, end: u32) -> Span {
        let before = |position: u32| match self.frames.get(position as usize) {
            Some(frame) => frame.span,
            None => self.tokens[position as usize - self.frames.len()].span,
        };
        let mut span = Span::empty_at(before(end).end);
        if start < end {
            span.start = before(start + 1).start.min(span.end);
        }
        span
    }
}

#[derive(Clone, Copy, Debug)]
enum Pending {
    Visit(Label),
    Reduce(Production),
}

/// Lists the steps of one parse after another, in the same buffers.
#[derive(Clone, Debug, Default)]
pub(super) struct Linearizer {
    pending: Vec<Pending>,
    pub(super) steps: Vec<ParseStep>,
}

impl Linearizer {
    /// Lists the steps of the first parse of `symbols`, and tells whether there is another.
    pub(super) fn run_first(
        &mut self,
        forest: &Packed,
        leaves: Leaves<'_>,
        symbols: &[Label],
    ) -> bool {
        let mut is_ambiguous = false;
        self.run(forest, leaves, symbols, |first| {
            is_ambiguous = true;
            first
        });
        is_ambiguous
    }

    /// Lists the steps that build `symbols`, which are given last first. Leaves that the machine
    /// holds need none. For each node with several packings, `choose` gets the first and picks one.
    pub(super) fn run(
        &mut self,
        forest: &Packed,
        leaves: Leaves<'_>,
        symbols: &[Label],
        mut choose: impl FnMut(Packing) -> Packing,
    ) {
        self.steps.clear();
        self.pending
            .extend(symbols.iter().copied().map(Pending::Visit));
        while let Some(pending) = self.pending.pop() {
            let mut label = match pending {
                Pending::Visit(label) => label,
                Pending::Reduce(production) => {
                    self.steps.push(ParseStep::Reduce(production));
                    continue;
                }
            };
            while let Some(node) = label.as_node() {
                let mut packing = forest.first_packing(node);
                if forest.next_packing(packing).is_some() {
                    packing = choose(packing);
                }
                if forest.node(node).is_complete {
                    self.pending.push(Pending::Reduce(packing.production));
                }
                if packing.rest != Label::NOTHING {
                    self.pending.push(Pending::Visit(packing.rest));
                }
                label = packing.first;
            }
            if let Some(token) = label.as_leaf().and_then(|position| leaves.token(position)) {
                self.steps.push(ParseStep::Shift(token));
            }
        }
    }
}
