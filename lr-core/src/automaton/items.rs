//! The grammar as flat arrays, indexed by item, for the constructions.
//!
//! Items are numbered so that moving the dot adds one, in the order in which [`Item`]s sort.
//! Symbols are numbered with the terminals first.
//!
//! ```text
//! number   0         1         2          3          4          5
//! item     S' → ·S   S' → S·   S → ·a S   S → a ·S   S → a S·   S → ·
//! next     S         COMPLETE  a          S          COMPLETE   COMPLETE
//! ```

use super::{Item, ItemProduction};
use crate::analysis::{Sets, Usefulness};
use crate::bits::{BitMatrix, unite};
use crate::grammar::{Grammar, Symbol};
use crate::ids::ProductionId;
use crate::lists::Lists;

/// In [`Items::next`]: the dot is at the end.
pub(super) const COMPLETE: u32 = u32::MAX;

pub(super) struct Items {
    pub terminals: usize,
    pub entries: usize,
    /// The symbol that each number stands for.
    pub symbols: Box<[Symbol]>,
    /// The item that each number stands for.
    pub items: Box<[Item]>,
    /// For each item, the symbol after its dot.
    pub next: Box<[u32]>,
    /// For each item, the symbol on its left side. It is 0, and unused, for `S' → S`.
    pub lhs: Box<[u32]>,
    /// For each item, FIRST of the symbols after its dot.
    pub first: BitMatrix,
    /// For each item, whether the symbols after its dot can all be empty.
    pub nullable: Box<[bool]>,
    /// For each symbol, the first items of its useful productions.
    pub expansions: Lists,
    /// For each symbol, those of its `expansions` that begin with a nonterminal.
    pub left_corners: Lists,
    /// For each production, its first item.
    beginnings: Box<[u32]>,
}

impl Items {
    pub fn new(grammar: &Grammar, usefulness: &Usefulness, sets: &Sets) -> Self {
        let terminals = grammar.terminals.len();
        let symbols: Box<[Symbol]> = (grammar.terminal_ids().map(Symbol::Terminal))
            .chain(grammar.nonterminal_ids().map(Symbol::Nonterminal))
            .collect();
        let (mut items, mut next, mut lhs) = (Vec::new(), Vec::new(), Vec::new());
        let mut add = |production, left: u32, rhs: &[Symbol]| {
            let beginning = items.len() as u32;
            for dot in 0..rhs.len() as u32 + 1 {
                items.push(Item { production, dot });
                lhs.push(left);
            }
            next.extend(rhs.iter().map(|&symbol| number(symbol, terminals) as u32));
            next.push(COMPLETE);
            beginning
        };
        for (entry, &start) in grammar.starts.iter().enumerate() {
            add(
                ItemProduction::Start(entry as u32),
                0,
                &[Symbol::Nonterminal(start)],
            );
        }
        let (mut beginnings, mut expansions, mut left_corners) = (vec![], vec![], vec![]);
        for id in grammar.production_ids() {
            let production = grammar.production(id);
            let left = (terminals + production.lhs.index()) as u32;
            let beginning = add(ItemProduction::Written(id), left, &production.rhs);
            beginnings.push(beginning);
            if usefulness.production_is_useful(id) {
                expansions.push((left, beginning));
                if let Some(Symbol::Nonterminal(_)) = production.rhs.first() {
                    left_corners.push((left, beginning));
                }
            }
        }
        let (first, nullable) = suffixes(&next, &symbols, terminals, sets);
        Self {
            terminals,
            entries: grammar.starts.len(),
            items: items.into(),
            next: next.into(),
            lhs: lhs.into(),
            first,
            nullable,
            expansions: Lists::grouped(symbols.len(), &expansions),
            left_corners: Lists::grouped(symbols.len(), &left_corners),
            beginnings: beginnings.into(),
            symbols,
        }
    }

    #[inline(always)]
    pub fn number(&self, item: Item) -> usize {
        item.dot as usize
            + match item.production {
                ItemProduction::Start(entry) => 2 * entry as usize,
                ItemProduction::Written(id) => self.beginnings[id.index()] as usize,
            }
    }

    #[inline(always)]
    pub fn symbol_number(&self, symbol: Symbol) -> usize {
        number(symbol, self.terminals)
    }

    /// The item with the dot at the end of `production`.
    pub fn completed(&self, production: ProductionId) -> usize {
        match self.beginnings.get(production.index() + 1) {
            Some(&following) => following as usize - 1,
            None => self.items.len() - 1,
        }
    }

    /// Whether a value of [`Self::next`] is a nonterminal.
    #[inline(always)]
    pub fn is_nonterminal(&self, next: u32) -> bool {
        next != COMPLETE && next as usize >= self.terminals
    }
}

#[inline(always)]
fn number(symbol: Symbol, terminals: usize) -> usize {
    match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => terminals + id.index(),
    }
}

/// [`Items::first`] and [`Items::nullable`].
fn suffixes(
    next: &[u32],
    symbols: &[Symbol],
    terminals: usize,
    sets: &Sets,
) -> (BitMatrix, Box<[bool]>) {
    let mut first = BitMatrix::new(next.len(), terminals);
    let mut nullable: Box<[bool]> = vec![false; next.len()].into();
    for item in (0..next.len()).rev() {
        if next[item] == COMPLETE {
            nullable[item] = true;
            continue;
        }
        match symbols[next[item] as usize] {
            Symbol::Terminal(id) => first.insert(item, id.index()),
            Symbol::Nonterminal(id) => {
                unite(first.row_mut(item), sets.first(id).words());
                if sets.is_nullable(id) {
                    first.unite_rows(item, item + 1);
                    nullable[item] = nullable[item + 1];
                }
            }
        }
    }
    (first, nullable)
}
