//! All that the lexer remembers between two tokens, as a small value that repair and edits save.

use alloc::boxed::Box;
use core::hash::Hash;

use super::LexerTables;
use super::hook::Hook;
use super::indent::{Level, Line};
use crate::tables::{Interner, Terminal};

/// What has no fixed size is interned in the [`LexStates`], so equal states compare equal. The
/// default is the state at the start of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LexState {
    /// The modes above `main`.
    pub(super) modes: ListId,
    /// Tokens that are decided on, and are yet to be given.
    pub(super) queue: ListId,
    /// For `after`, the class of the last token.
    pub(super) previous: u8,
    /// For `^`, whether the last lexeme ended in something other than a line break.
    pub(super) is_within_line: bool,

    /// For `%indent`: the open blocks, the open brackets, and how far the line has got.
    pub(super) levels: ListId,
    pub(super) brackets: u32,
    pub(super) line: Line,

    /// For the hook: the number of its state, and how many calls in a row have taken no text.
    pub(super) hook: u32,
    pub(super) stalls: u8,
}

impl LexState {
    /// What any token does to `after` and to the brackets of `%indent`.
    #[inline(always)]
    pub(super) fn note(&mut self, tables: &LexerTables, terminal: Terminal) {
        if tables.has_after() {
            self.previous = tables.after_class(terminal);
        }
        if tables.has_indent() {
            let open = i64::from(self.brackets) + i64::from(tables.bracket_change(terminal));
            self.brackets = open.max(0) as u32;
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ModeChange {
    Push(usize),
    Pop,
}

/// A token in the queue: the bytes to pass before it, its own, and those to pass after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Queued {
    pub(super) terminal: Terminal,
    pub(super) before: usize,
    pub(super) length: usize,
    pub(super) after: usize,
}

/// All that the [`LexState`]s of one text refer to. Nothing in it is ever changed or freed.
#[derive(Clone, Debug, Default)]
pub struct LexStates {
    pub(super) modes: Lists<usize>,
    pub(super) queues: Lists<Queued>,
    pub(super) levels: Lists<Level>,
    /// The hook, with the states that it has had, once it has been called.
    pub(super) hook: Option<Box<dyn Hook>>,
}

impl LexStates {
    /// How many things it holds.
    pub(crate) fn count(&self) -> usize {
        let of_hook = self.hook.as_ref().map_or(0, |hook| hook.state_count());
        self.modes.count() + self.queues.count() + self.levels.count() + of_hook
    }

    pub(super) fn mode(&self, modes: ListId) -> usize {
        self.modes.split(modes).map_or(0, |(mode, _)| mode)
    }

    pub(super) fn change_mode(&mut self, modes: ListId, change: ModeChange) -> ListId {
        match change {
            ModeChange::Push(mode) => self.modes.push(modes, mode),
            ModeChange::Pop => self.modes.split(modes).map_or(modes, |(_, below)| below),
        }
    }
}

/// One of some [`Lists`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ListId(u32);

impl ListId {
    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// Linked lists that share their tails. Equal lists have equal ids.
#[derive(Clone, Debug)]
pub(super) struct Lists<T>(Interner<(T, ListId)>);

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self(Interner::default())
    }
}

impl<T: Copy + Eq + Hash> Lists<T> {
    pub(super) fn push(&mut self, rest: ListId, first: T) -> ListId {
        ListId(self.0.intern((first, rest)).0 as u32 + 1)
    }

    /// The first item and the rest, unless the list is empty.
    #[inline]
    pub(super) fn split(&self, list: ListId) -> Option<(T, ListId)> {
        self.0
            .keys()
            .get((list.0 as usize).wrapping_sub(1))
            .copied()
    }

    fn count(&self) -> usize {
        self.0.keys().len()
    }
}
