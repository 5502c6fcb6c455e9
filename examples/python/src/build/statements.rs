//! Statements, and the blocks that hold them.

use std::ops::Range;
use std::slice;

use super::Builder;
use crate::ast::{Block, Expr, ExprKind, Node, Span, Stmt, StmtKind, WithItem};
use crate::mistake::{Mistake, Placed};

/// What starts on one line: a statement, or several with `;` between them.
#[derive(Clone, Copy)]
pub(crate) enum Line<'a> {
    One(Stmt<'a>),
    Several(Block<'a>),
}

impl<'a> Line<'a> {
    fn statements(&self) -> &[Stmt<'a>] {
        match self {
            Self::One(statement) => slice::from_ref(statement),
            Self::Several(statements) => statements,
        }
    }
}

/// An `elif`, with where it starts.
pub(crate) struct Branch<'a> {
    pub(crate) start: usize,
    pub(crate) test: Expr<'a>,
    pub(crate) body: Block<'a>,
}

impl<'a> Builder<'a> {
    #[inline]
    pub(crate) fn simple(&self, range: Range<usize>, kind: StmtKind<'a>) -> Stmt<'a> {
        self.node(range, kind)
    }

    /// Notes where a line of simple statements ends, for [`Self::block_span`].
    #[inline]
    pub(crate) fn line(&self, range: Range<usize>, line: Line<'a>) -> Line<'a> {
        self.line_end.set(self.span(range).end);
        line
    }

    /// The span of something that ends in the block just parsed. For Python it ends with the last
    /// visible token, before the `NEWLINE` and any `DEDENT`s.
    pub(crate) fn block_span(&self, range: Range<usize>) -> Span {
        let start = self.span(range).start;
        let end = self.line_end.get().max(start);
        Span { start, end }
    }

    pub(crate) fn compound(&self, range: Range<usize>, kind: StmtKind<'a>) -> Stmt<'a> {
        let span = self.block_span(range);
        self.alloc(Node { span, kind })
    }

    /// A line that recovery could make nothing of.
    pub(crate) fn broken_line(&self, range: Range<usize>) -> Line<'a> {
        let statement = self.simple(range.clone(), StmtKind::Error);
        self.line(range, Line::One(statement))
    }

    pub(crate) fn block(&self, lines: &[Line<'a>]) -> Block<'a> {
        let count = lines.iter().map(|line| line.statements().len()).sum();
        let mut statements = lines.iter().flat_map(Line::statements);
        self.arena.alloc_slice_fill_with(count, |_| {
            *statements.next().expect("they were just counted")
        })
    }

    /// Nests each `elif` in the `orelse` of the one before it.
    pub(crate) fn elifs(&self, branches: &[&Branch<'a>], last: Block<'a>) -> Block<'a> {
        branches.iter().rfold(last, |orelse, branch| {
            let &&Branch { start, test, body } = branch;
            self.list(&[self.compound(start..start, StmtKind::If { test, body, orelse })])
        })
    }

    /// The items of a `with`, which lie at `range`. The grammar reads `with (a, b):` as one tuple,
    /// but to Python those are two items, unless one of them could only be part of a tuple.
    pub(crate) fn with_items(
        &self,
        range: Range<usize>,
        items: &[WithItem<'a>],
    ) -> &'a [WithItem<'a>] {
        match items[0].manager.kind {
            ExprKind::Tuple(elements @ [_, ..], _)
                if items[0].manager.span == self.span(range)
                    && elements.iter().all(could_be_item) =>
            {
                let items = elements.iter().map(|&manager| WithItem {
                    manager,
                    target: None,
                });
                self.arena.alloc_slice_fill_iter(items)
            }
            _ => self.list(items),
        }
    }

    /// The items of a `with` in parentheses: those `before` the first that has an `as`, and the `rest`.
    pub(crate) fn parenthesized_items(
        &self,
        before: &[Expr<'a>],
        first: WithItem<'a>,
        rest: &[WithItem<'a>],
    ) -> Result<&'a [WithItem<'a>], Placed> {
        let mut items = Vec::new();
        for &manager in before {
            if !could_be_item(&manager) {
                return Err(Mistake::NotAManager.at(manager.span));
            }
            items.push(WithItem {
                manager,
                target: None,
            });
        }
        items.push(first);
        items.extend(rest);
        Ok(self.list(&items))
    }
}

/// Whether an element of a tuple could also be an item of a `with`.
fn could_be_item(element: &Expr<'_>) -> bool {
    match element.kind {
        ExprKind::NamedExpr {
            is_parenthesized, ..
        } => is_parenthesized,
        ExprKind::Starred(..) => false,
        _ => true,
    }
}
