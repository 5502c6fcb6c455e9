//! An LR table, with the items of its states and what precedence took out of its cells.

use lr_core::actions::{self, Action, ActionTable};
use lr_core::automaton::{self, Automaton, Closures, Item, ItemLookaheads, TooLarge};
use lr_core::bits::TerminalSet;
use lr_core::explain;
use lr_core::grammar::{Algorithm, Grammar, Symbol};
use lr_core::ids::{StateId, TerminalId};

use crate::analysis::end_last;

pub struct LrTable<'g> {
    pub grammar: &'g Grammar,
    pub actions: ActionTable,
    /// As it was before precedence had its say.
    unsettled: Automaton,
    /// For each state, its number in `unsettled`.
    origins: Vec<StateId>,
    /// The columns of ACTION: the terminals in use, and then the end of input.
    pub terminals: Vec<TerminalId>,
}

/// The item sets of a table's states.
pub struct ItemSets<'a> {
    table: &'a LrTable<'a>,
    closures: Closures,
    lookaheads: Option<ItemLookaheads<'a>>,
}

impl<'g> LrTable<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, TooLarge> {
        let unsettled = automaton::build(grammar, grammar.algorithm)?;
        let actions = actions::resolve(grammar, unsettled.clone());
        let usefulness = lr_core::analysis::Usefulness::new(grammar);
        let mut terminals: Vec<_> = grammar.terminal_ids().collect();
        terminals.retain(|&id| usefulness.terminal_is_useful(id));
        terminals.sort_by_key(|&id| end_last(id));
        Ok(Self {
            grammar,
            origins: origins(&actions.automaton, &unsettled),
            actions,
            unsettled,
            terminals,
        })
    }

    /// Whether `%expect`, `%expect_rr` or `glr` allows the conflicts that there are.
    pub fn conflicts_are_expected(&self) -> bool {
        explain::count_mismatches(self.grammar, &self.actions).is_empty()
    }

    pub fn state_count(&self) -> usize {
        self.origins.len()
    }

    /// The actions of a cell, with the one that yacc takes first.
    pub fn cell(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        self.actions.actions(state, terminal).collect()
    }

    /// Whether precedence or `%shift` took an action out of the cell.
    pub fn is_settled(&self, state: StateId, terminal: TerminalId) -> bool {
        let before = self.unsettled.state(self.origins[state.index()]);
        let reductions = before.reductions.iter();
        let reductions = reductions
            .filter(|it| it.lookaheads.contains(terminal))
            .count();
        let shifts = usize::from(before.successor(Symbol::Terminal(terminal)).is_some());
        shifts + reductions > self.actions.actions(state, terminal).count()
    }

    pub fn item_sets(&self) -> ItemSets<'_> {
        let has_lookaheads = !matches!(self.grammar.algorithm, Algorithm::Lr0 | Algorithm::Slr);
        ItemSets {
            table: self,
            closures: Closures::new(self.grammar),
            lookaheads: has_lookaheads.then(|| ItemLookaheads::new(self.grammar, &self.unsettled)),
        }
    }
}

impl ItemSets<'_> {
    /// The kernel and then the closure. The items of LR(0) and SLR have no lookaheads.
    pub fn of(&self, state: StateId) -> impl Iterator<Item = (Item, Option<TerminalSet>)> {
        let origin = self.table.origins[state.index()];
        let items = self.closures.items(self.table.unsettled.state(origin));
        let lookaheads = move |item| Some(self.lookaheads.as_ref()?.of(origin, item));
        items.into_iter().map(move |item| (item, lookaheads(item)))
    }
}

/// Walks both automata in step.
fn origins(settled: &Automaton, unsettled: &Automaton) -> Vec<StateId> {
    if settled.states.len() == unsettled.states.len() {
        return settled.state_ids().collect();
    }
    let start = StateId::new(0);
    let mut origins = vec![None; settled.states.len()];
    let mut pending = vec![(start, start)];
    while let Some((state, origin)) = pending.pop() {
        if origins[state.index()].replace(origin).is_none() {
            let transitions = settled.state(state).transitions.iter();
            let successor = |symbol| unsettled.state(origin).successor(symbol);
            pending.extend(transitions.filter_map(|&(on, next)| Some((next, successor(on)?))));
        }
    }
    origins.into_iter().flatten().collect()
}
