//! A LALRPOP grammar as written. The passes in `rewrite` change it in place.

use std::rc::Rc;

use lr_core::ast::AtomKind;
use lr_core::source::Place;

use super::code::{Variables, words};

#[derive(Default)]
pub struct Grammar {
    /// The `#![…]` and `use` lines.
    pub imports: Vec<Import>,
    pub header: Header,
    /// `type Location`, from the `extern` block.
    pub location_type: Option<String>,
    /// `type Error`, from the `extern` block.
    pub error_type: Option<String>,
    pub external: Option<External>,
    /// The entries of the `match` block. Without that block, there is a lone `_`.
    pub match_entries: Vec<MatchEntry>,
    pub rules: Vec<Rule>,
    /// The comments before and in the `extern` or `match` block that belong to no one token.
    pub lexer_comments: Vec<String>,
    /// The comments after the last item.
    pub closing_comments: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Comments {
    /// Those before an item, and inside it but for its action. An empty string is a blank line.
    pub leading: Vec<String>,
    /// The one after it on its last line.
    pub trailing: Option<String>,
}

pub struct Import {
    pub comments: Comments,
    pub text: String,
}

/// `grammar<generics>(params) where …;`
#[derive(Default)]
pub struct Header {
    pub comments: Comments,
    /// Whether it has `#[LALR]`.
    pub is_lalr: bool,
    pub generics: String,
    /// The name and the type of each param.
    pub params: Vec<(String, String)>,
    pub where_clause: String,
    pub place: Option<Place>,
}

/// `enum Type { … }` in the `extern` block.
pub struct External {
    pub token_type: String,
    pub place: Place,
    pub tokens: Vec<ExternToken>,
    /// The comments after the last token.
    pub closing_comments: Vec<String>,
}

/// `"num" => Token::Number(<i64>)`
pub struct ExternToken {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub atom: Atom,
    /// With a variable in place of each `<Type>`.
    pub pattern: String,
    /// Those variables, and their types.
    pub fields: Vec<(String, String)>,
    pub place: Place,
}

#[derive(Clone)]
pub struct MatchEntry {
    pub comments: Comments,
    /// How many `else`s come before it. Of two matches of one length, the lower tier wins.
    pub tier: usize,
    /// `None` for `_`, which stands for every pattern that only the rules mention.
    pub pattern: Option<Atom>,
    /// What the rules call it. `None` if it is skipped.
    pub terminal: Option<Atom>,
    pub place: Place,
}

/// A name, a literal or a regex, without quotes and escapes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub kind: AtomKind,
    pub text: String,
}

#[derive(Clone)]
pub struct Rule {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    pub is_inline: bool,
    pub visibility: Option<String>,
    pub name: String,
    pub params: Vec<Param>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
    /// The comments after the last alternative.
    pub closing_comments: Vec<String>,
    pub place: Place,
}

/// A parameter of a macro.
#[derive(Clone)]
pub struct Param {
    pub name: String,
    pub is_const: bool,
}

#[derive(Clone)]
pub struct Type {
    pub text: String,
    pub place: Place,
}

#[derive(Clone)]
pub struct Alternative {
    pub comments: Comments,
    pub cfgs: Vec<String>,
    /// From `#[precedence(level = "…")]`.
    pub level: Option<u32>,
    /// From `#[assoc(side = "…")]`.
    pub associativity: Option<Associativity>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
    All,
}

/// `if Param == "text"`, or the same with `!=`, `~~` or `!~`.
#[derive(Clone)]
pub struct Condition {
    pub param: String,
    pub test: Test,
    /// The result that the test must have.
    pub expected: bool,
    pub place: Place,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Test {
    Equals(String),
    Matches(String),
}

#[derive(Clone)]
pub struct Action {
    pub code: String,
    /// Whether it follows `=>?`.
    pub is_fallible: bool,
    pub variables: Variables,
    pub place: Place,
}

#[derive(Clone)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub selection: Selection,
    pub place: Place,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Selection {
    None,
    /// `<Symbol>`
    Anonymous,
    /// `<pattern:Symbol>`
    Named(String),
}

/// The reader limits how deep symbols nest, so passes may recurse on them.
#[derive(Clone)]
pub enum SymbolKind {
    Atom(Atom),
    /// `Macro<A, B>`
    Apply(String, Vec<Symbol>),
    /// `(A B)`
    Group(Vec<Symbol>),
    /// With `*`, `+` or `?`.
    Repeat(Box<Symbol>, char),
    /// `@L` or `@R`; or a use of a rule that is only that, with what the rule makes of it.
    Location(Side, Option<Rc<LocationRule>>),
    /// `!`
    Error,
    /// The argument for a `const` parameter: `true`, `false` or another such parameter.
    Constant(String),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    /// `@L`, the start of what follows.
    Left,
    /// `@R`, the end of what came before.
    Right,
}

/// A rule such as `Start: Position = <offset:@L> => Position(offset);`
pub struct LocationRule {
    pub ty: String,
    pub variable: String,
    pub code: String,
}

impl Atom {
    pub fn name(text: impl Into<String>) -> Self {
        let (kind, text) = (AtomKind::Name, text.into());
        Self { kind, text }
    }
}

impl Grammar {
    /// The type of `@L` and `@R`.
    pub fn location(&self) -> &str {
        self.location_type.as_deref().unwrap_or("usize")
    }

    /// The type of the user's errors.
    pub fn error(&self) -> &str {
        self.error_type.as_deref().unwrap_or("&'static str")
    }

