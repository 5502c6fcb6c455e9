//! The shift-reduce loop of a tree. Unlike the driver's, it can pause between any two steps, runs
//! on the top of a stack and on part of a text, and notes how much of each it reads.

use alloc::boxed::Box;
use core::cell::Cell;

use crate::driver::{BaseStack, Lac};
use crate::glr::Resolver;
use crate::lexer::{BuiltInLexer, Checkpoint, Lexeme, Lexer, LexerTables};
use crate::recovery::ErrorCooldown;
use crate::tables::{Action, Goto, Language, Production, State, Symbol, Terminal};
use crate::token::Token;
use crate::tree::TreeConfig;
use crate::tree::store::{Boundary, EventKind, Rope, StackState};
use crate::tree::writer::{EarlierChunks, Writer};

/// What the engine reads.
pub(super) struct Source<'a, 'text> {
    pub(super) lexer: &'a mut Lexer<'text>,
    /// The lexer must not examine more than this. It is all that it has, unless the text ends there.
    pub(super) text_limit: usize,
    pub(super) earlier: EarlierChunks<'a>,
}

/// The engine pauses when the chunk has this many events, or its text reaches this offset.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) events: usize,
    pub(super) offset: usize,
}

impl Limit {
    pub(super) const NONE: Self = Self {
        events: usize::MAX,
        offset: usize::MAX,
    };
    pub(super) const ONE_STEP: Self = Self {
        events: 0,
        offset: 0,
    };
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

/// Why the engine cannot make a step.
pub(super) enum Stuck {
    Accepted,
    Rejected,
    /// Under `glr`, the lookahead has several actions.
    Split,
    /// The stack would grow past `max_depth`.
    Overflow,
    NeedsStates(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub(super) token: Token<()>,
    pub(super) examined: usize,
    /// The lexer just after the token.
    pub(super) after: Checkpoint,
}

pub(super) struct Engine {
    pub(super) config: TreeConfig,
    pub(super) writer: Writer,
    /// After the last lexeme that the chunk has taken, so before any lookahead.
    pub(super) taken: Checkpoint,
    pub(super) lookahead: Option<Lookahead>,
    /// The terminal of a lookahead that an earlier chunk found, until it is lexed again.
    inherited: Option<Terminal>,
    pub(super) cooldown: ErrorCooldown,
    pub(super) abandoned: bool,
    /// Whether to try each token out before reducing on it. Otherwise a wrong one is found out
    /// afterwards, which is quicker unless the run of reductions is long.
    pub(super) uses_lac: bool,
    pub(super) lac: Lac,
    /// Under `glr`, the steps that the next fork inherits, and its buffers.
    pub(super) glr_debt: usize,
    pub(super) resolver: Option<Box<Resolver>>,
}

/// The engine's inner loop: the only part of a tree that is compiled for each grammar.
#[derive(Clone, Copy, Debug)]
pub struct HotLoop(fn(&mut Engine, &mut Source<'_, '_>, Limit) -> Option<Pause>);

impl HotLoop {
    /// With the tables folded into it as constants.
    pub(crate) fn of<S: BuiltInLexer>() -> Self {
        Self(|engine, source, limit| engine.parse(S::LANGUAGE, S::LEXER, source, limit))
    }

    /// For tables that are loaded at run time.
    pub fn general() -> Self {
        Self(|engine, source, limit| {
            let TreeConfig {
                language, lexer, ..
            } = engine.config;
            engine.parse(language, lexer, source, limit)
        })
    }
}

impl Engine {
    pub(super) fn new(config: &TreeConfig, boundary: Boundary, height: usize) -> Self {
        Self {
            config: *config,
            writer: Writer::new(config.language, boundary, height),
            taken: Checkpoint {
                position: 0,
                state: boundary.lexer,
            },
            lookahead: None,
            inherited: boundary.lookahead,
            cooldown: boundary.cooldown,
            abandoned: boundary.abandoned,
            uses_lac: false,
            lac: Lac::default(),
            glr_debt: boundary.glr_debt as usize,
            resolver: None,
        }
    }

    /// The boundary here, in a lexer's text that itself follows text, or does not.
    pub(super) fn boundary(&self, follows_text: bool) -> Boundary {
        Boundary {
            follows_text: follows_text || self.taken.position > 0,
            lexer: self.taken.state,
            lookahead: self
                .lookahead
                .map(|next| next.token.terminal)
                .or(self.inherited),
            cooldown: self.cooldown,
            glr_debt: self.glr_debt as u32,
            abandoned: self.abandoned,
        }
    }

    /// Whether no reductions are under way.
    pub(super) fn is_settled(&self) -> bool {
        self.abandoned || (self.lookahead.is_none() && self.writer.top().due().is_none())
    }

