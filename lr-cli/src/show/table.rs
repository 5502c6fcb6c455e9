//! Parse tables, as a textbook lays them out.

use std::collections::BTreeSet;

use lr_core::actions::{Action, ActionTable, Conflict};
use lr_core::grammar::{Algorithm, Symbol};
use lr_core::ids::ProductionId;

use super::grid::{Cell, Column, Grid};
use super::names::{Names, in_order};
use super::{counted, listed};
use crate::analysis::Analysis;
use crate::analysis::ll_table::LlTable;
use crate::bottomup::table::LrTable;
use crate::output::Style;

/// The name of an algorithm, as textbooks spell it.
pub fn title(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Lr0 => "LR(0)",
        Algorithm::Slr => "SLR(1)",
        Algorithm::Lalr => "LALR(1)",
        Algorithm::Ielr => "IELR(1)",
        Algorithm::Lr1 => "LR(1)",
        Algorithm::Glr => "GLR",
    }
}

/// `s5`, `r2` or `acc`.
pub fn short_action(names: &Names, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(id) => format!("r{}", names.number(id)),
        Action::Accept => "acc".to_owned(),
    }
}

pub fn long_action(names: &Names, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {}", state.index()),
        Action::Reduce(id) => format!("reduce {}", names.numbered(id)),
        Action::Accept => "accept".to_owned(),
    }
}

/// `1 shift/reduce conflict and 2 reduce/reduce conflicts`, or `no conflicts`.
pub fn conflict_counts(table: &ActionTable) -> String {
    let kinds = [
        (table.shift_reduce_count(), "shift/reduce conflict"),
        (table.reduce_reduce_count(), "reduce/reduce conflict"),
    ];
    let present = kinds.into_iter().filter(|&(count, _)| count > 0);
    match listed(present.map(|(count, kind)| counted(count, kind)), "and") {
        text if text.is_empty() => "no conflicts".to_owned(),
        text => text,
    }
}

/// `state 2 on =: shift 6 or reduce (5) R → L`.
pub fn conflict(names: &Names, table: &ActionTable, conflict: &Conflict) -> String {
    let actions = table.actions(conflict.state, conflict.terminal);
    let actions = listed(actions.map(|it| long_action(names, it)), "or");
    let (state, token) = (conflict.state.index(), names.terminal(conflict.terminal));
    format!("state {state}, on {token} : {actions}")
}

/// The numbered productions.
pub fn productions(names: &Names, productions: impl Iterator<Item = ProductionId>) -> Grid {
    let mut grid = Grid::new(vec![Column::right(""), Column::left("")]);
    for id in productions.collect::<BTreeSet<_>>() {
        grid.row([format!("({})", names.number(id)), names.production(id)].map(Cell::from));
    }
    grid
}

/// A cell with several entries is a conflict.
fn cell(entries: Vec<String>, separator: &str) -> Cell {
    match entries.len() {
        0 | 1 => entries.concat().into(),
        _ => Cell::styled(Style::Bad, entries.join(separator)),
    }
}

fn grouped<T: Into<String>>(
    title: &'static str,
    headings: impl Iterator<Item = T>,
) -> impl Iterator<Item = Column> {
    headings
        .enumerate()
        .map(move |(index, heading)| match index {
            0 => Column::left(heading).starting_group(title),
            _ => Column::left(heading),
        })
}

/// ACTION and GOTO.
pub fn lr_grid(names: &Names, analysis: &Analysis, table: &LrTable) -> Grid {
    let mut columns = vec![Column::right("State")];
    columns.extend(grouped(
        "ACTION",
        table.terminals.iter().map(|&id| names.terminal(id)),
    ));
    columns.extend(grouped(
        "GOTO",
        analysis.nonterminals().map(|id| names.nonterminal(id)),
    ));
    let mut grid = Grid::new(columns);
    let automaton = &table.actions.automaton;
    for state in automaton.state_ids() {
        let actions = table.terminals.iter().map(|&terminal| {
            let actions = table.actions.actions(state, terminal);
            cell(actions.map(|it| short_action(names, it)).collect(), "/")
        });
        let gotos = analysis.nonterminals().map(|id| {
            let target = automaton.state(state).successor(Symbol::Nonterminal(id));
            target.map_or_else(Cell::default, |it| it.index().to_string().into())
        });
        let number = Cell::from(state.index().to_string());
        grid.row([number].into_iter().chain(actions).chain(gotos));
    }
    grid
}

pub fn ll_grid(names: &Names, analysis: &Analysis, table: &LlTable) -> Grid {
    let lookaheads = in_order(table.lookaheads());
    let mut columns = vec![Column::left("Nonterminal")];
    columns.extend(grouped("", lookaheads.iter().map(|word| names.word(word))));
    let mut grid = Grid::new(columns);
    for row in analysis.nonterminals() {
        let cells = lookaheads.iter().map(|word| {
            let productions = table.cell(row, word).iter();
            cell(productions.map(|&id| names.production(id)).collect(), " / ")
        });
        grid.row([names.nonterminal(row).into()].into_iter().chain(cells));
    }
    grid
}

/// `LALR(1): 12 states, no conflicts`.
pub fn summary(table: &LrTable) -> String {
    let (states, conflicts) = (
        counted(table.state_count(), "state"),
        conflict_counts(&table.actions),
    );
    format!("{}: {states}, {conflicts}", title(table.grammar.algorithm))
}
