//! What can be wrong with the way a grammar is written.

use crate::ast::Limit;
use crate::source::{Place, Placed};

pub type Fault = Placed<FaultKind>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// `found` is `None` at the end of the grammar.
    Expected {
        what: &'static str,
        found: Option<String>,
    },
    /// Its place is that of the token which the punctuation should follow.
    Missing {
        punctuation: char,
        after: &'static str,
    },
    Unterminated(&'static str),
    UnclosedBracket(char),
    /// With the bracket that is open there, if one is.
    StrayBracket(char, Option<Place>),
    InvalidEscape(String),
    /// Single quotes around other than one character.
    NotOneCharacter(String),
    Suffix {
        literal: String,
        suffix: String,
    },
    InvalidRust {
        what: &'static str,
        reason: Option<String>,
    },
    UnknownDirective(String),
    UnknownAttribute(String),
    UnknownAlgorithm(String),
    MalformedAttribute(&'static str),
    /// An attribute that only a rule can have.
    MisplacedAttribute(String),
    /// An attribute before an alternative that belongs before its rule.
    NotOnAlternative(String),
    /// A modifier such as `%prec`, anywhere but between symbols and action.
    MisplacedModifier(String),
    RecoverInInline,
    NotInMode,
    HeaderNotFirst,
    /// `impl Trait` in the type of a param.
    AnonymousParamType,
    Repeated {
        what: String,
        first: Place,
    },
    TokenWithoutPattern(String),
    /// `if` after a pattern, and not after the name of another token.
    GuardOnPattern,
    GuardInMode,
    /// `b"…"` in a grammar without `%bytes`.
    ByteLiteralInText,
    EmptyWithSymbols,
    EmptyGroup,
    BindingInTerm,
    ActionInTerm,
    ActionNotLast,
    ValueWithoutType,
    TypeWithoutValue,
    ForeignSyntax(ForeignSyntax),
    Mistake(super::Mistake),
    TooMuch(Limit),
    CannotInclude {
        path: String,
        reason: String,
    },
    UnknownFileKind(String),
    IncludeCycle(String),
    /// In an included yacc file.
    Yacc(crate::yacc::FaultKind),
}

/// A spelling from yacc, LALRPOP or a textbook.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ForeignSyntax {
    /// `:`, `->`, `::=` and so on, after the name of a rule.
    RuleOperator {
        rule: String,
        written: String,
    },
    /// `$1` or `$$`.
    Dollar(String),
    ArrowAction,
    AngleBinding,
    BracedAlternatives,
    Comma,
    Location,
    SquareBrackets,
    Start,
    Type,
    Sections,
    Prologue,
    GrammarHeader,
}
