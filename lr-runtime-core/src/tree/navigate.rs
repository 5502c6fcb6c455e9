//! From a node to its relatives. The children of a hidden node count as those of its parent.

use core::fmt::{self, Debug, Formatter};
use core::iter::{self, FusedIterator};

use super::Node;
use super::store::{Address, EventKind, Place, Successor};

impl<'tree> Node<'tree> {
    /// Its rules, tokens and errors, in order. Skipped text is not among them: it lies between
    /// their spans.
    #[inline(always)]
    pub fn children(&self) -> Children<'tree> {
        let mut front = *self;
        Children {
            is_done: !front.move_to_first_child(),
            front,
            back: self.place,
            back_is_parent: true,
        }
    }

    /// The node itself and all below it, each before its children.
    #[inline]
    pub fn descendants(&self) -> Descendants<'tree> {
        let has_parts = { self.place }.descend(&self.tree.rope);
        Descendants {
            next: *self,
            is_done: false,
            top: has_parts.then(|| self.place.address()),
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
            _ => Some(tree.node(self.place.shown_parent(&tree.rope))),
        }
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + Clone + use<'tree> {
        iter::successors(Some(*self), Self::parent)
    }

    /// The child of its parent that follows it.
    #[must_use]
    pub fn next_sibling(&self) -> Option<Self> {
        let mut node = *self;
        let has_siblings = !matches!(self.place.kind(), EventKind::Root(_) | EventKind::Trivia(_));
        (has_siblings && node.advance(false, Place::is_shown)).then_some(node)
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
    fn move_to_first_child(&mut self) -> bool {
        self.place.descend(&self.tree.rope)
            && (self.place.is_shown() || self.advance(true, Place::is_shown))
    }

    /// Moves to the next node that shows, in prefix order: within this one if it `enters`, and else
    /// after it. It gives `false` if it first comes to the end of an ancestor that `is_last`.
    #[inline(always)]
    fn advance(&mut self, mut enters: bool, is_last: impl Fn(Place<'tree>) -> bool) -> bool {
        let (rope, place) = (&self.tree.rope, &mut self.place);
        loop {
            if !(enters && place.descend(rope)) {
                while place.step(rope) == Successor::Parent {
                    if is_last(*place) {
                        return false;
                    }
                }
            }
            if place.is_shown() {
                return true;
            }
            enters = true;
        }
    }

    /// The last node that shows, in postfix order, from `place` back.
    #[inline(always)]
    fn last_shown_from(self, mut place: Place<'tree>) -> Option<Self> {
        while !place.is_shown() {
            place = place.previous(&self.tree.rope)?;
        }
        Some(self.tree.node(place))
    }
}

/// The iterator of [`Node::children`].
///
/// ```
/// lr_runtime::grammar! {
///     parser Nest;
///     pub nest = "(" nest ")" | "x";
/// }
///
/// let tree = Nest::nest().tree("((x))");
/// let texts: Vec<_> = tree.root().children().map(|child| child.text()).collect();
/// assert_eq!(texts, ["(", "(x)", ")"]);
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Children<'tree> {
    /// The first child that is left, unless the iterator `is_done`.
    front: Node<'tree>,
    is_done: bool,
    /// The last child that was taken from the back, or else the parent.
    back: Place<'tree>,
    back_is_parent: bool,
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Node<'tree>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'tree>> {
        if self.is_done {
            return None;
        }
        let child = self.front;
        self.is_done = !self.front.advance(false, Place::is_shown)
            || (!self.back_is_parent && self.front.place.address() == self.back.address());
        Some(child)
    }

    fn last(mut self) -> Option<Node<'tree>> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let front = Some(self.front).filter(|_| !self.is_done)?;
        let before = if self.back_is_parent {
            self.back.previous(&front.tree.rope)
        } else {
            self.back.under(&front.tree.rope)
        };
        let child = front.last_shown_from(before?)?;
        (self.back, self.back_is_parent) = (child.place, false);
        self.is_done = child == front;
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
///
/// ```
/// lr_runtime::grammar! {
///     parser Nest;
///     pub nest = "(" nest ")" | "x";
/// }
///
/// let tree = Nest::nest().tree("(x)");
/// let kinds: Vec<_> = tree.root().descendants().map(|node| node.kind()).collect();
/// assert_eq!(kinds, ["nest", "(", "nest", "x", ")"]);
/// ```
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Descendants<'tree> {
    next: Node<'tree>,
    is_done: bool,
    /// The node at which the walk began, if it has any part, hidden or not.
    top: Option<Address>,
}

impl<'tree> Iterator for Descendants<'tree> {
    type Item = Node<'tree>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'tree>> {
        if self.is_done {
            return None;
        }
        let node = self.next;
        self.is_done = match self.top {
            None => true,
            Some(top) => !self.next.advance(true, |parent| parent.address() == top),
        };
        Some(node)
    }
}

impl FusedIterator for Descendants<'_> {}
