//! The shift-reduce loop of a tree. Unlike the driver's, it can pause between any two steps, runs
//! on the top of a stack and on part of a text, and notes how much of each it reads.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::driver::{Ground, Span, Trial};
use crate::entry::BuiltInLexer;
use crate::lexer::{Checkpoint, Lexer, LexerTables, Piece};
use crate::recovery::{Quiet, Shortcuts};
use crate::tables::{Action, Goto, Production, State, Symbol, Tables, Terminal};
use crate::tree::Recipe;
use crate::tree::store::{Boundary, Rope, Slot, StackState, Step};
use crate::tree::writer::{Mark, Writer};

/// What the engine reads.
pub(super) struct Source<'a, 'text> {
    pub(super) lexer: &'a mut Lexer<'text>,
    /// The lexer must not examine more than this. It is all that it has, unless the text ends there.
    pub(super) horizon: usize,
    /// Before its chunk `origin` lie the states that the writer has not loaded.
    pub(super) rope: &'a Rope,
    pub(super) origin: usize,
}

/// The engine pauses when the chunk has this many events, or its text reaches this offset.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) events: usize,
    pub(super) offset: usize,
}

pub(super) enum Pause {
    AtLimit,
    NeedsText,
    /// It needs this many states loaded.
    NeedsStates(usize),
    /// Reductions that lie in earlier chunks must be taken back.
    NeedsRewind,
    /// The root is written.
    Finished,
}

/// The stack would grow past `max_depth`.
pub(super) struct Overflow;

#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub(super) terminal: Terminal,
    pub(super) span: Span,
    pub(super) examined: usize,
}

pub(super) struct Engine {
    pub(super) recipe: Recipe,
    pub(super) writer: Writer,
    /// After the last piece that the chunk has taken, so before any lookahead.
    pub(super) taken: Checkpoint,
    pub(super) lookahead: Option<Lookahead>,
    /// The terminal of a lookahead that an earlier chunk found, until it is lexed again.
    promised: Option<Terminal>,
    pub(super) quiet: Quiet,
    pub(super) abandoned: bool,
    /// With `overwritten`, the way back to before the reductions on the lookahead, while they all
    /// lie in this chunk.
    pub(super) mark: Option<Mark>,
    pub(super) overwritten: Vec<(usize, Slot)>,
    /// Whether to try each token out before reducing on it. Otherwise a wrong one is found out
    /// afterwards, which is quicker unless the run of reductions is long.
    pub(super) is_careful: bool,
    pub(super) shortcuts: Shortcuts,
    /// The shortcuts know nothing yet of changes from this height up.
    pub(super) lowest_changed: usize,
}

/// The engine's inner loop: the only part of a tree that is compiled for each grammar.
#[derive(Clone, Copy, Debug)]
pub struct HotLoop(fn(&mut Engine, &mut Source<'_, '_>, Limit) -> Option<Pause>);

impl HotLoop {
    /// With the tables folded into it as constants.
    pub(crate) fn of<S: BuiltInLexer>() -> Self {
        Self(|engine, source, limit| engine.parse(&S::LANGUAGE.tables, S::LEXER, source, limit))
    }

    /// For tables that are loaded at run time.
    pub fn general() -> Self {
        Self(|engine, source, limit| {
            let Recipe {
                language, lexer, ..
            } = engine.recipe;
            engine.parse(&language.tables, lexer, source, limit)
        })
    }
}

impl Engine {
    pub(super) fn new(recipe: &Recipe, boundary: Boundary, height: usize) -> Self {
        Self {
            recipe: *recipe,
            writer: Writer::new(boundary, height),
            taken: Checkpoint {
                position: 0,
                modes: boundary.modes,
            },
            lookahead: None,
            promised: boundary.lookahead,
            quiet: boundary.quiet,
            abandoned: boundary.abandoned,
            mark: None,
            overwritten: Vec::new(),
            is_careful: false,
            shortcuts: Shortcuts::default(),
            lowest_changed: 0,
        }
    }

    /// The boundary here, in a lexer's text that itself follows text, or does not.
    pub(super) fn boundary(&self, follows_text: bool) -> Boundary {
        Boundary {
            follows_text: follows_text || self.taken.position > 0,
            modes: self.taken.modes,
            lookahead: self.lookahead.map(|token| token.terminal).or(self.promised),
            quiet: self.quiet,
            abandoned: self.abandoned,
        }
    }

