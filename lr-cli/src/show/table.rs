//! Parse tables, as a textbook lays them out.

use std::collections::BTreeSet;

use lr_core::actions::{Action, ActionTable, Conflict};
use lr_core::grammar::{Algorithm, Symbol};
use lr_core::ids::{ProductionId, StateId};

use super::grid::{Cell, Column, Grid, Row, Rows, row_of};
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
pub fn lr_grid(names: &Names, analysis: &Analysis, table: &LrTable) -> Grid<impl Rows> {
    let mut columns = vec![Column::right("State")];
    columns.extend(grouped(
        "ACTION",
        table.terminals.iter().map(|&id| names.terminal(id)),
    ));
    columns.extend(grouped(
        "GOTO",
        analysis.nonterminals().map(|id| names.nonterminal(id)),
    ));
    let terminals = table.terminals.iter().map(|&id| Symbol::Terminal(id));
    let symbols = terminals.chain(analysis.nonterminals().map(Symbol::Nonterminal));
    let mut column_of = vec![0; names.grammar.terminals.len() + names.grammar.nonterminals.len()];
    let index = move |symbol| match symbol {
        Symbol::Terminal(id) => id.index(),
        Symbol::Nonterminal(id) => names.grammar.terminals.len() + id.index(),
    };
    symbols
        .zip(1..)
        .for_each(|(symbol, column)| column_of[index(symbol)] = column);
    let automaton = &table.actions.automaton;
    let row = move |state: StateId| -> Row {
        let mut row = row_of([state.index().to_string().into()]);
        for group in table.action_groups(state) {
            let actions = group.actions.iter().map(|&it| short_action(names, it));
            let columns = group.terminals.iter().map(|id| column_of[id.index()]);
            row.push((cell(actions.collect(), "/"), columns.collect()));
        }
        for &(symbol, target) in automaton.state(state).gotos() {
            row.push((
                target.index().to_string().into(),
                vec![column_of[index(symbol)]],
            ));
        }
        row
    };
    Grid::of(columns, move || automaton.state_ids().map(row.clone()))
}

pub fn ll_grid(names: &Names, analysis: &Analysis, table: &LlTable) -> Grid<impl Rows> {
    let lookaheads = in_order(table.lookaheads());
    let mut columns = vec![Column::left("Nonterminal")];
    columns.extend(grouped("", lookaheads.iter().map(|word| names.word(word))));
    let row = move |nonterminal| {
        let cells = lookaheads.iter().map(|word| {
            let productions = table.cell(nonterminal, word).iter();
            cell(productions.map(|&id| names.production(id)).collect(), " / ")
        });
        row_of(
            [names.nonterminal(nonterminal).into()]
                .into_iter()
                .chain(cells),
        )
    };
    Grid::of(columns, move || analysis.nonterminals().map(row.clone()))
}

/// `LALR(1): 12 states, no conflicts`.
pub fn summary(table: &LrTable) -> String {
    let (states, conflicts) = (
        counted(table.state_count(), "state"),
        conflict_counts(&table.actions),
    );
    format!("{}: {states}, {conflicts}", title(table.grammar.algorithm))
}
