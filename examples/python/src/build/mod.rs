//! What the grammar's actions call: to make nodes, to decode literals, and to check the rules that
//! are not the grammar's.

mod escapes;
mod format_strings;
mod lists;
mod numbers;
mod statements;
mod strings;
mod targets;

use std::cell::Cell;
use std::ops::Range;

use bumpalo::Bump;
use unicode_normalization::UnicodeNormalization;

use crate::ast::{Context, Expr, ExprKind, Name, Node, Pattern, PatternKind, Span};
pub(crate) use lists::{ParameterItem, check_arguments};
pub(crate) use numbers::{is_imaginary, number};
pub(crate) use statements::{Branch, Line};
pub(crate) use targets::{annotate, augment, mark_target};

/// Makes the nodes of one text.
pub(crate) struct Builder<'a> {
    arena: &'a Bump,
    text: &'a str,
    /// Where `text` starts in the file: not at 0 if it is an expression from an f-string.
    offset: usize,
    /// Whether all of `text` is ASCII, so that no name needs normalising.
    is_ascii: bool,
    /// Where the latest line of simple statements ends, without its comment and line break.
    line_end: Cell<u32>,
}

/// The context that an expression has until it proves to be a target.
pub(crate) fn load() -> Cell<Context> {
    Cell::new(Context::Load)
}

impl<'a> Builder<'a> {
    pub(crate) fn new(arena: &'a Bump, text: &'a str) -> Self {
        Self {
            arena,
            text,
            offset: 0,
            is_ascii: text.is_ascii(),
            line_end: Cell::new(0),
        }
    }

    #[inline]
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span {
            start: (self.offset + range.start) as u32,
            end: (self.offset + range.end) as u32,
        }
    }

    #[inline]
    pub(crate) fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    #[inline]
    pub(crate) fn list<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    /// The list of `first` and then `rest`.
    #[inline]
    pub(crate) fn chain<T: Copy>(&self, first: T, rest: &[T]) -> &'a [T] {
        let list = self.arena.alloc_slice_fill_copy(1 + rest.len(), first);
        list[1..].copy_from_slice(rest);
        list
    }

    #[inline]
    fn node<Kind>(&self, range: Range<usize>, kind: Kind) -> &'a Node<Kind> {
        let span = self.span(range);
        self.alloc(Node { span, kind })
    }

    #[inline]
    pub(crate) fn expr(&self, range: Range<usize>, kind: ExprKind<'a>) -> Expr<'a> {
        self.node(range, kind)
    }

    pub(crate) fn pattern(&self, range: Range<usize>, kind: PatternKind<'a>) -> Pattern<'a> {
        self.node(range, kind)
    }

    #[inline]
    pub(crate) fn name(&self, text: &'a str) -> Name<'a> {
        if self.is_ascii || text.is_ascii() {
            text
        } else {
            self.normalized(text)
        }
    }

    #[cold]
    fn normalized(&self, text: &str) -> Name<'a> {
        self.arena.alloc_str(&text.nfkc().collect::<String>())
    }

    pub(crate) fn dotted_name(&self, parts: &[Name<'a>]) -> Name<'a> {
        match parts {
            [only] => only,
            _ => self.arena.alloc_str(&parts.join(".")),
        }
    }
}
