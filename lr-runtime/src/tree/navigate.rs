//! From a node to its relatives. The children of a hidden node count as those of its parent.

use core::fmt::{self, Debug, Formatter};
use core::iter::{self, FusedIterator};

use super::Node;
use super::store::{Address, EventKind, Place, Successor};

impl<'tree> Node<'tree> {
    /// Its rules, tokens and errors, in order. Skipped text is not among them: it lies between
    /// their spans.
    #[inline]
    pub fn children(&self) -> Children<'tree> {
        Children {
            front: self.first_child(),
            back: self.place,
            back_is_parent: true,
        }
    }

    /// The node itself and all below it, each before its children.
    #[inline]
    pub fn descendants(&self) -> Descendants<'tree> {
        Descendants {
            next: Some(*self),
            top: self.place.address(),
        }
    }

    /// The node whose child it is; `None` for the root. Trivia is no child, but gives the smallest
    /// node around it.
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        let tree = self.tree;
        match self.place.kind() {
            EventKind::Root(_) => None,
            EventKind::Trivia(_) => Some(tree.covering(self.span())),
            _ => match self.place.shown_parent(&tree.rope) {
                parent if tree.shows(parent) => Some(tree.node(parent)),
                _ => Some(tree.root()),
            },
        }
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + Clone + use<'tree> {
        iter::successors(Some(*self), Self::parent)
    }

    /// The child of its parent that follows it.
    #[must_use]
    pub fn next_sibling(&self) -> Option<Self> {
        match self.place.kind() {
            EventKind::Root(_) | EventKind::Trivia(_) => None,
            _ => self.advance(false, |parent| self.tree.shows(parent)),
        }
    }

    /// The child of its parent that comes before it.
    #[must_use]
    pub fn previous_sibling(&self) -> Option<Self> {
        let rope = &self.tree.rope;
        let parent = self.parent().filter(|_| !self.is_trivia())?;
        let previous = self.last_shown_from(self.place.under(rope)?)?;
        let before_parent = parent.place.under(rope).map(Place::address);
        (before_parent < Some(previous.place.address())).then_some(previous)
    }

    #[inline(always)]
    fn first_child(self) -> Option<Self> {
        let child = self.tree.node(self.place.descend(&self.tree.rope)?);
        if self.tree.shows(child.place) {
            return Some(child);
        }
        child.advance(true, |parent| self.tree.shows(parent))
    }

    /// The next node that shows, in prefix order: within this one if it `enters`, and else after it.
    /// It is `None` if the walk first comes to the end of an ancestor that `is_last`.
    #[inline(always)]
    fn advance(self, mut enters: bool, is_last: impl Fn(Place<'_>) -> bool) -> Option<Self> {
        let (rope, mut place) = (&self.tree.rope, self.place);
        loop {
            place = match enters.then(|| place.descend(rope)).flatten() {
                Some(child) => child,
                None => loop {
                    match place.successor(rope) {
                        Successor::Sibling(sibling) => break sibling,
                        Successor::Parent(parent) if is_last(parent) => return None,
                        Successor::Parent(parent) => place = parent,
                    }
                },
            };
            if self.tree.shows(place) {
                return Some(self.tree.node(place));
            }
            enters = true;
        }
    }

    /// The last node that shows, in postfix order, from `place` back.
    #[inline(always)]
    fn last_shown_from(self, mut place: Place<'tree>) -> Option<Self> {
        while !self.tree.shows(place) {
            place = place.previous(&self.tree.rope)?;
        }
        Some(self.tree.node(place))
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Children<'tree> {
    /// The first child that is left.
    front: Option<Node<'tree>>,
    /// The last child that was taken from the back, or else the parent.
    back: Place<'tree>,
    back_is_parent: bool,
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Node<'tree>;

    #[inline]
    fn next(&mut self) -> Option<Node<'tree>> {
        let child = self.front?;
        let next = child.advance(false, |parent| child.tree.shows(parent));
        self.front = next.filter(|next| next.place.address() != self.back.address());
        Some(child)
    }

    fn last(mut self) -> Option<Node<'tree>> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let front = self.front?;
        let before = if self.back_is_parent {
            self.back.previous(&front.tree.rope)
        } else {
            self.back.under(&front.tree.rope)
        };
        let child = front.last_shown_from(before?)?;
        (self.back, self.back_is_parent) = (child.place, false);
        if child == front {
            self.front = None;
        }
        Some(child)
    }
}

impl FusedIterator for Children<'_> {}

impl Debug for Children<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The iterator of [`Node::descendants`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Descendants<'tree> {
    next: Option<Node<'tree>>,
    top: Address,
}

impl<'tree> Iterator for Descendants<'tree> {
    type Item = Node<'tree>;

    #[inline]
    fn next(&mut self) -> Option<Node<'tree>> {
        let node = self.next?;
        self.next = if node.place.address() == self.top {
            node.children().front
        } else {
            node.advance(true, |parent| parent.address() == self.top)
        };
        Some(node)
    }
}

impl FusedIterator for Descendants<'_> {}
