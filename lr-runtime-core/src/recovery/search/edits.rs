//! The repairs with the fewest edits, after Diekmann and Tratt's CPCT+ ("Don't Panic! Better, Fewer,
//! Syntax Errors for LR Parsers", ECOOP 2020).
//!
//! Inserting, deleting or replacing a token is one edit, and keeping one is free. A repair is complete
//! when three tokens in a row have been kept. The search is breadth first, a level for each edit.
//! Unlike in the paper, where the budget cannot pay for a whole level, it goes on from the most
//! promising nodes.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::{iter, mem};

use super::costs::insertion_cost;
use super::{Cursor, Offer, Outcome, Recognizer, Searcher};
use crate::recovery::PlanStep;
use crate::tables::{Interner, Language, Terminal};

const KEPT_IN_A_ROW: u8 = 3;
/// Where a level is too wide, how many nodes it keeps at least for each number of tokens passed.
const BEAM: usize = 4;
/// What a deletion adds to [`BestPath::cost`].
const DELETION_COST: usize = 4;

/// What a search may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moves {
    All,
    /// Only insert, and only before the wrong token.
    Insertions,
}

/// Each cursor is that of the [`PlanStep`] for the move.
#[derive(Clone, Copy, Debug)]
enum Move {
    Keep(Cursor),
    Delete(Cursor),
    Insert(Terminal, Cursor),
    Replace(Cursor, Terminal, Cursor),
}

/// Where some moves lead. All paths there with the fewest edits are one node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position<C> {
    config: C,
    at: Cursor,
    kept_in_a_row: u8,
}

/// The most usual of the paths to a node.
#[derive(Clone, Copy)]
struct BestPath {
    /// The node before, and the move from it. The first node has none.
    last: Option<(usize, Move)>,
    /// How many tokens of the input it has passed.
    passed: usize,
    /// How unusual its edits are.
    cost: usize,
}

pub(super) struct EditSearch<C> {
    moves: Moves,
    pub(super) budget: usize,
    /// The nodes.
    positions: Interner<Position<C>>,
    /// For each node.
    paths: Vec<BestPath>,
    /// The first node of the level now being searched.
    level: usize,
    /// The nodes of that level from which more edits may be tried.
    open: Vec<usize>,
    /// The last node of each complete repair.
    complete: Vec<usize>,
    /// The first node whose next token is the end of input, which it cannot take.
    first_at_end: Option<usize>,
    pub(super) was_pruned: bool,
    /// Whether some insertion has changed the state of the lexer.
    pub(super) changes_lexer: bool,
    /// The configurations whose insertions are known, and their ranges in `insertions`.
    expanded: Interner<C>,
    ranges: Vec<Range<usize>>,
    insertions: Vec<(Terminal, C)>,
    /// For each terminal.
    insertion_costs: Vec<usize>,
}

impl<C: Copy + Eq + core::hash::Hash> EditSearch<C> {
    pub(super) fn new(
        language: &Language,
        (config, at): (C, Cursor),
        moves: Moves,
        budget: usize,
    ) -> Self {
        let mut positions = Interner::new();
        positions.intern(Position {
            config,
            at,
            kept_in_a_row: 0,
        });
        let costs = (language.tables.terminals()).map(|it| insertion_cost(language, it));
        Self {
            moves,
            budget,
            positions,
            paths: vec![BestPath {
                last: None,
                passed: 0,
                cost: 0,
            }],
            level: 0,
            open: vec![0],
            complete: Vec::new(),
            first_at_end: None,
            was_pruned: false,
            changes_lexer: false,
            expanded: Interner::new(),
            ranges: Vec::new(),
            insertions: Vec::new(),
            insertion_costs: costs.collect(),
        }
    }

    /// Searches one edit further, and tells whether any repair is complete.
    pub(super) fn deepen<R: Recognizer<Config = C>>(
        &mut self,
        searcher: &mut Searcher<'_, R>,
    ) -> bool {
        self.level = self.paths.len();
        let mut nodes = mem::take(&mut self.open);
        // A node costs a step for each terminal, and about as much again for the edits that fit.
        let affordable = self.budget / (4 * self.insertion_costs.len());
        if nodes.len() > affordable.max(BEAM) {
            nodes = self.prune(searcher.recognizer, &nodes, affordable);
        }
        for node in nodes {
            if self.budget > 0 && !searcher.recognizer.is_spent() {
                self.edit(searcher, node);
            }
        }
        !self.complete.is_empty()
    }

    /// The complete repairs that have not been taken yet, the most usual first.
    pub(super) fn take_complete(&mut self) -> Vec<usize> {
        let mut ranked = Vec::from_iter(
            self.complete
                .drain(..)
                .map(|it| (self.paths[it].cost, 0, 0, it)),
        );
        ranked.sort_unstable();
        ranked.into_iter().map(|(.., node)| node).collect()
    }

    /// Where the path to `node` leads. Node 0 is the start.
    pub(super) fn end(&self, node: usize) -> (C, Cursor) {
        let Position { config, at, .. } = self.positions.key(node);
        (config, at)
    }

    pub(super) fn steps(&self, node: usize) -> Vec<PlanStep> {
        let mut steps = Vec::new();
        for (_, by) in iter::successors(self.paths[node].last, |last| self.paths[last.0].last) {
            match by {
                Move::Keep(cursor) => steps.push(PlanStep::Keep(cursor)),
                Move::Delete(cursor) => steps.push(PlanStep::Delete(cursor)),
                Move::Insert(terminal, at) => steps.push(PlanStep::Insert(terminal, at)),
                Move::Replace(cursor, terminal, at) => {
                    steps.extend([PlanStep::Insert(terminal, at), PlanStep::Delete(cursor)]);
                }
            }
        }
        steps.reverse();
        steps
    }

