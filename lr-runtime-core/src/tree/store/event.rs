//! One step of the parser, which is one node in postfix order.

use core::ops::Range;

use crate::tables::{Language, Production, Terminal};

/// Each event pops its children off the stack and pushes itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EventKind {
    Token(Terminal),
    /// Skipped text with the name of this number. It is kept beside the steps, and never pushed.
    Trivia(u32),
    /// A token that repair inserted.
    Missing(Terminal),
    Rule(Production),
    /// What recovery set aside, with this many children.
    Error(u32),
    /// The root, over the bottom of the stack and this many symbols. If the parse was accepted,
    /// it has 0 here, and stands for its one symbol: the start rule.
    Root(u32),
    /// A rule that shows no node, such as the list behind `item+`.
    Hidden(Production),
    /// Holds this many children in one slot of the stack, and shows no node.
    Group(u32),
}

// From its lowest bit, an event's code has a tag, the distance to `next`, and a number.
const TAG_MASK: u32 = 0b111;
const LAST_TEXT_TAG: u32 = 1;
const FIRST_HIDDEN_TAG: u32 = 6;
const NEXT_SHIFT: u32 = 3;
const NEXT_MASK: u32 = 0xff << NEXT_SHIFT;
const NUMBER_SHIFT: u32 = 11;
/// The distances that stand for [`Next::Parent`] and [`Next::Far`].
const TO_PARENT: u32 = 0;
const FAR: u32 = 0xff;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    code: u32,
    /// For a token, where it starts in the chunk's text; else the [`Rank`] of what lies under it.
    origin: u32,
    /// One more than where the chunk's last token so far ends, or 0 if there is none yet.
    end: u32,
}

/// Names a node from within a chunk. From 0 up it is the index of an event. Below 0 it is a slot of
/// the stack that the chunk began with, whose top is -1. So ranks are in the order of the text.
pub(crate) type Rank = isize;

/// What follows a node among the children of its parent.
pub(crate) enum Next {
    /// Its sibling is so many events on.
    Sibling(usize),
    /// It is the last child, so the next event is its parent.
    Parent,
    /// The answer is in another chunk, or too far on to be written down.
    Far,
}

impl Event {
    /// A token or trivia.
    #[inline(always)]
    pub(crate) fn with_text(kind: EventKind, span: Range<usize>) -> Self {
        Self {
            code: kind.encode(),
            origin: span.start as u32,
            end: (span.end + 1) as u32,
        }
    }

    /// Any other node. `previous` is the event before it in the chunk.
    #[inline(always)]
    pub(crate) fn node(kind: EventKind, under: Rank, previous: Option<&Self>) -> Self {
        Self {
            code: kind.encode(),
            origin: under as u32,
            end: previous.map_or(0, |previous| previous.end),
        }
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> EventKind {
        let number = self.code >> NUMBER_SHIFT;
        match self.code & TAG_MASK {
            0 => EventKind::Token(Terminal::new(number as usize)),
            1 => EventKind::Trivia(number),
            2 => EventKind::Missing(Terminal::new(number as usize)),
            3 => EventKind::Rule(Production::new(number as usize)),
            4 => EventKind::Error(number),
            5 => EventKind::Root(number),
            6 => EventKind::Hidden(Production::new(number as usize)),
            _ => EventKind::Group(number),
        }
    }

    #[inline(always)]
    pub(crate) fn is_shown(self) -> bool {
        self.code & TAG_MASK < FIRST_HIDDEN_TAG
    }

    /// Its span in the chunk's text, if it is a token or trivia.
    #[inline(always)]
    pub(crate) fn text_span(self) -> Option<Range<usize>> {
        (self.code & TAG_MASK <= LAST_TEXT_TAG).then(|| self.origin as usize..self.end as usize - 1)
    }

    /// Where the chunk's last token up to this event ends. That token may be empty.
    #[inline(always)]
    pub(crate) fn token_end(self) -> Option<usize> {
        (self.end as usize).checked_sub(1)
    }

    /// The node that lay under this one on the stack: the last before it that is no part of it.
    /// `index` is this event's own.
    #[inline(always)]
    pub(crate) fn under(self, index: usize) -> Rank {
        match self.text_span() {
            Some(_) => index as Rank - 1,
            None => self.origin as i32 as Rank,
        }
    }

    /// Whether [`Self::under`] can be `rank` or less, for an event that does not directly follow it.
    #[inline(always)]
    pub(crate) fn may_reach(self, rank: Rank) -> bool {
        self.origin as i32 as Rank <= rank
    }

    pub(crate) fn set_kind(&mut self, kind: EventKind) {
        self.code = self.code & NEXT_MASK | kind.encode();
    }

    #[inline(always)]
    pub(crate) fn next(self) -> Next {
        match (self.code & NEXT_MASK) >> NEXT_SHIFT {
            TO_PARENT => Next::Parent,
            FAR => Next::Far,
            distance => Next::Sibling(distance as usize),
        }
    }

    /// Says how many events on its sibling is: 0 for none, as in a new event.
    #[inline(always)]
    pub(crate) fn set_sibling(&mut self, distance: usize) {
        self.code = self.code & !NEXT_MASK | (distance.min(FAR as usize) as u32) << NEXT_SHIFT;
    }
}

impl EventKind {
    /// Counts of children stop here. Numbers of symbols and productions stay below it, by the limit
    /// on the size of a grammar.
    pub(crate) const MAX_NUMBER: u32 = u32::MAX >> NUMBER_SHIFT;

    /// A count of children, as an event holds it.
    pub(crate) fn count(children: usize) -> u32 {
        children.min(Self::MAX_NUMBER as usize) as u32
    }

    #[inline(always)]
    pub(crate) fn of_rule(language: &Language, production: Production) -> Self {
        match language.symbols.nodes.kind(production) {
            0 => Self::Hidden(production),
            _ => Self::Rule(production),
        }
    }

    /// How many slots the event pops.
    pub(crate) fn child_count(self, language: &Language) -> usize {
        match self {
            Self::Token(_) | Self::Trivia(_) | Self::Missing(_) => 0,
            Self::Rule(production) | Self::Hidden(production) => language.tables.length(production),
            Self::Error(count) | Self::Group(count) => count as usize,
            Self::Root(symbols) => symbols.max(1) as usize + 1,
        }
    }

    #[inline(always)]
    fn encode(self) -> u32 {
        let (tag, number) = match self {
            Self::Token(terminal) => (0, terminal.index() as u32),
            Self::Trivia(name) => (1, name),
            Self::Missing(terminal) => (2, terminal.index() as u32),
            Self::Rule(production) => (3, production.index() as u32),
            Self::Error(children) => (4, children),
            Self::Root(symbols) => (5, symbols),
            Self::Hidden(production) => (6, production.index() as u32),
            Self::Group(children) => (7, children),
        };
        number << NUMBER_SHIFT | tag
    }
}
