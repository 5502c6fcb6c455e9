//! How much work an explanation may take. A step takes about a microsecond unoptimised.

use super::Effort;
use crate::actions::ActionTable;
use crate::grammar::Grammar;

pub(super) struct Budget {
    /// How many causes are explained.
    pub causes: usize,
    /// How many conflicts of a cause get examples.
    pub conflicts_of_a_cause: usize,
    /// Steps for finding inputs that just lead to the conflicts.
    pub prefixes: usize,
    /// Steps for finding a sentence for each action.
    pub examples: usize,
    /// The most that one search for those may take.
    pub one_example: usize,
    /// Steps for finding sentences with two parses.
    pub ambiguities: usize,
    /// The limits on one search for those. Each is tried on all conflicts before the next, so that
    /// one that has none takes nothing from the others.
    pub rounds: [usize; 3],
    /// The [`size`]s of all the tables built to try fixes.
    pub trials: usize,
}

impl Budget {
    pub fn new(grammar: &Grammar, table: &ActionTable, effort: Effort) -> Self {
        // A small grammar has little to search, and its author should not wait for a large one's
        // share: an editor expands the macro on every keystroke.
        let unit = size(grammar, table).clamp(400, 5_000);
        match effort {
            Effort::Compile => Self {
                causes: 5,
                conflicts_of_a_cause: 3,
                prefixes: 60 * unit,
                examples: 60 * unit,
                one_example: 10 * unit,
                ambiguities: 100 * unit,
                rounds: [unit, 6 * unit, 40 * unit],
                trials: 1_200_000,
            },
            Effort::Causes | Effort::Full => Self {
                causes: usize::MAX,
                conflicts_of_a_cause: if effort == Effort::Causes {
                    16
                } else {
                    usize::MAX
                },
                prefixes: 20_000_000,
                examples: 20_000_000,
                one_example: 20 * unit,
                ambiguities: 4_000_000,
                rounds: [5_000, 40_000, 300_000],
                trials: 10_000_000,
            },
        }
    }
}

/// About the steps that it takes to build the table.
pub(super) fn size(grammar: &Grammar, table: &ActionTable) -> usize {
    let states = table.automaton.states.iter();
    states
        .map(|state| 8 + state.transitions.len())
        .sum::<usize>()
        + 8 * grammar.productions.len()
}