    /// Whether no reductions are under way.
    pub(super) fn is_settled(&self) -> bool {
        self.abandoned || (self.lookahead.is_none() && self.writer.top().due().is_none())
    }

    pub(super) fn cut(&mut self, text: &str, follows_text: bool) -> Rope {
        self.mark = None;
        let next = self.boundary(follows_text);
        self.writer.cut(text, self.taken.position, next)
    }

    pub(super) fn run(&mut self, source: &mut Source<'_, '_>, limit: Limit) -> Pause {
        loop {
            if self.abandoned {
                return self.collect(source, limit);
            }
            if let Some(pause) = (self.recipe.hot_loop.0)(self, source, limit) {
                return pause;
            }
            if let Err(pause) = self.recover(source) {
                return pause;
            }
        }
    }

    /// `None` if the lookahead is wrong, or overflows the stack.
    #[inline(always)]
    fn parse(
        &mut self,
        tables: &Tables,
        lexer: &LexerTables,
        source: &mut Source<'_, '_>,
        limit: Limit,
    ) -> Option<Pause> {
        while !self.is_at(limit) {
            let top = self.writer.top();
            let production = if let Some(production) = top.due() {
                production
            } else {
                let token = match self.lookahead {
                    Some(token) => token,
                    None => match self.read(lexer, source) {
                        Err(pause) => return Some(pause),
                        Ok(None) => continue,
                        Ok(Some(token)) if self.is_careful && !self.takes(token.terminal) => {
                            return None;
                        }
                        Ok(Some(token)) => token,
                    },
                };
                match tables.action(top.state(), token.terminal) {
                    Action::Shift(target) => {
                        self.shift(token, Goto::State(target), source).ok()?;
                        continue;
                    }
                    Action::ShiftReduce(production) => {
                        self.shift(token, Goto::Reduce(production), source).ok()?;
                        continue;
                    }
                    Action::Reduce(production) => production,
                    Action::Accept => return Some(self.finish(source, Writer::accept)),
                    Action::Error | Action::Split(_) => return None,
                }
            };
            let length = tables.length(production);
            if self.writer.height() - self.writer.base() <= length {
                return Some(Pause::NeedsStates(length + 1));
            }
            self.reduce(tables, production).ok()?;
        }
        Some(Pause::AtLimit)
    }

    /// Gathers the tokens that are left when the parse has been abandoned.
    fn collect(&mut self, source: &mut Source<'_, '_>, limit: Limit) -> Pause {
        while !self.is_at(limit) {
            let piece = source.lexer.next_piece(|_| false);
            if piece.examined > source.horizon {
                source.lexer.restore(self.taken);
                return Pause::NeedsText;
            }
            match piece.terminal {
                Some(Terminal::END) => return self.finish(source, Writer::close_abandoned),
                Some(terminal) => self.writer.collect(terminal, piece.span),
                None => {}
            }
            self.examine(piece.examined);
            self.taken = source.lexer.checkpoint();
        }
        Pause::AtLimit
    }

    fn finish(&mut self, source: &Source<'_, '_>, write_root: fn(&mut Writer)) -> Pause {
        if self.writer.base() > 0 {
            return Pause::NeedsStates(self.writer.height());
        }
        self.taken = source.lexer.checkpoint();
        self.examine(self.taken.position + 1);
        write_root(&mut self.writer);
        Pause::Finished
    }

    #[inline(always)]
    fn is_at(&self, limit: Limit) -> bool {
        (self.writer.event_count() >= limit.events || self.taken.position >= limit.offset)
            && !self.writer.has_dropped()
    }

    #[inline(always)]
    pub(super) fn examine(&mut self, offset: usize) {
        self.writer.examined = self.writer.examined.max(offset);
    }

    /// Takes skipped text, or makes the next token the lookahead.
    #[inline(always)]
    fn read(
        &mut self,
        tables: &LexerTables,
        source: &mut Source<'_, '_>,
    ) -> Result<Option<Lookahead>, Pause> {
        let piece = match source.lexer.quick_piece(tables) {
            Some(piece) => piece,
            None => self.piece_in_context(source),
        };
        if piece.examined > source.horizon {
            source.lexer.restore(self.taken);
            return Err(Pause::NeedsText);
        }
        let Some(terminal) = piece.terminal else {
            self.examine(piece.examined);
            self.taken = source.lexer.checkpoint();
            return Ok(None);
        };
        // Chunks in the middle of a run of reductions depend on the terminal, not on its text.
        if self.promised.take().is_none() {
            self.examine(piece.examined);
            self.mark = Some(self.writer.mark());
            self.overwritten.clear();
        }
        self.lookahead = Some(Lookahead {
            terminal,
            span: piece.span,
            examined: piece.examined,
        });
        Ok(self.lookahead)
    }

