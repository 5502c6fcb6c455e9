//! What lowering can find wrong with a grammar.

use super::LexerFault;
use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    NoHeader,
    NoEntryPoint {
        first_rule: Option<(String, Place)>,
    },
    /// `what` is "rule", "token" and so on.
    Redefined {
        what: &'static str,
        name: String,
        place: Place,
        first: Place,
    },
    Undefined {
        name: String,
        place: Place,
        similar: Option<String>,
        external: bool,
    },
    /// A name that only a precedence declaration has, used as a symbol.
    LevelAsSymbol {
        name: String,
        place: Place,
    },
    WrongArguments {
        name: String,
        place: Place,
        wanted: usize,
        given: usize,
    },
    /// `%if` names something other than a `const` parameter of its rule.
    ConditionNotConst {
        name: String,
        place: Place,
        similar: Option<String>,
    },
    /// The argument for the `const` parameter `param` is a symbol.
    ArgumentNotConst {
        param: String,
        place: Place,
    },
    /// A `const` parameter, `true` or `false` stands where a symbol must.
    ConstAsSymbol {
        name: String,
        place: Place,
    },
    /// A `pub` rule with parameters or `#[inline]`.
    InvalidEntryPoint {
        name: String,
        place: Place,
        inline: bool,
    },
    /// An `#[inline]` rule or one with parameters. Other unused rules show in the tables.
    UnusedRule {
        name: String,
        place: Place,
    },
    RecursiveInline {
        name: String,
        place: Place,
    },
    /// Several `%token`s have this text.
    AmbiguousLiteral {
        text: String,
        place: Place,
        tokens: Vec<String>,
    },
    DisplayNameIsLiteral {
        text: String,
        place: Place,
    },
    LiteralNotInExtern {
        spelling: String,
        place: Place,
        similar: Option<String>,
    },
    /// `what` belongs to the built-in lexer, and the grammar has `%extern`.
    LexerUnderExtern {
        what: &'static str,
        place: Place,
    },
    /// A token of an included yacc file that the including grammar does not define.
    TokensWithoutPattern {
        names: Vec<String>,
        place: Place,
        external: bool,
    },
    UndefinedMode {
        name: String,
        place: Place,
        similar: Option<String>,
    },
    Lexer(LexerFault, Place),
    RuleInPrecedence {
        name: String,
        place: Place,
    },
    PrecWithoutLevel {
        spelling: String,
        place: Place,
        similar: Option<String>,
    },
    /// `#[kind]` in an `#[inline]` rule, which has no nodes.
    KindInInlineRule {
        place: Place,
    },
    /// A `#[kind]` that is empty, `error` or the name of a token.
    KindIsTaken {
        name: String,
        place: Place,
    },
    /// The last term of a `%hint` is not a token.
    HintWithoutToken {
        place: Place,
    },
    DprecWithoutGlr {
        place: Place,
    },
    /// No action, and not exactly one symbol to pass on.
    NoDefaultValue {
        rule: String,
        place: Place,
        candidates: usize,
        /// The values are an item and a list of more.
        is_list: bool,
    },
    LiteralLikeRegex {
        text: String,
        place: Place,
    },
    BoundTwice {
        name: String,
        place: Place,
    },
    SpanOfUnbound {
        name: String,
        place: Place,
        similar: Option<String>,
    },
    /// The instances of this rule with parameters outgrow a limit.
    EndlessExpansion {
        name: String,
        place: Place,
    },
    Mistake {
        mistake: Mistake,
        place: Place,
    },
    TooLarge {
        limit: Limit,
        place: Place,
    },
}

/// What rustc would find too, but in words that do not lead to the fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// An alternative with no action passes on a value that does not have the rule's type.
    WrongValue {
        rule: String,
        /// That type, if it is a primitive or `String`, and so no alias for what was found.
        scalar: Option<String>,
        found: PassedOn,
    },
    /// `digit { digit }`
    BracesAsRepetition,
    /// `"(" expr ")" { expr }`
    UnboundSymbol(String),
    /// `e = l:e + r:t`, with the rule and the sign.
    OperatorAsRepetition(String, char),
    UndeclaredLifetime(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PassedOn {
    /// The rule or token of this name has no type.
    Nothing(String),
    Text,
    List,
    Option,
}

impl Mistake {
    pub fn is_error(&self) -> bool {
        match self {
            Self::WrongValue { scalar, .. } => scalar.is_some(),
            Self::BracesAsRepetition | Self::UndeclaredLifetime(_) => true,
            Self::UnboundSymbol(_) | Self::OperatorAsRepetition(..) => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Symbols and values, over all productions once they are written out.
    WrittenOut,
    /// `#[inline]` rules, groups and options within one another.
    InlineDepth,
    /// Fragments that one alternative is cut into.
    Fragments,
    /// Uses of rules with parameters that differ in their arguments.
    Instances,
    /// Terms within one another, through the arguments of rules.
    TermDepth,
    /// Bytes of the name of one instance.
    InstanceName,
}

impl Limit {
    pub const fn value(self) -> usize {
        match self {
            Self::WrittenOut => 2_000_000,
            Self::InlineDepth => 200,
            Self::Fragments => 64,
            Self::Instances => 10_000,
            Self::TermDepth => 128,
            Self::InstanceName => 4_096,
        }
    }
}

impl Fault {
    pub fn is_error(&self) -> bool {
        if let Self::Mistake { mistake, .. } = self {
            return mistake.is_error();
        }
        !matches!(
            self,
            Self::UnusedRule { .. } | Self::DprecWithoutGlr { .. } | Self::LiteralLikeRegex { .. }
        )
    }
}
