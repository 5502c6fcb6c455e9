//! The cheapest repairs, after Diekmann and Tratt's CPCT+ ("Don't Panic! Better, Fewer, Syntax Errors
//! for LR Parsers", ECOOP 2020).
//!
//! Inserting, deleting or replacing a token costs 1, and keeping one is free. A repair is complete
//! when three tokens in a row have been kept. The search is breadth first, so it finds all the
//! complete repairs of the least cost; the one after which the parse goes on furthest wins.
//!
//! Two things differ from the paper. A replacement costs 1, so it can crowd out a better repair of
//! two edits: if the parse soon fails again, those may compete with it. And where the budget cannot
//! pay for a whole level, the search goes on from its most promising nodes.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::costs::{deletion_cost, insertion_cost};
use super::race::{Runner, race};
use super::{Cursor, ErrorCooldown, Offer, Outcome, Recognizer, Searcher};
use crate::recovery::PlanStep;
use crate::tables::{Interner, Terminal};

/// How many edits and shifts may be tried for one error.
const BUDGET: usize = 200_000;
/// The same just after a hard search, where the input may well be no program at all.
const SMALL_BUDGET: usize = 12_000;
/// The most edits in a repair. It also bounds what one step can cost.
const MOST_EDITS: usize = 64;
/// Where a level is too wide, how many nodes it keeps for each number of tokens passed.
const BEAM: usize = 6;
/// A replacement is in doubt if the parse fails again within so many tokens.
const REPLACEMENT_CHECK_TOKENS: usize = 256;
const KEPT_IN_A_ROW: u8 = 3;

#[derive(Clone, Copy, Debug)]
enum Move {
    Keep(Cursor),
    Delete(Cursor),
    Insert(Terminal, Cursor),
    Replace(Cursor, Terminal, Cursor),
}

/// Where some moves lead. All ways there of the least cost are one node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position<C> {
    config: C,
    at: Cursor,
    kept_in_a_row: u8,
}

/// The likeliest of the cheapest ways to a position.
#[derive(Clone, Copy)]
struct BestPath {
    /// The node before, and the move from it. The first node has none.
    last: Option<(usize, Move)>,
    /// How many tokens of the input it has passed.
    passed: usize,
    /// Chooses among repairs that cost the same and go equally far: the lower, the likelier.
    tie_break_cost: usize,
}

struct Search<'a, 'p, R: Recognizer> {
    searcher: &'a mut Searcher<'p, R>,
    budget: usize,
    positions: Interner<Position<R::Config>>,
    /// Indexed as `positions` is.
    paths: Vec<BestPath>,
    /// The first node of the cost now being searched.
    level: usize,
    was_pruned: bool,
    /// In ascending order.
    complete: Vec<usize>,
    /// The configurations whose insertions are known, and their ranges in `insertions`.
    expanded: Interner<R::Config>,
    ranges: Vec<Range<usize>>,
    insertions: Vec<(Terminal, R::Config)>,
    /// Of inserting each terminal that has come up.
    insertion_costs: Vec<Option<usize>>,
}

pub(super) fn search<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    cooldown: ErrorCooldown,
) -> Option<(Vec<PlanStep>, ErrorCooldown)> {
    // A run of invalid tokens counts as one edit, so all but its last are deleted for free.
    let mut invalid_run = searcher.invalid_run(start);
    invalid_run.pop();
    let mut search = Search {
        insertion_costs: vec![None; searcher.language.tables.invalid().index()],
        searcher,
        budget: if cooldown.is_over() {
            BUDGET
        } else {
            SMALL_BUDGET
        },
        positions: Interner::new(),
        paths: vec![BestPath {
            last: None,
            passed: 0,
            tie_break_cost: 0,
        }],
        level: 0,
        was_pruned: false,
        complete: Vec::new(),
        expanded: Interner::new(),
        ranges: Vec::new(),
        insertions: Vec::new(),
    };
    search.positions.intern(Position {
        config: start,
        at: invalid_run.last().copied().unwrap_or(Cursor::START),
        kept_in_a_row: 0,
    });
    (0..MOST_EDITS).find(|_| search.deepen())?;
    let mut winner = search.winner(None, 0);
    let moves = search.moves(search.paths[winner]);
    for _ in 0..moves.filter(|by| matches!(by, Move::Replace(..))).count() {
        if !search.fails_soon(winner) {
            break;
        }
        let known = search.complete.len();
        search.deepen();
        winner = search.winner(Some(winner), known);
    }
    let deletions = invalid_run.into_iter().map(PlanStep::Delete);
    let cooldown = if search.was_pruned {
        ErrorCooldown::AFTER_HARD_SEARCH
    } else {
        cooldown
    };
    Some((deletions.chain(search.steps(winner)).collect(), cooldown))
}

