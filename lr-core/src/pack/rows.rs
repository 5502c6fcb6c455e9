//! The entries of the packed table, before a layout is chosen for them.

use crate::actions::{ActionTable, Conflict};
use crate::analysis::Recursion;
use crate::audit::hidden_left_recursion_in;
use crate::automaton::State;
use crate::bits::TerminalSet;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::lists::{Interner, Lists};

/// The rows of the table. They are sparse: `[3, 17, 5, 20]` has entry 17 in column 3 and 20 in
/// column 5. A state that only reduces is *fused* into the entries that lead to it, and has no row.
pub(super) struct Rows {
    /// For each state, the terminals whose entry is not its default.
    pub actions: Lists,
    pub defaults: Vec<u32>,
    pub gotos: Lists,
    pub accessing: Vec<u32>,
    pub splits: Interner,
    /// The entry for a syntax error.
    pub error: u32,
}

/// How the rows are made shorter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compaction {
    None,
    /// A state makes its commonest reduction on any token that it has no entry for.
    Defaults,
    /// Besides, a state that only reduces has no row.
    DefaultsAndFusing,
}

/// How actions are written as entries.
struct Entries<'a> {
    /// For each state of the automaton, the entry that leads to it.
    targets: Box<[u32]>,
    first_reduce: u32,
    accept: u32,
    /// Under `glr`, the grammar's cycles and hidden left recursion.
    recursion: Option<&'a Recursion>,
}

impl Entries<'_> {
    fn reduce(&self, production: ProductionId) -> u32 {
        self.first_reduce + production.index() as u32
    }

    /// Whether this reduction must be left to GLR even where it is the only action: a run of such
    /// reductions might never end, and all derivations of a cyclic rule must meet in the forest.
    fn needs_split(&self, grammar: &Grammar, state: &State, id: ProductionId) -> bool {
        self.recursion.is_some_and(|recursion| {
            let production = grammar.production(id);
            recursion.is_cyclic(production.lhs)
                || (production.rhs.is_empty()
                    && hidden_left_recursion_in(recursion, state).is_some())
        })
    }

    fn shift(&self, state: &State, terminal: TerminalId) -> u32 {
        let target = state.successor(Symbol::Terminal(terminal));
        target.map_or(self.accept, |target| self.targets[target.index()])
    }
}

impl Rows {
    /// `end_rule` is the number of the production that stands for the end of input, if any does.
    pub fn new(
        grammar: &Grammar,
        table: &ActionTable,
        compaction: Compaction,
        recursion: Option<&Recursion>,
        end_rule: ProductionId,
    ) -> Self {
        let error_terminal = grammar.error_terminal().map(Symbol::Terminal);
        let fused: Vec<_> = (table.automaton.state_ids())
            .map(|id| {
                fused_reduction(grammar, table, id, error_terminal)
                    .filter(|_| compaction == Compaction::DefaultsAndFusing)
            })
            .collect();
        let states = fused.iter().filter(|fused| fused.is_none()).count() as u32;
        let mut kept = 0..states;
        let productions = grammar.productions.len() as u32;
        let entries = Entries {
            targets: (fused.iter())
                .filter_map(|fused| {
                    fused
                        .map(|id| states + id.index() as u32)
                        .or_else(|| kept.next())
                })
                .collect(),
            first_reduce: states + productions,
            accept: states + 2 * productions,
            recursion: recursion.filter(|_| grammar.algorithm == Algorithm::Glr),
        };

        let mut rows = Self {
            actions: Lists::default(),
            defaults: Vec::new(),
            gotos: Lists::default(),
            accessing: Vec::new(),
            splits: Interner::default(),
            error: entries.accept + 1,
        };
        let mut row = vec![0; 2 * grammar.terminals.len().max(grammar.nonterminals.len())];
        for id in (table.automaton.state_ids()).filter(|id| fused[id.index()].is_none()) {
            let state = table.automaton.state(id);
            // Reducing by default would pop the state in which recovery is meant to go on.
            let shifts_error = error_terminal.is_some_and(|error| state.successor(error).is_some());
            // Only the end of input itself may stand for the end of input.
            let shifts_end = state
                .reductions
                .first()
                .is_some_and(|it| it.production == end_rule);
            rows.add_actions(
                grammar,
                table,
                id,
                &entries,
                compaction != Compaction::None && !shifts_error && !shifts_end,
                &mut row,
            );
            let length = write_transitions(state.gotos(), &entries, &mut row);
            rows.gotos.push(&row[..length]);
            rows.accessing.push(match state.accessing_symbol(grammar) {
                None => 0,
                Some(Symbol::Terminal(id)) => id.index(),
                Some(Symbol::Nonterminal(id)) => grammar.terminals.len() + id.index(),
            } as u32);
        }
        rows
    }

