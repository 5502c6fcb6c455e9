//! A grammar as written. Every notation is read into this form; no name is resolved yet.

mod lexical;
mod limit;

pub use lexical::{Guard, Hook, Indent, Mode, NamedPattern, TokenDeclaration, Transition};
pub use limit::Limit;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use crate::grammar::{Algorithm, Associativity, Expectation, YaccFile, raw_string};
use crate::source::Place;

/// A whole grammar, with what it includes spliced in where the `%include` stands.
#[derive(Clone, Debug, Default)]
pub struct File {
    /// Missing in a file that has none, or after a fault.
    pub header: Option<Header>,
    /// `%token` and `%skip` of all modes, in the order written.
    pub tokens: Vec<TokenDeclaration>,
    pub modes: Vec<Mode>,
    pub patterns: Vec<NamedPattern>,
    pub indent: Option<Indent>,
    pub hook: Option<Hook>,
    /// `%bytes`.
    pub bytes: Option<Place>,
    pub external: Option<Extern>,
    /// Lowest level first.
    pub precedences: Vec<Precedence>,
    pub rules: Vec<Rule>,
    pub algorithm: Option<(Algorithm, Place)>,
    pub expect: Option<Expectation>,
    pub expect_rr: Option<Expectation>,
    /// `%end`, or yacc's token 0: the name by which rules mention the end of input.
    pub end: Option<Name>,
    pub yacc_files: Vec<YaccFile>,
    /// `%error`.
    pub error_type: Option<Code>,
    pub caseless: Option<Place>,
    pub contextual: Vec<Atom>,
    /// For editors: each name that stands for a symbol or a level, also in what a fault left out.
    pub symbol_uses: Vec<Name>,
    /// For editors: where each directive or token of `%extern` starts, and its doc comments.
    pub declaration_docs: Vec<(Place, TokenStream)>,
    pub hints: Vec<Hint>,
    /// The reader skipped something after a fault, so a name that seems undefined or unused may
    /// not be.
    pub incomplete: bool,
}

/// `VIS parser Name<generics>(params) where …;`
#[derive(Clone, Debug)]
pub struct Header {
    /// Doc comments and other attributes, to put on the generated type.
    pub attributes: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
    /// `<…>` with its brackets, or nothing. It parses as [`syn::Generics`].
    pub generics: TokenStream,
    /// `where …`, or nothing. It parses as [`syn::WhereClause`].
    pub where_clause: TokenStream,
    pub params: Vec<Param>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub name: Ident,
    pub ty: Code,
}

/// Rust that is passed on untouched.
#[derive(Clone, Debug)]
pub struct Code {
    pub tokens: TokenStream,
    pub place: Place,
}

/// The name of a rule, token, level or mode, without any `r#`. One from another notation may be
/// no Rust identifier: `top-level`, `E'`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

/// A name, literal or regex.
#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: AtomKind,
    /// Without quotes, and with escapes worked out.
    pub text: String,
    pub place: Place,
}