    /// LALRPOP's `ParseError` or `ErrorRecovery`, with this grammar's types as its arguments.
    pub fn util_type(&self, name: &str) -> String {
        let token = self
            .external
            .as_ref()
            .map_or("lalrpop_util::lexer::Token<'input>", |it| &it.token_type);
        format!(
            "lalrpop_util::{name}<{}, {token}, {}>",
            self.location(),
            self.error()
        )
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.filter_map(|alternative| alternative.action.as_ref())
    }

    /// The names of the rules, their parameters, and the tokens that have one.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let external = self
            .external
            .iter()
            .flat_map(|it| &it.tokens)
            .map(|it| &it.atom);
        let matched = self
            .match_entries
            .iter()
            .filter_map(|it| it.terminal.as_ref());
        let tokens = external
            .chain(matched)
            .filter(|atom| atom.kind == AtomKind::Name);
        let params = self.rules.iter().flat_map(|rule| &rule.params);
        (tokens.map(|atom| &*atom.text))
            .chain(self.rules.iter().map(|rule| &*rule.name))
            .chain(params.map(|param| &*param.name))
    }
}

impl Rule {
    /// A private rule with no type.
    pub fn new(name: String, alternatives: Vec<Alternative>, place: Place) -> Self {
        Self {
            comments: Comments::default(),
            cfgs: Vec::new(),
            is_inline: false,
            visibility: None,
            name,
            params: Vec::new(),
            ty: None,
            alternatives,
            closing_comments: Vec::new(),
            place,
        }
    }

    pub fn param_index(&self, name: &str) -> Option<usize> {
        self.params.iter().position(|param| param.name == name)
    }

    /// The position of the parameter that `symbol` is, if it is one.
    pub fn param_of(&self, symbol: &Symbol) -> Option<usize> {
        self.param_index(symbol.as_name()?)
    }

    /// The positions of the parameters that the declared type mentions.
    pub fn params_in_type(&self) -> impl Iterator<Item = usize> {
        let words = self.ty.iter().flat_map(|ty| words(&ty.text));
        words.filter_map(|word| self.param_index(word))
    }

    /// Visits every symbol of the alternatives, inner ones too.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Symbol)) {
        let symbols = self.alternatives.iter().flat_map(|it| &it.symbols);
        symbols.for_each(|symbol| symbol.visit(visitor));
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Symbol)) {
        let symbols = self.alternatives.iter_mut().flat_map(|it| &mut it.symbols);
        symbols.for_each(|symbol| symbol.visit_mut(visitor));
    }
}

impl Alternative {
    pub fn new(symbols: Vec<Symbol>, place: Place) -> Self {
        Self {
            comments: Comments::default(),
            cfgs: Vec::new(),
            level: None,
            associativity: None,
            symbols,
            condition: None,
            action: None,
            place,
        }
    }
}

impl Action {
    pub fn new(code: String, is_fallible: bool, place: Place) -> Self {
        let variables = Variables::of(&code);
        Self {
            code,
            is_fallible,
            variables,
            place,
        }
    }
}

impl SymbolKind {
    /// A use of a rule, which is a macro if there are `arguments`.
    pub fn call(name: String, arguments: Vec<Symbol>) -> Self {
        if arguments.is_empty() {
            Self::Atom(Atom::name(name))
        } else {
            Self::Apply(name, arguments)
        }
    }
}

impl Symbol {
    pub fn new(kind: SymbolKind, place: Place) -> Self {
        let selection = Selection::None;
        Self {
            kind,
            selection,
            place,
        }
    }

    pub fn name(text: impl Into<String>, place: Place) -> Self {
        Self::new(SymbolKind::Atom(Atom::name(text)), place)
    }

    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            SymbolKind::Atom(atom) if atom.kind == AtomKind::Name => Some(&atom.text),
            _ => None,
        }
    }

    /// The name and the arguments, if this may be a use of a rule.
    pub fn as_call(&self) -> Option<(&str, &[Symbol])> {
        match &self.kind {
            SymbolKind::Apply(name, arguments) => Some((name, arguments)),
            _ => Some((self.as_name()?, &[])),
        }
    }

    /// The name of the rule, macro or token that this symbol is.
    pub fn name_mut(&mut self) -> Option<&mut String> {
        match &mut self.kind {
            SymbolKind::Atom(Atom {
                kind: AtomKind::Name,
                text,
            })
            | SymbolKind::Apply(text, _) => Some(text),
            _ => None,
        }
    }

    pub fn is_location(&self) -> bool {
        matches!(self.kind, SymbolKind::Location(..))
    }

    pub fn children(&self) -> &[Symbol] {
        match &self.kind {
            SymbolKind::Apply(_, symbols) | SymbolKind::Group(symbols) => symbols,
            SymbolKind::Repeat(symbol, _) => std::slice::from_ref(symbol),
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Symbol] {
        match &mut self.kind {
            SymbolKind::Apply(_, symbols) | SymbolKind::Group(symbols) => symbols,
            SymbolKind::Repeat(symbol, _) => std::slice::from_mut(symbol),
            _ => &mut [],
        }
    }

    /// Visits this symbol, and then those in it, from left to right.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Symbol)) {
        visitor(self);
        self.children()
            .iter()
            .for_each(|child| child.visit(visitor));
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Symbol)) {
        visitor(self);
        self.children_mut()
            .iter_mut()
            .for_each(|child| child.visit_mut(visitor));
    }
}

/// The positions of the symbols that make a sequence's value, and that `<>` stands for: those in
/// angle brackets, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let has_selection = symbols.iter().any(|it| it.selection != Selection::None);
    let is_selected = |&at: &usize| !has_selection || symbols[at].selection != Selection::None;
    (0..symbols.len()).filter(is_selected).collect()
}
