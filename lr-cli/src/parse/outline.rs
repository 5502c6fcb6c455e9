//! The nodes of a tree that a reader is shown: all that the user's rules make, or an abstract few.

use std::collections::HashMap;

use lr_core::analysis;
use lr_core::grammar::{Grammar, TerminalKind};
use lr_core::ids::{NonterminalId, ProductionId};

use super::tree::{Node, Tree};

/// Tokens that only group or separate.
const PUNCTUATION: [&str; 4] = ["(", ")", ",", ";"];
/// Tokens that make a list or a block, even of one thing.
const BRACKETS: [&str; 4] = ["[", "]", "{", "}"];

pub struct Outline {
    pub branches: Vec<Branch>,
    pub root: usize,
}

pub struct Branch {
    pub label: Label,
    /// Indices into [`Outline::branches`].
    pub children: Vec<usize>,
}

pub enum Label {
    Node(Node),
    /// The operator tokens of a rule, such as `+` or `?` and `:`, standing for it.
    Operators(Vec<Node>),
    /// The `ε` under an empty rule.
    Empty,
}

impl Outline {
    /// The parse tree. The rules made up for `*`, `+` and the like add no nodes.
    pub fn concrete(grammar: &Grammar, tree: &Tree) -> Self {
        Self::fold(grammar, tree, |this, id, mut children| {
            if children.is_empty() {
                children.push(this.add(Label::Empty, Vec::new()));
            }
            Some(this.add(Label::Node(Node::Rule(id)), children))
        })
    }

    /// Without empty rules, punctuation and rules of one child, and with each operator above its
    /// operands.
    pub fn abstracted(grammar: &Grammar, tree: &Tree) -> Self {
        let nullable = analysis::nullable(grammar);
        // The branches that lack their left operand, as `E' → + T E'` does, with their rules.
        let mut tails = HashMap::new();
        Self::fold(grammar, tree, |this, id, mut children| {
            let (node, rule) = (Node::Rule(id), grammar.production(id).lhs);
            let sign = |child: usize| this.sign(grammar, child);
            let is_among =
                |child, signs: &[&str]| sign(child).is_some_and(|it| signs.contains(&it.1));
            let first = *children.first()?;
            let is_tail = nullable[rule.index()] && sign(first).is_some();
            let is_collection = children.iter().any(|&it| is_among(it, &BRACKETS));
            children.retain(|&it| !is_among(it, &PUNCTUATION) && !is_among(it, &BRACKETS));
            let operators: Vec<_> = children
                .iter()
                .filter_map(|&it| Some(sign(it)?.0))
                .collect();
            if !operators.is_empty() && operators.len() < children.len() {
                children.retain(|&child| sign(child).is_none());
                let branch = this.add(Label::Operators(operators), children);
                tails.extend(is_tail.then_some((branch, rule)));
                return Some(branch);
            }
            Some(match children[..] {
                [only] if !is_collection => only,
                [left, tail] if tails.contains_key(&tail) => this.associate(left, tail, &mut tails),
                _ => this.add(Label::Node(node), children),
            })
        })
    }

    /// The token of a leaf that has no letter or digit, and its text.
    fn sign<'g>(&self, grammar: &'g Grammar, branch: usize) -> Option<(Node, &'g str)> {
        let Label::Node(node @ (Node::Token(id, _) | Node::Inserted(id))) =
            self.branches[branch].label
        else {
            return None;
        };
        let terminal = grammar.terminal(id);
        let text = terminal.literal.as_ref().unwrap_or(&terminal.name);
        let is_sign = terminal.kind != TerminalKind::Regex && !text.contains(char::is_alphanumeric);
        is_sign.then_some((node, text))
    }

    /// Gives each tail of a chain its left operand, which undoes the removal of left recursion.
    fn associate(
        &mut self,
        mut left: usize,
        tail: usize,
        tails: &mut HashMap<usize, NonterminalId>,
    ) -> usize {
        let mut next = Some(tail);
        while let Some(tail) = next {
            let rule = tails.remove(&tail);
            let operands = &mut self.branches[tail].children;
            next = operands.pop_if(|last| tails.get(last).copied() == rule);
            operands.insert(0, left);
            left = tail;
        }
        left
    }

    /// `rule` gives the branch for a node of one of the user's rules, from those of its children.
    fn fold(
        grammar: &Grammar,
        tree: &Tree,
        mut rule: impl FnMut(&mut Self, ProductionId, Vec<usize>) -> Option<usize>,
    ) -> Self {
        let mut this = Self {
            branches: Vec::new(),
            root: 0,
        };
        let is_made_up = |id: NonterminalId| grammar.nonterminal(id).kind.is_made_up();
        // The branches that have no parent yet, and where those of each subtree start among them.
        let (mut loose, mut starts) = (Vec::new(), Vec::new());
        for node in tree.postorder() {
            let Node::Rule(id) = node else {
                starts.push(loose.len());
                loose.push(this.add(Label::Node(node), Vec::new()));
                continue;
            };
            let production = grammar.production(id);
            let first_child = starts.len() - production.rhs.len();
            starts.push(loose.len());
            starts.truncate(first_child + 1);
            if !is_made_up(production.lhs) {
                let children = loose.split_off(starts[first_child]);
                loose.extend(rule(&mut this, id, children));
            }
        }
        this.root = loose
            .pop()
            .unwrap_or_else(|| this.add(Label::Empty, Vec::new()));
        this
    }

    /// Each branch, with its depth.
    pub fn preorder(&self) -> impl Iterator<Item = (usize, &Branch)> {
        let mut pending = vec![(0, self.root)];
        std::iter::from_fn(move || {
            let (depth, index) = pending.pop()?;
            let branch = &self.branches[index];
            pending.extend(branch.children.iter().rev().map(|&it| (depth + 1, it)));
            Some((depth, branch))
        })
    }

    fn add(&mut self, label: Label, children: Vec<usize>) -> usize {
        self.branches.push(Branch { label, children });
        self.branches.len() - 1
    }
}
