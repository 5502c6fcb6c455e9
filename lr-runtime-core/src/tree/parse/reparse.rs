//! One run of parsing, from a chunk that cannot be reused to the next that can.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use super::Log;
use super::engine::{Engine, Limit, Pause, Source};
use super::old_stack::{OldStack, deeper};
use crate::lexer::{Checkpoint, LexStates, Lexer};
use crate::tree::TreeConfig;
use crate::tree::changes::Replacement;
use crate::tree::store::{Boundary, Found, Rope};
use crate::tree::writer::{BYTES_PER_EVENT, EarlierChunks, weight_of};

/// How many bytes past its first chunk the first window has.
const FIRST_MARGIN: usize = 128;

/// Old chunks leave the rope as the parse passes them, and new ones go in as they are cut. Offsets
/// are those of the window: a copy of the text from the start of the reparse.
pub(super) struct Reparse<'a> {
    rope: &'a mut Rope,
    engine: Engine,
    old_stack: OldStack<'a>,
    /// The first chunk of the reparse.
    origin: usize,
    follows_text: bool,
    /// The first old chunk that has not been passed, and where it starts.
    next: usize,
    next_offset: usize,
    /// How many bytes come after the window.
    unread: usize,
    /// The weight at which to cut the chunk, unless an old chunk can be reused first.
    full: usize,
    work: usize,
    /// The last of these is this reparse's own.
    replacements: &'a mut Vec<Replacement>,
}

/// Why a reparse drops its lexer, which borrows the window.
enum Interruption {
    Done,
    NeedsText,
    NeedsRewind,
}

/// Where the start of the next old chunk lies, compared with the new parse.
enum Alignment {
    /// The parse may yet reach it.
    OldIsAhead,
    /// The parse is in just the situation in which that chunk began.
    Reusable,
    /// The parse has gone past it, so that chunk is discarded.
    OldIsBehind,
}

impl<'a> Reparse<'a> {
    /// Parses from chunk `origin`, and gives the index of the chunk after the last new one.
    pub(super) fn parse(
        config: &TreeConfig,
        rope: &'a mut Rope,
        origin: usize,
        lexer_states: &mut LexStates,
        whole_text: Option<&str>,
        log: &'a mut Log,
    ) -> usize {
        let Found { chunk, at, .. } = rope.get(origin).expect("the chunk was found");
        let (boundary, length, height) = (chunk.start, chunk.text.len(), at.height as usize);
        log.replacements.push(Replacement {
            new: origin..origin,
            old: Vec::new(),
        });
        let mut reparse = Self {
            engine: Engine::new(config, boundary, height),
            old_stack: OldStack::new(&mut log.patches, origin, height),
            origin,
            follows_text: boundary.follows_text,
            next: origin,
            next_offset: whole_text.map_or(0, str::len),
            unread: rope.summary().bytes - at.byte,
            full: config.chunk_weight * 4 / 3,
            work: whole_text.map_or(0, str::len),
            replacements: &mut log.replacements,
            rope,
        };
        let mut window = Cow::Borrowed(whole_text.unwrap_or(""));
        reparse.widen(&mut window, length + FIRST_MARGIN);
        reparse.load(2);
        reparse.pass_old_chunk();
        let mut checkpoint = reparse.engine.taken;
        loop {
            let mut lexer =
                Lexer::resume(config.lexer, &window, mem::take(lexer_states), checkpoint);
            lexer.keep_trivia();
            if reparse.follows_text {
                lexer.mark_as_excerpt();
            }
            let interruption = reparse.run(&mut lexer, &window);
            checkpoint = lexer.checkpoint();
            *lexer_states = lexer.into_states();
            match interruption {
                Interruption::Done => break,
                Interruption::NeedsText => {
                    let bytes = window.len().max(FIRST_MARGIN);
                    reparse.widen(&mut window, bytes);
                }
                Interruption::NeedsRewind => checkpoint = reparse.rewind(&mut window),
            }
        }
        reparse.replacement().new.end = reparse.next;
        log.work += reparse.work + reparse.old_stack.loaded();
        reparse.next
    }

