//! What is wrong or idle in a grammar and its table, conflicts aside.

mod endless;
mod idle;
mod merging;
mod reachable;
mod useless;

pub use endless::{Endless, endless_reduction};
pub(crate) use endless::{hidden_in, may_spin};
pub use idle::{never_reduced, useless_precedence};
pub use merging::{Divergence, merging};
pub use useless::useless_symbols;

use crate::automaton::TooLarge;
use crate::grammar::{Algorithm, Level};
use crate::ids::{NonterminalId, ProductionId, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    TooLarge(Algorithm, TooLarge),
    /// A rule that derives no sentence, with each production of it and the first symbol of that
    /// which derives none. It is an error in an entry point.
    Unproductive {
        rule: NonterminalId,
        needs: Vec<(ProductionId, NonterminalId)>,
    },
    /// `mentioned`: some production has it, but none that can be used.
    UnusedRule {
        rule: NonterminalId,
        mentioned: bool,
    },
    UnusedToken {
        token: TerminalId,
        mentioned: bool,
    },
    /// These members of the level, by index, settle no conflict.
    UselessPrecedence {
        level: Level,
        members: Vec<usize>,
    },
    /// `whole`: nor is any other production of its alternative.
    NeverReduced {
        production: ProductionId,
        whole: bool,
    },
    Endless(Endless),
    Merging(Divergence),
}
