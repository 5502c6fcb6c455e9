//! What the built-in lexer must recognise, with every name resolved.

use crate::ids::{CallbackId, ModeId, TerminalId};
use crate::source::Place;

#[derive(Clone, Debug)]
pub struct Lexicon {
    /// In the order written, which breaks ties. Tokens declared by use come last.
    pub rules: Vec<TokenRule>,
    /// The name of each mode. The first is `main`.
    pub modes: Vec<String>,
    /// `%caseless`.
    pub caseless: bool,
    /// The literals in the callbacks' code. A writer of sentences tries them as ends of tokens.
    pub callback_strings: Vec<String>,
}

/// One `%token` or `%skip`, or a token declared by use. Several may give one terminal.
#[derive(Clone, Debug)]
pub struct TokenRule {
    pub pattern: Pattern,
    /// `None` for `%skip`.
    pub terminal: Option<TerminalId>,
    pub mode: ModeId,
    pub mode_change: Option<ModeChange>,
    pub callback: Option<CallbackId>,
    /// `%contextual`.
    pub contextual: bool,
    /// The pattern.
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Literal(String),
    /// Not yet checked.
    Regex(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(ModeId),
    Pop,
}
