//! The declarations of the built-in lexer, as written.

use super::{Atom, Code, Name};
use crate::source::Place;

/// `%token` or `%skip`.
#[derive(Clone, Debug)]
pub struct TokenDeclaration {
    /// `None` for `%skip`.
    pub name: Option<Name>,
    /// The name of a `%skip`, under which trees show its text.
    pub trivia: Option<Name>,
    pub display_name: Option<Name>,
    /// A literal or regex. `None` for a token of a yacc or textbook file, which names it and
    /// leaves its definition to another `%token` or an `%extern`, or to nobody; and for one
    /// that `%indent`, a guard or the hook gives.
    pub pattern: Option<Atom>,
    /// The string alias of a token in a yacc file. Uses of it are already replaced by the name.
    pub alias: Option<String>,
    /// The tokens of which one must come just before. Empty for any.
    pub after: Vec<Atom>,
    /// In place of a pattern.
    pub guard: Option<Guard>,
    pub callback: Option<Code>,
    /// The `%mode` that it stands in.
    pub mode: Option<Name>,
    pub transition: Option<Transition>,
    pub allow_unused: bool,
    pub place: Place,
}

impl TokenDeclaration {
    /// A token that only has a name.
    pub fn undefined(name: Name) -> Self {
        Self {
            place: name.place,
            name: Some(name),
            display_name: None,
            pattern: None,
            alias: None,
            trivia: None,
            after: Vec::new(),
            guard: None,
            callback: None,
            mode: None,
            transition: None,
            allow_unused: false,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Transition {
    Push(Name),
    Pop,
}

/// `BASE if code`, after the `=` of a `%token`.
#[derive(Clone, Debug)]
pub struct Guard {
    pub base: Name,
    pub code: Code,
}

/// `%mode name: parent { … }`. Its tokens are among those of the file.
#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    pub parent: Option<Name>,
    pub allow_unused: bool,
}

/// `%pattern NAME = r"…";`
#[derive(Clone, Debug)]
pub struct NamedPattern {
    pub name: Name,
    pub pattern: Atom,
}

/// `%indent NEWLINE INDENT DEDENT except "(" ")";`. The three are also among the file's tokens.
#[derive(Clone, Debug)]
pub struct Indent {
    pub tokens: [Name; 3],
    /// Each opening bracket, with its closing one.
    pub brackets: Vec<[Atom; 2]>,
    pub place: Place,
}

/// `%hook State on TOKENS => function;`
#[derive(Clone, Debug)]
pub struct Hook {
    pub state: Code,
    /// Empty for every token.
    pub triggers: Vec<Atom>,
    pub function: Code,
    pub place: Place,
}
