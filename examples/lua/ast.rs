//! The syntax tree of Lua 5.4. It borrows names and most strings from the text.

// The example only builds the tree: what reads it is yours to write.
#![allow(dead_code)]

use std::borrow::Cow;
use std::mem;
use std::ops::{Deref, Range};

pub type Span = Range<usize>;

pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Debug, PartialEq)]
pub struct Name<'a> {
    /// Empty if the name is missing.
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind<'a> {
    Empty,
    Assign {
        targets: Vec<Expr<'a>>,
        values: Vec<Expr<'a>>,
    },
    Call(Expr<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Box<Branch<'a>>),
    Repeat(Box<Branch<'a>>),
    If {
        branches: Vec<Branch<'a>>,
        otherwise: Option<Block<'a>>,
    },
    NumericFor(Box<NumericFor<'a>>),
    GenericFor(Box<GenericFor<'a>>),
    Function(Box<FunctionName<'a>>, Box<Function<'a>>),
    LocalFunction(Name<'a>, Box<Function<'a>>),
    Local {
        names: Vec<(Name<'a>, Option<Attribute>)>,
        values: Vec<Expr<'a>>,
    },
    Return(Vec<Expr<'a>>),
    /// Text that recovery could make no statement of.
    Error,
}

#[derive(Debug, PartialEq)]
pub struct Branch<'a> {
    pub condition: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct NumericFor<'a> {
    pub variable: Name<'a>,
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct GenericFor<'a> {
    pub variables: Vec<Name<'a>>,
    pub values: Vec<Expr<'a>>,
    pub body: Block<'a>,
}

/// As in `a.b.c:method`.
#[derive(Debug, PartialEq)]
pub struct FunctionName<'a> {
    pub path: Vec<Name<'a>>,
    pub method: Option<Name<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Debug, Default, PartialEq)]
pub enum ExprKind<'a> {
    #[default]
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    /// Lua's strings are bytes.
    String(Cow<'a, [u8]>),
    Vararg,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(&'a str),
    /// Parentheses matter: they cut a call or `...` down to one value.
    Parenthesized(Box<Expr<'a>>),
    Index(Left<'a>, Box<Expr<'a>>),
    Member(Left<'a>, Name<'a>),
    Call(Left<'a>, Vec<Expr<'a>>),
    MethodCall(Left<'a>, Box<Name<'a>>, Vec<Expr<'a>>),
    Unary(UnaryOperator, Box<Expr<'a>>),
    Binary(Left<'a>, BinaryOperator, Box<Expr<'a>>),
    /// An expression that is missing or broken.
    Error,
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Positional(Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Keyed(Box<Expr<'a>>, Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

/// The expression that another begins with.
///
/// `max_depth` limits every other kind of nesting, but not `1 + 1 + 1 + …` or `a.b.c.…`, which
/// the parser builds on a shallow stack. So this box takes such a chain apart in a loop, where a
/// plain one would recurse.
#[derive(Debug, PartialEq)]
pub struct Left<'a>(Box<Expr<'a>>);

impl<'a> From<Expr<'a>> for Left<'a> {
    fn from(expr: Expr<'a>) -> Self {
        Self(Box::new(expr))
    }
}

impl<'a> Deref for Left<'a> {
    type Target = Expr<'a>;

    fn deref(&self) -> &Expr<'a> {
        &self.0
    }
}

impl Drop for Left<'_> {
    fn drop(&mut self) {
        use ExprKind::{Binary, Call, Index, Member, MethodCall};
        let mut kind = mem::take(&mut self.0.kind);
        while let Index(left, _)
        | Member(left, _)
        | Call(left, _)
        | MethodCall(left, ..)
        | Binary(left, ..) = &mut kind
        {
            kind = mem::take(&mut left.0.kind);
        }
    }
}
