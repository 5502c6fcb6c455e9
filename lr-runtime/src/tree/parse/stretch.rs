//! One run of parsing, from a chunk that does not hold to the next that does.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use super::engine::{Engine, Limit, Pause, Source};
use super::old_stack::{OldStack, Patch, deeper};
use crate::lexer::{Checkpoint, Lexer, ModeStacks};
use crate::tree::TreeConfig;
use crate::tree::store::{Chunk, Found, Rope};
use crate::tree::writer::{BYTES_PER_EVENT, weight_of};

/// How much text past its first chunk a stretch starts with.
const FIRST_MARGIN: usize = 128;

/// Old chunks leave the rope as the parse passes them, and new ones go in as they are cut. Offsets
/// are those of the window: a copy of the text from the start of the stretch.
pub(super) struct Stretch<'a> {
    rope: &'a mut Rope,
    engine: Engine,
    old_stack: OldStack<'a>,
    /// The first chunk of the stretch.
    origin: usize,
    follows_text: bool,
    /// The first old chunk that has not been passed, and where it starts.
    next: usize,
    next_offset: usize,
    /// How many bytes come after the window.
    unread: usize,
    /// The weight at which to cut the chunk, if it meets no old one.
    full: usize,
    work: usize,
}

/// Why the lexer must let go of the window.
enum Halt {
    Done,
    NeedsText,
    NeedsRewind,
}

/// How the parse stands to an old chunk that starts at the same offset.
enum Meeting {
    Early,
    Holds,
    Late,
}

impl<'a> Stretch<'a> {
    /// Parses from chunk `origin`, and gives the index of the chunk after the last new one.
    pub(super) fn parse(
        config: &TreeConfig,
        rope: &'a mut Rope,
        origin: usize,
        patches: &'a mut Vec<Patch>,
        modes: &mut ModeStacks,
        work: &mut usize,
    ) -> usize {
        let Found { chunk, at, .. } = rope.get(origin).expect("the chunk was found");
        let (boundary, length, height) = (chunk.start, chunk.text.len(), at.height as usize);
        let mut stretch = Self {
            engine: Engine::new(config, boundary, height),
            old_stack: OldStack::new(patches, origin, height),
            origin,
            follows_text: boundary.follows_text,
            next: origin,
            next_offset: 0,
            unread: rope.summary().bytes - at.byte,
            full: config.chunk_weight * 4 / 3,
            work: 0,
            rope,
        };
        let mut window = String::new();
        stretch.widen(&mut window, length + FIRST_MARGIN);
        stretch.load(2);
        stretch.pass_old_chunk();
        let mut checkpoint = stretch.engine.taken;
        loop {
            let mut lexer = Lexer::resume(config.lexer, &window, mem::take(modes), checkpoint);
            if stretch.follows_text {
                lexer.mark_as_excerpt();
            }
            let halt = stretch.run(&mut lexer, &window);
            checkpoint = lexer.checkpoint();
            *modes = lexer.into_stacks();
            match halt {
                Halt::Done => break,
                Halt::NeedsText => {
                    let bytes = window.len().max(FIRST_MARGIN);
                    stretch.widen(&mut window, bytes);
                }
                Halt::NeedsRewind => checkpoint = stretch.rewind(&mut window),
            }
        }
        *work += stretch.work + stretch.old_stack.loaded();
        stretch.next
    }

    fn run(&mut self, lexer: &mut Lexer<'_>, window: &str) -> Halt {
        loop {
            let limit = match self.steer(window) {
                Ok(limit) => limit,
                Err(halt) => return halt,
            };
            let mut source = Source {
                lexer,
                horizon: window.len() + usize::from(self.unread == 0),
                rope: self.rope,
                origin: self.origin,
            };
            match self.engine.run(&mut source, limit) {
                Pause::AtLimit => {}
                Pause::NeedsStates(count) => self.load(count),
                Pause::NeedsText => return Halt::NeedsText,
                Pause::NeedsRewind => return Halt::NeedsRewind,
                Pause::Finished => {
                    self.cut(window);
                    while self.next < self.rope.summary().chunks {
                        self.work += 1;
                        self.rope.remove(self.next);
                    }
                    return Halt::Done;
                }
            }
        }
    }

