//! The syntax tree. Its nodes have the names of those in Python's `ast` module.
//!
//! Nodes live in an arena and borrow from the text, so a tree of any depth is freed at once. A tree
//! can be as deep as its text is long, as that of `1 + 1 + …` is: walk it with a stack of your own.
//! For that reason it has no derived `Debug` or `PartialEq`, which would recurse.

use std::cell::Cell;
use std::ops::Range;

/// Bytes of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Something with its place, which leaves out any parentheses that only group it.
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

pub type Stmt<'a> = &'a Node<StmtKind<'a>>;
pub type Expr<'a> = &'a Node<ExprKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Block<'a> = &'a [Stmt<'a>];

/// A name in normal form NFKC. It is empty if recovery made it up.
pub type Name<'a> = &'a str;

#[rustfmt::skip]
pub enum StmtKind<'a> {
    FunctionDef(&'a Function<'a>),
    ClassDef(&'a Class<'a>),
    Return(Option<Expr<'a>>),
    Delete(&'a [Expr<'a>]),
    Assign { targets: &'a [Expr<'a>], value: Expr<'a> },
    AugAssign { target: Expr<'a>, op: Operator, value: Expr<'a> },
    /// `is_simple` if the target is a name without parentheses.
    AnnAssign { target: Expr<'a>, annotation: Expr<'a>, value: Option<Expr<'a>>, is_simple: bool },
    For(&'a For<'a>),
    While { test: Expr<'a>, body: Block<'a>, orelse: Block<'a> },
    /// An `elif` is an `If` alone in `orelse`.
    If { test: Expr<'a>, body: Block<'a>, orelse: Block<'a> },
    With { is_async: bool, items: &'a [WithItem<'a>], body: Block<'a> },
    Match { subject: Expr<'a>, cases: &'a [&'a Case<'a>] },
    Raise { exception: Option<Expr<'a>>, cause: Option<Expr<'a>> },
    Try(&'a Try<'a>),
    Assert { test: Expr<'a>, message: Option<Expr<'a>> },
    Import(&'a [&'a Alias<'a>]),
    /// `level` counts the leading dots.
    ImportFrom { level: u32, module: Option<Name<'a>>, names: &'a [&'a Alias<'a>] },
    Global(&'a [Name<'a>]),
    Nonlocal(&'a [Name<'a>]),
    Expr(Expr<'a>),
    Pass,
    Break,
    Continue,
    Error,
}

pub struct Function<'a> {
    pub decorators: &'a [Expr<'a>],
    pub is_async: bool,
    pub name: Name<'a>,
    pub parameters: &'a Parameters<'a>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// As in `(positional_only, /, positional, *variadic, keyword_only, **keywords)`.
#[derive(Default)]
pub struct Parameters<'a> {
    pub positional_only: &'a [&'a Parameter<'a>],
    pub positional: &'a [&'a Parameter<'a>],
    pub variadic: Option<&'a Parameter<'a>>,
    pub keyword_only: &'a [&'a Parameter<'a>],
    pub keywords: Option<&'a Parameter<'a>>,
}

pub struct Parameter<'a> {
    /// That of the name and the annotation.
    pub span: Span,
    pub name: Name<'a>,
    pub annotation: Option<Expr<'a>>,
    pub default: Option<Expr<'a>>,
}

pub struct Class<'a> {
    pub decorators: &'a [Expr<'a>],
    pub name: Name<'a>,
    pub arguments: &'a [Argument<'a>],
    pub body: Block<'a>,
}

pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iter: Expr<'a>,
    pub body: Block<'a>,
    pub orelse: Block<'a>,
}

#[derive(Clone, Copy)]
pub struct WithItem<'a> {
    pub manager: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

pub struct Try<'a> {
    pub body: Block<'a>,
    pub handlers: &'a [&'a Handler<'a>],
    pub orelse: Block<'a>,
    pub finally: Block<'a>,
}

impl Try<'_> {
    /// Whether its handlers are `except*`.
    pub fn is_star(&self) -> bool {
        self.handlers.first().is_some_and(|first| first.is_star)
    }
}

