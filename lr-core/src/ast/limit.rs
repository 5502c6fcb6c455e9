//! The limits that every reader of a grammar holds it to.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Brackets in the text of a file.
    Brackets,
    /// Groups, arguments and repetitions.
    Terms,
    Types,
    /// Of one rule.
    Parameters,
    Includes,
    FileBytes,
    Faults,
}

impl Limit {
    /// The most that is allowed.
    pub const fn most(self) -> usize {
        match self {
            Self::Brackets => 256,
            Self::Terms | Self::Types | Self::Parameters => 32,
            Self::Includes => 16,
            // A symbol may take two bytes of a file, and some hundreds of memory.
            Self::FileBytes => 4 << 20,
            Self::Faults => 100,
        }
    }
}