    /// Ends the chunk or the stretch if it is time to, and says how far the engine may go on.
    fn steer(&mut self, window: &str) -> Result<Limit, Halt> {
        let usual = self.engine.config.chunk_weight;
        let position = self.engine.taken.position;
        let weight = self.engine.writer.weight(position);
        let may_cut = !self.engine.writer.has_dropped();
        let mut old_offset = usize::MAX;
        while let Some(Found { chunk, summary, .. }) = self.rope.get(self.next) {
            let (length, old_weight) =
                (summary.bytes, weight_of(chunk.events.len(), summary.bytes));
            let meeting = match self.next_offset.cmp(&position) {
                Ordering::Greater => Meeting::Early,
                Ordering::Equal if may_cut && !summary.is_stale => self.meet(),
                _ => Meeting::Late,
            };
            match meeting {
                Meeting::Early => {
                    old_offset = self.next_offset;
                    break;
                }
                Meeting::Holds if 3 * weight >= usual => {
                    self.cut(window);
                    self.old_stack.leave_patch(self.engine.writer.loaded());
                    return Err(Halt::Done);
                }
                // So that chunks stay large, a small one takes in the next. If that makes too much
                // for one, it makes two that are not small.
                Meeting::Holds if 3 * (weight + old_weight) > 4 * usual => {
                    self.full = 2 * usual / 3
                }
                Meeting::Holds => self.full = 4 * usual / 3,
                Meeting::Late => {}
            }
            if self.next_offset + length > window.len() {
                return Err(Halt::NeedsText);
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
        // At an old chunk's offset, any step may be the one after which it holds.
        let events = if old_offset == position { 0 } else { self.full };
        Ok(Limit {
            events: (writer.event_count() + 1).max(events),
            offset: (position + 1)
                .max(old_offset.min(writer.start() + self.full * BYTES_PER_EVENT)),
        })
    }

    fn meet(&mut self) -> Meeting {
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
            Ordering::Greater => return Meeting::Late,
            Ordering::Equal if old == new => {}
            _ => return Meeting::Early,
        }
        self.old_stack.load(self.rope, reads);
        self.load(reads);
        self.old_stack.deepen(self.rope, self.engine.writer.base());
        self.deepen(self.old_stack.base());
        if self.old_stack.agreement(self.engine.writer.loaded()) >= reads {
            Meeting::Holds
        } else {
            Meeting::Early
        }
    }

    fn pass_old_chunk(&mut self) {
        let (chunk, summary) = self.rope.remove(self.next);
        self.old_stack.pass(self.rope, &chunk, &summary);
        self.next_offset += summary.bytes;
        self.work += 1;
    }

    fn cut(&mut self, window: &str) {
        self.work += self.engine.writer.event_count();
        self.rope
            .insert(self.next, self.engine.cut(window, self.follows_text));
        self.next += 1;
        self.full = self.engine.config.chunk_weight;
    }

    /// Goes back to the chunk in which the lookahead was read, to try each token out from there on.
    fn rewind(&mut self, window: &mut String) -> Checkpoint {
        self.old_stack.deepen(self.rope, 0);
        let Chunk {
            start: boundary,
            text,
            ..
        } = loop {
            self.next -= 1;
            let (chunk, _) = self.rope.remove(self.next);
            if chunk.start.lookahead.is_none() || !chunk.text.is_empty() {
                break *chunk;
            }
        };
        let start = self.engine.writer.start();
        self.next_offset = self.next_offset - start + text.len();
        *window = text + &window[start..];
        (self.origin, self.follows_text) = (self.next, boundary.follows_text);
        let height = self.rope.before(self.next).growth as usize;
        self.engine = Engine::new(&self.engine.config, boundary, height);
        self.engine.is_careful = true;
        self.deepen(0);
        self.engine.taken
    }

    fn widen(&mut self, window: &mut String, bytes: usize) {
        let length = self.rope.summary().bytes;
        let start = length - self.unread;
        let end = self.rope.character_start(length.min(start + bytes));
        window.reserve(end - start);
        window.extend(self.rope.pieces(start..end));
        self.unread = length - end;
        self.work += end - start;
    }

    /// Loads the top `count` states of the new stack, or all that it has.
    fn load(&mut self, count: usize) {
        let (base, height) = (self.engine.writer.base(), self.engine.writer.height());
        if height - base < count {
            self.deepen(deeper(base, height, count));
        }
    }

    fn deepen(&mut self, base: usize) {
        let states = self
            .rope
            .states(self.origin, base..self.engine.writer.base());
        self.engine.writer.deepen(&states);
        self.work += states.len();
    }
}
