//! Writes the steps of a parse into chunks.

use alloc::vec::Vec;
use core::mem;

use super::store::{
    Boundary, Chunk, Event, EventKind, Lines, Rank, Rope, Slot, StackState, Summary,
};
use crate::driver::RecoveryEvent;
use crate::error::{ParseError, StackTop};
use crate::tables::{Goto, Language, State, Terminal};
use crate::token::{Span, Token};

/// In place of the event of a slot that an earlier chunk wrote.
const EARLIER: u32 = u32::MAX;
/// A chunk's text weighs as much as one event for this many bytes.
pub(super) const BYTES_PER_EVENT: usize = 16;

/// Roughly, what it costs to parse a chunk again.
pub(super) fn weight_of(events: usize, bytes: usize) -> usize {
    events.max(bytes / BYTES_PER_EVENT)
}

/// The chunk being written, and the top of the stack. Heights are those of the whole stack, and
/// offsets those of the text being lexed.
#[derive(Default)]
pub(super) struct Writer {
    /// The stack from `base` up to `height`. What lies above that is left over.
    slots: Vec<Slot>,
    base: usize,
    height: usize,
    /// Tokens that recovery has dropped, and that are in no node yet.
    dropped: Vec<Token<()>>,
    /// How many symbols recovery has popped. They stay on the stack until an error node takes them.
    popped: usize,
    /// Whether the next shift is of a token that is not in the text.
    is_inserting: bool,
    error_terminal: Option<Terminal>,

    boundary: Boundary,
    start: usize,
    start_height: usize,
    events: Vec<Event>,
    errors: Vec<ParseError>,
    trivia: Vec<Event>,
    pub(super) examined: usize,
    pub(super) lowest_read: usize,
    pub(super) peak: usize,
    pub(super) is_ambiguous: bool,
}

/// The chunks before `end`, which hold the states that the writer has not loaded.
#[derive(Clone, Copy)]
pub(super) struct EarlierChunks<'a> {
    pub(super) rope: &'a Rope,
    pub(super) end: usize,
}

/// The writer's place before the reductions on a token.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    events: usize,
    height: usize,
}

impl Writer {
    /// The first chunk of every tree, which only writes the bottom of the stack. That slot takes the
    /// tokens that are dropped before any is shifted.
    pub(super) fn bottom(entry: usize) -> Rope {
        let mut writer = Self::default();
        let state = StackState::new(Goto::State(State::new(entry)));
        writer.node(EventKind::Group(0), 0, state);
        writer.cut("", 0, Boundary::default())
    }

    /// The chunk that stands for a whole text until it is parsed. It does not hold that text.
    pub(super) fn unparsed() -> Rope {
        let mut writer = Self {
            base: 1,
            height: 1,
            start_height: 1,
            ..Self::default()
        };
        let mut leaf = writer.cut("", 0, Boundary::default());
        leaf.invalidate(0, |_| {});
        leaf
    }

    /// Starts at offset 0, on a stack of which nothing is loaded yet.
    pub(super) fn new(language: &Language, boundary: Boundary, height: usize) -> Self {
        let mut writer = Self {
            base: height,
            height,
            error_terminal: language.symbols.error_terminal(),
            ..Self::default()
        };
        writer.begin(0, boundary);
        writer
    }

    fn begin(&mut self, start: usize, boundary: Boundary) {
        (self.start, self.examined, self.boundary) = (start, start, boundary);
        (self.start_height, self.lowest_read) = (self.height, self.height - 1);
        self.peak = 0;
        self.events.clear();
    }

    /// Loads the states that lie just below those that are loaded.
    pub(super) fn load_below(&mut self, states: &[StackState]) {
        let event = EARLIER;
        let slots = states.iter().map(|&state| Slot { state, event });
        self.slots.splice(..0, slots);
        self.base -= states.len();
    }

    #[inline(always)]
    pub(super) fn base(&self) -> usize {
        self.base
    }

    #[inline(always)]
    pub(super) fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub(super) fn slot(&self, height: usize) -> Slot {
        self.slots[height - self.base]
    }

    #[inline(always)]
    pub(super) fn top(&self) -> StackState {
        self.slot(self.height - 1).state
    }

    /// The state at any height, loaded or not.
    pub(super) fn state_at(&self, earlier: EarlierChunks<'_>, height: usize) -> State {
        if height >= self.base {
            return self.slot(height).state.state();
        }
        let (found, slot) = earlier.rope.writer_of(earlier.end, height);
        found.chunk.pushed[slot].state.state()
    }

    /// The part of the stack that is loaded.
    pub(super) fn loaded(&self) -> &[Slot] {
        &self.slots[..self.height - self.base]
    }

    pub(super) fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    pub(super) fn event_count(&self) -> usize {
        self.events.len()
    }

    /// How full the chunk is, if its text ends at `end`.
    pub(super) fn weight(&self, end: usize) -> usize {
        weight_of(self.events.len(), end - self.start)
    }

