//! Packs an [`ActionTable`] for the runtime, whose `tables::parse_table` describes the format.

mod comb;
mod compressed;
mod eager;
mod rows;
mod shortcuts;
mod sure;
mod templates;

use crate::actions::ActionTable;
use crate::analysis::Recursion;
use crate::audit::{end_as_rule, may_loop};
use crate::automaton::{MAX_ENTRIES, TooLarge};
use crate::blob::Blob;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::ids::{ProductionId, TerminalId};
use crate::lists::Lists;
use rows::{Compaction, Rows};

/// PERF: dense rows are the fastest while they fit a second-level cache. Python's 240 kB of them make
/// it 5% faster; Java's 490 kB would gain nothing.
const MOST_DENSE_BYTES: usize = 256 * 1024;

/// A plain table with more entries gets default reductions after all.
const MOST_PLAIN_ENTRIES: usize = 4_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// No default reductions and no fused entries: the parser takes the steps that a textbook
    /// shows, through states with the automaton's own numbers. In a table of millions of entries it
    /// may reduce before it finds an error.
    pub plain: bool,
    /// `None` chooses by size.
    pub layout: Option<Layout>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Dense,
    Compressed,
}

/// What the tables of a generated parser may know of its actions.
#[derive(Clone, Debug, Default)]
pub struct ActionFacts {
    /// The productions of one symbol for which the actions have nothing to do.
    pub idle: Vec<ProductionId>,
    /// For each production, whether it runs code whose effects the lexer could see. Empty if the
    /// lexer runs no code of the user's.
    pub is_seen_by_lexer: Vec<bool>,
}

/// Refuses a table that would take gigabytes to pack.
pub fn check_size(grammar: &Grammar, table: &ActionTable) -> Result<(), TooLarge> {
    let has_defaults =
        || Recursion::find(grammar.with_end_as_rule().as_ref().unwrap_or(grammar)).is_none();
    if exceeds(grammar, table, false, MAX_ENTRIES)
        && exceeds(grammar, table, has_defaults(), MAX_ENTRIES)
    {
        return Err(TooLarge::Entries);
    }
    Ok(())
}

/// Whether the rows would have more than `most` entries for terminals.
fn exceeds(grammar: &Grammar, table: &ActionTable, has_defaults: bool, most: usize) -> bool {
    let states = &table.automaton.states;
    if states.len().saturating_mul(grammar.terminals.len()) <= most {
        return false;
    }
    let without_default = [grammar.error_terminal(), Some(TerminalId::END)];
    let entries = states.iter().map(|state| {
        let shifts = |&id: &TerminalId| state.successor(Symbol::Terminal(id)).is_some();
        let sizes = || state.reductions.iter().map(|it| it.lookaheads.len());
        let has_default = has_defaults && !without_default.iter().flatten().any(shifts);
        state.shifts().len() + sizes().sum::<usize>()
            - sizes().max().filter(|_| has_default).unwrap_or(0)
    });
    entries.sum::<usize>() > most
}

/// Conflicts are kept if the grammar's algorithm is `glr`, and else settled as yacc does.
pub fn pack(grammar: &Grammar, table: &ActionTable, options: Options) -> Vec<u8> {
    pack_for_actions(grammar, table, options, &ActionFacts::default())
}

