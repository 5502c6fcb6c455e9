//! How large an automaton may grow.

/// PostgreSQL's grammar has about 6,500 LALR states.
pub const MAX_STATES: usize = 250_000;

/// Shifts and gotos together. PostgreSQL's grammar has about half a million under LALR.
pub const MAX_TRANSITIONS: usize = 20_000_000;

/// The work that IELR may spend on finding the states to split.
const MAX_STEPS: usize = 100_000_000;

/// The limit that a construction ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    States,
    Transitions,
    Steps,
}

pub(super) fn check_steps(steps: usize) -> Result<(), TooLarge> {
    if steps > MAX_STEPS {
        return Err(TooLarge::Steps);
    }
    Ok(())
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
