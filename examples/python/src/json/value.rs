//! JSON whose statements, expressions and patterns are spelt out only when they are written.

use std::borrow::Cow;

use crate::ast::{Expr, Pattern, Span, Stmt};

pub(super) enum Value<'a> {
    Null,
    Bool(bool),
    Number(i64),
    Text(Cow<'a, str>),
    List(Vec<Self>),
    Object(Vec<(&'static str, Self)>),
    /// The `at` of a node.
    Position(Span),
    Stmt(Stmt<'a>),
    Expr(Expr<'a>),
    Pattern(Pattern<'a>),
}

macro_rules! object {
    ($($key:literal: $value:expr),*) => {
        Value::Object(vec![$(($key, Value::from($value))),*])
    };
}
pub(super) use object;

impl Value<'_> {
    pub(super) fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// This object, with its position.
    pub(super) fn at(mut self, span: Span) -> Self {
        if let Self::Object(fields) = &mut self {
            fields.push(("at", Self::Position(span)));
        }
        self
    }
}

/// Writes a `From` for each type, given what makes a value of it.
macro_rules! conversions {
    ($($source:ty => $convert:expr),* $(,)?) => {
        $(impl<'a> From<$source> for Value<'a> {
            fn from(source: $source) -> Self {
                let convert: fn($source) -> Self = $convert;
                convert(source)
            }
        })*
    };
}
pub(super) use conversions;

conversions! {
    bool => Self::Bool,
    i64 => Self::Number,
    usize => |number| Self::Number(number as i64),
    &'a str => |text| Self::Text(text.into()),
    String => |text| Self::Text(text.into()),
    Stmt<'a> => Self::Stmt,
    Expr<'a> => Self::Expr,
    Pattern<'a> => Self::Pattern,
}

impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Null, Into::into)
    }
}

impl<T: Copy + Into<Self>> From<&[T]> for Value<'_> {
    fn from(items: &[T]) -> Self {
        Self::list(items.iter().copied())
    }
}
