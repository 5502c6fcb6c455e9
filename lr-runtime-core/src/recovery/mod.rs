//! Going on after a syntax error.
//!
//! [`search`] makes a [`plan`], as a pure function of the stack of states and the tokens ahead.
//! [`describe`] words it as errors, and [`execute`] carries it out on any parser: the machine, GLR
//! or a tree's. A [`session`] is a whole parse that does this at each error.

mod actions;
mod cactus;
mod describe;
mod execute;
mod input;
mod lr_parser;
mod plan;
mod relexer;
mod search;
mod session;
mod start;

use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use actions::RecoveringActions;
pub(crate) use cactus::{CactusStack, States};
pub(crate) use execute::{Ending, PlanTarget, execute, going_on};
pub(crate) use input::{Cursor, TokensAhead};
pub use input::{Input, Queue};
pub(crate) use lr_parser::{LrParser, pop_symbol, push_rule};
pub(crate) use plan::{ErrorCooldown, Plan, PlanKind, PlanStep};
pub use relexer::Relexer;
pub(crate) use search::{Outcome, Recognizer};
pub(crate) use session::{Decision, RecoveringParser, RecoveryContext, get_past_error, recover};
pub(crate) use start::{Resumable, parse_recovering};

use crate::error::ParseError;
use crate::tables::Language;

/// How a parse goes on after a syntax error. The default is `Repair` if the grammar does not use
/// `error`. If it does, it is `ErrorRulesOrRepair` with a `%recover`, and `ErrorRules` without.
///
/// ```
/// use lr_runtime::Recovery;
///
/// lr_runtime::grammar! {
///     parser Steps;
///     %skip " ";
///     pub steps: Vec<&str> = step*;
///     step: &str = "go" "on" ";" { "step" } | error ";" { "skipped" };
/// }
///
/// let steps = |recovery| Steps::steps().recovery(recovery).parse_recovering("go; go on;").value;
/// assert_eq!(steps(Recovery::ErrorRules), Some(vec!["skipped", "step"]));
/// assert_eq!(steps(Recovery::Repair), Some(vec!["step", "step"]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// yacc's way: pop symbols until `error` fits, shift it, and drop tokens until one fits. A new
    /// error within three tokens is not reported, unless an action has called `errok!()`. Where no
    /// `error` fits, the parse ends, unless the grammar has a `%recover`.
    ErrorRules,
    /// Insert, delete or replace the fewest tokens that let the parse go on. If a bounded search
    /// finds no such repair, do as `Panic` does.
    Repair,
    /// Pop symbols and drop tokens until some rule can be taken as finished.
    Panic,
    /// An `error` rule where one fits closely, losing only a few symbols and tokens; elsewhere
    /// `Repair`. Every error is reported.
    ErrorRulesOrRepair,
}

impl Recovery {
    pub(crate) fn or_default(chosen: Option<Self>, language: &Language) -> Self {
        chosen.unwrap_or(match language.symbols.error_terminal() {
            Some(_) if language.symbols.has_recover() => Self::ErrorRulesOrRepair,
            Some(_) => Self::ErrorRules,
            None => Self::Repair,
        })
    }
}

/// All the errors of a parse, and what value could be made in spite of them.
///
/// ```
/// use lr_runtime::Recovered;
///
/// lr_runtime::grammar! {
///     parser Words;
///     pub words: Vec<&str> = (word ";")*;
///     word: &str = r"[a-z]+" | %recover { "?" };
/// }
///
/// let Recovered { value, errors } = Words::words().parse_recovering("a;b;c");
/// assert_eq!(value, Some(vec!["a", "b", "c"]));
/// assert_eq!(errors[0].to_string(), "line 1, column 6: missing `;`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
pub struct Recovered<T, E = String> {
    /// `None` if the parse could not reach the end, or if some symbol lacked a value and no
    /// `%recover` made up for it. Always `Some` if there are no errors.
    pub value: Option<T>,
    /// In the order found.
    pub errors: Vec<ParseError<E>>,
}
