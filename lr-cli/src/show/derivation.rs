//! The sentential forms of a leftmost or rightmost derivation.

use clap::ValueEnum;
use lr_core::ids::ProductionId;

use super::grid::{Cell, Column, Grid};
use super::names::Names;
use crate::output::Style;
use crate::parse::tree::{Node, NodeId, Tree};

/// How many symbols are shown on each side of the place where a long form changed.
const WINDOW: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Side {
    #[value(alias = "leftmost")]
    Left,
    #[value(alias = "rightmost")]
    Right,
}

pub fn grid(names: &Names, tree: &Tree, side: Side) -> Grid {
    let mut grid = Grid::new(vec![Column::default(); 4]);
    let mut start = Cell::from(names.symbol(tree.node(tree.root()).symbol(names.grammar)));
    for (production, form) in steps(names, tree, side) {
        let reason = Cell::styled(Style::Faint, format!("  {}", names.numbered(production)));
        grid.row([std::mem::take(&mut start), "⇒".into(), form.into(), reason]);
    }
    grid
}

/// Each production that is applied, and the form that this gives.
pub fn steps(names: &Names, tree: &Tree, side: Side) -> Vec<(ProductionId, String)> {
    let name = |id: &NodeId| names.symbol(tree.node(*id).symbol(names.grammar));
    let mut steps = Vec::new();
    // The form, from the side on which it is derived: `done`, then `pending` backwards.
    let (mut done, mut pending) = (Vec::new(), vec![tree.root()]);
    while let Some(id) = pending.pop() {
        let Node::Rule(production) = tree.node(id) else {
            done.push(id);
            continue;
        };
        let untouched = pending.len();
        pending.extend(tree.children_reversed(id));
        if side == Side::Right {
            pending[untouched..].reverse();
        }
        let (behind, ahead) = (
            done.len().saturating_sub(WINDOW),
            untouched.saturating_sub(WINDOW),
        );
        let mut form = Vec::from_iter((behind > 0).then_some("…"));
        form.extend(
            done[behind..]
                .iter()
                .chain(pending[ahead..].iter().rev())
                .map(name),
        );
        form.extend((ahead > 0).then_some("…"));
        if side == Side::Right {
            form.reverse();
        }
        let form = if form.is_empty() {
            "ε".to_owned()
        } else {
            form.join(" ")
        };
        steps.push((production, form));
    }
    steps
}