    /// Where the chunk's last token ends, if it has one.
    pub(super) fn token_end(&self) -> Option<usize> {
        Some(self.start + self.events.last()?.token_end()?)
    }

    /// Where the last token ends, as an offset for an error.
    pub(super) fn previous_end(&self) -> usize {
        self.token_end().unwrap_or(Chunk::EARLIER_TOKEN_END)
    }

    /// Where the last token ends that has been shifted or dropped.
    pub(super) fn taken_end(&self) -> usize {
        let dropped = self.dropped.last().map(|token| token.span.end);
        dropped.or(self.token_end()).unwrap_or(self.start)
    }

    /// Pushes a token of the text, one that recovery has inserted, or `error`.
    #[inline(always)]
    pub(super) fn shift(&mut self, token: Token<()>, state: StackState) {
        if self.is_inserting {
            return self.insert(token.terminal, state);
        }
        self.flush_dropped();
        self.token(token, state);
    }

    #[cold]
    fn insert(&mut self, terminal: Terminal, state: StackState) {
        self.is_inserting = false;
        if Some(terminal) == self.error_terminal {
            return self.error(state);
        }
        self.flush_dropped();
        self.node(EventKind::Missing(terminal), 0, state);
    }

    #[inline(always)]
    fn token(&mut self, Token { terminal, span, .. }: Token<()>, state: StackState) {
        let event = self.event_with_text(EventKind::Token(terminal), span);
        self.put(self.height, event, state);
    }

    /// Notes skipped text that has a name.
    #[allow(dead_code)]
    pub(super) fn trivia(&mut self, name: usize, span: Span) {
        let event = self.event_with_text(EventKind::Trivia(name), span);
        self.trivia.push(event);
    }

    #[inline(always)]
    fn event_with_text(&self, kind: EventKind, span: Span) -> Event {
        // `cut` refuses a text too long for the event's offsets.
        Event::with_text(kind, span.start - self.start..span.end - self.start)
    }

    /// Replaces the top `children` slots by one. The slot under them must be loaded, if there is one.
    #[inline(always)]
    pub(super) fn node(&mut self, kind: EventKind, children: usize, state: StackState) {
        let first = self.height - children;
        let under = match self.slots.get((first - self.base).wrapping_sub(1)) {
            Some(slot) if slot.event != EARLIER => slot.event as Rank,
            _ => first as Rank - 1 - self.start_height as Rank,
        };
        self.put(first, Event::node(kind, under, self.events.last()), state);
    }

    #[inline(always)]
    fn put(&mut self, height: usize, event: Event, state: StackState) {
        let slot = Slot {
            state,
            event: self.events.len() as u32,
        };
        self.events.push(event);
        match self.slots.get_mut(height - self.base) {
            Some(old) => *old = slot,
            None => self.slots.push(slot),
        }
        self.height = height + 1;
    }

    #[inline(always)]
    pub(super) fn mark(&self) -> Mark {
        Mark {
            events: self.events.len(),
            height: self.height,
        }
    }

    /// Takes back the reductions since `mark`, given the slots that they overwrote, in order.
    pub(super) fn undo(&mut self, mark: Mark, overwritten: &[(usize, Slot)]) {
        for &(height, slot) in overwritten.iter().rev() {
            self.slots[height - self.base] = slot;
        }
        self.events.truncate(mark.events);
        self.height = mark.height;
    }

    /// The slot at `height`, if it was ever written: an undo may need it even above the top.
    #[inline(always)]
    pub(super) fn overwritten(&self, height: usize) -> Option<Slot> {
        self.slots.get(height - self.base).copied()
    }

    /// The stack, which must be loaded. A slot's name stands for each span, since edits move earlier text.
    pub(super) fn stack_top(&self) -> StackTop {
        StackTop::new((0..self.height).rev().map(|height| {
            let Slot { state, event } = self.slot(height);
            let (start, end) = match event {
                EARLIER => (self.start_height - height, Chunk::EARLIER_SLOT),
                _ => (event as usize, Chunk::OWN_EVENT),
            };
            (Goto::State(state.state()), Span { start, end })
        }))
    }

    pub(super) fn report(&mut self, error: ParseError) {
        let error = error.map_spans(|Span { start, end }| match end {
            Chunk::EARLIER_TOKEN_END | Chunk::EARLIER_SLOT | Chunk::OWN_EVENT => {
                Span { start, end }
            }
            _ => Span {
                start: start - self.start,
                end: end - self.start,
            },
        });
        self.errors.push(error);
    }

    pub(super) fn observe(&mut self, event: RecoveryEvent) {
        match event {
            // The tokens that an earlier error dropped stay out of this one's node.
            RecoveryEvent::Rejected => self.flush_dropped(),
            RecoveryEvent::Popped(_) => self.popped += 1,
            RecoveryEvent::Deleted(token) => self.dropped.push(token),
            RecoveryEvent::Inserted(_) => self.is_inserting = true,
            RecoveryEvent::Finished(_) | RecoveryEvent::GaveUp | RecoveryEvent::Guessed => {}
        }
    }

