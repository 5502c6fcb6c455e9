//! The two kinds of recursion that let an LR parser reduce without end: a *cycle*, `A ⇒+ A`, and
//! *hidden left recursion*, `A ⇒+ x A y` where `x` is not empty but derives the empty string.
//! Without them every run of reductions ends, however conflicts are settled and whatever the
//! lookahead.

use super::{Components, Usefulness};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId};
use crate::lists::Lists;

#[derive(Clone, Debug)]
pub struct Recursion {
    cyclic: Vec<bool>,
    /// For each production, the position of its last left-recursive symbol that has only nullable
    /// ones before it, or 0.
    hiding: Vec<u32>,
}

impl Recursion {
    /// `None` if the useful rules have neither kind.
    pub fn find(grammar: &Grammar) -> Option<Self> {
        let nullable = super::nullable(grammar);
        let is_nullable =
            |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if nullable[id.index()]);
        let usefulness = Usefulness::new(grammar);
        let (mut begins_with, mut derives_alone, mut hidden) = (vec![], vec![], vec![]);
        for id in (grammar.production_ids()).filter(|&id| usefulness.production_is_useful(id)) {
            let production = grammar.production(id);
            let last_non_nullable = production
                .rhs
                .iter()
                .rposition(|symbol| !is_nullable(symbol));
            for (position, symbol) in production.rhs.iter().enumerate() {
                let Symbol::Nonterminal(corner) = symbol else {
                    break;
                };
                let edge = (production.lhs.index() as u32, corner.index() as u32);
                begins_with.push(edge);
                if last_non_nullable.is_none_or(|last| last == position) {
                    derives_alone.push(edge);
                }
                if position > 0 {
                    hidden.push((id, position as u32, edge));
                }
                if !is_nullable(symbol) {
                    break;
                }
            }
        }

        let closes_a_cycle = |edges: &[(u32, u32)]| {
            let leader = Components::new(&Lists::grouped(nullable.len(), edges)).leader;
            move |(from, to): (u32, u32)| leader[from as usize] == leader[to as usize]
        };
        let (in_cycle, left_recursive) =
            (closes_a_cycle(&derives_alone), closes_a_cycle(&begins_with));
        derives_alone.retain(|&edge| in_cycle(edge));
        hidden.retain(|&(_, _, edge)| left_recursive(edge));
        if derives_alone.is_empty() && hidden.is_empty() {
            return None;
        }
        let mut recursion = Self {
            cyclic: vec![false; nullable.len()],
            hiding: vec![0; grammar.productions.len()],
        };
        for (from, _) in derives_alone {
            recursion.cyclic[from as usize] = true;
        }
        for (production, position, _) in hidden {
            recursion.hiding[production.index()] = position;
        }
        Some(recursion)
    }

    /// Whether the nonterminal derives itself.
    pub fn is_cyclic(&self, id: NonterminalId) -> bool {
        self.cyclic[id.index()]
    }

    /// Whether the production's first `symbols` symbols, one or more, are nullable and come before
    /// a left-recursive one.
    pub fn hides_behind(&self, production: ProductionId, symbols: u32) -> bool {
        (1..=self.hiding[production.index()]).contains(&symbols)
    }
}
