//! Which gotos some input leads a deterministic parser to take, and with which lookahead. Settled
//! conflicts can leave parts of a table that no input reaches, though every state has a way in.
//!
//! This is reachability in a pushdown system. A *frame* is a state as it was pushed, and all that
//! happens until it is popped is independent of the stack under it.

use std::collections::VecDeque;

use crate::actions::{Action, ActionTable};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, StateId, TerminalId};
use crate::lean::{Map, Set};

/// Past this many steps, what has not been ruled out is taken as reachable.
const BUDGET: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Goto {
    pub from: StateId,
    pub on: NonterminalId,
    pub lookahead: TerminalId,
}

/// A state, with the lookahead if a goto pushed it. After a shift any terminal may come.
type Frame = (StateId, Option<TerminalId>);

/// A reduction under way: the states still to pop, the left side, and the lookahead.
type Unwinding = (usize, NonterminalId, TerminalId);

#[derive(Clone, Copy)]
enum Fact {
    /// The frame can lie on the other, or at the bottom.
    Pushed(Frame, Option<Frame>),
    /// The reduction can have the frame on top.
    Unwinds(Frame, Unwinding),
}

#[derive(Default)]
struct Known {
    under: Set<Option<Frame>>,
    unwindings: Set<Unwinding>,
}

/// The value of the first of the `wanted` gotos that the search comes to.
pub(super) fn first_reached<T: Copy>(
    grammar: &Grammar,
    table: &ActionTable,
    wanted: Map<Goto, T>,
) -> Option<T> {
    let &(_, any) = wanted.iter().next()?;
    let mut frames: Map<Frame, Known> = Map::default();
    let mut facts: VecDeque<Fact> = (0..grammar.starts.len())
        .map(|entry| Fact::Pushed((StateId::new(entry), None), None))
        .collect();
    let mut steps = 0;
    while let Some(fact) = facts.pop_front() {
        steps += 1;
        if steps + facts.len() > BUDGET {
            return Some(any);
        }
        let (Fact::Pushed(frame, _) | Fact::Unwinds(frame, _)) = fact;
        let known = frames.get_or_insert(frame, Default::default);
        let popped = |under: &Option<Frame>, &(states, lhs, lookahead): &Unwinding| {
            Some(Fact::Unwinds((*under)?, (states - 1, lhs, lookahead)))
        };
        match fact {
            Fact::Pushed(_, under) => {
                if known.under.is_empty() {
                    facts.extend(first_moves(grammar, table, frame));
                }
                if known.under.insert(under) {
                    facts.extend(
                        known
                            .unwindings
                            .iter()
                            .filter_map(|each| popped(&under, each)),
                    );
                }
            }
            Fact::Unwinds((from, _), (0, on, lookahead)) => {
                if let Some(&value) = wanted.get(&Goto {
                    from,
                    on,
                    lookahead,
                }) {
                    return Some(value);
                }
                let target = table
                    .automaton
                    .state(from)
                    .successor(Symbol::Nonterminal(on));
                facts.extend(target.map(|to| Fact::Pushed((to, Some(lookahead)), Some(frame))));
            }
            Fact::Unwinds(_, unwinding) => {
                if known.unwindings.insert(unwinding) {
                    facts.extend(
                        known
                            .under
                            .iter()
                            .filter_map(|under| popped(under, &unwinding)),
                    );
                }
            }
        }
    }
    None
}

fn first_moves(grammar: &Grammar, table: &ActionTable, frame: Frame) -> impl Iterator<Item = Fact> {
    let lookaheads = match frame.1 {
        Some(only) => only.index()..only.index() + 1,
        None => 0..grammar.terminals.len(),
    };
    lookaheads
        .map(TerminalId::new)
        .filter_map(move |lookahead| match table.action(frame.0, lookahead)? {
            Action::Shift(target) => Some(Fact::Pushed((target, None), Some(frame))),
            Action::Reduce(id) => {
                let production = grammar.production(id);
                Some(Fact::Unwinds(
                    frame,
                    (production.rhs.len(), production.lhs, lookahead),
                ))
            }
            Action::Accept => None,
        })
}
