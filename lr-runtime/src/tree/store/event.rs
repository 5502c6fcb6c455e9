//! One step of the parser, which is one node in postfix order.

use crate::tables::{Production, Terminal};

/// Each event pops its children off the stack and pushes itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EventKind {
    Token(Terminal),
    /// A token that repair inserted.
    Missing(Terminal),
    Rule(Production),
    /// What recovery set aside, with this many children.
    Error(usize),
    /// Holds this many children in one slot of the stack, and shows no node.
    Group(usize),
    /// The root of an accepted parse. Its second child is the start rule, for which it stands.
    Accepted(usize),
    /// The root over all that was on the stack when the parse was given up.
    Abandoned(usize),
}

const TAG_BITS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    kind: u32,
    /// For a token, where it starts in the chunk's text; else a [`Link`].
    origin: u32,
    /// Where the chunk's last token so far ends, or 0.
    pub(crate) end: u32,
}

/// Leads to the node that lay under another on the stack: the last before it that is no part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// An event of the same chunk.
    Here(usize),
    /// The slot that was this deep when the chunk began. The top is 1 deep.
    Earlier(usize),
}

impl Event {
    #[inline(always)]
    pub(crate) fn token(terminal: Terminal, start: u32, end: u32) -> Self {
        Self {
            kind: EventKind::Token(terminal).encode(),
            origin: start,
            end,
        }
    }

    #[inline(always)]
    pub(crate) fn node(kind: EventKind, under: Link, end: u32) -> Self {
        let origin = match under {
            Link::Here(index) => index << 1,
            Link::Earlier(depth) => depth << 1 | 1,
        };
        Self {
            kind: kind.encode(),
            origin: origin as u32,
            end,
        }
    }

    #[inline]
    pub(crate) fn kind(self) -> EventKind {
        let number = (self.kind >> TAG_BITS) as usize;
        match self.kind & ((1 << TAG_BITS) - 1) {
            0 => EventKind::Token(Terminal::new(number)),
            1 => EventKind::Missing(Terminal::new(number)),
            2 => EventKind::Rule(Production::new(number)),
            3 => EventKind::Error(number),
            4 => EventKind::Group(number),
            5 => EventKind::Accepted(number),
            _ => EventKind::Abandoned(number),
        }
    }

    /// Where it starts in the chunk's text, if it is a token.
    #[inline]
    pub(crate) fn token_start(self) -> Option<usize> {
        matches!(self.kind(), EventKind::Token(_)).then_some(self.origin as usize)
    }

    /// `None` for a token, which lies on the event before it.
    #[inline]
    pub(crate) fn under(self) -> Option<Link> {
        let number = (self.origin >> 1) as usize;
        match self.kind() {
            EventKind::Token(_) => None,
            _ if self.origin & 1 == 0 => Some(Link::Here(number)),
            _ => Some(Link::Earlier(number)),
        }
    }
}

impl EventKind {
    #[inline(always)]
    fn encode(self) -> u32 {
        let (tag, number) = match self {
            Self::Token(terminal) => (0, terminal.index()),
            Self::Missing(terminal) => (1, terminal.index()),
            Self::Rule(production) => (2, production.index()),
            Self::Error(children) => (3, children),
            Self::Group(children) => (4, children),
            Self::Accepted(children) => (5, children),
            Self::Abandoned(children) => (6, children),
        };
        (number as u32) << TAG_BITS | tag
    }
}
