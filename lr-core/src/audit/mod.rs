//! Checks of a grammar and its table, other than conflicts: unused parts, endless reductions, and
//! the effects of merging states.

mod end_token;
mod endless;
mod hints;
mod merging;
mod no_effect;
mod reachable;
mod useless;

pub(crate) use end_token::end_as_rule;
pub use endless::{Endless, endless_reduction};
pub(crate) use endless::{hidden_left_recursion_in, may_loop};
pub use hints::unfit_hints;
pub use merging::{Divergence, merging};
pub use no_effect::{never_reduced, useless_precedence};
pub use useless::useless_symbols;

use crate::automaton::TooLarge;
use crate::grammar::{Algorithm, Level};
use crate::ids::{NonterminalId, ProductionId, TerminalId};
use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A `%hint` whose symbols no stack ends in, or whose token is always right after them.
    UnfitHint {
        place: Place,
        right_token: Option<TerminalId>,
    },
    TooLarge(Algorithm, TooLarge),
    /// A rule that derives no sentence, with each production of it and the first symbol of that
    /// which derives none. It is an error in an entry point.
    Unproductive {
        rule: NonterminalId,
        needs: Vec<(ProductionId, NonterminalId)>,
    },
    /// A rule that no sentence uses. It is `mentioned` if a production has it, but none that can be
    /// used.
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
    /// A production that the parser never reduces. It is the `whole` alternative if no other
    /// production of that is reduced either.
    NeverReduced {
        production: ProductionId,
        whole: bool,
    },
    Endless(Endless),
    Merging(Divergence),
}
