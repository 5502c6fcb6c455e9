//! How the values of a parse are made: all that the macro needs beyond the tables.

use proc_macro2::{Group, Ident, TokenStream};

use crate::ast::Code;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ActionId, ProductionId, StackId, TerminalId, TypeId};
use crate::source::Place;
use crate::symbols::Storage;

#[derive(Clone, Debug)]
pub struct Semantics {
    pub types: Vec<Type>,
    /// The type of each stack of values.
    pub stacks: Vec<TypeId>,
    pub storage: Storage,
    pub actions: Vec<Action>,
    /// The recipe of each production.
    pub recipes: Vec<Recipe>,
    /// The entry point of each `pub` rule.
    pub entries: Vec<EntryPoint>,
    /// The terminal of each token of `%extern`.
    pub extern_terminals: Vec<TerminalId>,
    pub lexer_code: LexerCode,
}

/// The user's Rust that the built-in lexer calls.
#[derive(Clone, Debug, Default)]
pub struct LexerCode {
    pub callbacks: Vec<Code>,
    /// Each with whether it needs the params.
    pub guards: Vec<(Code, bool)>,
    pub hook: Option<Code>,
}

impl Semantics {
    /// The productions of one symbol that leave the stacks of values as they are.
    pub fn idle_productions(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let is_idle = |&id: &ProductionId| {
            let (production, recipe) = (grammar.production(id), &self.recipes[id.index()]);
            let stack = self.storage.stack_of(Symbol::Nonterminal(production.lhs));
            matches!(production.rhs[..], [only] if self.storage.stack_of(only) == stack)
                && recipe.calls.is_empty()
                && (stack.is_none() || recipe.result == Value::Symbol(0))
        };
        grammar.production_ids().filter(is_idle).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Type {
    Unit,
    /// `&'input str`
    Text,
    /// `Range<usize>`, the value of `error`.
    Range,
    /// The runtime's own span, which a fragment carries for `span!(x)`.
    Span,
    /// A type that the user wrote, and the type that each rule parameter in it stands for.
    Declared {
        tokens: TokenStream,
        params: Vec<(String, TypeId)>,
    },
    List(TypeId),
    Option(TypeId),
    Tuple(Vec<TypeId>),
}

#[derive(Clone, Debug)]
pub struct EntryPoint {
    /// An index into the file's rules.
    pub rule: usize,
    pub ty: TypeId,
    pub stack: Option<StackId>,
}

/// The user's code for an alternative. It takes its bindings, then its spans.
#[derive(Clone, Debug)]
pub struct Action {
    pub bindings: Vec<(TokenStream, TypeId)>,
    /// The variables that the patterns bind.
    pub variables: Vec<Ident>,
    /// For each span that the action takes, the variable in `span!(…)`, if there is one.
    pub spans: Vec<Option<Ident>>,
    /// Whether the action uses `errok!()`.
    pub errok: bool,
    /// Whether it uses `fail_at!`.
    pub fail_at: bool,
    /// Whether it uses `report_at!`.
    pub report_at: bool,
    pub may_fail: bool,
    pub body: Group,
    pub ty: TypeId,
    pub lints: TokenStream,
}

/// How a production makes its value: the calls in order, then the result.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub calls: Vec<Call>,
    pub result: Value,
    /// The alternative to blame if the result has the wrong type.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub action: ActionId,
    pub arguments: Vec<Value>,
    /// The symbols of the action's own alternative.
    pub covers: SymbolRange,
}

/// Adjacent symbols of a production, by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SymbolRange {
    pub start: usize,
    pub count: usize,
}

/// An expression that computes a value. Symbols are named by their position in the production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Unit,
    /// A symbol's value, taken from its stack.
    Symbol(usize),
    /// A field of the tuple that a fragment has on a stack.
    Field {
        symbol: usize,
        field: usize,
    },
    /// The text of a token.
    Text(usize),
    /// The text of a `%caseless` literal, or its spelling if recovery inserted it.
    CaselessText(usize, TerminalId),
    /// The text of a literal, which is known at compile time.
    Spelling(TerminalId),
    Span(SymbolRange),
    Range(SymbolRange),
    /// The value of an earlier call.
    Called(usize),
    None,
    Some(Box<Value>),
    Tuple(Vec<Value>),
    EmptyList,
    /// A list with one more item.
    Appended(Box<Value>, Box<Value>),
    /// The value that an `#[inline]` rule passes on, which must have the rule's type.
    Typed(Box<Value>, TypeId, Place),
}
