//! Writes the steps of a parse into chunks.

use alloc::vec::Vec;
use core::mem;

use super::store::{
    Boundary, Chunk, Event, EventKind, Lines, Rank, Rope, Slot, StackState, Summary,
};
use crate::driver::RecoveryEvent;
use crate::error::{ParseError, StackTop};
use crate::lexer::Trivia;
use crate::tables::{Goto, Language, Production, State, Tables, Terminal};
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
    /// With `overwritten`, the way back to before the reductions on the lookahead, while they all
    /// lie in this chunk.
    mark: Mark,
    overwritten: Vec<(usize, Slot)>,

    boundary: Boundary,
    start: usize,
    start_height: usize,
    events: Vec<Event>,
    errors: Vec<ParseError>,
    /// What the lexer has passed, which may reach beyond the end of the chunk.
    pub(super) trivia: Vec<Trivia>,
    pub(super) examined: usize,
    pub(super) lowest_read: usize,
    /// As [`Summary::lowest_shown`]. Reductions that were undone may have made it too low.
    lowest_shown: usize,
    pub(super) peak: usize,
    pub(super) is_ambiguous: bool,
}

/// The chunks before `end`, which hold the states that the writer has not loaded.
#[derive(Clone, Copy)]
pub(super) struct EarlierChunks<'a> {
    pub(super) rope: &'a Rope,
    pub(super) end: usize,
}

/// The writer's place before the reductions on a token. The default, with no height, is no place.
#[derive(Clone, Copy, Default)]
struct Mark {
    events: u32,
    height: usize,
}

impl Mark {
    /// Whether the slot was filled before the mark.
    #[inline(always)]
    fn follows(self, slot: Slot) -> bool {
        // `EARLIER` wraps round to 0.
        slot.event.wrapping_add(1) <= self.events
    }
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
        (self.lowest_shown, self.peak) = (self.height, 0);
        self.events.clear();
        self.mark = Mark::default();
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

    /// Takes the trivia up to offset `end`. What overlaps a token was found by a reading of the text
    /// that recovery gave up.
    fn take_trivia(&mut self, end: usize) -> Vec<Event> {
        let (mut events, mut covered) = (Vec::new(), self.start);
        // Of two at one place, the later reading counts.
        self.trivia.reverse();
        Trivia::sort_by_place(&mut self.trivia);
        let count = self
            .trivia
            .partition_point(|trivia| trivia.span.start < end);
        for &Trivia { id, span } in &self.trivia[..count] {
            let ends_before =
                |event: &Event| event.token_end() <= span.start.checked_sub(self.start);
            let next_token = self.events.get(self.events.partition_point(ends_before));
            let gap_end = next_token
                .and_then(|event| event.text_span())
                .map_or(end, |it| self.start + it.start);
            if covered <= span.start && span.end <= gap_end {
                events.push(self.event_with_text(EventKind::Trivia(id.index() as u32), span));
                covered = span.end;
            }
        }
        self.trivia.drain(..count);
        events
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
        let (below, slots) = self.slots[..self.height - self.base].split_at(first - self.base);
        link_siblings(&mut self.events, slots);
        let under = match below.last() {
            Some(slot) if slot.event != EARLIER => slot.event as Rank,
            _ => {
                let is_hidden = matches!(kind, EventKind::Hidden(_) | EventKind::Group(_));
                self.lowest_shown = self.lowest_shown.min(first + usize::from(is_hidden));
                first as Rank - 1 - self.start_height as Rank
            }
        };
        self.put(first, Event::node(kind, under, self.events.last()), state);
    }