    pub(super) fn is_inserting(&self) -> bool {
        self.is_inserting
    }

    pub(super) fn popped(&self) -> usize {
        self.popped
    }

    /// Makes one symbol of all that recovery has popped and dropped.
    pub(super) fn error(&mut self, state: StackState) {
        let popped = mem::take(&mut self.popped);
        self.wrap_dropped(EventKind::Error, popped, state);
    }

    #[inline(always)]
    pub(super) fn has_dropped(&self) -> bool {
        !self.dropped.is_empty()
    }

    /// Makes one node of the top `popped` slots and the dropped tokens.
    #[cold]
    fn wrap_dropped(&mut self, kind: fn(usize) -> EventKind, popped: usize, state: StackState) {
        let children = popped + self.dropped.len();
        for token in mem::take(&mut self.dropped) {
            self.token(token, StackState::NONE);
        }
        self.node(kind(children), children, state);
    }

    /// Puts the dropped tokens in an error node, which shares the slot on top. Done just before the
    /// next shift, this leaves them outside the rules that end before them.
    #[inline(always)]
    pub(super) fn flush_dropped(&mut self) {
        if self.has_dropped() {
            let state = self.top();
            self.wrap_dropped(EventKind::Error, 0, StackState::NONE);
            self.node(EventKind::Group(2), 2, state);
        }
    }

    /// Writes the root of a parse that was accepted. The whole stack must be loaded.
    pub(super) fn accept(&mut self) {
        self.flush_dropped();
        self.root(0);
    }

    /// Stops parsing, and opens a slot for the tokens that are left.
    pub(super) fn abandon(&mut self) {
        self.wrap_dropped(EventKind::Group, 0, StackState::NONE);
    }

    /// Adds a token to that slot.
    pub(super) fn collect(&mut self, token: Token<()>) {
        self.token(token, StackState::NONE);
        self.node(EventKind::Group(2), 2, StackState::NONE);
    }

    /// Writes the root of a parse that was abandoned. The whole stack must be loaded.
    pub(super) fn close_abandoned(&mut self) {
        self.node(EventKind::Error(1), 1, StackState::NONE);
        self.root(self.height - 1);
    }

    fn root(&mut self, symbols: usize) {
        self.lowest_read = 0;
        self.node(EventKind::Root(symbols), self.height, StackState::NONE);
    }

    /// Ends the chunk at offset `end` of `text`, and starts the next.
    pub(super) fn cut(&mut self, text: &str, end: usize, next: Boundary) -> Rope {
        let text = &text[self.start..end];
        assert!(
            text.len() < u32::MAX as usize,
            "a tree cannot hold a token, or one error's worth of dropped text, of 4 GiB"
        );
        let loaded = &mut self.slots[..self.height - self.base];
        let kept = loaded.iter().rposition(|slot| slot.event == EARLIER);
        let written = &mut loaded[kept.map_or(0, |index| index + 1)..];
        let relative = |height: usize| height as isize - self.start_height as isize;
        let lowest_written = relative(self.height - written.len());
        let shows_lowest = link(&mut self.events, written, lowest_written) || lowest_written == 0;
        let summary = Summary {
            chunks: 1,
            bytes: text.len(),
            lines: Lines::of(text),
            token_end: self.events.last().and_then(|event| event.token_end()),
            reach: self.examined - self.start,
            growth: relative(self.height),
            peak: relative(self.peak),
            lowest_read: relative(self.lowest_read),
            lowest_written,
            lowest_shown: lowest_written + isize::from(!shows_lowest),
            has_trivia: !self.trivia.is_empty(),
            has_errors: !self.errors.is_empty(),
            is_ambiguous: mem::take(&mut self.is_ambiguous),
            is_stale: false,
        };
        let chunk = Chunk {
            start: self.boundary,
            text: text.into(),
            parsed_length: text.len() as u32,
            trivia: mem::take(&mut self.trivia).into(),
            events: self.events.as_slice().into(),
            pushed: (&*written).into(),
            errors: mem::take(&mut self.errors).into(),
        };
        written.iter_mut().for_each(|slot| slot.event = EARLIER);
        self.begin(end, next);
        Rope::leaf(chunk, summary)
    }
}

/// Links each of a chunk's events to its next sibling, and tells whether any that shows lies in the
/// `lowest` slot that the chunk wrote. `pushed` are the slots that it leaves on the stack.
fn link(events: &mut [Event], pushed: &[Slot], lowest: isize) -> bool {
    let mut shows_lowest = false;
    for index in 0..events.len() {
        // Of the events that lie just above a node, the last is its sibling.
        let under = events[index].under(index);
        match events.get_mut(under as usize) {
            Some(event) => event.set_sibling(index - under as usize),
            None => shows_lowest |= under < lowest && events[index].is_shown(),
        }
    }
    for slot in pushed {
        events[slot.event as usize].set_sibling(usize::MAX);
    }
    shows_lowest
}
