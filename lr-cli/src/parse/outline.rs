//! The nodes of a tree that a reader is shown: all that the user's rules make, or an abstract few.

use lr_core::grammar::{Grammar, Symbol, TerminalKind};
use lr_core::ids::NonterminalId;

use super::tree::{Node, Tree};

/// Tokens that only group or separate.
const PUNCTUATION: [&str; 8] = ["(", ")", "[", "]", "{", "}", ",", ";"];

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
        Self::fold(grammar, tree, |this, node, mut children| {
            if children.is_empty() {
                children.push(this.add(Label::Empty, Vec::new()));
            }
            Some(this.add(Label::Node(node), children))
        })
    }

    /// Without empty rules, punctuation and rules of one child, and with each operator above its
    /// operands.
    pub fn abstracted(grammar: &Grammar, tree: &Tree) -> Self {
        Self::fold(grammar, tree, |this, node, mut children| {
            if children.is_empty() {
                return None;
            }
            let sign = |child: usize| {
                let Label::Node(token) = this.branches[child].label else {
                    return None;
                };
                Some((token, sign(grammar, token.symbol(grammar))?))
            };
            children.retain(|&child| !sign(child).is_some_and(|it| PUNCTUATION.contains(&it.1)));
            if let [only] = children[..] {
                return Some(only);
            }
            let operators: Vec<_> = children
                .iter()
                .filter_map(|&it| Some(sign(it)?.0))
                .collect();
            if operators.is_empty() || operators.len() == children.len() {
                return Some(this.add(Label::Node(node), children));
            }
            children.retain(|&child| sign(child).is_none());
            Some(this.add(Label::Operators(operators), children))
        })
    }

    /// `rule` gives the branch for a node of one of the user's rules, from those of its children.
    fn fold(
        grammar: &Grammar,
        tree: &Tree,
        mut rule: impl FnMut(&mut Self, Node, Vec<usize>) -> Option<usize>,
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
                loose.extend(rule(&mut this, node, children));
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

/// The text of a token that has no letter or digit.
fn sign(grammar: &Grammar, symbol: Symbol) -> Option<&str> {
    let Symbol::Terminal(id) = symbol else {
        return None;
    };
    let terminal = grammar.terminal(id);
    let text = terminal.literal.as_ref().unwrap_or(&terminal.name).as_str();
    (terminal.kind != TerminalKind::Regex && !text.contains(char::is_alphanumeric)).then_some(text)
}