    pub(super) fn cut(&mut self, text: &str, follows_text: bool) -> Rope {
        let next = self.boundary(follows_text);
        self.writer.cut(text, self.taken.position, next)
    }

    pub(super) fn run(&mut self, source: &mut Source<'_, '_>, limit: Limit) -> Pause {
        loop {
            let pause = if self.abandoned {
                Some(self.collect(source, limit))
            } else {
                (self.config.hot_loop.0)(self, source, limit).or_else(|| self.recover(source).err())
            };
            source.lexer.move_trivia_to(&mut self.writer.trivia);
            if let Some(pause) = pause {
                return pause;
            }
        }
    }

    /// `None` if the lookahead is wrong, or overflows the stack.
    #[inline(always)]
    fn parse(
        &mut self,
        language: &Language,
        lexer: &LexerTables,
        source: &mut Source<'_, '_>,
        limit: Limit,
    ) -> Option<Pause> {
        while !self.is_at(limit) {
            if self.lookahead.is_none() && self.writer.top().due().is_none() {
                match self.read(lexer, source) {
                    Err(pause) => return Some(pause),
                    Ok(None) => continue,
                    Ok(Some(terminal)) if self.uses_lac && !self.takes(terminal, source) => {
                        return None;
                    }
                    Ok(Some(_)) => {}
                }
            }
            match self.steps(language, limit) {
                Ok(()) => {}
                Err(Stuck::Accepted) => return Some(self.finish(source, Writer::accept)),
                Err(Stuck::NeedsStates(count)) => return Some(Pause::NeedsStates(count)),
                Err(Stuck::Split) => match self.fork(source) {
                    Ok(true) if !self.abandoned => {}
                    Ok(true) => return Some(Pause::AtLimit),
                    Ok(false) => return None,
                    Err(pause) => return Some(pause),
                },
                Err(Stuck::Rejected | Stuck::Overflow) => return None,
            }
        }
        Some(Pause::AtLimit)
    }

    /// Steps until any lookahead is shifted and no reduction is due, or a step reaches the limit.
    #[inline(always)]
    pub(super) fn steps(&mut self, language: &Language, limit: Limit) -> Result<(), Stuck> {
        let mut top = self.writer.top();
        loop {
            let production = match (top.due(), &self.lookahead) {
                (Some(production), _) => production,
                (None, None) => return Ok(()),
                (None, Some(next)) => {
                    match language.tables.action(top.state(), next.token.terminal) {
                        Action::Shift(target) => return self.shift(Goto::State(target)),
                        Action::ShiftReduce(production) => {
                            self.shift(Goto::Reduce(production))?;
                            if self.taken.position >= limit.offset
                                || self.writer.event_count() >= limit.events
                            {
                                return Ok(());
                            }
                            production
                        }
                        Action::Reduce(production) => production,
                        Action::Accept => return Err(Stuck::Accepted),
                        Action::Split(_) if language.tables.is_glr() => return Err(Stuck::Split),
                        Action::Error | Action::Split(_) => return Err(Stuck::Rejected),
                    }
                }
            };
            top = self.reduce(language, production)?;
            if self.writer.event_count() >= limit.events {
                return Ok(());
            }
        }
    }

    /// Collects the tokens that are left when the parse has been abandoned.
    fn collect(&mut self, source: &mut Source<'_, '_>, limit: Limit) -> Pause {
        while !self.is_at(limit) {
            let lexeme = source.lexer.scan(true, &mut |_| false);
            if lexeme.examined > source.text_limit {
                source.lexer.restore(self.taken);
                return Pause::NeedsText;
            }
            match lexeme.terminal {
                Some(Terminal::END) => return self.finish(source, Writer::close_abandoned),
                Some(terminal) => self.writer.collect(Token::bare(terminal, lexeme.span)),
                None => {}
            }
            self.examine(lexeme.examined);
            self.taken = source.lexer.checkpoint();
        }
        Pause::AtLimit
    }

    pub(super) fn finish(&mut self, source: &Source<'_, '_>, write_root: fn(&mut Writer)) -> Pause {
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
    ) -> Result<Option<Terminal>, Pause> {
        let lexeme = match source.lexer.quick_lexeme(tables) {
            Some(lexeme) => lexeme,
            None => self.scan(source),
        };
        if lexeme.examined > source.text_limit {
            source.lexer.restore(self.taken);
            return Err(Pause::NeedsText);
        }
        let Some(terminal) = lexeme.terminal else {
            self.examine(lexeme.examined);
            self.taken = source.lexer.checkpoint();
            return Ok(None);
        };
        // Chunks in the middle of a run of reductions depend on the terminal, not on its text.
        if self.inherited.take().is_none() {
            self.examine(lexeme.examined);
            self.writer.mark();
        }
        self.lookahead = Some(Lookahead {
            token: Token::bare(terminal, lexeme.span),
            examined: lexeme.examined,
            after: source.lexer.checkpoint(),
        });
        Ok(Some(terminal))
    }

