//! Recognising expressions and their operators in a grammar.

use std::cell::RefCell;

use super::{ConflictPair, Kind};
use crate::actions::ActionTable;
use crate::analysis::{Components, Sets};
use crate::automaton::ItemProduction;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lean::{Map, Set, Sort};
use crate::lists::Lists;

/// Operators, each with a token that begins it, sorted by token.
type Following = Vec<(TerminalId, ProductionId)>;

pub(super) struct Operators<'a> {
    pub grammar: &'a Grammar,
    table: &'a ActionTable,
    sets: Sets,
    /// From each rule to those that are a whole alternative of it, as from `sum` to `product`.
    layers: Lists,
    /// Rules that `layers` connect are one family: one kind of expression.
    families: Vec<u32>,
    /// Rules that can begin with each other have the same one.
    left_cycles: Vec<u32>,
    /// Memo of [`Self::operators_in`], by state and operand. A state has a conflict for each operator.
    following: RefCell<Map<(StateId, NonterminalId), Following>>,
}

impl<'a> Operators<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a ActionTable) -> Self {
        let (mut begins_with, mut layers) = (Vec::new(), Vec::new());
        for production in &grammar.productions {
            if let [Symbol::Nonterminal(first), ref rest @ ..] = production.rhs[..] {
                let edge = (production.lhs.index() as u32, first.index() as u32);
                begins_with.push(edge);
                let is_written = |id| !grammar.nonterminal(id).kind.is_made_up();
                if rest.is_empty() && is_written(production.lhs) && is_written(first) {
                    layers.push(edge);
                }
            }
        }
        let graph = |edges: &[_]| Lists::grouped(grammar.nonterminals.len(), edges);
        let both_ways = layers
            .iter()
            .flat_map(|&(from, to)| [(from, to), (to, from)]);
        Self {
            grammar,
            table,
            sets: Sets::new(grammar),
            families: Components::new(&graph(&both_ways.collect::<Vec<_>>())).leader,
            left_cycles: Components::new(&graph(&begins_with)).leader,
            layers: graph(&layers),
            following: RefCell::default(),
        }
    }

    pub fn family(&self, id: NonterminalId) -> u32 {
        self.families[id.index()]
    }

    /// Whether `symbol` is an expression of the same kind as `rule`.
    pub fn is_operand(&self, rule: NonterminalId, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.family(id) == self.family(rule))
    }

    /// The families in which some production has a loose operand.
    pub fn loose_families(&self, among: &Set<u32>) -> Set<u32> {
        let family = |id| self.family(self.grammar.production(id).lhs);
        let ids = self.grammar.production_ids();
        ids.filter(|&id| among.contains(&family(id)) && self.has_loose_operand(id))
            .map(family)
            .collect()
    }

    /// If the conflict is over an operand between two operators: the production of the second.
    pub fn operator_after(&self, pair: &ConflictPair) -> Option<ProductionId> {
        let reduced = self.grammar.production(pair.reduce);
        let last @ Symbol::Nonterminal(operand) = *reduced.rhs.last()? else {
            return None;
        };
        if pair.kind() != Kind::ShiftReduce || !self.is_operand(reduced.lhs, last) {
            return None;
        }
        let mut memo = self.following.borrow_mut();
        let all = memo.get_or_insert((pair.state, operand), || {
            self.operators_in(pair.state, operand)
        });
        let found = all.get(all.partition_point(|it| it.0 < pair.terminal))?;
        (found.0 == pair.terminal).then_some(found.1)
    }

    /// The productions that have read just `operand` in the state, and can go on as an operator.
    fn operators_in(&self, state: StateId, operand: NonterminalId) -> Following {
        let mut all = Vec::new();
        for item in &self.table.automaton.state(state).kernel {
            let (ItemProduction::Written(id), 1) = (item.production, item.dot) else {
                continue;
            };
            let production = self.grammar.production(id);
            if self.left_cycles[production.lhs.index()] != self.left_cycles[operand.index()]
                || self.family(production.lhs) != self.family(operand)
                || self.grammar.nonterminal(production.lhs).kind.is_made_up()
            {
                continue;
            }
            match production.rhs[1..] {
                [Symbol::Terminal(token), ..] => all.push((token, id)),
                ref rest => all.extend(self.sets.first_of(rest).iter().map(|token| (token, id))),
            }
        }
        if !all.is_sorted() {
            all.order();
        }
        all
    }

    /// Whether the reduced production has an operator of its own, and is not just `sum = product`.
    pub fn has_own_operator(&self, pair: &ConflictPair) -> bool {
        self.grammar.production(pair.reduce).rhs.len() > 1
    }

    /// Sorts conflicts by how clear an example they make. The clearest is between two infix
    /// operators.
    pub fn example_rank(&self, pair: &ConflictPair) -> impl Ord + use<> {
        let reduced = self.grammar.production(pair.reduce);
        let is_infix = |id| {
            let production = self.grammar.production(id);
            matches!(production.rhs[..], [left, _, right] if self.is_operand(production.lhs, left) && self.is_operand(production.lhs, right))
        };
        let after = self.operator_after(pair);
        (
            reduced.rhs.len() <= 1,
            !self.has_loose_operand(pair.reduce),
            !is_infix(pair.reduce),
            !after.is_some_and(is_infix),
            after == Some(pair.reduce),
        )
    }

    /// Whether the production ends in an operand from a layer above its own, as
    /// `factor = "-" sum` does.
    pub fn has_loose_operand(&self, id: ProductionId) -> bool {
        let production = self.grammar.production(id);
        matches!(production.rhs[..], [_, .., Symbol::Nonterminal(last)]
            if last != production.lhs && self.family(last) == self.family(production.lhs) && self.is_above(last, production.lhs) && !self.is_above(production.lhs, last))
    }

    /// The rules that are a whole alternative of this one.
    pub fn layers_under(&self, id: NonterminalId) -> impl Iterator<Item = NonterminalId> {
        (self.layers.get(id.index()).iter()).map(|&under| NonterminalId::new(under as usize))
    }

    fn is_above(&self, upper: NonterminalId, lower: NonterminalId) -> bool {
        let mut seen = vec![false; self.families.len()];
        let mut pending = vec![upper];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut seen[rule.index()], true) {
                pending.extend(self.layers_under(rule));
            }
        }
        seen[lower.index()]
    }
}
