//! An LR table, with the items of its states and what precedence took out of its cells.

use std::collections::HashMap;

use lr_core::actions::{self, Action, ActionTable};
use lr_core::automaton::{
    self, Automaton, Closures, Item, ItemLookaheads, ItemProduction, TooLarge,
};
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
    /// The same, as a set.
    in_use: TerminalSet,
}

/// Tokens on which a state does the same.
pub struct ActionGroup {
    pub terminals: TerminalSet,
    /// Several actions are a conflict. No action is an error that `%nonassoc` asks for.
    pub actions: Vec<Action>,
    /// Whether precedence removed an action.
    pub is_settled: bool,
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
        let mut in_use = TerminalSet::new(grammar.terminals.len());
        terminals.iter().for_each(|&id| in_use.insert(id));
        Ok(Self {
            in_use,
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

    /// The row of a state, with the tokens that have the same actions together, in the order of
    /// the columns. It takes time for each distinct action, and not for each token.
    pub fn action_groups(&self, id: StateId) -> Vec<ActionGroup> {
        let (state, count) = (
            self.actions.automaton.state(id),
            self.grammar.terminals.len(),
        );
        let before = self.unsettled.state(self.origins[id.index()]);
        let inadequate = before
            .inadequate_terminals(count)
            .map(|(terminals, _)| terminals);
        let inadequate = inadequate.unwrap_or_else(|| TerminalSet::new(count));
        let mut groups = HashMap::new();
        for reduction in &state.reductions {
            let mut terminals = reduction.lookaheads.intersection(&self.in_use);
            inadequate
                .iter()
                .for_each(|terminal| terminals.remove(terminal));
            groups.insert(
                (vec![Action::Reduce(reduction.production)], false),
                terminals,
            );
        }
        let shifted = state
            .shifts()
            .iter()
            .filter_map(|&(symbol, _)| match symbol {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Nonterminal(_) => None,
            });
        let others = shifted.chain(state.accepts.then_some(TerminalId::END));
        for terminal in others.chain(inadequate.intersection(&self.in_use).iter()) {
            let actions = self.actions.actions(id, terminal).collect();
            let is_settled = inadequate.contains(terminal) && self.is_settled(id, terminal);
            let group = groups.entry((actions, is_settled));
            group
                .or_insert_with(|| TerminalSet::new(count))
                .insert(terminal);
        }
        let groups = groups
            .into_iter()
            .filter(|(_, terminals)| !terminals.is_empty());
        let mut groups: Vec<_> = groups
            .map(|((actions, is_settled), terminals)| ActionGroup {
                terminals,
                actions,
                is_settled,
            })
            .collect();
        // Only the end of input is out of its place in a set, so one of the first two comes first.
        groups.sort_by_cached_key(|group| group.terminals.iter().take(2).map(end_last).min());
        groups
    }

    /// Whether precedence or `%shift` took an action out of the cell.
    fn is_settled(&self, state: StateId, terminal: TerminalId) -> bool {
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

    /// The same, with one item of the closure for each nonterminal, whose items share their lookaheads.
    pub fn representatives(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (Item, Option<TerminalSet>)> {
        let origin = self.table.origins[state.index()];
        let state = self.table.unsettled.state(origin);
        let first_item = |&(symbol, _): &(Symbol, StateId)| match symbol {
            Symbol::Nonterminal(lhs) => {
                let production = ItemProduction::Written(*self.closures.productions(lhs).first()?);
                Some(Item { production, dot: 0 })
            }
            Symbol::Terminal(_) => None,
        };
        let items = state
            .kernel
            .iter()
            .copied()
            .chain(state.gotos().iter().filter_map(first_item));
        items.map(move |item| (item, self.lookaheads.as_ref().map(|it| it.of(origin, item))))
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
