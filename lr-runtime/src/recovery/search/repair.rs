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

use super::race::{Runner, race};
use super::{Cursor, Offer, Probe, Quiet, Recognizer, Step, Stepped};
use crate::recovery::numbering::Numbering;
use crate::tables::{Language, Terminal};

/// How many edits and shifts may be tried for one error.
const BUDGET: usize = 200_000;
/// The same just after a hard search, where the input may well be no program at all.
const SMALL_BUDGET: usize = 12_000;
/// The most edits in a repair. It also bounds what one step can cost.
const MOST_EDITS: usize = 64;
/// Where a level is too wide, how many nodes it keeps for each number of tokens passed.
const BEAM: usize = 6;
/// A replacement is in doubt if the parse fails again within so many tokens.
const PROBATION: usize = 256;
const KEPT_IN_A_ROW: u8 = 3;

#[derive(Clone, Copy, Debug)]
enum Move {
    Keep(Cursor),
    Delete(Cursor),
    Insert(Terminal),
    Replace(Cursor, Terminal),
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
struct Way {
    /// The node before, and the move from it. The first node has none.
    last: Option<(usize, Move)>,
    /// How many tokens of the input it has passed.
    passed: usize,
    /// Chooses among repairs that cost the same and go equally far: the lower, the likelier.
    oddness: usize,
}

struct Search<'a, 'p, R: Recognizer> {
    probe: &'a mut Probe<'p, R>,
    budget: usize,
    positions: Numbering<Position<R::Config>>,
    /// Indexed as `positions` is.
    ways: Vec<Way>,
    /// The first node of the cost now being searched.
    level: usize,
    was_thinned: bool,
    /// In ascending order.
    complete: Vec<usize>,
    /// The configurations whose insertions are known, and their ranges in `insertions`.
    expanded: Numbering<R::Config>,
    ranges: Vec<Range<usize>>,
    insertions: Vec<(Terminal, R::Config)>,
    /// Of inserting each terminal that has come up.
    oddnesses: Vec<Option<usize>>,
}

pub(super) fn search<R: Recognizer>(
    probe: &mut Probe<'_, R>,
    start: R::Config,
    quiet: Quiet,
) -> Option<(Vec<Step>, Quiet)> {
    // All but the last of them go for nothing.
    let mut spoilt = probe.spoilt(start);
    spoilt.pop();
    let mut search = Search {
        oddnesses: vec![None; probe.language.tables.invalid().index()],
        probe,
        budget: if quiet.is_calm() {
            BUDGET
        } else {
            SMALL_BUDGET
        },
        positions: Numbering::new(),
        ways: vec![Way {
            last: None,
            passed: 0,
            oddness: 0,
        }],
        level: 0,
        was_thinned: false,
        complete: Vec::new(),
        expanded: Numbering::new(),
        ranges: Vec::new(),
        insertions: Vec::new(),
    };
    search.positions.number(Position {
        config: start,
        at: spoilt.last().copied().unwrap_or(Cursor::START),
        kept_in_a_row: 0,
    });
    (0..MOST_EDITS).find(|_| search.deepen())?;
    let mut winner = search.winner(None, 0);
    let moves = search.moves(search.ways[winner]);
    for _ in 0..moves.filter(|by| matches!(by, Move::Replace(..))).count() {
        if !search.fails_soon(winner) {
            break;
        }
        let known = search.complete.len();
        search.deepen();
        winner = search.winner(Some(winner), known);
    }
    let deletions = spoilt.into_iter().map(Step::Delete);
    let quiet = if search.was_thinned {
        Quiet::AFTER_HARD_SEARCH
    } else {
        quiet
    };
    Some((deletions.chain(search.steps(winner)).collect(), quiet))
}

impl<R: Recognizer> Search<'_, '_, R> {
    /// Searches one edit further, and tells whether any repair is complete.
    fn deepen(&mut self) -> bool {
        let level = self.level..self.ways.len();
        self.level = level.end;
        let mut nodes: Vec<_> = level
            .filter(|node| self.complete.binary_search(node).is_err())
            .collect();
        let terminals = self.probe.language.tables.invalid().index();
        if nodes.len() > BEAM && nodes.len() * terminals > self.budget / 2 {
            nodes = self.thinned(&nodes);
        }
        for node in nodes {
            if self.budget > 0 {
                self.edit(node);
            }
        }
        !self.complete.is_empty()
    }