    fn run(&mut self, lexer: &mut Lexer<'_>, window: &str) -> Interruption {
        loop {
            let limit = match self.next_limit(window) {
                Ok(limit) => limit,
                Err(interruption) => return interruption,
            };
            let mut source = Source {
                lexer,
                text_limit: window.len() + usize::from(self.unread == 0),
                earlier: EarlierChunks {
                    rope: self.rope,
                    end: self.origin,
                },
            };
            match self.engine.run(&mut source, limit) {
                Pause::AtLimit => {}
                Pause::NeedsStates(count) => self.load(count),
                Pause::NeedsText => return Interruption::NeedsText,
                Pause::NeedsRewind => return Interruption::NeedsRewind,
                Pause::Finished => {
                    self.cut(window);
                    while self.next < self.rope.summary().chunks {
                        self.work += 1;
                        let (chunk, _) = self.rope.remove(self.next);
                        self.replacement().old.push(chunk);
                    }
                    return Interruption::Done;
                }
            }
        }
    }

    /// Ends the chunk or the reparse if it is time to, and says how far the engine may go on.
    fn next_limit(&mut self, window: &str) -> Result<Limit, Interruption> {
        let usual = self.engine.config.chunk_weight;
        let position = self.engine.taken.position;
        let weight = self.engine.writer.weight(position);
        let may_cut = !self.engine.writer.has_dropped();
        let mut old_offset = usize::MAX;
        while let Some(Found { chunk, summary, .. }) = self.rope.get(self.next) {
            let (length, old_weight) =
                (summary.bytes, weight_of(chunk.events.len(), summary.bytes));
            let alignment = match self.next_offset.cmp(&position) {
                Ordering::Greater => Alignment::OldIsAhead,
                Ordering::Equal if may_cut && !summary.is_stale => self.align(),
                _ => Alignment::OldIsBehind,
            };
            match alignment {
                Alignment::OldIsAhead => {
                    old_offset = self.next_offset;
                    break;
                }
                Alignment::Reusable if 3 * weight >= usual => {
                    self.cut(window);
                    self.old_stack.leave_patch(self.engine.writer.loaded());
                    return Err(Interruption::Done);
                }
                // The new chunk is small, so the old one is parsed into it too. If together they are
                // too heavy for one chunk, they make two of middling weight.
                Alignment::Reusable if 3 * (weight + old_weight) > 4 * usual => {
                    self.full = 2 * usual / 3
                }
                Alignment::Reusable => self.full = 4 * usual / 3,
                Alignment::OldIsBehind => {}
            }
            if self.next_offset + length > window.len() {
                return Err(Interruption::NeedsText);
            }
            self.pass_old_chunk();
        }

        // A run of reductions is cut only if it is long, since an error at its end then costs more.
        let slack = if self.engine.is_settled() {
            0
        } else {
            usual / 2
        };
        if may_cut && weight >= (self.full + slack).max(1) {
            self.cut(window);
        }
        let writer = &self.engine.writer;
        // At an old chunk's offset, any step may be the one after which it is reusable.
        let events = if old_offset == position { 0 } else { self.full };
        Ok(Limit {
            events: (writer.event_count() + 1).max(events),
            offset: (position + 1)
                .max(old_offset.min(writer.start() + self.full * BYTES_PER_EVENT)),
        })
    }