/// The same, for a generated parser.
pub fn pack_for_actions(
    grammar: &Grammar,
    table: &ActionTable,
    options: Options,
    facts: &ActionFacts,
) -> Vec<u8> {
    let end_rule = ProductionId::new(grammar.productions.len());
    let rewritten = end_as_rule(grammar, table);
    let (grammar, table) = (rewritten.as_ref()).map_or((grammar, table), |it| (&it.0, &it.1));
    // With such recursion, reducing on a wrong token might never end.
    let recursion = Recursion::find(grammar);
    let compaction = match (&recursion, options.plain) {
        (None, false) => Compaction::DefaultsAndFusing,
        (None, true) if exceeds(grammar, table, false, MOST_PLAIN_ENTRIES) => Compaction::Defaults,
        _ => Compaction::None,
    };
    let mut rows = Rows::new(grammar, table, compaction, recursion.as_ref(), end_rule);
    let is_glr = grammar.algorithm == Algorithm::Glr;
    // The loop of `glr` tries no token out.
    let sure = if is_glr {
        Vec::new()
    } else {
        sure::bits(grammar, &rows)
    };
    let idle = if recursion.is_none() {
        &facts.idle[..]
    } else {
        &[]
    };
    let shortcuts = shortcuts::add(grammar, &mut rows, idle);
    let (terminals, nonterminals) = (grammar.terminals.len(), grammar.nonterminals.len());

    let mut blob = Blob::default();
    blob.number(rows.states());
    blob.number(terminals);
    blob.number(nonterminals);
    blob.number(usize::from(is_glr));
    blob.number(usize::from(
        !is_glr && recursion.is_some_and(|found| may_loop(grammar, table, &found)),
    ));
    let (lengths, left_sides): (Vec<_>, Vec<_>) = (grammar.productions.iter())
        .map(|production| (production.rhs.len() as u32, production.lhs.index() as u32))
        .unzip();
    blob.number(usize::from(lengths.contains(&0)));
    blob.cells(&lengths);
    blob.cells(&left_sides);
    blob.cells(&rows.accessing);
    blob.cells(&eager::states(grammar, &rows, &facts.is_seen_by_lexer));
    let (split_bounds, choices) = rows.splits.lists().flat();
    blob.cells(split_bounds);
    blob.cells(choices);
    blob.cells(&sure);
    blob.cells(&shortcuts.idle);
    blob.cells(&shortcuts.classes);
    blob.cells(&shortcuts.columns);
    let goto_columns = nonterminals + shortcuts.count;
    blob.number(goto_columns);

    let entry_bytes = if rows.error as usize + rows.splits.count() < 256 {
        1
    } else {
        2
    };
    let dense_bytes = rows.states() * (terminals + 1 + goto_columns) * entry_bytes;
    let dense = (options.layout).map_or(dense_bytes <= MOST_DENSE_BYTES, |layout| {
        layout == Layout::Dense
    });
    blob.number(usize::from(!dense));
    if dense {
        let cells = dense_rows(&rows, terminals, goto_columns);
        blob.cells(&cells);
        blob.cells(&shortcuts.actions_past_idle(grammar, rows.states(), &cells));
    } else {
        compressed::write(&rows, terminals, (nonterminals, goto_columns), &mut blob);
    }
    blob.finish()
}

fn dense_rows(rows: &Rows, terminals: usize, goto_columns: usize) -> Vec<u32> {
    let width = terminals + 1 + goto_columns;
    let mut cells = vec![rows.error; rows.states() * width];
    for (state, row) in cells.chunks_mut(width).enumerate() {
        let (actions, gotos) = row.split_at_mut(terminals + 1);
        actions.fill(rows.defaults[state]);
        scatter(rows.actions.get(state), actions);
        scatter(rows.gotos.get(state), gotos);
    }
    cells
}

/// Writes a sparse row, in which each column is followed by its entry, into a dense one.
fn scatter(sparse: &[u32], dense: &mut [u32]) {
    let mut at = sparse.len();
    while at > 0 {
        at -= 2;
        dense[sparse[at] as usize] = sparse[at + 1];
    }
}

/// The indices of `lengths`, with those of equal length in their order.
fn longest_first(lengths: &[usize]) -> Vec<u32> {
    let longest = lengths.iter().copied().max().unwrap_or(0);
    let ranks: Vec<_> = (lengths.iter().zip(0..))
        .map(|(length, index)| ((longest - length) as u32, index))
        .collect();
    Lists::grouped(longest + 1, &ranks).flat().1.to_vec()
}