    pub fn states(&self) -> usize {
        self.defaults.len()
    }

    fn add_actions(
        &mut self,
        grammar: &Grammar,
        table: &ActionTable,
        id: StateId,
        entries: &Entries,
        use_default: bool,
        row: &mut [u32],
    ) {
        let state = table.automaton.state(id);
        let forbidden = &table.forbidden[id.index()];
        let conflicts =
            (table.conflicts_in(id).iter()).filter(|each| !forbidden.contains(&each.terminal));
        let glr = grammar.algorithm == Algorithm::Glr;
        let won = table.winning_lookaheads(id);
        let lookaheads = |index: usize| {
            let mut set: TerminalSet = won[index].clone();
            if glr {
                conflicts
                    .clone()
                    .for_each(|conflict| set.remove(conflict.terminal));
            }
            set
        };
        let default = (0..won.len())
            .rev()
            .filter(|&index| use_default && !won[index].is_empty())
            .max_by_key(|&index| if won.len() == 1 { 0 } else { won[index].len() });

        let shifts = write_transitions(state.shifts(), entries, row);
        let mut length = shifts;
        let mut add = |row: &mut [u32], terminal: TerminalId, entry: u32| {
            (row[length], row[length + 1]) = (terminal.index() as u32, entry);
            length += 2;
        };
        if state.accepts
            && !(glr
                && conflicts
                    .clone()
                    .any(|each| each.terminal == TerminalId::END))
        {
            add(row, TerminalId::END, entries.accept);
        }
        for (index, reduction) in state.reductions.iter().enumerate() {
            if Some(index) != default {
                let mut entry = entries.reduce(reduction.production);
                if entries.needs_split(grammar, state, reduction.production) {
                    entry = self.split_entry(&[entry]);
                }
                lookaheads(index)
                    .iter()
                    .for_each(|terminal| add(row, terminal, entry));
            }
        }
        if default.is_some() {
            forbidden
                .iter()
                .for_each(|&terminal| add(row, terminal, self.error));
        }
        for conflict in conflicts.clone().filter(|_| glr) {
            let entry = self.split(state, conflict, entries);
            let column = conflict.terminal.index() as u32;
            match row[..shifts].chunks_mut(2).find(|pair| pair[0] == column) {
                Some(shift) => shift[1] = entry,
                None => add(row, conflict.terminal, entry),
            }
        }
        self.actions.push(&row[..length]);
        let reduce = |index: usize| entries.reduce(state.reductions[index].production);
        self.defaults.push(default.map_or(self.error, reduce));
    }

    fn split(&mut self, state: &State, conflict: &Conflict, entries: &Entries) -> u32 {
        let shift = conflict
            .shift
            .then(|| entries.shift(state, conflict.terminal));
        let reductions = conflict.reductions.iter().map(|&id| entries.reduce(id));
        let choices: Vec<u32> = shift.into_iter().chain(reductions).collect();
        self.split_entry(&choices)
    }

    fn split_entry(&mut self, choices: &[u32]) -> u32 {
        self.error + 1 + self.splits.intern(choices) as u32
    }
}

/// The production that the state reduces whatever comes next, so that it needs no row.
///
/// The state after `error` is kept: recovery drops tokens there before it reduces. So is the state
/// after the last symbol of a `%hint`, which must still be on the stack when the wrong token comes.
fn fused_reduction(
    grammar: &Grammar,
    table: &ActionTable,
    id: StateId,
    error_terminal: Option<Symbol>,
) -> Option<ProductionId> {
    let state = table.automaton.state(id);
    let [only] = state.reductions.as_slice() else {
        return None;
    };
    let last = *grammar.production(only.production).rhs.last()?;
    let alone =
        state.transitions.is_empty() && !state.accepts && table.forbidden[id.index()].is_empty();
    let ends_hint = || (grammar.wording.hints.iter()).any(|hint| hint.stack.last() == Some(&last));
    (alone && Some(last) != error_terminal && !ends_hint()).then_some(only.production)
}

/// Writes the transitions as a sparse row, and returns its length.
fn write_transitions(
    transitions: &[(Symbol, StateId)],
    entries: &Entries,
    row: &mut [u32],
) -> usize {
    let (mut index, count) = (0, transitions.len());
    while index < count {
        let (symbol, target) = transitions[index];
        row[2 * index] = match symbol {
            Symbol::Terminal(id) => id.index(),
            Symbol::Nonterminal(id) => id.index(),
        } as u32;
        row[2 * index + 1] = entries.targets[target.index()];
        index += 1;
    }
    2 * count
}