impl Atom {
    pub fn spelling(&self) -> String {
        self.kind.spell(&self.text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AtomKind {
    Name,
    Literal,
    Regex,
}

impl AtomKind {
    /// An atom with this text, as the `grammar!` language writes it.
    pub fn spell(self, text: &str) -> String {
        match self {
            Self::Name => text.to_owned(),
            Self::Literal => format!("{text:?}"),
            Self::Regex => raw_string(text),
        }
    }
}

/// `%hint symbols token => "text";`
#[derive(Clone, Debug)]
pub struct Hint {
    /// What the stack must end in.
    pub stack: Vec<Term>,
    /// The wrong token. `None` is `_`.
    pub token: Option<Term>,
    pub text: String,
    pub place: Place,
}

/// `%extern Type { … }` or `%extern Type, Error { … }`
#[derive(Clone, Debug)]
pub struct Extern {
    pub token_type: Code,
    /// The type of the lexer's errors, if they are to be converted as `?` does.
    pub error_type: Option<Code>,
    pub tokens: Vec<ExternToken>,
    pub place: Place,
}

/// `NAME "display": Type = pattern => value`
#[derive(Clone, Debug)]
pub struct ExternToken {
    /// A name or a literal.
    pub atom: Atom,
    pub display_name: Option<Name>,
    pub ty: Option<Code>,
    /// With its guard, if it has one.
    pub pattern: Code,
    /// Present just when `ty` is.
    pub value: Option<Code>,
    pub allow_unused: bool,
}

#[derive(Clone, Debug)]
pub struct Precedence {
    pub associativity: Associativity,
    pub members: Vec<Atom>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    /// Its doc comments, as attributes.
    pub docs: TokenStream,
    /// `pub`, `pub(crate)` and so on: present for an entry point.
    pub visibility: Option<TokenStream>,
    pub params: Vec<RuleParam>,
    pub ty: Option<Code>,
    pub alternatives: Vec<Alternative>,
    /// Its `%recover`, which has an action and no elements.
    pub recover: Option<Alternative>,
    /// Where its `#[inline]` stands.
    pub inline: Option<Place>,
    /// From `#[name = "…"]`.
    pub display_name: Option<String>,
    pub allow_unused: bool,
    /// Lint attributes such as `#[allow(…)]`, to put on its actions.
    pub lints: TokenStream,
    pub origin: RuleOrigin,
}

/// `X` or `const X`, in the angle brackets after a rule's name.
#[derive(Clone, Debug)]
pub struct RuleParam {
    pub name: Name,
    /// Whether it stands for `true` or `false`, and not for a symbol.
    pub is_const: bool,
}

/// `%if NAME` or `%if !NAME`, where `NAME` is a `const` parameter.
#[derive(Clone, Debug)]
pub struct Condition {
    pub param: Name,
    /// The value that the parameter must have.
    pub value: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleOrigin {
    /// The `grammar!` language, where a rule is defined once.
    Native,
    /// yacc or textbook notation, where a name may be defined again, to add alternatives.
    Foreign,
    /// The empty rule for an action in the middle of a yacc alternative.
    MidRuleAction,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// An instance of the rule has this alternative only if all of these hold.
    pub conditions: Vec<Condition>,
    /// From `#[kind = "…"]`.
    pub kind: Option<Name>,
    pub elements: Vec<Element>,
    pub prec: Option<Atom>,
    /// It does not take the level of its last token, as under yacc's `%no-default-prec`.
    pub has_no_level: bool,
    pub shift: Option<Place>,
    pub dprec: Option<(u32, Place)>,
    pub action: Option<Action>,
    /// From its first element to its last; for an empty one, `%empty` or the nearest token.
    pub place: Place,
}

/// The braces after an alternative.
#[derive(Clone, Debug)]
pub struct Action {
    pub block: Group,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Element {
    /// The pattern before the colon: `x`, `mut x` or `(a, b)`.
    pub binding: Option<Code>,
    pub term: Term,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub place: Place,
}

/// The reader limits how deep terms nest, so passes may recurse on them.
#[derive(Clone, Debug)]
pub enum TermKind {
    /// Also `error`, which is a name like any other here.
    Atom(Atom),
    /// `name<a, b>`
    Apply(Name, Vec<Term>),
    /// `(a b | c)`
    Group(Vec<Vec<Term>>),
    Optional(Box<Term>),
    ZeroOrMore(Box<Term>),
    OneOrMore(Box<Term>),
}

impl Rule {
    /// A private rule with no type, attributes or alternatives yet.
    pub fn new(name: Name, origin: RuleOrigin) -> Self {
        Self {
            name,
            docs: TokenStream::new(),
            visibility: None,
            params: Vec::new(),
            ty: None,
            alternatives: Vec::new(),
            recover: None,
            inline: None,
            display_name: None,
            allow_unused: false,
            lints: TokenStream::new(),
            origin,
        }
    }

    /// The scope of a term that stands in no rule, and so sees no parameters.
    pub fn outside() -> Self {
        let (text, place) = (String::new(), Place::NOWHERE);
        Self::new(Name { text, place }, RuleOrigin::Native)
    }

    /// The position of the parameter with this name.
    pub fn param_index(&self, name: &str) -> Option<usize> {
        self.params.iter().position(|param| param.name.text == name)
    }

    /// Makes it an entry point.
    pub fn make_public(&mut self) {
        self.visibility = Some(TokenTree::from(Ident::new("pub", Span::call_site())).into());
    }
}

impl Term {
    /// Its text, if the term is a name and nothing more.
    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Atom(atom) if atom.kind == AtomKind::Name => Some(&atom.text),
            _ => None,
        }
    }
}

impl From<Atom> for Element {
    fn from(atom: Atom) -> Self {
        let (place, kind) = (atom.place, TermKind::Atom(atom));
        Self {
            binding: None,
            term: Term { kind, place },
        }
    }
}

impl Alternative {
    pub fn new(elements: Vec<Element>, place: Place) -> Self {
        Self {
            conditions: Vec::new(),
            kind: None,
            elements,
            prec: None,
            has_no_level: false,
            shift: None,
            dprec: None,
            action: None,
            place,
        }
    }
}

impl Hint {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.stack.iter().chain(&self.token)
    }
}