    /// Of the nodes that have passed as many tokens, those that leave the least open.
    fn thinned(&mut self, nodes: &[usize]) -> Vec<usize> {
        self.was_thinned = true;
        let rank = |&node: &usize| {
            let Way {
                passed, oddness, ..
            } = self.ways[node];
            (
                passed,
                self.probe.recognizer.depth(self.positions.key(node).config),
                oddness,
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
        for _ in 0..PROBATION {
            match self.probe.offer(config, at) {
                Offer::Shifted(next, after) if !self.probe.recognizer.is_spent() => {
                    (config, at) = (next, after)
                }
                offer => return matches!(offer, Offer::Rejected(_)),
            }
        }
        false
    }

    fn spend(&mut self, steps: usize) {
        self.budget = self.budget.saturating_sub(steps);
        if self.probe.recognizer.is_spent() {
            self.budget = 0;
        }
    }

    /// Tries every edit at `node`.
    fn edit(&mut self, node: usize) {
        let Position { config, at, .. } = self.positions.key(node);
        let (next, after) = self.probe.read(config, at);
        let can_remove = next != Terminal::END;
        let deleting = oddness_of_deleting(self.probe.language, next);
        if can_remove {
            self.arrive(node, Move::Delete(after), deleting, (config, after));
        }
        for index in self.insertions_at(config) {
            let (terminal, inserted) = self.insertions[index];
            let inserting = self.oddness_of_inserting(terminal);
            self.arrive(node, Move::Insert(terminal), inserting, (inserted, at));
            if can_remove && terminal != next {
                self.arrive(
                    node,
                    Move::Replace(after, terminal),
                    deleting + inserting,
                    (inserted, after),
                );
            }
        }
    }

    fn oddness_of_inserting(&mut self, terminal: Terminal) -> usize {
        let language = self.probe.language;
        *self.oddnesses[terminal.index()]
            .get_or_insert_with(|| oddness_of_inserting(language, terminal))
    }

    fn insertions_at(&mut self, config: R::Config) -> Range<usize> {
        let (number, is_new) = self.expanded.number(config);
        if is_new {
            let language = self.probe.language;
            let first = self.insertions.len();
            for terminal in language.tables.terminals() {
                if Some(terminal) != language.symbols.error_terminal()
                    && let Stepped::Shifted(next) = self.probe.recognizer.step(config, terminal)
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
        oddness: usize,
        (mut config, mut at): (R::Config, Cursor),
    ) {
        let oddness = self.ways[from].oddness + oddness;
        for kept_in_a_row in 0..=KEPT_IN_A_ROW {
            self.spend(1);
            let passed = self.ways[from].passed + usize::from(!matches!(by, Move::Insert(_)));
            let way = Way {
                last: Some((from, by)),
                passed,
                oddness,
            };
            let (node, is_new) = self.positions.number(Position {
                config,
                at,
                kept_in_a_row,
            });
            if is_new {
                self.ways.push(way);
            } else if node >= self.level && oddness < self.ways[node].oddness {
                self.ways[node] = way;
            } else {
                return;
            }
            if kept_in_a_row < KEPT_IN_A_ROW {
                match self.probe.offer(config, at) {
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
    fn moves(&self, way: Way) -> impl Iterator<Item = Move> {
        iter::successors(way.last, |&(from, _)| self.ways[from].last).map(|(_, by)| by)
    }

    /// The best of `holder`, which wins ties, and the complete repairs after the first `known`.
    fn winner(&mut self, holder: Option<usize>, known: usize) -> usize {
        let mut ranked = self.complete[known..].to_vec();
        ranked.sort_unstable_by_key(|&node| (self.ways[node].oddness, node));
        let runners = holder.into_iter().chain(ranked).map(|node| {
            let Position { config, at, .. } = self.positions.key(node);
            Runner::new(node, config, at, self.ways[node].passed)
        });
        let runners = runners.collect();
        race(self.probe, runners)
    }

    fn steps(&self, node: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        // The tokens kept after the last edit are left to the parser.
        for by in self
            .moves(self.ways[node])
            .skip_while(|by| matches!(by, Move::Keep(_)))
        {
            match by {
                Move::Keep(cursor) => steps.push(Step::Keep(cursor)),
                Move::Delete(cursor) => steps.push(Step::Delete(cursor)),
                Move::Insert(terminal) => steps.push(Step::Insert(terminal)),
                Move::Replace(cursor, terminal) => {
                    steps.extend([Step::Insert(terminal), Step::Delete(cursor)])
                }
            }
        }
        steps.reverse();
        steps
    }
}

/// People leave out separators and closing brackets more than anything else. A token whose value is
/// needed comes last, since the actions cannot go on after it.
fn oddness_of_inserting(language: &Language, terminal: Terminal) -> usize {
    let symbols = &language.symbols;
    match symbols.expected_as(terminal) {
        _ if symbols.needs_value(terminal) => 20,
        _ if !symbols.is_literal(terminal) => 6,
        "," | ";" | ")" | "]" | "}" => 2,
        _ => 4,
    }
}

/// A stray mark is likelier than a stray word, name or number.
fn oddness_of_deleting(language: &Language, terminal: Terminal) -> usize {
    let symbols = &language.symbols;
    match terminal {
        _ if terminal == language.tables.invalid() => 0,
        _ if !symbols.is_literal(terminal) => 5,
        _ if symbols
            .expected_as(terminal)
            .starts_with(char::is_alphabetic) =>
        {
            3
        }
        _ => 1,
    }
}
