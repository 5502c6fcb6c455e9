//! Parse trees. They are flat, so that nothing recurses on their depth.

use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// With its index in the input.
    Token(TerminalId, u32),
    Rule(ProductionId),
    /// A token that recovery made up, or `error`.
    Inserted(TerminalId),
    /// A rule that recovery took as finished.
    Assumed(NonterminalId),
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// In postorder, each with the number of nodes in its subtree.
    nodes: Vec<(Node, u32)>,
}

impl Node {
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        match self {
            Self::Token(id, _) | Self::Inserted(id) => Symbol::Terminal(id),
            Self::Rule(id) => Symbol::Nonterminal(grammar.production(id).lhs),
            Self::Assumed(id) => Symbol::Nonterminal(id),
        }
    }

    fn production(self) -> Option<ProductionId> {
        match self {
            Self::Rule(id) => Some(id),
            _ => None,
        }
    }
}

/// While it is built, a tree is a stack of subtrees, as in a shift-reduce parser.
impl Tree {
    pub fn push(&mut self, leaf: Node) {
        self.nodes.push((leaf, 1));
    }

    pub fn reduce(&mut self, grammar: &Grammar, id: ProductionId) {
        let mut size = 1;
        for _ in &grammar.production(id).rhs {
            size += self.nodes[self.nodes.len() - size as usize].1;
        }
        self.nodes.push((Node::Rule(id), size));
    }

    /// Drops the top subtree.
    pub fn pop(&mut self) {
        let size = self.nodes.last().map_or(0, |&(_, size)| size as usize);
        self.nodes.truncate(self.nodes.len() - size);
    }

    /// The tree of a whole leftmost derivation.
    pub fn of_left_parse(grammar: &Grammar, left_parse: &[ProductionId]) -> Self {
        let (mut tree, mut tokens) = (Self::default(), 0);
        let mut expansions = left_parse
            .iter()
            .map(|&id| (id, grammar.production(id).rhs.iter()));
        let mut open = Vec::from_iter(expansions.next());
        while let Some((id, rest)) = open.last_mut() {
            match rest.next() {
                Some(&Symbol::Terminal(terminal)) => {
                    tree.push(Node::Token(terminal, tokens));
                    tokens += 1;
                }
                Some(Symbol::Nonterminal(_)) => open.extend(expansions.next()),
                None => {
                    tree.reduce(grammar, *id);
                    open.pop();
                }
            }
        }
        tree
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.0 as usize].0
    }

    /// From the last to the first.
    pub fn children_reversed(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let size = |index: u32| self.nodes[index as usize].1;
        let (start, mut end) = (id.0 + 1 - size(id.0), id.0);
        std::iter::from_fn(move || {
            let child = (end > start).then(|| end - 1)?;
            end -= size(child);
            Some(NodeId(child))
        })
    }

    pub fn postorder(&self) -> impl Iterator<Item = Node> {
        self.nodes.iter().map(|&(node, _)| node)
    }

    /// The productions in the order of a leftmost derivation.
    pub fn left_parse(&self) -> impl Iterator<Item = ProductionId> {
        let mut pending = vec![self.root()];
        let preorder = std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self.children_reversed(id));
            Some(self.node(id))
        });
        preorder.filter_map(Node::production)
    }

    /// The productions in the order of their reductions.
    pub fn right_parse(&self) -> impl Iterator<Item = ProductionId> {
        self.postorder().filter_map(Node::production)
    }
}
