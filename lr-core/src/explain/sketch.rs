//! The part of a parse tree that matters to a conflict, in the user's own names.

use super::example::{Derivation, Example};
use crate::grammar::{Grammar, NonterminalKind, Symbol};
use crate::ids::ProductionId;
use crate::lists::Interner;

/// A small tree, ready to draw. Rules that play no part in the conflict are leaves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sketch {
    /// Children come before their parents, leaves from left to right, and the root last.
    pub nodes: Vec<SketchNode>,
    /// How many of the leaves lie before the point of decision.
    pub point: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SketchNode {
    pub label: String,
    pub children: Vec<usize>,
}

impl Example {
    /// For a sentence with two parses: the productions at the top of what differs between them.
    pub fn competing_productions(&self, grammar: &Grammar) -> Option<[ProductionId; 2]> {
        let views = differences(grammar, self.both().filter(|_| self.is_ambiguous())?);
        let [first, second] = views.map(|view| view.derivation.nodes[view.root].production);
        Some([first?, second?])
    }

    /// A sketch of each reading.
    pub fn sketches(&self, grammar: &Grammar) -> [Option<Sketch>; 2] {
        let Some(both) = self.both().filter(|_| self.is_ambiguous()) else {
            let start =
                |derivation: &Derivation| Some(derivation.nodes[derivation.decided()?].span.start);
            let leftmost = self.derivations.iter().flatten().filter_map(start).min();
            // Where what came before is the difference, all of it must show.
            let from = leftmost.filter(|_| self.shares_prefix()).unwrap_or(0);
            return self.derivations.each_ref().map(|derivation| {
                let derivation = derivation.as_ref()?;
                let open = vec![false; derivation.nodes.len()];
                Some(View::new(grammar, derivation, around(derivation, from), open).sketch(false))
            });
        };
        let views = differences(grammar, both);
        let brief = views.each_ref().map(|view| view.sketch(false));
        if brief[0] == brief[1] {
            return views.map(|view| Some(view.sketch(true)));
        }
        brief.map(Some)
    }
}

/// The lowest node that holds the decision, its token, and the tokens since `from`.
fn around(derivation: &Derivation, from: usize) -> usize {
    let holds = |&node: &usize| {
        let span = &derivation.nodes[node].span;
        span.start <= from && span.end > derivation.point
    };
    let found = (derivation.decided()).and_then(|node| derivation.ancestors(node).find(holds));
    found.unwrap_or(derivation.nodes.len() - 1)
}

/// Views of two trees of one sentence that show just where they differ.
fn differences<'a>(grammar: &'a Grammar, both: [&'a Derivation; 2]) -> [View<'a>; 2] {
    let mut subtrees = Interner::default();
    let numbers = both.map(|derivation| {
        let mut numbers: Vec<u32> = Vec::new();
        for node in &derivation.nodes {
            let production = node.production.map_or(u32::MAX, |id| id.index() as u32);
            let mut key = vec![production, node.span.start as u32];
            key.extend(node.children.iter().map(|&child| numbers[child]));
            numbers.push(subtrees.intern(&key) as u32);
        }
        numbers
    });
    let open = [0, 1].map(|side| {
        let mut in_other = vec![false; subtrees.count()];
        for &number in &numbers[1 - side] {
            in_other[number as usize] = true;
        }
        Vec::from_iter(
            numbers[side]
                .iter()
                .map(|&number| !in_other[number as usize]),
        )
    });
    let mut roots = both.map(|derivation| derivation.nodes.len() - 1);
    loop {
        let [a, b] = [0, 1].map(|side| &both[side].nodes[roots[side]]);
        let children = a.children.iter().zip(&b.children);
        let mut differing = children.filter(|&(&a, &b)| numbers[0][a] != numbers[1][b]);
        match (differing.next(), differing.next()) {
            (Some((&left, &right)), None)
                if a.production == b.production && open[0][left] && open[1][right] =>
            {
                roots = [left, right]
            }
            _ => break,
        }
    }
    [0, 1].map(|side| View::new(grammar, both[side], roots[side], open[side].clone()))
}

struct View<'a> {
    grammar: &'a Grammar,
    derivation: &'a Derivation,
    root: usize,
    /// The nodes whose children show.
    open: Vec<bool>,
}

impl<'a> View<'a> {
    fn new(
        grammar: &'a Grammar,
        derivation: &'a Derivation,
        root: usize,
        mut open: Vec<bool>,
    ) -> Self {
        let token_holder = derivation
            .token()
            .and_then(|token| derivation.nodes[token].parent);
        for node in [derivation.decided(), token_holder].into_iter().flatten() {
            derivation
                .ancestors(node)
                .for_each(|node| open[node] = true);
        }
        let root = derivation.written(grammar, root).unwrap_or(root);
        open[root] = true;
        Self {
            grammar,
            derivation,
            root,
            open,
        }
    }

    fn is_made_up(&self, node: usize) -> bool {
        matches!(self.derivation.nodes[node].symbol,
            Symbol::Nonterminal(id) if self.grammar.nonterminal(id).kind.is_made_up())
    }

    fn label(&self, node: usize) -> String {
        let symbol = self.derivation.nodes[node].symbol;
        let Symbol::Nonterminal(id) = symbol else {
            return self.grammar.spelling(symbol);
        };
        match self.grammar.nonterminal(id).kind {
            NonterminalKind::Rule | NonterminalKind::Instance => self.grammar.spelling(symbol),
            NonterminalKind::Repetition => "(list)".into(),
            NonterminalKind::Fragment => "(part)".into(),
            NonterminalKind::MidRuleAction => "(action)".into(),
        }
    }

    /// Unless `in_full`, leaves out made-up rules, empty ones, and the links of a chain of rules
    /// that match the same tokens.
    fn sketch(&self, in_full: bool) -> Sketch {
        let nodes = &self.derivation.nodes;
        let decided = self.derivation.decided();
        let mut shown = vec![false; self.root + 1];
        shown[self.root] = true;
        for index in (0..=self.root).rev() {
            if shown[index] && (self.open[index] || self.is_made_up(index)) {
                (nodes[index].children.iter()).for_each(|&child| shown[child] = true);
            }
        }
        let mut sketch = Sketch {
            nodes: Vec::new(),
            point: 0,
        };
        // For each node, what stands for it among its parent's children.
        let mut parts: Vec<Vec<usize>> = vec![Vec::new(); self.root + 1];
        for index in (0..=self.root).filter(|&index| shown[index]) {
            let node = &nodes[index];
            let children = node.children.iter();
            let mut children: Vec<_> = children.flat_map(|&child| parts[child].clone()).collect();
            let needed =
                index == self.root || Some(index) == decided || in_full && self.open[index];
            let is_link = children.len() == 1
                && (node.parent).is_some_and(|parent| nodes[parent].span == node.span);
            let is_void = node.span.is_empty() && children.is_empty();
            if !needed && (self.is_made_up(index) || is_link || is_void) {
                parts[index] = children;
                continue;
            }
            if children.is_empty() {
                let is_before =
                    index <= self.derivation.decision && node.span.end <= self.derivation.point;
                sketch.point += usize::from(is_before);
                if needed {
                    children.push(sketch.add("%empty".into(), Vec::new()));
                }
            }
            parts[index].push(sketch.add(self.label(index), children));
        }
        sketch
    }
}

impl Sketch {
    fn add(&mut self, label: String, children: Vec<usize>) -> usize {
        self.nodes.push(SketchNode { label, children });
        self.nodes.len() - 1
    }
}
