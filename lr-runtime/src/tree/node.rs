//! The nodes of a tree, as users see them.

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::iter::FusedIterator;
use core::ops::Range;

use super::Tree;
use super::store::{EventKind, Place};
use crate::tables::{Language, Symbol, Terminal};

const ERROR: &str = "error";

/// A rule, a token or an error in a [`Tree`]. It displays as its text.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree,
    place: Place<'tree>,
    /// Where its parent starts. An empty node lies no earlier.
    earliest: usize,
}

impl<'tree> Node<'tree> {
    pub(super) fn new(tree: &'tree Tree, place: Place<'tree>) -> Self {
        Self {
            tree,
            place,
            earliest: 0,
        }
    }

    /// The name of the rule or token; for a token declared by use, its literal or regex. It is
    /// `error` for what recovery set aside, and for text that is no token.
    #[must_use]
    pub fn kind(&self) -> &'static str {
        let Language { tables, symbols } = self.language();
        symbols.name(match self.place.kind() {
            EventKind::Error(_) | EventKind::Group(_) => return ERROR,
            EventKind::Token(terminal) if terminal == tables.invalid() => return ERROR,
            EventKind::Token(terminal) | EventKind::Missing(terminal) => Symbol::Terminal(terminal),
            EventKind::Rule(production) => Symbol::Nonterminal(tables.left_side(production)),
            EventKind::Accepted(_) | EventKind::Abandoned(_) => {
                Symbol::Nonterminal(symbols.start_symbol(self.tree.config.entry))
            }
        })
    }

    /// The bytes from the start of its first token to the end of its last. A node without tokens is
    /// empty, just after the token before it, or else at the start of its parent.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        let span = self.place.span(&self.tree.rope);
        span.start.max(self.earliest)..span.end.max(self.earliest)
    }

    /// The text of its span. That of a rule may have to be copied: see [`Tree::slice`].
    #[must_use]
    pub fn text(&self) -> &'tree str {
        let span = self.span();
        (self.place.text(&span)).unwrap_or_else(|| self.tree.slices.get(&self.tree.rope, span))
    }

    /// Its rules, tokens and errors, in order. Skipped text is not among them: it lies between
    /// their spans.
    pub fn children(&self) -> Children<'tree> {
        let mut children = Children {
            tree: self.tree,
            earliest: 0,
            waiting: VecDeque::new(),
        };
        if !self.is_token() {
            children.earliest = self.span().start;
            children.open_at_front(self.place);
        }
        if let EventKind::Accepted(_) = self.place.kind() {
            children.open_start_rule();
        }
        children
    }

    /// Whether it is a token, which has no children.
    #[must_use]
    pub fn is_token(&self) -> bool {
        matches!(
            self.place.kind(),
            EventKind::Token(_) | EventKind::Missing(_)
        )
    }

    /// Whether it holds what recovery set aside, is text that is no token, or is an empty token
    /// that repair inserted.
    #[must_use]
    pub fn is_error(&self) -> bool {
        match self.place.kind() {
            EventKind::Error(_) | EventKind::Missing(_) => true,
            EventKind::Token(terminal) => terminal == self.language().tables.invalid(),
            _ => false,
        }
    }

    /// The node as nested lists: see [`Tree::sexp`].
    #[must_use]
    pub fn sexp(&self) -> String {
        Sexp(*self).to_string()
    }

    fn language(&self) -> &'static Language {
        self.tree.config.language
    }

    fn has_name(&self, terminal: Terminal) -> bool {
        let Language { tables, symbols } = self.language();
        terminal != tables.invalid() && !symbols.is_literal(terminal)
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

pub(super) struct Sexp<'tree>(pub(super) Node<'tree>);

impl Display for Sexp<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // `None` closes a list.
        let mut waiting = vec![Some(self.0)];
        let mut space = "";
        while let Some(next) = waiting.pop() {
            let Some(node) = next else {
                f.write_str(")")?;
                continue;
            };
            f.write_str(space)?;
            space = " ";
            match node.place.kind() {
                EventKind::Token(terminal) if node.has_name(terminal) => {
                    write!(f, "({} {:?})", node.kind(), node.text())?;
                }
                EventKind::Token(_) => write!(f, "{:?}", node.text())?,
                EventKind::Missing(terminal) if node.has_name(terminal) => {
                    write!(f, "(missing {})", node.kind())?;
                }
                EventKind::Missing(terminal) => {
                    let text = node.language().symbols.expected_as(terminal);
                    write!(f, "(missing {text:?})")?;
                }
                _ => {
                    write!(f, "({}", node.kind())?;
                    waiting.push(None);
                    waiting.extend(node.children().rev().map(Some));
                }
            }
        }
        Ok(())
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Children<'tree> {
    tree: &'tree Tree,
    earliest: usize,
    /// Those that show no node are replaced by their children when they are reached.
    waiting: VecDeque<Place<'tree>>,
}

impl<'tree> Children<'tree> {
    fn open_at_front(&mut self, parent: Place<'tree>) {
        for child in parent.children(&self.tree.rope, self.count_of(parent)) {
            self.waiting.push_front(child);
        }
    }

    /// The root stands for its second child, which may be grouped with errors that follow it.
    fn open_start_rule(&mut self) {
        let bottom = self.waiting.pop_front();
        while let Some(place) = self.waiting.pop_front() {
            match place.kind() {
                EventKind::Group(_) => {
                    self.open_at_front(place);
                    continue;
                }
                EventKind::Rule(_) => self.open_at_front(place),
                _ => self.waiting.push_front(place),
            }
            break;
        }
        bottom
            .into_iter()
            .for_each(|place| self.waiting.push_front(place));
    }

    fn open_at_back(&mut self, parent: Place<'tree>) {
        let (first, count) = (self.waiting.len(), self.count_of(parent));
        self.waiting.extend(parent.children(&self.tree.rope, count));
        for index in 0..count / 2 {
            self.waiting.swap(first + index, first + count - 1 - index);
        }
    }

    fn count_of(&self, parent: Place<'_>) -> usize {
        match parent.kind() {
            EventKind::Token(_) | EventKind::Missing(_) => 0,
            EventKind::Rule(production) => self.tree.config.language.tables.length(production),
            EventKind::Error(count)
            | EventKind::Group(count)
            | EventKind::Accepted(count)
            | EventKind::Abandoned(count) => count,
        }
    }

    fn shown(&self, place: Place<'tree>) -> Option<Node<'tree>> {
        let Language { tables, symbols } = self.tree.config.language;
        match place.kind() {
            EventKind::Group(_) => None,
            EventKind::Rule(production) if symbols.is_made_up(tables.left_side(production)) => None,
            _ => Some(Node {
                tree: self.tree,
                place,
                earliest: self.earliest,
            }),
        }
    }
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Node<'tree>;

    fn next(&mut self) -> Option<Node<'tree>> {
        loop {
            let place = self.waiting.pop_front()?;
            match self.shown(place) {
                None => self.open_at_front(place),
                node => return node,
            }
        }
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        loop {
            let place = self.waiting.pop_back()?;
            match self.shown(place) {
                None => self.open_at_back(place),
                node => return node,
            }
        }
    }
}

impl FusedIterator for Children<'_> {}

impl Debug for Children<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