    /// The next lexeme by the lexer's general path, which may ask the parser.
    #[inline(never)]
    fn scan(&mut self, source: &mut Source<'_, '_>) -> Lexeme {
        let (earlier, inherited) = (source.earlier, self.inherited);
        source.lexer.scan(true, &mut |terminal| match inherited {
            Some(inherited) => terminal == inherited,
            None => self.can_take(terminal, earlier),
        })
    }

    /// Whether the parser would take `terminal` now. The chunk depends on the states that tell.
    fn can_take(&mut self, terminal: Terminal, earlier: EarlierChunks<'_>) -> bool {
        let (tables, height) = (&self.config.language.tables, self.writer.height());
        let lowest_read = Cell::new(self.writer.lowest_read);
        let stack = WholeStack {
            writer: &self.writer,
            earlier,
            lowest_read,
        };
        let (_, action) = self
            .lac
            .reduce_on(tables, (&stack, height), height, terminal);
        self.writer.lowest_read = stack.lowest_read.get();
        match action {
            Action::Split(_) if tables.is_glr() => self.some_fork_takes(terminal, earlier),
            action => action != Action::Error,
        }
    }

    /// The same for a token whose own reductions, or whose error, will note what they depend on.
    #[inline(never)]
    pub(super) fn takes(&mut self, terminal: Terminal, source: &Source<'_, '_>) -> bool {
        let lowest_read = self.writer.lowest_read;
        let is_taken = self.can_take(terminal, source.earlier);
        self.writer.lowest_read = lowest_read;
        is_taken
    }

    #[inline(always)]
    fn shift(&mut self, target: Goto) -> Result<(), Stuck> {
        self.grow()?;
        let Some(next) = self.lookahead.take() else {
            return Ok(());
        };
        self.writer.shift(next.token, StackState::new(target));
        self.examine(next.examined);
        self.taken = next.after;
        self.cooldown.shifted(1);
        Ok(())
    }

    /// Gives the new top of the stack.
    #[inline(always)]
    pub(super) fn reduce(
        &mut self,
        language: &Language,
        production: Production,
    ) -> Result<StackState, Stuck> {
        let tables = &language.tables;
        let (kind, length) = (
            EventKind::of_rule(language, production),
            tables.length(production),
        );
        if let Some(top) = self.writer.reduce_within_chunk(tables, production, kind) {
            self.lac.cache.forget_above(self.writer.height() - 1);
            return Ok(top);
        }
        if self.writer.height() - self.writer.base() <= length {
            return Err(Stuck::NeedsStates(length + 1));
        }
        if length == 0 {
            self.grow()?;
        }
        let first = self.writer.height() - length;
        if first <= self.writer.lowest_read {
            self.writer.lowest_read = first - usize::from(!self.is_left_recursive(production));
        }
        self.lac.cache.forget_above(first);
        self.writer.save_slot(first);
        let target = self.writer.slot(first - 1).state.after(tables, production);
        self.writer.node(kind, length, target);
        Ok(target)
    }

    /// Such a reduction leads back to the state of its first symbol, whatever lies under that. So
    /// the chunks of a list are reused when the list moves into another context.
    #[inline(never)]
    fn is_left_recursive(&self, production: Production) -> bool {
        let language = self.config.language;
        let rule = Symbol::Nonterminal(language.tables.left_side(production));
        language.symbols.right_side(production).next() == Some(rule)
    }

    /// Makes sure of room for one more symbol.
    #[inline(always)]
    pub(super) fn grow(&mut self) -> Result<(), Stuck> {
        let height = self.writer.height();
        if height > self.config.limits.max_depth {
            return Err(Stuck::Overflow);
        }
        self.writer.peak = self.writer.peak.max(height + 1);
        Ok(())
    }
}

/// The whole stack, loaded or not, which notes how deep it is read.
struct WholeStack<'a> {
    writer: &'a Writer,
    earlier: EarlierChunks<'a>,
    lowest_read: Cell<usize>,
}

impl BaseStack for &WholeStack<'_> {
    fn state_at(&self, prefix: usize) -> State {
        let height = prefix - 1;
        self.lowest_read.set(self.lowest_read.get().min(height));
        self.writer.state_at(self.earlier, height)
    }
}
