//! What a fix does to the examples.

use crate::actions::{Action, ActionTable};
use crate::automaton::{Resolution, resolution};
use crate::explain::{ConflictPair, Derivation};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    /// Precedence now chooses the second reading of the first example.
    pub shifts: bool,
    /// The sentence of an example, which the parser now rejects.
    pub rejects: Option<Vec<TerminalId>>,
}

impl Effect {
    /// `grammar` and `table` are those with the fix.
    pub(super) fn of(
        original: &Grammar,
        grammar: &Grammar,
        table: &ActionTable,
        pairs: &[&ConflictPair],
    ) -> Self {
        let examples = pairs.iter().filter_map(|pair| pair.example.as_ref());
        let mut derivations = examples.flat_map(|example| example.derivations.iter().flatten());
        let rejected = derivations.find(|derivation| rejects(grammar, table, derivation));
        let reduced = counterpart(original, grammar, pairs[0]);
        let shifts = reduced.and_then(|id| resolution(grammar, pairs[0].terminal, id))
            == Some(Resolution::Shift);
        Self {
            shifts,
            rejects: rejected.map(|derivation| derivation.tokens.clone()),
        }
    }
}

/// The production that now does the reduction of the example. Inlining a rule of operators makes
/// one for each operator.
fn counterpart(original: &Grammar, grammar: &Grammar, pair: &ConflictPair) -> Option<ProductionId> {
    let derivation = pair.example.as_ref()?.derivations[0].as_ref()?;
    let operand = &derivation.nodes[*derivation.nodes[derivation.decided()?].children.last()?];
    let operator = derivation.tokens[..operand.span.start].last().copied();
    let alternative = original.production(pair.reduce).alternative;
    (grammar.production_ids())
        .filter(|&id| grammar.production(id).alternative == alternative)
        .min_by_key(|&id| {
            let production = grammar.production(id);
            (
                grammar.nonterminal(production.lhs).kind.is_made_up(),
                production.last_terminal() != operator,
            )
        })
}

/// Whether the parser fails on the sentence before it meets any conflict that it still has.
fn rejects(grammar: &Grammar, table: &ActionTable, derivation: &Derivation) -> bool {
    let is_root = |&start: &_| derivation.root().symbol == Symbol::Nonterminal(start);
    let mut stack = vec![StateId::new(
        grammar.starts.iter().position(is_root).unwrap_or(0),
    )];
    let mut position = 0;
    // Under `glr` even a run that meets no conflict is not known to end.
    for _ in 0..8 * (derivation.nodes.len() + 8) {
        let next = derivation.tokens.get(position).unwrap_or(&TerminalId::END);
        let mut actions = table.actions(stack[stack.len() - 1], *next);
        match (actions.next(), actions.next()) {
            (Some(Action::Shift(target)), None) => {
                stack.push(target);
                position += 1;
            }
            (Some(Action::Reduce(id)), None) => {
                let production = grammar.production(id);
                stack.truncate(stack.len() - production.rhs.len());
                let below = table.automaton.state(stack[stack.len() - 1]);
                stack.extend(below.successor(Symbol::Nonterminal(production.lhs)));
            }
            (action, _) => return action.is_none(),
        }
    }
    false
}
