//! What generated code and the `lr` command need. **Internal**: it may change in any release.

pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{From, Infallible, identity};
pub use core::default::Default;
pub use core::include_bytes;
pub use core::marker::{Copy, PhantomData, Sized};
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, usize};
pub use core::result::Result::{self, Err, Ok};

pub use lr_macros::{configured_grammar, grammar};

pub use crate::driver::{
    Actions, Flaw, Frame, Handle, Machine, Origin, Reduced, Span, Stack, Stop, Token, TokenSource,
    parse,
};
pub use crate::entry::{BuiltInLexer, Classify, Entry, Evaluate, EvaluateText, Pushable};
pub use crate::glue::{
    Elided, Message, Signals, append, appended, call_back, first, keep, never, parser, pop, push,
    stack,
};
pub use crate::lexer::{Callbacks, ConstantLexer, Lexer, LexerTables, Piece};
pub use crate::params::Copied;
pub use crate::parser::Parser;
pub use crate::push::EntryOf;
pub use crate::recovery::{Ahead, Cursor, Event, Input, Queue, Relexer, recover};
#[cfg(feature = "testing")]
pub use crate::sentences::{Generator, Random, Vocabulary};
pub use crate::tables::{
    Action, Goto, Language, Nonterminal, Production, State, Symbol, Symbols, Tables, Terminal,
};
pub use crate::tree::{Cost, HotLoop, Recipe};

/// Every parse of an input, under `%algorithm glr`.
pub mod glr {
    pub use crate::glr::{Limits, Parses, Step, parse};
}