pub struct Handler<'a> {
    pub span: Span,
    /// Whether it is an `except*`.
    pub is_star: bool,
    pub class: Option<Expr<'a>>,
    pub name: Option<Name<'a>>,
    pub body: Block<'a>,
}

/// What an `import` names, and the name after its `as`.
pub struct Alias<'a> {
    pub span: Span,
    pub name: Name<'a>,
    pub rename: Option<Name<'a>>,
}

pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}

/// A context is a `Cell` because an expression is built before the parser sees the `=` after it.
#[rustfmt::skip]
pub enum ExprKind<'a> {
    BoolOp(BoolOperator, &'a [Expr<'a>]),
    NamedExpr { target: Expr<'a>, value: Expr<'a>, is_parenthesized: bool },
    BinOp(Expr<'a>, Operator, Expr<'a>),
    UnaryOp(UnaryOperator, Expr<'a>),
    Lambda(&'a Parameters<'a>, Expr<'a>),
    IfExp { test: Expr<'a>, body: Expr<'a>, orelse: Expr<'a> },
    Dict(&'a [DictItem<'a>]),
    Set(&'a [Expr<'a>]),
    ListComp(Expr<'a>, &'a [&'a Comprehension<'a>]),
    SetComp(Expr<'a>, &'a [&'a Comprehension<'a>]),
    DictComp(&'a (Expr<'a>, Expr<'a>), &'a [&'a Comprehension<'a>]),
    GeneratorExp(Expr<'a>, &'a [&'a Comprehension<'a>]),
    Await(Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldFrom(Expr<'a>),
    Compare(Expr<'a>, &'a [(Comparison, Expr<'a>)]),
    Call(Expr<'a>, &'a [Argument<'a>]),
    /// A replacement field, as in `{value!r:format}`.
    FormattedValue { value: Expr<'a>, conversion: Option<u8>, format: Option<Expr<'a>> },
    JoinedStr(&'a [Expr<'a>]),
    Constant(Constant<'a>),
    Attribute(Expr<'a>, Name<'a>, Cell<Context>),
    Subscript(Expr<'a>, Expr<'a>, Cell<Context>),
    Starred(Expr<'a>, Cell<Context>),
    Name(Name<'a>, Cell<Context>),
    List(&'a [Expr<'a>], Cell<Context>),
    Tuple(&'a [Expr<'a>], Cell<Context>),
    Slice { lower: Option<Expr<'a>>, upper: Option<Expr<'a>>, step: Option<Expr<'a>> },
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant<'a> {
    None,
    Bool(bool),
    Ellipsis,
    Int(u64),
    /// An integer past `u64`, as it is written.
    BigInt(&'a str),
    Float(f64),
    Imaginary(f64),
    /// A surrogate, which a `str` cannot hold, is U+FFFD.
    Str(&'a str),
    Bytes(&'a [u8]),
}

/// One without a key is a `**value`.
#[derive(Clone, Copy)]
pub struct DictItem<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

/// A `for` of a comprehension, with the `if`s after it.
pub struct Comprehension<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iter: Expr<'a>,
    pub ifs: &'a [Expr<'a>],
}

#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(&'a Keyword<'a>),
}

/// One without a name is a `**value`.
pub struct Keyword<'a> {
    pub span: Span,
    pub name: Option<Name<'a>>,
    pub value: Expr<'a>,
}

#[rustfmt::skip]
pub enum PatternKind<'a> {
    Value(Expr<'a>),
    Singleton(Constant<'a>),
    Sequence(&'a [Pattern<'a>]),
    Mapping { items: &'a [(Expr<'a>, Pattern<'a>)], rest: Option<Name<'a>> },
    Class { class: Expr<'a>, positional: &'a [Pattern<'a>], keywords: &'a [(Name<'a>, Pattern<'a>)] },
    /// Here and in `As`, the wildcard `_` is no name.
    Star(Option<Name<'a>>),
    As(Option<Pattern<'a>>, Option<Name<'a>>),
    Or(&'a [Pattern<'a>]),
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Load,
    Store,
    Del,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoolOperator {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
    FloorDiv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Invert,
    Not,
    UAdd,
    USub,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}
