//! Whether a deterministic parser can reduce for ever.
//!
//! With the lookahead fixed, what happens after a goto does not depend on the stack under the state
//! that the goto leaves, until that state is popped. So each goto has one [`Outcome`], and the
//! parser loops exactly where computing an outcome needs that same outcome.

use super::reachable::{Goto, first_reached};
use crate::actions::{Action, ActionTable};
use crate::analysis::Recursion;
use crate::automaton::{ItemProduction, State};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endless {
    pub terminal: TerminalId,
    /// The productions that derive each other; never empty.
    pub cycle: Vec<ProductionId>,
    /// If each round of the loop makes the stack deeper: an empty production that it reduces.
    pub pushed_empty: Option<ProductionId>,
}

/// A run of reductions without end that some input leads to, when the parser takes yacc's choice
/// in each cell.
pub fn endless_reduction(grammar: &Grammar, table: &ActionTable) -> Option<Endless> {
    let Some((rewritten, table)) = super::end_as_rule(grammar, table) else {
        return first_loop(grammar, table);
    };
    let mut endless = first_loop(&rewritten, &table)?;
    // The production that stands for the end of input is not the user's.
    let first_use = grammar.first_use_of_end()?;
    for id in endless.cycle.iter_mut().chain(&mut endless.pushed_empty) {
        if id.index() == grammar.productions.len() {
            *id = first_use;
        }
    }
    Some(endless)
}

fn first_loop(grammar: &Grammar, table: &ActionTable) -> Option<Endless> {
    let recursion = Recursion::find(grammar)?;
    let (looping, mut runs) = looping_gotos(grammar, table, &recursion);
    let run = first_reached(grammar, table, looping.into_iter().collect())?;
    Some(runs.swap_remove(run))
}

/// Whether there is such a run on any stack, even one that no input leads to.
pub(crate) fn may_loop(grammar: &Grammar, table: &ActionTable, recursion: &Recursion) -> bool {
    !looping_gotos(grammar, table, recursion).0.is_empty()
}

/// The states from which the parser loops on `terminal`, whichever goto led there.
pub(super) fn states_that_always_loop(
    grammar: &Grammar,
    table: &ActionTable,
    terminal: TerminalId,
) -> Vec<StateId> {
    let Some(recursion) = Recursion::find(grammar) else {
        return Vec::new();
    };
    let mut search = Search::new(grammar, table, &recursion);
    let mut loops = vec![None; table.automaton.states.len()];
    for goto in 0..search.gotos.len() {
        let this_loops = matches!(search.outcome(goto, terminal), Outcome::Loops(_));
        *loops[search.gotos[goto].2.index()].get_or_insert(true) &= this_loops;
    }
    let states = table.automaton.state_ids();
    states
        .filter(|id| loops[id.index()] == Some(true))
        .collect()
}

/// The gotos after which the parser loops, each with an index into the list of loops, and that
/// list.
fn looping_gotos(
    grammar: &Grammar,
    table: &ActionTable,
    recursion: &Recursion,
) -> (Vec<(Goto, usize)>, Vec<Endless>) {
    let mut search = Search::new(grammar, table, recursion);
    // Every such run takes one of these gotos in each round.
    let suspects: Vec<usize> = (0..search.gotos.len())
        .filter(|&goto| {
            let (_, nonterminal, target) = search.gotos[goto];
            recursion.is_cyclic(nonterminal)
                || hidden_left_recursion_in(recursion, table.automaton.state(target)).is_some()
        })
        .collect();
    let mut looping: Vec<(Goto, usize)> = Vec::new();
    for terminal in grammar.terminal_ids() {
        for &goto in &suspects {
            if let Outcome::Loops(run) = search.outcome(goto, terminal) {
                let (from, on, _) = search.gotos[goto];
                looping.push((
                    Goto {
                        from,
                        on,
                        lookahead: terminal,
                    },
                    run,
                ));
            }
        }
    }
    (looping, search.runs)
}

/// A production whose left recursion hides behind what this state has read of it.
pub(crate) fn hidden_left_recursion_in(
    recursion: &Recursion,
    state: &State,
) -> Option<ProductionId> {
    state.kernel.iter().find_map(|item| match item.production {
        ItemProduction::Written(id) if recursion.hides_behind(id, item.dot) => Some(id),
        _ => None,
    })
}

