//! The nodes of a tree, as users see them.

use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display, Formatter};
use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::ptr;

use super::sexp::Sexp;
use super::store::{EventKind, Place};
use super::{Kind, Tree};

/// A rule, a token, an error or named trivia in a [`Tree`]. It displays as its text.
///
/// Two nodes are equal if they are the same node of the same tree.
///
/// ```
/// lr_runtime::grammar! {
///     parser Calls;
///     %skip " ";
///     %token NAME = r"[a-z]+";
///     pub call = callee:NAME "(" args:sep<NAME, ","> ")";
/// }
///
/// let tree = Calls::call().tree("draw(x, y)");
/// let x = tree.node_at(5).unwrap();
/// assert_eq!((x.kind(), x.text(), x.span()), ("NAME", "x", 5..6));
///
/// let call = x.parent().unwrap();
/// assert_eq!(call.field("callee").unwrap().text(), "draw");
/// assert_eq!(call.fields("args").len(), 2);
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    pub(super) tree: &'tree Tree,
    pub(super) place: Place<'tree>,
}

impl<'tree> Node<'tree> {
    /// The name of the rule, its alternative's `#[kind]`, or the name of the token or trivia. For a
    /// token declared by use it is the literal or regex. It is `error` for what recovery set aside,
    /// and for text that is no token.
    #[must_use]
    #[inline(always)]
    pub fn kind(&self) -> &'static str {
        self.tree.name_of(self.kind_id())
    }

    /// Its kind as a value that [`kind!`](crate::kind) can match.
    #[must_use]
    #[inline(always)]
    pub fn kind_id(&self) -> Kind {
        let language = self.tree.language;
        match self.place.kind() {
            EventKind::Token(terminal) if terminal != language.tables.invalid() => {
                Kind::of_token(terminal)
            }
            EventKind::Rule(production) => Kind::of_production(language, production),
            rare => self.tree.rare_kind(rare),
        }
    }

    /// The bytes from the start of its first token to the end of its last. A node without tokens is
    /// empty, just after the token before it, or else at the start of its parent.
    #[must_use]
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        match self.place.span_in_chunk() {
            Some(span) => span,
            None => Self::far_span(*self),
        }
    }

    /// The span of a node that crosses chunks, or has no tokens.
    #[cold]
    #[inline(never)]
    fn far_span(self) -> Range<usize> {
        let rope = &self.tree.rope;
        if let Some(span) = self.place.span(rope) {
            return span;
        }
        let outer = self.ancestors().find_map(|node| node.place.span(rope));
        let offset = (self.place.token_end(rope)).max(outer.map_or(0, |span| span.start));
        offset..offset
    }

    /// The text of its span. That of a rule may have to be copied: see [`Tree::slice`].
    #[must_use]
    #[inline]
    pub fn text(&self) -> &'tree str {
        let span = self.span();
        (self.place.text(&span)).unwrap_or_else(|| self.tree.slices.get(&self.tree.rope, span))
    }

    /// Whether it is a token or trivia, which have no children.
    #[must_use]
    #[inline]
    pub fn is_token(&self) -> bool {
        use EventKind::{Missing, Token, Trivia};
        matches!(self.place.kind(), Token(_) | Missing(_) | Trivia(_))
    }

    /// Whether it is named skipped text, from [`Tree::trivia`].
    #[must_use]
    #[inline]
    pub fn is_trivia(&self) -> bool {
        matches!(self.place.kind(), EventKind::Trivia(_))
    }

    /// Whether it holds what recovery set aside, is text that is no token, or is an empty token
    /// that repair inserted.
    #[must_use]
    #[inline]
    pub fn is_error(&self) -> bool {
        matches!(self.place.kind(), EventKind::Missing(_)) || self.kind_id() == Kind::ERROR
    }

    /// The node as nested lists: see [`Tree::sexp`].
    #[must_use]
    pub fn sexp(&self) -> String {
        Sexp(*self).to_string()
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.place.address() == other.place.address()
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.address().hash(state);
    }
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

/// Its kind and span, as in `stmt@3..5`.
impl Debug for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.kind(), self.span())
    }
}