    fn align(&mut self) -> Alignment {
        let Found { chunk, summary, .. } = self.rope.get(self.next).expect("there is an old chunk");
        let (old, new) = (chunk.start, self.engine.boundary(self.follows_text));
        let reads = summary.lowest_read.unsigned_abs();
        // The reductions that close a right-recursive list look alike at every height, but it is at
        // the same height that the two stacks come to agree all the way down.
        let heights = match summary.bytes {
            0 => self.old_stack.height().cmp(&self.engine.writer.height()),
            _ => Ordering::Equal,
        };
        match new
            .lookahead
            .is_some()
            .cmp(&old.lookahead.is_some())
            .then(heights)
        {
            Ordering::Greater => return Alignment::OldIsBehind,
            Ordering::Equal if old == new => {}
            _ => return Alignment::OldIsAhead,
        }
        self.old_stack.load(self.rope, reads);
        self.load(reads);
        self.old_stack
            .load_down_to(self.rope, self.engine.writer.base());
        self.load_down_to(self.old_stack.base());
        if self.old_stack.agreement(self.engine.writer.loaded()) >= reads {
            Alignment::Reusable
        } else {
            Alignment::OldIsAhead
        }
    }

    fn pass_old_chunk(&mut self) {
        let (chunk, summary) = self.rope.remove(self.next);
        self.old_stack.pass(self.rope, &chunk, &summary);
        self.next_offset += summary.bytes;
        self.work += 1;
        self.replacement().old.push(chunk);
    }

    fn replacement(&mut self) -> &mut Replacement {
        self.replacements
            .last_mut()
            .expect("a reparse adds its own")
    }

    /// Takes the chunk before `next` out of the rope, to parse it again. Gives its start and text.
    fn take_back_chunk(&mut self) -> (Boundary, String) {
        self.next -= 1;
        let (next, (chunk, _)) = (self.next, self.rope.remove(self.next));
        let taken = (chunk.start, chunk.text.clone());
        match &mut self.replacements[..] {
            [.., own] if own.new.start <= next => {}
            [.., earlier, own] if earlier.new.contains(&next) => {
                earlier.old.append(&mut own.old);
                self.replacements.pop();
            }
            _ => {
                self.replacement().new.start = next;
                self.replacement().old.insert(0, chunk);
            }
        }
        taken
    }

    fn cut(&mut self, window: &str) {
        self.work += self.engine.writer.event_count();
        self.rope
            .insert(self.next, self.engine.cut(window, self.follows_text));
        self.next += 1;
        self.full = self.engine.config.chunk_weight;
    }

    /// Goes back to the chunk in which the wrong lookahead was read. From there on the engine uses
    /// LAC, so that it makes no reduction on a wrong token.
    fn rewind(&mut self, window: &mut Cow<'_, str>) -> Checkpoint {
        self.old_stack.load_down_to(self.rope, 0);
        let (boundary, text) = loop {
            let (boundary, text) = self.take_back_chunk();
            if boundary.lookahead.is_none() || !text.is_empty() {
                break (boundary, text);
            }
        };
        let start = self.engine.writer.start();
        self.next_offset = self.next_offset - start + text.len();
        *window = Cow::Owned(text + &window[start..]);
        (self.origin, self.follows_text) = (self.next, boundary.follows_text);
        let height = self.rope.summary_of(0..self.next).growth as usize;
        self.engine = Engine::new(&self.engine.config, boundary, height);
        self.engine.uses_lac = true;
        self.load_down_to(0);
        self.engine.taken
    }

    fn widen(&mut self, window: &mut Cow<'_, str>, bytes: usize) {
        let length = self.rope.summary().bytes;
        let start = length - self.unread;
        let end = self.rope.character_start(length.min(start + bytes));
        if start < end {
            window.to_mut().reserve(end - start);
            window.to_mut().extend(self.rope.pieces(start..end));
        }
        self.unread = length - end;
        self.work += end - start;
    }

    /// Loads the top `count` states of the new stack, or all that it has.
    fn load(&mut self, count: usize) {
        let (base, height) = (self.engine.writer.base(), self.engine.writer.height());
        if height - base < count {
            self.load_down_to(deeper(base, height, count));
        }
    }

    fn load_down_to(&mut self, base: usize) {
        let states = self
            .rope
            .states(self.origin, base..self.engine.writer.base());
        self.engine.writer.load_below(&states);
        self.work += states.len();
    }
}
