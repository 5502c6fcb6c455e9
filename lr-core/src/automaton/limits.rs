//! How large an automaton may grow.

/// PostgreSQL's grammar has about 6,500 LALR states.
pub const MAX_STATES: usize = 250_000;

/// Shifts and gotos together. PostgreSQL's grammar has about half a million under LALR.
pub const MAX_TRANSITIONS: usize = 20_000_000;

/// The limit that a construction ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    States,
    Transitions,
}

pub(super) fn check(states: usize, transitions: usize) -> Result<(), TooLarge> {
    if states > MAX_STATES {
        Err(TooLarge::States)
    } else if transitions > MAX_TRANSITIONS {
        Err(TooLarge::Transitions)
    } else {
        Ok(())
    }
}