    /// The usual reduction: of some symbols, over a slot that this chunk wrote. It changes nothing that
    /// the chunk depends on. It gives the new state, or `None` for any other reduction.
    ///
    /// PERF: beside [`Self::save_slot`] and [`Self::node`], this saves about a tenth of a tree's instructions.
    #[inline(always)]
    pub(super) fn reduce_within_chunk(
        &mut self,
        tables: &Tables,
        production: Production,
        kind: EventKind,
    ) -> Option<StackState> {
        let (length, top) = (tables.length(production), self.height - self.base);
        let slots = self.slots.get_mut(top.wrapping_sub(length + 1)..top)?;
        let [under, first, ..] = *slots else {
            return None;
        };
        if under.event == EARLIER {
            return None;
        }
        if length > 1 {
            link_siblings(&mut self.events, &slots[1..]);
            self.height -= length - 1;
        }
        if self.mark.follows(first) {
            self.overwritten.push((self.height - 1, first));
        }
        let (state, event) = (
            under.state.after(tables, production),
            self.events.len() as u32,
        );
        slots[1] = Slot { state, event };
        let last_child = self.events[self.events.len() - 1];
        (self.events).push(Event::node(kind, under.event as Rank, Some(&last_child)));
        Some(state)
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

    /// Notes where the reductions on a new lookahead begin.
    #[inline(always)]
    pub(super) fn mark(&mut self) {
        self.mark = Mark {
            events: self.events.len() as u32,
            height: self.height,
        };
        self.overwritten.clear();
    }

    /// To be called before a reduction fills the slot at `height`, so that it can be undone.
    #[inline(always)]
    pub(super) fn save_slot(&mut self, height: usize) {
        if let Some(&slot) = self.slots.get(height - self.base)
            && self.mark.follows(slot)
        {
            self.overwritten.push((height, slot));
        }
    }

    /// Takes back the reductions since the mark, unless some of them lie in an earlier chunk. Gives
    /// the height up to which the stack is unchanged.
    pub(super) fn undo(&mut self) -> Option<usize> {
        let Mark { events, height } = Some(self.mark).filter(|mark| mark.height > 0)?;
        let mut lowest = height;
        for (height, slot) in self.overwritten.drain(..).rev() {
            self.slots[height - self.base] = slot;
            lowest = lowest.min(height);
        }
        self.events.truncate(events as usize);
        self.height = height;
        for slot in &self.slots[lowest - self.base..height - self.base] {
            if let Some(event) = self.events.get_mut(slot.event as usize) {
                event.set_sibling(0);
            }
        }
        Some(lowest)
    }

    /// The stack, which must be loaded. A slot's name stands for each span, since edits move earlier text.
    pub(super) fn stack_top(&self) -> StackTop {
        StackTop::new((0..self.height).rev().map(|height| {
            (
                Goto::State(self.slot(height).state.state()),
                self.name_of_slot(height),
            )
        }))
    }

    /// What stands for the span of a slot's token in an error.
    pub(super) fn name_of_slot(&self, height: usize) -> Span {
        let (start, end) = match self.slot(height).event {
            EARLIER => (self.start_height - height, Chunk::EARLIER_SLOT),
            event => (event as usize, Chunk::OWN_EVENT),
        };
        Span { start, end }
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
    fn wrap_dropped(&mut self, kind: fn(u32) -> EventKind, popped: usize, state: StackState) {
        let children = popped + self.dropped.len();
        for token in mem::take(&mut self.dropped) {
            self.token(token, StackState::NONE);
        }
        self.node(kind(EventKind::count(children)), children, state);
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
        self.node(
            EventKind::Root(EventKind::count(symbols)),
            self.height,
            StackState::NONE,
        );
    }

    /// Ends the chunk at offset `end` of `text`, and starts the next.
    pub(super) fn cut(&mut self, text: &str, end: usize, next: Boundary) -> Rope {
        let text = &text[self.start..end];
        assert!(
            text.len() < u32::MAX as usize,
            "a tree cannot hold a token, or one error's worth of dropped text, of 4 GiB"
        );
        let trivia = self.take_trivia(end);
        let loaded = &mut self.slots[..self.height - self.base];
        let kept = loaded.iter().rposition(|slot| slot.event == EARLIER);
        let written = &mut loaded[kept.map_or(0, |index| index + 1)..];
        let relative = |height: usize| height as isize - self.start_height as isize;
        let lowest_written = relative(self.height - written.len());
        for slot in &*written {
            self.events[slot.event as usize].set_sibling(usize::MAX);
        }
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
            lowest_shown: relative(self.lowest_shown).max(lowest_written),
            has_trivia: !trivia.is_empty(),
            has_errors: !self.errors.is_empty(),
            is_ambiguous: mem::take(&mut self.is_ambiguous),
            is_stale: false,
        };
        let chunk = Chunk {
            start: self.boundary,
            text: text.into(),
            parsed_length: text.len() as u32,
            step_count: self.events.len() as u32,
            events: [&self.events[..], &trivia].concat().into(),
            pushed: (&*written).into(),
            errors: mem::take(&mut self.errors).into(),
        };
        written.iter_mut().for_each(|slot| slot.event = EARLIER);
        self.begin(end, next);
        Rope::leaf(chunk, summary)
    }
}

/// Links each of a node's `children` to the next, if the child is one of the chunk's `events`.
#[inline(always)]
fn link_siblings(events: &mut [Event], children: &[Slot]) {
    for pair in children.windows(2) {
        if let Some(child) = events.get_mut(pair[0].event as usize) {
            child.set_sibling((pair[1].event - pair[0].event) as usize);
        }
    }
}
