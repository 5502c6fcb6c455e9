//! Dense rows in which chains of idle unit reductions are folded away.

use crate::grammar::Grammar;
use crate::ids::ProductionId;

/// `dense`, with each entry that is fused with an idle production replaced by the goto that would
/// follow it. Nothing if there is no such entry.
pub(super) fn rows(
    grammar: &Grammar,
    states: usize,
    dense: &[u32],
    idle: &[ProductionId],
) -> Vec<u32> {
    if idle.is_empty() {
        return Vec::new();
    }
    let first_goto = grammar.terminals.len() + 1;
    let mut goto_columns = vec![None; states + grammar.productions.len()];
    for &id in idle {
        goto_columns[states + id.index()] = Some(first_goto + grammar.production(id).lhs.index());
    }
    let mut folded = dense.to_vec();
    for row in folded.chunks_mut(first_goto + grammar.nonterminals.len()) {
        for column in 0..row.len() {
            // This ends, because a grammar with a cycle has no fused entries.
            while let Some(&Some(goto)) = goto_columns.get(row[column] as usize) {
                row[column] = row[goto];
            }
        }
    }
    if folded == dense { Vec::new() } else { folded }
}
