//! The trees that the Lua example makes of broken files.

#![allow(dead_code, reason = "only the statements are read")]

#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../../examples/lua/literals.rs"]
mod literals;

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};
use std::ops::Range;

use ast::{Block, Expr, ExprKind as E, Field, StatementKind as S};
pub use grammar::Lua;

use crate::slips::Broken;

/// The span and kind of each statement of a tree.
#[derive(Default)]
struct Statements<'a>(Vec<(Range<usize>, Discriminant<S<'a>>)>);

/// The spans of the file's statements that have no slip in them, yet are not in the tree of the
/// broken text with the same kind and extent. `None` if there is no tree.
pub fn lost_statements(broken: &Broken<'_>) -> Option<Vec<Range<usize>>> {
    let found = Statements::of(&Lua::chunk().parse_recovering(&broken.text).value?);
    let found: HashSet<_> = found.0.into_iter().collect();
    let original = Lua::chunk().parse(&broken.file.text);
    let mut lost = Statements::of(&original.expect("the file is right")).0;
    lost.retain(|(span, kind)| {
        (broken.untouched(span.clone())).is_some_and(|span| !found.contains(&(span, *kind)))
    });
    Some(lost.into_iter().map(|(span, _)| span).collect())
}

impl<'a> Statements<'a> {
    fn of(block: &Block<'a>) -> Self {
        let mut statements = Self::default();
        statements.block(block);
        statements
    }

    fn block(&mut self, block: &Block<'a>) {
        for statement in block {
            self.0
                .push((statement.span.clone(), discriminant(&statement.kind)));
            match &statement.kind {
                S::Assign { targets, values } => self.exprs(targets.iter().chain(values)),
                S::Call(call) => self.exprs([call]),
                S::Do(body) => self.block(body),
                S::While(it) | S::Repeat(it) => self.guarded([&it.condition], &it.body),
                S::If {
                    branches,
                    otherwise,
                } => {
                    branches
                        .iter()
                        .for_each(|it| self.guarded([&it.condition], &it.body));
                    otherwise.iter().for_each(|body| self.block(body));
                }
                S::NumericFor(it) => {
                    self.guarded([&it.first, &it.last].into_iter().chain(&it.step), &it.body);
                }
                S::GenericFor(it) => self.guarded(&it.values, &it.body),
                S::Function(_, it) | S::LocalFunction(_, it) => self.block(&it.body),
                S::Local { values, .. } | S::Return(values) => self.exprs(values),
                _ => {}
            }
        }
    }

    fn guarded<'t>(&mut self, exprs: impl IntoIterator<Item = &'t Expr<'a>>, body: &Block<'a>)
    where
        'a: 't,
    {
        self.exprs(exprs);
        self.block(body);
    }

    fn exprs<'t>(&mut self, exprs: impl IntoIterator<Item = &'t Expr<'a>>)
    where
        'a: 't,
    {
        let mut pending: Vec<_> = exprs.into_iter().collect();
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                E::Function(function) => self.block(&function.body),
                E::Table(fields) => {
                    for field in fields {
                        match field {
                            Field::Positional(value) | Field::Named(_, value) => {
                                pending.push(value)
                            }
                            Field::Keyed(key, value) => pending.extend([key, value]),
                        }
                    }
                }
                E::Parenthesized(inner) | E::Unary(_, inner) => pending.push(inner),
                E::Index(left, right) | E::Binary(left, _, right) => {
                    pending.extend([&**left, &**right]);
                }
                E::Member(left, _) => pending.push(left),
                E::Call(left, arguments) | E::MethodCall(left, _, arguments) => {
                    pending.extend(arguments.iter().chain([&**left]));
                }
                _ => {}
            }
        }
    }
}
