//! Finds the `%hint`s that can never fit.

use super::Fault;
use crate::actions::{Action, ActionTable};
use crate::grammar::{Grammar, Hint, Symbol};
use crate::ids::{StateId, TerminalId};

pub fn unfit_hints(grammar: &Grammar, table: &ActionTable) -> Vec<Fault> {
    let hints = &grammar.wording.hints;
    if hints.is_empty() {
        return Vec::new();
    }
    let mut predecessors = vec![Vec::new(); table.automaton.states.len()];
    for id in table.automaton.state_ids() {
        for &(_, target) in &table.automaton.state(id).transitions {
            predecessors[target.index()].push(id);
        }
    }
    let judge = Judge {
        grammar,
        table,
        predecessors,
    };
    let mut faults = Vec::new();
    // One combination that fits is enough for a hint with groups or options.
    for combinations in hints.chunk_by(|a, b| a.place == b.place && a.text == b.text) {
        let ends = |hint: &Hint| judge.states_after(&hint.stack);
        let fits = |hint: &Hint| match hint.token {
            Some(token) => judge.may_reject(ends(hint), token),
            None => !ends(hint).is_empty(),
        };
        if !combinations.iter().any(fits) {
            let possible = combinations.iter().find(|hint| !ends(hint).is_empty());
            faults.push(Fault::UnfitHint {
                place: combinations[0].place,
                right_token: possible.and_then(|hint| hint.token),
            });
        }
    }
    faults
}

struct Judge<'a> {
    grammar: &'a Grammar,
    table: &'a ActionTable,
    predecessors: Vec<Vec<StateId>>,
}

impl Judge<'_> {
    /// The states that can be on top of a stack that ends in `symbols`.
    fn states_after(&self, symbols: &[Symbol]) -> Vec<StateId> {
        let automaton = &self.table.automaton;
        let after =
            |id| (symbols.iter()).try_fold(id, |id, &symbol| automaton.state(id).successor(symbol));
        automaton.state_ids().filter_map(after).collect()
    }

    /// Whether `token` may be wrong on some stack with one of `states` on top.
    fn may_reject(&self, mut states: Vec<StateId>, token: TerminalId) -> bool {
        // `%nonassoc` rejects a token that would be right after a reduction.
        if self.table.forbidden.iter().any(|it| it.contains(&token)) {
            return !states.is_empty();
        }
        let mut seen = vec![false; self.predecessors.len()];
        while let Some(state) = states.pop() {
            if std::mem::replace(&mut seen[state.index()], true) {
                continue;
            }
            match self.table.action(state, token) {
                None => return true,
                Some(Action::Reduce(id)) => {
                    let production = self.grammar.production(id);
                    let rule = Symbol::Nonterminal(production.lhs);
                    let exposed = self.states_below(state, production.rhs.len());
                    let goto = |&id| self.table.automaton.state(id).successor(rule);
                    states.extend(exposed.iter().filter_map(goto));
                }
                Some(_) => {}
            }
        }
        false
    }

    /// The states that can lie `depth` symbols below `top`.
    fn states_below(&self, top: StateId, depth: usize) -> Vec<StateId> {
        let mut states = vec![top];
        for _ in 0..depth {
            let mut is_new = vec![true; self.predecessors.len()];
            let below = states.iter().flat_map(|id| &self.predecessors[id.index()]);
            let below = below.filter(|id| std::mem::take(&mut is_new[id.index()]));
            states = below.copied().collect();
        }
        states
    }
}
