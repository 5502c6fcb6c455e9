//! From an automaton with all its conflicts to an [`ActionTable`].

use super::{ActionTable, Conflict};
use crate::automaton::{Automaton, Cell};
use crate::bits::TerminalSet;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{StateId, TerminalId};
use crate::lean::Sort;

/// Applies precedence and `%shift`, and drops the states that no input reaches any more.
pub fn resolve(grammar: &Grammar, automaton: Automaton) -> ActionTable {
    let mut table = ActionTable {
        forbidden: vec![Vec::new(); automaton.states.len()],
        automaton,
        conflicts: Vec::new(),
        settled: Vec::new(),
    };
    // For each production, the terminals with which precedence resolved a conflict.
    let mut settled: Vec<Option<TerminalSet>> = vec![None; grammar.productions.len()];
    let mut lost_a_shift = false;
    let mut cell = Cell::default();
    for (index, state) in table.automaton.states.iter_mut().enumerate() {
        let Some((inadequate, mut shifts)) = state.inadequate_terminals(grammar.terminals.len())
        else {
            continue;
        };
        let mut lost_here = false;
        for terminal in inadequate.iter() {
            cell.fill(state, terminal, shifts.contains(terminal));
            cell.settle(grammar, terminal, |production| {
                settled[production.index()]
                    .get_or_insert_with(|| TerminalSet::new(grammar.terminals.len()))
                    .insert(terminal);
            });
            // The cell's remaining reductions are in the same order as the state's.
            let mut left = cell.reductions.iter().peekable();
            for reduction in &mut state.reductions {
                if left.next_if_eq(&&reduction.production).is_none() {
                    reduction.lookaheads.remove(terminal);
                }
            }
            if !cell.shift && shifts.contains(terminal) {
                shifts.remove(terminal);
                lost_here = true;
            }
            if cell.forbidden {
                table.forbidden[index].push(terminal);
            }
            if cell.reductions.len() + usize::from(cell.shift) > 1 {
                table.conflicts.push(Conflict {
                    state: StateId::new(index),
                    terminal,
                    shift: cell.shift,
                    reductions: cell.reductions.clone(),
                });
            }
        }
        if lost_here {
            lost_a_shift = true;
            state.accepts &= shifts.contains(TerminalId::END);
            state.transitions.retain(|&(symbol, _)| match symbol {
                Symbol::Terminal(terminal) => shifts.contains(terminal),
                Symbol::Nonterminal(_) => true,
            });
        }
    }
    for (production, terminals) in grammar.production_ids().zip(&settled) {
        let terminals = terminals.iter().flat_map(TerminalSet::iter);
        (table.settled).extend(terminals.map(|terminal| (terminal, production)));
    }
    table.settled.order();
    let keeps_states = (grammar.yacc_files.iter()).any(|file| file.keeps_unreachable_states);
    if lost_a_shift && !keeps_states {
        drop_unreachable(&mut table, grammar.starts.len());
    }
    table
}

fn drop_unreachable(table: &mut ActionTable, entries: usize) {
    let states = &mut table.automaton.states;
    let mut reached: Box<[bool]> = vec![false; states.len()].into();
    reached[..entries].fill(true);
    let mut pending: Vec<usize> = (0..entries).collect();
    while let Some(state) = pending.pop() {
        let transitions = states[state].transitions.as_slice();
        let mut index = transitions.len();
        while index > 0 {
            index -= 1;
            let target = transitions[index].1.index();
            if !reached[target] {
                reached[target] = true;
                pending.push(target);
            }
        }
    }
    if !reached.contains(&false) {
        return;
    }
    let mut kept = 0;
    let renumbered: Box<[StateId]> = (reached.iter())
        .map(|&reached| {
            let id = StateId::new(kept);
            kept += usize::from(reached);
            id
        })
        .collect();
    keep(states, &reached);
    keep(&mut table.forbidden, &reached);
    for state in states {
        for (_, target) in &mut state.transitions {
            *target = renumbered[target.index()];
        }
    }
    (table.conflicts).retain(|conflict| reached[conflict.state.index()]);
    for conflict in &mut table.conflicts {
        conflict.state = renumbered[conflict.state.index()];
    }
}

fn keep<T>(by_state: &mut Vec<T>, reached: &[bool]) {
    let mut reached = reached.iter();
    by_state.retain(|_| reached.next() == Some(&true));
}
