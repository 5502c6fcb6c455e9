//! What generated code and the `lr` command need. **Internal**: it may change in any release.

pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{From, Infallible};
pub use core::default::Default;
pub use core::include_bytes;
pub use core::marker::{Copy, PhantomData, Sized};
pub use core::ops::Range;
pub use core::option::Option;
pub use core::primitive::{bool, str, u8, usize};
pub use core::result::Result;

pub use super::checks::{ActionValue, CopyParam, copy_param};
pub use super::engine::{parse_glr, recover};
pub use super::entry::{Classify, Evaluate, EvaluateText, LexesWithoutParams, Pushable, ReadsText};
pub use super::glue::{
    Called, Elided, Message, Reports, Signals, append, appended, boxed, call_back, call_guard,
    first, holds, keep, never, parser, pop, push, reduced, stack,
};
pub use super::parser::Parser;
pub use super::push::EntryOf;
pub use crate::driver::{Actions, Handle, Limits, RecoveryEvent, Reduced, parse};
pub use crate::glr::{ParseStep, Parses};
pub use crate::lexer::callbacks::TokenKind;
pub use crate::lexer::{
    BuiltInLexer, Callbacks, ConstantLexer, Entry, Lexeme, Lexer, LexerTables, Source, Text, hook,
};
pub use crate::lexer::{ConvertLexerError, NoLexerError};
pub use crate::recovery::{Input, Queue, Relexer};
#[cfg(feature = "testing")]
pub use crate::sentences::{Generator, Random, Vocabulary};
#[cfg(all(feature = "count-steps", debug_assertions))]
pub use crate::tables::steps::STEPS;
pub use crate::tables::{
    Action, Goto, Language, Lookahead, Nonterminal, Production, State, Symbol, Symbols, Tables,
    Terminal,
};
pub use crate::token::{LexError, Span, Token, TokenSource};
pub use crate::tree::{Cost, HasKinds, HotLoop, KindAt, TreeConfig, kind_number};

/// What generated code imports. The variants are only in this hidden module, or rustc's hints about
/// the user's own code would spell `Ok` by its path here. All else is also in sight above, for
/// only then does rustc shorten its path in an error.
#[doc(hidden)]
pub mod prelude {
    pub use super::*;
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{Err, Ok};
}