    /// The shortest path that gets to the end of input, and where it leads.
    pub(super) fn first_at_end(&self) -> Option<(Vec<PlanStep>, (C, Cursor))> {
        (self.first_at_end).map(|node| (self.steps(node), self.end(node)))
    }

    /// For each number of tokens passed, the nodes that leave the least open, which lead to long
    /// repairs. Then the nodes with the most usual edits, up to `width` in all.
    fn prune(
        &mut self,
        recognizer: &impl Recognizer<Config = C>,
        nodes: &[usize],
        width: usize,
    ) -> Vec<usize> {
        self.was_pruned = true;
        let rank = |&node: &usize| {
            let BestPath { passed, cost, .. } = self.paths[node];
            (passed, recognizer.depth(self.end(node).0), cost, node)
        };
        let mut ranked: Vec<_> = nodes.iter().map(rank).collect();
        ranked.sort_unstable();
        let (mut kept, mut others) = (Vec::new(), Vec::new());
        for peers in ranked.chunk_by(|a, b| a.0 == b.0) {
            let (first, rest) = peers.split_at(peers.len().min(BEAM));
            kept.extend(first.iter().map(|&(.., node)| node));
            others.extend(
                rest.iter()
                    .map(|&(_, depth, cost, node)| (cost, depth, 0, node)),
            );
        }
        others.sort_unstable();
        others.truncate(width.saturating_sub(kept.len()));
        kept.extend(others.into_iter().map(|(.., node)| node));
        kept
    }

    /// Tries every edit at `node`.
    fn edit<R: Recognizer<Config = C>>(&mut self, searcher: &mut Searcher<'_, R>, node: usize) {
        let (config, at) = self.end(node);
        let (next, after) = searcher.read(config, at);
        let can_remove = next != Terminal::END && self.moves == Moves::All;
        let removed = can_remove.then(|| searcher.ahead.after_deleting(at, after));
        if let Some(after) = removed {
            self.arrive(
                searcher,
                (node, Move::Delete(after)),
                DELETION_COST,
                (config, after),
            );
        }
        for index in self.insertions_at(searcher, config) {
            let (terminal, config) = self.insertions[index];
            let cost = self.insertion_costs[terminal.index()];
            let inserted = searcher.ahead.after_inserting(at, terminal);
            self.changes_lexer |= inserted != at;
            self.arrive(
                searcher,
                (node, Move::Insert(terminal, inserted)),
                cost,
                (config, inserted),
            );
            if let Some(after) = removed.filter(|_| terminal != next) {
                let at = searcher.ahead.after_inserting(after, terminal);
                let by = Move::Replace(after, terminal, at);
                self.arrive(searcher, (node, by), cost + DELETION_COST, (config, at));
            }
        }
    }

    fn insertions_at<R: Recognizer<Config = C>>(
        &mut self,
        searcher: &mut Searcher<'_, R>,
        config: C,
    ) -> Range<usize> {
        let (number, is_new) = self.expanded.intern(config);
        if is_new {
            let (language, first) = (searcher.language, self.insertions.len());
            for terminal in language.tables.terminals() {
                if Some(terminal) != language.symbols.error_terminal()
                    && let Outcome::Shifted(next) = searcher.recognizer.step(config, terminal)
                {
                    self.insertions.push((terminal, next));
                }
            }
            self.budget = self.budget.saturating_sub(self.insertion_costs.len());
            self.ranges.push(first..self.insertions.len());
        }
        self.ranges[number].clone()
    }

    /// Records where an edit leads, and keeps as many tokens after it as parse.
    fn arrive<R: Recognizer<Config = C>>(
        &mut self,
        searcher: &mut Searcher<'_, R>,
        mut last: (usize, Move),
        cost: usize,
        (mut config, mut at): (C, Cursor),
    ) {
        let cost = self.paths[last.0].cost + cost;
        // On the first level no two edits share a node, so that each can be judged by its likelihood.
        let is_first_edit = last.0 == 0;
        for kept_in_a_row in 0..=KEPT_IN_A_ROW {
            self.budget = self.budget.saturating_sub(1);
            let passed =
                self.paths[last.0].passed + usize::from(!matches!(last.1, Move::Insert(..)));
            let path = BestPath {
                last: Some(last),
                passed,
                cost,
            };
            let position = Position {
                config,
                at,
                kept_in_a_row,
            };
            let (mut node, is_new) = self.positions.intern(position);
            if is_new {
                self.paths.push(path);
            } else if is_first_edit && node >= self.level {
                node = self.positions.add_again(position);
                self.paths.push(path);
            } else if node >= self.level && cost < self.paths[node].cost {
                self.paths[node] = path;
            } else {
                return;
            }
            let offer = (kept_in_a_row < KEPT_IN_A_ROW).then(|| searcher.offer(config, at));
            let is_complete = match offer {
                None | Some(Offer::Accepted) => true,
                // A later invalid token is an error of its own, with a repair of its own.
                Some(Offer::Invalid) => passed > 0,
                Some(Offer::Shifted(..) | Offer::Rejected(_)) => false,
            };
            if is_complete {
                return self
                    .complete
                    .extend((is_new || is_first_edit).then_some(node));
            }
            if is_new && (self.moves == Moves::All || kept_in_a_row == 0) {
                self.open.push(node);
            }
            match offer {
                Some(Offer::Shifted(next, after)) => {
                    (last, config, at) = ((node, Move::Keep(after)), next, after);
                }
                Some(Offer::Rejected(Terminal::END)) => {
                    self.first_at_end.get_or_insert(node);
                    return;
                }
                _ => return,
            }
        }
    }
}
