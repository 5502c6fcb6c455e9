//! Finds the states that must reduce before the next token is read, as Bison's do, so that an
//! action in the middle of a rule can steer the lexer.
//!
//! A state whose one action is to reduce a production with symbols is fused, and so needs no token
//! anyway. That leaves those whose one action is to reduce an empty production.

use super::rows::Rows;
use crate::grammar::Grammar;

/// 1 for each such state whose reduction runs an action, or leads straight to one that may. Empty
/// if there is none.
pub(super) fn states(grammar: &Grammar, rows: &Rows, is_seen_by_lexer: &[bool]) -> Vec<u32> {
    let first_reduce = rows.states() + grammar.productions.len();
    let is_eager = |mut state: usize| {
        // This ends, because a grammar whose reductions might not has no default ones.
        while state < rows.states() {
            let default = rows.defaults[state];
            if default == rows.error || !rows.actions.get(state).is_empty() {
                return false;
            }
            let id = default as usize - first_reduce;
            let production = &grammar.productions[id];
            if !production.rhs.is_empty() || is_seen_by_lexer[id] {
                return production.rhs.is_empty();
            }
            let mut gotos = rows.gotos.get(state).chunks(2);
            let goto = gotos.find(|pair| pair[0] as usize == production.lhs.index());
            state = goto.expect("a state can take what it reduces to")[1] as usize;
        }
        true
    };
    if is_seen_by_lexer.is_empty() {
        return Vec::new();
    }
    let eager: Vec<_> = (0..rows.states())
        .map(|state| u32::from(is_eager(state)))
        .collect();
    if eager.contains(&1) {
        eager
    } else {
        Vec::new()
    }
}
