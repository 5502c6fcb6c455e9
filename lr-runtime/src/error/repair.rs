//! What recovery changed in the input.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Found, Mention};
use crate::tables::{Language, Terminal};
use crate::token::Span;

/// The changes to the input with which the parse went on, from [`ParseError::repair`](super::ParseError::repair).
///
/// It displays as the error's message says it: ``missing `;` ``, ``unexpected `)` ``.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Repair {
    pub(super) edits: Vec<Edit>,
    /// How a message names the tokens of each edit.
    pub(super) wordings: Vec<Wording>,
}

/// A change of one token. Tokens are named as [`ParseError::expected`](super::ParseError::expected)
/// names them, and positions are those of the input as it was given.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edit {
    /// A token was missing.
    Insert {
        /// Where it belongs: as a rule, just after the token before it.
        at: usize,
        /// The missing token.
        token: &'static str,
    },
    /// A token was left out.
    Delete {
        /// Where it stands.
        span: Range<usize>,
    },
    /// A token was taken for another.
    Replace {
        /// Where it stands.
        span: Range<usize>,
        /// What it was taken for.
        token: &'static str,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Wording {
    Missing(Mention),
    Unexpected(Found),
    Instead(Found, Mention),
}

/// An [`Edit`] in the terms of the tables.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    Insert(usize, Terminal),
    Delete(Span, Terminal),
    Replace(Span, Terminal, Terminal),
}

impl Repair {
    /// One or more changes, in the order of the input.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    pub(crate) fn add(&mut self, language: &Language, text: Option<&str>, change: Change) {
        let name = |terminal| language.symbols.expected_as(terminal);
        let mention = |terminal| Mention::of(language, terminal);
        let found = |terminal, span| Found::of(language, terminal, span, text);
        let (edit, wording) = match change {
            Change::Insert(at, new) => (
                Edit::Insert {
                    at,
                    token: name(new),
                },
                Wording::Missing(mention(new)),
            ),
            Change::Delete(span, old) => (
                Edit::Delete { span: span.range() },
                Wording::Unexpected(found(old, span)),
            ),
            Change::Replace(span, old, new) => (
                Edit::Replace {
                    span: span.range(),
                    token: name(new),
                },
                Wording::Instead(found(old, span), mention(new)),
            ),
        };
        self.edits.push(edit);
        self.wordings.push(wording);
    }

    /// Whether it only makes up a token to stand for a whole rule among the `expected`, such as
    /// `nil` for an expression. The rule's name then says more than that token does.
    pub(super) fn is_arbitrary(&self, expected: &[Mention]) -> bool {
        let [Wording::Missing(new) | Wording::Instead(_, new)] = self.wordings[..] else {
            return false;
        };
        // No other token would do for a bracket that a later one closes.
        let opens = matches!(new, Mention::Literal("(" | "[" | "{"));
        let names_a_rule = expected.iter().any(|each| matches!(each, Mention::Rule(_)));
        names_a_rule && !opens && !expected.contains(&new)
    }

    /// The same repair, after the text around it has moved.
    pub(super) fn map_spans(&mut self, map: impl Fn(Span) -> Span) {
        for edit in &mut self.edits {
            match edit {
                Edit::Insert { at, .. } => *at = map(Span::empty_at(*at)).start,
                Edit::Delete { span } | Edit::Replace { span, .. } => {
                    *span = map(Span {
                        start: span.start,
                        end: span.end,
                    })
                    .range();
                }
            }
        }
    }
}
