//! What recovery changed in the input.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Found, SymbolName};
use crate::tables::{Language, Terminal};
use crate::token::{Span, Token};

/// The changes to the input with which the parse went on, from [`ParseError::repair`](super::ParseError::repair).
///
/// It displays as the error's message says it: ``missing `;` ``, ``unexpected `)` ``.
///
/// ```
/// lr_runtime::grammar! {
///     parser Pairs;
///     %skip " ";
///     pub pair = "(" "x" "," "x" ")";
/// }
///
/// let errors = Pairs::pair().parse_recovering("(x x)").errors;
/// let repair = errors[0].repair().unwrap();
/// assert_eq!(repair.to_string(), "missing `,`");
/// assert_eq!(repair.edits().len(), 1);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Repair {
    pub(super) edits: Vec<Edit>,
    pub(super) wordings: Vec<Wording>,
}

/// A change of one token. Tokens are named as [`ParseError::expected`](super::ParseError::expected)
/// names them, and positions are those of the input as it was given.
///
/// ```
/// use lr_runtime::Edit;
///
/// lr_runtime::grammar! {
///     parser Pairs;
///     %skip " ";
///     pub pair = "(" "x" "," "x" ")";
/// }
///
/// let edits = |text| Pairs::pair().parse_recovering(text).errors[0].repair().unwrap().edits().to_vec();
/// assert_eq!(edits("(x x)"), [Edit::Insert { at: 2, token: "," }]);
/// assert_eq!(edits("(x,, x)"), [Edit::Delete { span: 3..4 }]);
/// assert_eq!(edits("(x( x)"), [Edit::Replace { span: 2..3, token: "," }]);
/// ```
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

/// What a message says of an edit, or of a run of invalid text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Wording {
    /// Empty for an insertion.
    pub(super) span: Span,
    pub(super) removed: Option<Found>,
    pub(super) added: Option<Added>,
}

/// How a message names a token that the repair has made up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Added {
    Likely(SymbolName),
    /// Other tokens that start this named rule would do as well.
    Rule(SymbolName),
    /// Other tokens would do as well, and have no name in common.
    Guess,
}

/// A token that the repair has made up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NewToken {
    pub(crate) terminal: Terminal,
    /// What the list of expected tokens calls it there, if other tokens would do as well.
    pub(crate) one_of_many: Option<SymbolName>,
}

/// An [`Edit`] in the terms of the tables.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change {
    Insert(usize, NewToken),
    Delete(Token<()>),
    Replace(Token<()>, NewToken),
}

impl Repair {
    /// One or more changes, in the order of the input.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// With `is_same_mistake`, the change removes more of the invalid text that the last one did.
    pub(crate) fn add(
        &mut self,
        language: &Language,
        text: Option<&str>,
        change: Change,
        is_same_mistake: bool,
    ) {
        let (span, old, new) = match change {
            Change::Insert(at, new) => (Span::empty_at(at), None, Some(new)),
            Change::Delete(old) => (old.span, Some(old.terminal), None),
            Change::Replace(old, new) => (old.span, Some(old.terminal), Some(new)),
        };
        let token = new.map(|new| language.symbols.expected_as(new.terminal));
        self.edits.push(match (old, token, span.range()) {
            (None, Some(token), span) => Edit::Insert {
                at: span.start,
                token,
            },
            (Some(_), Some(token), span) => Edit::Replace { span, token },
            (_, None, span) => Edit::Delete { span },
        });
        let written = text
            .and_then(|text| text.get(span.range()))
            .unwrap_or_default();
        let added = new.map(|new| match new.one_of_many {
            // A token of another mode may have the same text, and it would help nobody to name it.
            None if SymbolName::of(language, new.terminal).is_spelt(written) => Added::Guess,
            None => Added::Likely(SymbolName::of(language, new.terminal)),
            Some(rule @ SymbolName::Rule(_)) => Added::Rule(rule),
            Some(_) => Added::Guess,
        });
        match self.wordings.last_mut() {
            Some(last) if is_same_mistake => (last.span.end, last.added) = (span.end, added),
            _ => self.wordings.push(Wording {
                span,
                removed: old.map(|old| Found::of(language, old, span, text)),
                added,
            }),
        }
    }

    /// Whether its edits would tell the reader nothing: it makes up one token for which others would
    /// do as well, or it only inserts such tokens and has no name for the first.
    pub(super) fn is_arbitrary(&self) -> bool {
        let is_vague = |it: &Wording| matches!(it.added, Some(Added::Rule(_) | Added::Guess));
        match &self.wordings[..] {
            [only] => is_vague(only),
            all @ [first, ..] if first.added == Some(Added::Guess) => {
                all.iter().all(|it| it.removed.is_none() && is_vague(it))
            }
            _ => false,
        }
    }

    /// The same repair, after the text around it has moved.
    pub(super) fn map_spans(&mut self, map: impl Fn(Span) -> Span) {
        for wording in &mut self.wordings {
            wording.span = map(wording.span);
        }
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
