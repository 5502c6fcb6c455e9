//! How large an automaton may grow. Each limit is tested before the memory for it is spent.

/// PostgreSQL's grammar has about 6,500 LALR states.
pub const MAX_STATES: usize = 250_000;

/// Over all states, closures included. PostgreSQL's grammar has about half a million under LALR.
pub const MAX_ITEMS: usize = 20_000_000;

/// The bits of all sets of lookaheads, each of which has one for every terminal.
pub const MAX_LOOKAHEAD_BITS: u64 = 2_000_000_000;

/// The entries of the packed table, not counting default reductions.
pub const MAX_ENTRIES: usize = 40_000_000;

/// The work that IELR may spend on finding the states to split.
const MAX_STEPS: usize = 50_000_000;

/// The limit that a construction ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    States,
    Items,
    Lookaheads,
    Steps,
    Entries,
}

pub(super) fn check(states: usize, items: usize) -> Result<(), TooLarge> {
    require(states <= MAX_STATES, TooLarge::States)?;
    require(items <= MAX_ITEMS, TooLarge::Items)
}

pub(super) fn check_lookaheads(sets: usize, terminals: usize) -> Result<(), TooLarge> {
    require(
        sets as u64 * terminals as u64 <= MAX_LOOKAHEAD_BITS,
        TooLarge::Lookaheads,
    )
}

pub(super) fn check_steps(steps: usize) -> Result<(), TooLarge> {
    require(steps <= MAX_STEPS, TooLarge::Steps)
}

fn require(within: bool, limit: TooLarge) -> Result<(), TooLarge> {
    if within { Ok(()) } else { Err(limit) }
}
