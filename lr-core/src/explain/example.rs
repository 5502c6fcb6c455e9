//! Inputs that run into a conflict, with their parse trees.

use std::ops::Range;

use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, TerminalId};

#[derive(Clone, Debug)]
pub struct Example {
    /// The sentence of the first derivation. If there is none: an input that leads to the conflict,
    /// and its token.
    pub tokens: Vec<TerminalId>,
    /// How many of the tokens the parser has read when it must decide.
    pub point: usize,
    /// A sentence in which the reduction is right, and one in which its rival is.
    pub derivations: [Option<Derivation>; 2],
}

/// A sentence, and a parse of it that the table allows and that goes through the conflict.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub tokens: Vec<TerminalId>,
    /// How many of the tokens the parser has read when it must decide.
    pub point: usize,
    /// The tree, in the order that the parser builds it: the root is last.
    pub nodes: Vec<Node>,
    /// How many of the nodes the parser has built when it must decide.
    pub decision: usize,
    /// The nodes that have no parent yet.
    stack: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub symbol: Symbol,
    /// `None` for a token.
    pub production: Option<ProductionId>,
    pub children: Vec<usize>,
    pub parent: Option<usize>,
    /// The tokens under it.
    pub span: Range<usize>,
}

impl Example {
    pub(super) fn of(derivations: [Option<Derivation>; 2]) -> Self {
        let first = derivations.iter().flatten().next();
        let first = first.expect("an example with no reading is `bare`");
        Self {
            tokens: first.tokens.clone(),
            point: first.point,
            derivations,
        }
    }

    pub(super) fn bare(mut tokens: Vec<TerminalId>, next: TerminalId) -> Self {
        let point = tokens.len();
        tokens.extend((next != TerminalId::END).then_some(next));
        Self {
            tokens,
            point,
            derivations: [None, None],
        }
    }

    /// Whether both derivations are of one sentence.
    pub fn is_ambiguous(&self) -> bool {
        self.both().is_some_and(|[a, b]| {
            a.sentence() == b.sentence() && a.point == b.point && a.root().symbol == b.root().symbol
        })
    }

    /// Whether the two sentences are the same up to the conflict.
    pub fn shares_prefix(&self) -> bool {
        (self.both()).is_some_and(|[a, b]| a.tokens[..a.point] == b.tokens[..b.point])
    }

    /// Both derivations, if there are two.
    pub fn both(&self) -> Option<[&Derivation; 2]> {
        Some([self.derivations[0].as_ref()?, self.derivations[1].as_ref()?])
    }
}

impl Derivation {
    /// The tokens, without any end of input that a rule has shifted.
    pub fn sentence(&self) -> &[TerminalId] {
        &self.tokens[..self.tokens.partition_point(|&it| it != TerminalId::END)]
    }

    pub fn root(&self) -> &Node {
        &self.nodes[self.nodes.len() - 1]
    }

    /// The node of the conflict's token, unless that is the end of input.
    pub fn token(&self) -> Option<usize> {
        (self.decision..self.nodes.len()).find(|&index| self.nodes[index].production.is_none())
    }

    /// The node that the decision reduces, or shifts its token into. `None` if the decision is to
    /// accept.
    pub fn decided(&self) -> Option<usize> {
        let node = self.nodes.get(self.decision)?;
        node.production.map_or(node.parent, |_| Some(self.decision))
    }

    /// The lowest node from `node` up that is of a rule which the user wrote.
    pub fn written(&self, grammar: &Grammar, node: usize) -> Option<usize> {
        self.ancestors(node).find(|&node| matches!(self.nodes[node].symbol, Symbol::Nonterminal(id) if !grammar.nonterminal(id).kind.is_made_up()))
    }

    /// A node and all above it.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    pub(super) fn mark_decision(&mut self) {
        (self.point, self.decision) = (self.tokens.len(), self.nodes.len());
    }

    pub(super) fn shift(&mut self, symbol: Symbol) {
        let start = self.tokens.len();
        if let Symbol::Terminal(terminal) = symbol {
            self.tokens.push(terminal);
        }
        self.push(symbol, None, Vec::new(), start);
    }

    pub(super) fn reduce(&mut self, grammar: &Grammar, id: ProductionId) {
        let production = grammar.production(id);
        let children = (self.stack).split_off(self.stack.len() - production.rhs.len());
        let start = (children.first()).map_or(self.tokens.len(), |&i| self.nodes[i].span.start);
        for &child in &children {
            self.nodes[child].parent = Some(self.nodes.len());
        }
        self.push(
            Symbol::Nonterminal(production.lhs),
            Some(id),
            children,
            start,
        );
    }

    fn push(
        &mut self,
        symbol: Symbol,
        production: Option<ProductionId>,
        children: Vec<usize>,
        start: usize,
    ) {
        self.stack.push(self.nodes.len());
        self.nodes.push(Node {
            symbol,
            production,
            children,
            parent: None,
            span: start..self.tokens.len(),
        });
    }
}