    #[inline(never)]
    fn piece_in_context(&mut self, source: &mut Source<'_, '_>) -> Piece {
        if let Some(promised) = self.promised {
            return firm_piece(source.lexer, |terminal| terminal == promised);
        }
        let tables = &self.recipe.language.tables;
        let stack = Watched {
            writer: &self.writer,
            rope: source.rope,
            origin: source.origin,
            lowest_read: Cell::new(self.writer.lowest_read),
        };
        let mut pushed = Vec::new();
        let piece = firm_piece(source.lexer, |terminal| {
            let mut trial = Trial::new(
                self.writer.height() - 1,
                self.writer.top().state(),
                &mut pushed,
            );
            trial.reduce_on(tables, &mut &stack, terminal) != Action::Error
        });
        self.writer.lowest_read = stack.lowest_read.get();
        piece
    }

    #[inline(always)]
    fn shift(
        &mut self,
        token: Lookahead,
        target: Goto,
        source: &Source<'_, '_>,
    ) -> Result<(), Overflow> {
        self.grow()?;
        self.writer.set_aside();
        self.writer
            .token(token.terminal, token.span, StackState::new(target));
        self.examine(token.examined);
        self.taken = source.lexer.checkpoint();
        self.lookahead = None;
        self.quiet.shifted();
        Ok(())
    }

    /// The slot under the production's symbols must be loaded.
    #[inline(always)]
    pub(super) fn reduce(
        &mut self,
        tables: &Tables,
        production: Production,
    ) -> Result<(), Overflow> {
        let length = tables.length(production);
        if length == 0 {
            self.grow()?;
        }
        let first = self.writer.height() - length;
        if first <= self.writer.lowest_read {
            self.writer.lowest_read = first - usize::from(!self.is_left_recursive(production));
        }
        self.lowest_changed = self.lowest_changed.min(first);
        if let Some(slot) = self.writer.overwritten(first) {
            self.overwritten.push((first, slot));
        }
        let exposed = self.writer.slot(first - 1).state.state();
        let target = tables.goto(exposed, tables.left_side(production));
        self.writer
            .node(Step::Rule(production), length, StackState::new(target));
        Ok(())
    }

    /// Such a reduction leads back to the state of its first symbol, whatever lies under that. So
    /// the chunks of a list hold when the list moves into another context.
    #[inline(never)]
    fn is_left_recursive(&self, production: Production) -> bool {
        let language = self.recipe.language;
        let rule = Symbol::Nonterminal(language.tables.left_side(production));
        language.symbols.right_side(production).next() == Some(rule)
    }

    /// Makes sure of room for one more symbol.
    #[inline(always)]
    pub(super) fn grow(&mut self) -> Result<(), Overflow> {
        let height = self.writer.height();
        if height > self.recipe.max_depth {
            return Err(Overflow);
        }
        self.writer.peak = self.writer.peak.max(height + 1);
        Ok(())
    }
}

/// The next piece. But text that is skipped only because the parser refused a token there goes with
/// the token after it, since recovery may lex it again on another stack.
fn firm_piece(lexer: &mut Lexer<'_>, mut can_take: impl FnMut(Terminal) -> bool) -> Piece {
    let mut piece = lexer.next_piece(&mut can_take);
    let is_firm = !piece.contextual;
    while piece.terminal.is_none() && !is_firm {
        let examined = piece.examined;
        piece = lexer.next_piece(&mut can_take);
        piece.examined = piece.examined.max(examined);
    }
    piece
}

/// The whole stack, loaded or not, which notes how deep it is read.
struct Watched<'a> {
    writer: &'a Writer,
    rope: &'a Rope,
    origin: usize,
    lowest_read: Cell<usize>,
}

impl Ground for &Watched<'_> {
    fn top(&self, part: usize) -> State {
        let height = part - 1;
        self.lowest_read.set(self.lowest_read.get().min(height));
        if height >= self.writer.base() {
            return self.writer.slot(height).state.state();
        }
        let (found, slot) = self.rope.writer_of(self.origin, height);
        found.chunk.pushed[slot].state.state()
    }
}
