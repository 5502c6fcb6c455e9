//! Which states of the canonical LR(1) automaton LALR merges, and the conflicts that this makes.

use std::collections::HashMap;
use std::io::{self, Write};

use lr_core::actions::Action;
use lr_core::automaton::Item;
use lr_core::grammar::Symbol;
use lr_core::ids::{StateId, TerminalId};
use serde_json::{Value, json};

use super::grid::{Cell, Column, Grid};
use super::names::Names;
use super::table::long_action;
use super::{counted, listed};
use crate::bottomup::table::{ItemSets, LrTable};
use crate::output::{Palette, Style};

pub struct Merges<'a> {
    lalr: &'a LrTable<'a>,
    canonical: &'a LrTable<'a>,
    merges: Vec<Merge>,
}

/// An LALR state that stands for several LR(1) states.
struct Merge {
    state: StateId,
    members: Vec<StateId>,
    /// The tokens on which it has a conflict that none of the members has in full.
    new_conflicts: Vec<TerminalId>,
}

fn kernel<'t>(table: &'t LrTable, state: StateId) -> &'t [Item] {
    &table.actions.automaton.state(state).kernel
}

impl<'a> Merges<'a> {
    pub fn new(lalr: &'a LrTable, canonical: &'a LrTable) -> Self {
        let mut by_core: HashMap<_, Vec<_>> = HashMap::new();
        for state in canonical.actions.automaton.state_ids() {
            by_core
                .entry(kernel(canonical, state))
                .or_default()
                .push(state);
        }
        let merge = |state| {
            let members = by_core
                .remove(kernel(lalr, state))
                .filter(|it| it.len() > 1)?;
            let is_new = |&token: &TerminalId| {
                let count = lalr.actions.actions(state, token).count();
                members
                    .iter()
                    .all(|&member| canonical.actions.actions(member, token).count() < count)
            };
            let tokens = lalr
                .actions
                .conflicts_in(state)
                .iter()
                .map(|it| it.terminal);
            let new_conflicts = tokens.filter(is_new).collect();
            Some(Merge {
                state,
                members,
                new_conflicts,
            })
        };
        let merges = lalr
            .actions
            .automaton
            .state_ids()
            .filter_map(merge)
            .collect();
        Self {
            lalr,
            canonical,
            merges,
        }
    }

    /// Each action of an LALR cell, with the members that have it too. A shift has another target
    /// in each of them.
    fn origins(
        &self,
        merge: &Merge,
        token: TerminalId,
    ) -> impl Iterator<Item = (Action, Vec<usize>)> {
        self.lalr
            .actions
            .actions(merge.state, token)
            .map(move |action| {
                let is_same = |other: Action| {
                    other == action
                        || matches!((other, action), (Action::Shift(_), Action::Shift(_)))
                };
                let has_it = |member: &&StateId| {
                    self.canonical.actions.actions(**member, token).any(is_same)
                };
                (
                    action,
                    merge
                        .members
                        .iter()
                        .filter(has_it)
                        .map(|it| it.index())
                        .collect(),
                )
            })
    }

    pub fn write_text(
        &self,
        out: &mut dyn Write,
        palette: Palette,
        names: &Names,
    ) -> io::Result<()> {
        let (merged_sets, member_sets) = (self.lalr.item_sets(), self.canonical.item_sets());
        for merge in &self.merges {
            let members = merge.members.iter().map(|it| it.index().to_string());
            let title = format!(
                "LALR state {} merges the LR(1) states {}",
                merge.state.index(),
                listed(members, "and")
            );
            writeln!(out, "{}", palette.paint(Style::Heading, &title))?;
            let mut grid = Grid::new(vec![Column::default(); 4]);
            let mut add = |mut label: String, sets: &ItemSets, state| {
                for (item, lookaheads) in sets.of(state).take(kernel(self.lalr, merge.state).len())
                {
                    let lookaheads = lookaheads
                        .map(|set| names.set(set.iter()))
                        .unwrap_or_default();
                    grid.row(
                        [
                            String::new(),
                            std::mem::take(&mut label),
                            names.item(item),
                            lookaheads,
                        ]
                        .map(Cell::from),
                    );
                }
            };
            for &member in &merge.members {
                add(member.index().to_string(), &member_sets, member);
            }
            add("merged".to_owned(), &merged_sets, merge.state);
            grid.write_text(out, palette)?;
            for &token in &merge.new_conflicts {
                let origin = |(action, members): (_, Vec<usize>)| {
                    let members = listed(members.iter().map(usize::to_string), "and");
                    format!("{} (from {members})", long_action(names, action))
                };
                let actions = listed(self.origins(merge, token).map(origin), "or");
                let line = format!("new conflict on {} : {actions}", names.terminal(token));
                writeln!(out, "  {}", palette.paint(Style::Bad, &line))?;
            }
            writeln!(out)?;
        }
        writeln!(out, "{}", palette.paint(Style::Heading, &self.summary()))
    }

    fn summary(&self) -> String {
        let (before, after) = (self.canonical.state_count(), self.lalr.state_count());
        let conflicts = match self.merges.iter().map(|it| it.new_conflicts.len()).sum() {
            _ if self.merges.is_empty() => {
                return format!("LALR merges none of the {}", counted(before, "LR(1) state"));
            }
            0 => "no new conflicts".to_owned(),
            count => counted(count, "new conflict"),
        };
        format!("LALR merges {before} LR(1) states into {after}, with {conflicts}")
    }

    pub fn to_json(&self, names: &Names) -> Value {
        let merge = |merge: &Merge| {
            let conflict = |&token: &TerminalId| {
                let origin =
                    |(action, from)| json!({ "action": long_action(names, action), "from": from });
                json!({
                    "token": names.raw(Symbol::Terminal(token)),
                    "actions": self.origins(merge, token).map(origin).collect::<Value>(),
                })
            };
            json!({
                "state": merge.state.index(),
                "lr1_states": merge.members.iter().map(|it| it.index()).collect::<Value>(),
                "new_conflicts": merge.new_conflicts.iter().map(conflict).collect::<Value>(),
            })
        };
        json!({
            "states": self.lalr.state_count(),
            "lr1_states": self.canonical.state_count(),
            "merges": self.merges.iter().map(merge).collect::<Value>(),
        })
    }
}
