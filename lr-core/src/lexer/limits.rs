//! How large a lexer may be.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Bytes of one regex.
    Length,
    /// Groups, classes and repetitions within each other.
    Nesting,
    /// Nodes of the NFA: about one for each character or class, with repetitions written out.
    Nodes,
    /// Ways to match one regex that differ in their conditions.
    Branches,
    /// Sets of tokens that `after` tells apart.
    AfterClasses,
    /// States of the DFA.
    States,
    /// Steps of the whole construction.
    Work,
}

impl Limit {
    pub const fn value(self) -> usize {
        match self {
            Self::Length => 100_000,
            Self::Nesting => 100,
            Self::Nodes => 100_000,
            Self::Branches => 64,
            Self::AfterClasses => 256,
            Self::States => 50_000,
            Self::Work => 30_000_000,
        }
    }
}

/// The steps taken so far.
#[derive(Debug, Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.0 = self.0.saturating_add(steps);
        if self.0 > Limit::Work.value() {
            return Err(Limit::Work);
        }
        Ok(())
    }
}
