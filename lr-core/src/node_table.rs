//! Packs the kinds and fields of a tree's nodes. The runtime's `tables::nodes` describes the format.

use crate::blob::Blob;
use crate::grammar::Grammar;
use crate::lean::Map;

pub(crate) struct NodeTable<'g> {
    /// The names of kinds and then of fields, which are numbered after the symbols.
    pub(crate) names: Vec<&'g str>,
    kind_count: usize,
    kinds: Vec<u32>,
    label_bounds: Vec<u32>,
    labels: Vec<u32>,
}

impl<'g> NodeTable<'g> {
    pub(crate) fn new(grammar: &'g Grammar) -> Self {
        let terminals = grammar.terminals.len();
        let symbols = terminals + grammar.nonterminals.len();
        let (mut numbers, mut names) = (Map::default(), Vec::new());
        // The instances of one rule share the number of the first.
        let mut rule_kinds = vec![0; grammar.nonterminals.len()];
        for (index, rule) in grammar.nonterminals.iter().enumerate() {
            if !rule.kind.is_made_up() {
                rule_kinds[index] = *numbers.get_or_insert(rule.rule_name(), || terminals + index);
            }
        }
        let mut number = |names: &mut Vec<&'g str>, name: &'g str| {
            *numbers.get_or_insert(name, || {
                names.push(name);
                symbols + names.len() - 1
            })
        };
        let mut kinds = Vec::with_capacity(grammar.productions.len());
        for production in &grammar.productions {
            kinds.push(match &production.node.kind {
                Some(kind) => number(&mut names, kind),
                None => rule_kinds[production.lhs.index()],
            } as u32);
        }
        let kind_count = symbols + names.len();
        let (mut label_bounds, mut labels) = (vec![0], Vec::new());
        for production in &grammar.productions {
            for label in &production.node.labels {
                let field = label.field.as_ref().map(|it| number(&mut names, it));
                labels.extend([label.position as u32, field.unwrap_or(0) as u32]);
            }
            label_bounds.push(labels.len() as u32 / 2);
        }
        if labels.chunks(2).all(|label| label[1] == 0) {
            (label_bounds, labels) = Default::default();
        }
        Self {
            names,
            kind_count,
            kinds,
            label_bounds,
            labels,
        }
    }

    pub(crate) fn pack(&self, blob: &mut Blob) {
        blob.number(self.kind_count);
        blob.cells(&self.kinds);
        blob.cells(&self.label_bounds);
        blob.cells(&self.labels);
    }
}