#[derive(Clone, Copy)]
enum Outcome {
    /// The outcome is being computed, by the frame at this depth.
    Open(usize),
    /// The parser shifts, accepts or fails.
    Stops,
    /// A reduction pops so many states, of which the first is the one that the goto leaves.
    Pops(usize, ProductionId),
    /// An index into [`Search::runs`].
    Loops(usize),
}

/// A goto whose outcome depends on that of the goto after reducing `by`.
struct Frame {
    goto: usize,
    by: ProductionId,
    /// That goto leaves this one's target, and not the same state as this one.
    above: bool,
}

struct Search<'a> {
    grammar: &'a Grammar,
    table: &'a ActionTable,
    recursion: &'a Recursion,
    /// Every goto as (source, nonterminal, target), sorted.
    gotos: Vec<(StateId, NonterminalId, StateId)>,
    /// The outcome of each goto, with the last lookahead for which it was computed.
    outcomes: Vec<Option<(TerminalId, Outcome)>>,
    runs: Vec<Endless>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, table: &'a ActionTable, recursion: &'a Recursion) -> Self {
        let mut gotos = Vec::new();
        for from in table.automaton.state_ids() {
            for &(symbol, to) in table.automaton.state(from).gotos() {
                if let Symbol::Nonterminal(on) = symbol {
                    gotos.push((from, on, to));
                }
            }
        }
        Self {
            grammar,
            table,
            recursion,
            outcomes: vec![None; gotos.len()],
            gotos,
            runs: Vec::new(),
        }
    }

    fn goto_after(&self, state: StateId, reduced: ProductionId) -> usize {
        let key = (state, self.grammar.production(reduced).lhs);
        self.gotos
            .partition_point(|&(from, on, _)| (from, on) < key)
    }

    fn outcome(&mut self, mut goto: usize, terminal: TerminalId) -> Outcome {
        let mut frames: Vec<Frame> = Vec::new();
        loop {
            // The outcome of `goto` if it is known, and else what its target does first.
            let mut outcome = match self.outcomes[goto] {
                Some((known, Outcome::Open(depth))) if known == terminal => {
                    self.runs.push(self.describe(&frames[depth..], terminal));
                    Outcome::Loops(self.runs.len() - 1)
                }
                Some((known, outcome)) if known == terminal => outcome,
                _ => match self.table.action(self.gotos[goto].2, terminal) {
                    Some(Action::Reduce(by)) => {
                        self.outcomes[goto] = Some((terminal, Outcome::Open(frames.len())));
                        frames.push(Frame {
                            goto,
                            by,
                            above: true,
                        });
                        match self.grammar.production(by).rhs.len() {
                            0 => {
                                goto = self.goto_after(self.gotos[goto].2, by);
                                continue;
                            }
                            length => Outcome::Pops(length, by),
                        }
                    }
                    _ => Outcome::Stops,
                },
            };
            loop {
                let Some(frame) = frames.last_mut() else {
                    return outcome;
                };
                match outcome {
                    Outcome::Pops(1, by) if frame.above => {
                        (frame.by, frame.above) = (by, false);
                        goto = self.goto_after(self.gotos[frame.goto].0, by);
                        break;
                    }
                    Outcome::Pops(states, by) if frame.above => {
                        outcome = Outcome::Pops(states - 1, by)
                    }
                    _ => {}
                }
                self.outcomes[frame.goto] = Some((terminal, outcome));
                frames.pop();
            }
        }
    }

    fn describe(&self, round: &[Frame], terminal: TerminalId) -> Endless {
        let pushed_empty = round.iter().find(|frame| frame.above).map(|frame| frame.by);
        let mut cycle = Vec::new();
        for frame in round {
            let production = match pushed_empty {
                None => Some(frame.by),
                Some(_) => hidden_left_recursion_in(
                    self.recursion,
                    self.table.automaton.state(self.gotos[frame.goto].2),
                ),
            };
            cycle.extend(production.filter(|production| !cycle.contains(production)));
        }
        if cycle.is_empty() {
            cycle.push(round[0].by);
        }
        Endless {
            terminal,
            cycle,
            pushed_empty,
        }
    }
}
