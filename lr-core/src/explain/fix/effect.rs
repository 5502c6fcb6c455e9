//! What a fix does to the examples.

use crate::actions::{Action, ActionTable};
use crate::explain::{Clash, Reading};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{StateId, TerminalId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    /// The parser takes the second reading of the first example, and not the first.
    pub shifts: bool,
    /// The sentence of an example, which the parser now rejects.
    pub rejects: Option<Vec<TerminalId>>,
}

impl Effect {
    pub(super) fn of(grammar: &Grammar, table: &ActionTable, clashes: &[&Clash]) -> Self {
        let examples = || clashes.iter().filter_map(|clash| clash.example.as_ref());
        let mut readings = examples().flat_map(|example| example.readings.iter().flatten());
        let rejected = readings.find(|reading| Run::of(grammar, table, reading).is_rejected);
        let shifted = examples()
            .next()
            .and_then(|example| example.readings[1].as_ref());
        // Edits renumber productions, but a reduction shows in the depth of the stack.
        let shifts = shifted.is_some_and(|reading| {
            let is_waiting = |index: &usize| reading.nodes[*index].parent >= Some(reading.decision);
            let depth = (0..reading.decision).filter(is_waiting).count();
            Run::of(grammar, table, reading).depth_at_point > depth
        });
        Self {
            shifts,
            rejects: rejected.map(|reading| reading.tokens.clone()),
        }
    }
}

#[derive(Default)]
struct Run {
    /// It failed, and no conflict was to blame.
    is_rejected: bool,
    /// How many states the stack had when it shifted the conflict's token.
    depth_at_point: usize,
}

impl Run {
    /// Parses a sentence, up to any conflict that the table still has.
    fn of(grammar: &Grammar, table: &ActionTable, reading: &Reading) -> Self {
        let mut run = Self::default();
        let is_root = |&start: &_| reading.root().symbol == Symbol::Nonterminal(start);
        let mut stack = vec![StateId::new(
            grammar.starts.iter().position(is_root).unwrap_or(0),
        )];
        let mut position = 0;
        // Under `glr` even a table without conflicts on the way is not known to halt.
        for _ in 0..8 * (reading.nodes.len() + 8) {
            let next = reading.tokens.get(position).unwrap_or(&TerminalId::END);
            let mut actions = table.actions(stack[stack.len() - 1], *next);
            match (actions.next(), actions.next()) {
                (Some(Action::Shift(target)), None) => {
                    if position == reading.point {
                        run.depth_at_point = stack.len();
                    }
                    stack.push(target);
                    position += 1;
                }
                (Some(Action::Reduce(id)), None) => {
                    let production = grammar.production(id);
                    stack.truncate(stack.len() - production.rhs.len());
                    let below = table.automaton.state(stack[stack.len() - 1]);
                    stack.extend(below.successor(Symbol::Nonterminal(production.lhs)));
                }
                (action, _) => {
                    run.is_rejected = action.is_none();
                    break;
                }
            }
        }
        run
    }
}
