//! Tables for a grammar whose rules mention the end of input, as yacc's token 0 lets them.
//!
//! The automaton shifts the end of input like any token, so its states and conflicts are Bison's.
//! But that shift consumes nothing: the end of input is the next token again. To lr-runtime it is
//! therefore the reduction of an empty rule, on that one lookahead:
//!
//! ```text
//! in the automaton                     for the runtime
//! eol → · $     on $, shift 7          eol → · END     on END, go to 7
//!                                      END → ·         on $, reduce
//! ```
//!
//! Recovery, GLR and trees know empty rules already, and need no case for it.

use super::endless::states_that_always_loop;
use crate::actions::ActionTable;
use crate::automaton::Reduction;
use crate::bits::TerminalSet;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId, TerminalId};

/// [`Grammar::with_end_as_rule`] and its table. `None` if no rule mentions the end of input.
pub(crate) fn end_as_rule(
    grammar: &Grammar,
    table: &ActionTable,
) -> Option<(Grammar, ActionTable)> {
    let rule = Symbol::Nonterminal(NonterminalId::new(grammar.nonterminals.len()));
    let production = ProductionId::new(grammar.productions.len());
    let (grammar, mut table) = (grammar.with_end_as_rule()?, table.clone());
    let mut only_end = TerminalSet::new(grammar.terminals.len());
    only_end.insert(TerminalId::END);
    for state in &mut table.automaton.states {
        let Some(target) = state.successor(Symbol::Terminal(TerminalId::END)) else {
            continue;
        };
        state.transitions.remove(0);
        // As in Bison, a parser that can accept does.
        if !state.accepts {
            state.transitions.push((rule, target));
            // It comes first, so that it wins a conflict as the shift did.
            let lookaheads = only_end.clone();
            let reduction = Reduction {
                production,
                lookaheads,
            };
            state.reductions.insert(0, reduction);
        }
    }
    for conflict in &mut table.conflicts {
        let accepts = table.automaton.state(conflict.state).accepts;
        if conflict.terminal == TerminalId::END && conflict.shift && !accepts {
            conflict.shift = false;
            conflict.reductions.insert(0, production);
        }
    }
    // In `'{' lines '}'`, where a line may be just the end of input, Bison's parser never returns
    // from a text that ends after `{`. Here that is a syntax error.
    if grammar.algorithm != Algorithm::Glr {
        for state in states_that_always_loop(&grammar, &table, TerminalId::END) {
            table.forbidden[state.index()].push(TerminalId::END);
        }
    }
    Some((grammar, table))
}