impl<R: Recognizer> Search<'_, '_, R> {
    /// Searches one edit further, and tells whether any repair is complete.
    fn deepen(&mut self) -> bool {
        let level = self.level..self.paths.len();
        self.level = level.end;
        let mut nodes: Vec<_> = level
            .filter(|node| self.complete.binary_search(node).is_err())
            .collect();
        let terminals = self.searcher.language.tables.invalid().index();
        if nodes.len() > BEAM && nodes.len() * terminals > self.budget / 2 {
            nodes = self.prune_to_beam(&nodes);
        }
        for node in nodes {
            if self.budget > 0 {
                self.edit(node);
            }
        }
        !self.complete.is_empty()
    }

    /// Of the nodes that have passed as many tokens, those that leave the least open.
    fn prune_to_beam(&mut self, nodes: &[usize]) -> Vec<usize> {
        self.was_pruned = true;
        let rank = |&node: &usize| {
            let BestPath {
                passed,
                tie_break_cost,
                ..
            } = self.paths[node];
            (
                passed,
                self.searcher
                    .recognizer
                    .depth(self.positions.key(node).config),
                tie_break_cost,
                node,
            )
        };
        let mut ranked: Vec<_> = nodes.iter().map(rank).collect();
        ranked.sort_unstable();
        let best = ranked
            .chunk_by(|a, b| a.0 == b.0)
            .flat_map(|peers| peers.iter().take(BEAM));
        best.map(|&(.., node)| node).collect()
    }

    fn fails_soon(&mut self, node: usize) -> bool {
        let Position {
            mut config, mut at, ..
        } = self.positions.key(node);
        for _ in 0..REPLACEMENT_CHECK_TOKENS {
            match self.searcher.offer(config, at) {
                Offer::Shifted(next, after) if !self.searcher.recognizer.is_spent() => {
                    (config, at) = (next, after)
                }
                offer => return matches!(offer, Offer::Rejected(_)),
            }
        }
        false
    }

    fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
        if self.searcher.recognizer.is_spent() {
            self.budget = 0;
        }
    }

    /// Tries every edit at `node`.
    fn edit(&mut self, node: usize) {
        let Position { config, at, .. } = self.positions.key(node);
        let (next, after) = self.searcher.read(config, at);
        let after = self.searcher.ahead.after_deleting(at, after);
        let can_remove = next != Terminal::END;
        let deleting = deletion_cost(self.searcher.language, next);
        if can_remove {
            self.arrive(node, Move::Delete(after), deleting, (config, after));
        }
        for index in self.insertions_at(config) {
            let (terminal, inserted) = self.insertions[index];
            let inserting = self.insertion_cost(terminal);
            let at = self.searcher.ahead.after_inserting(at, terminal);
            self.arrive(node, Move::Insert(terminal, at), inserting, (inserted, at));
            if can_remove && terminal != next {
                let at = self.searcher.ahead.after_inserting(after, terminal);
                self.arrive(
                    node,
                    Move::Replace(after, terminal, at),
                    deleting + inserting,
                    (inserted, at),
                );
            }
        }
    }

    fn insertion_cost(&mut self, terminal: Terminal) -> usize {
        let language = self.searcher.language;
        *self.insertion_costs[terminal.index()]
            .get_or_insert_with(|| insertion_cost(language, terminal))
    }

    fn insertions_at(&mut self, config: R::Config) -> Range<usize> {
        let (number, is_new) = self.expanded.intern(config);
        if is_new {
            let language = self.searcher.language;
            let first = self.insertions.len();
            for terminal in language.tables.terminals() {
                if Some(terminal) != language.symbols.error_terminal()
                    && let Outcome::Shifted(next) = self.searcher.recognizer.step(config, terminal)
                {
                    self.insertions.push((terminal, next));
                }
            }
            self.spend(language.tables.invalid().index());
            self.ranges.push(first..self.insertions.len());
        }
        self.ranges[number].clone()
    }

    /// Records where an edit leads, and keeps as many tokens after it as parse.
    fn arrive(
        &mut self,
        mut from: usize,
        mut by: Move,
        tie_break_cost: usize,
        (mut config, mut at): (R::Config, Cursor),
    ) {
        let tie_break_cost = self.paths[from].tie_break_cost + tie_break_cost;
        for kept_in_a_row in 0..=KEPT_IN_A_ROW {
            self.spend(1);
            let passed = self.paths[from].passed + usize::from(!matches!(by, Move::Insert(..)));
            let way = BestPath {
                last: Some((from, by)),
                passed,
                tie_break_cost,
            };
            let (node, is_new) = self.positions.intern(Position {
                config,
                at,
                kept_in_a_row,
            });
            if is_new {
                self.paths.push(way);
            } else if node >= self.level && tie_break_cost < self.paths[node].tie_break_cost {
                self.paths[node] = way;
            } else {
                return;
            }
            if kept_in_a_row < KEPT_IN_A_ROW {
                match self.searcher.offer(config, at) {
                    Offer::Shifted(next, after) => {
                        (from, by, config, at) = (node, Move::Keep(after), next, after);
                        continue;
                    }
                    Offer::Accepted => {}
                    // A later invalid token is an error of its own, with a repair of its own.
                    Offer::Invalid if passed > 0 => {}
                    Offer::Invalid | Offer::Rejected(_) => return,
                }
            }
            return self.complete.extend(is_new.then_some(node));
        }
    }

    /// The moves of a way, last first.
    fn moves(&self, way: BestPath) -> impl Iterator<Item = Move> {
        iter::successors(way.last, |&(from, _)| self.paths[from].last).map(|(_, by)| by)
    }

    /// The best of `holder`, which wins ties, and the complete repairs after the first `known`.
    fn winner(&mut self, holder: Option<usize>, known: usize) -> usize {
        let mut ranked = self.complete[known..].to_vec();
        ranked.sort_unstable_by_key(|&node| (self.paths[node].tie_break_cost, node));
        let runners = holder.into_iter().chain(ranked).map(|node| {
            let Position { config, at, .. } = self.positions.key(node);
            Runner::new(node, config, at, self.paths[node].passed)
        });
        let runners = runners.collect();
        race(self.searcher, runners)
    }

    fn steps(&self, node: usize) -> Vec<PlanStep> {
        let mut steps = Vec::new();
        // The tokens kept after the last edit are left to the parser.
        for by in self
            .moves(self.paths[node])
            .skip_while(|by| matches!(by, Move::Keep(_)))
        {
            match by {
                Move::Keep(cursor) => steps.push(PlanStep::Keep(cursor)),
                Move::Delete(cursor) => steps.push(PlanStep::Delete(cursor)),
                Move::Insert(terminal, at) => steps.push(PlanStep::Insert(terminal, at)),
                Move::Replace(cursor, terminal, at) => {
                    steps.extend([PlanStep::Insert(terminal, at), PlanStep::Delete(cursor)])
                }
            }
        }
        steps.reverse();
        steps
    }
}
