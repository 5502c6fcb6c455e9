//! Carries out recovery's plans on a tree. One plan lies within one chunk, which then depends on the
//! whole stack and on all the text that the search examined.

use super::engine::{Engine, Lookahead, Overflow, Pause, Source};
use crate::driver::{Flaw, Origin, Span, Token, TokenSource};
use crate::error::ParseError;
use crate::lexer::{Checkpoint, Lexer, LexerTables};
use crate::recovery::{
    Decision, Input, Overlay, Quiet, Recognizer, Recovery, Relexer, Rewind, States, Step as Move,
    Trouble,
};
use crate::tables::{Action, Goto, State, Terminal};
use crate::tree::store::{StackState, Step};
use crate::tree::writer::Writer;

impl Engine {
    /// Whether the parser would take `terminal` now. The whole stack must be loaded.
    #[inline(never)]
    pub(super) fn takes(&mut self, terminal: Terminal) -> bool {
        let mut overlay = self.overlay();
        overlay.takes(overlay.start(), terminal)
    }

    fn overlay(&mut self) -> Overlay<'_> {
        self.shortcuts.forget_above(self.lowest_changed);
        self.lowest_changed = self.writer.height();
        Overlay::new(self.recipe.language, &self.writer, &mut self.shortcuts)
    }

    /// Gets past a lookahead that is wrong, or that overflows the stack.
    #[cold]
    pub(super) fn recover(&mut self, source: &mut Source<'_, '_>) -> Result<(), Pause> {
        if self.writer.base() > 0 {
            return Err(Pause::NeedsStates(self.writer.height()));
        }
        let token = self.lookahead.expect("a reduction that is due has room");
        self.writer.lowest_read = 0;
        if !self.is_careful {
            let mark = self.mark.ok_or(Pause::NeedsRewind)?;
            self.writer.undo(mark, &self.overwritten);
        }
        self.lookahead = None;
        source.lexer.restore(self.taken);
        if self.takes(token.terminal) {
            if self.is_careful {
                self.examine(token.examined);
                self.overflow(token.span);
            }
            self.is_careful = true;
        } else if self.writer.has_dropped() {
            // The chunk may end here, however many wrong tokens follow one another.
            self.writer.set_aside();
        } else {
            self.mend(source, token)?;
        }
        Ok(())
    }

    fn mend(&mut self, source: &mut Source<'_, '_>, wrong: Lookahead) -> Result<(), Pause> {
        let (language, quiet) = (self.recipe.language, self.quiet);
        let recovery = Recovery::or_default(self.recipe.recovery, language);
        let trouble = Trouble {
            language,
            recovery,
            quiet,
            hushed: recovery == Recovery::ErrorRules && !quiet.is_calm(),
            previous_end: self.writer.previous_end(),
        };
        let lexer = &mut *source.lexer;
        let mut input = Relexer::new(
            language,
            Examining {
                lexer,
                tables: self.recipe.lexer,
                examined: 0,
            },
        );
        input.unread(Token {
            terminal: wrong.terminal,
            span: wrong.span,
            value: (),
        });

        let mut overlay = self.overlay();
        let start = overlay.start();
        let Decision { plan, errors, .. } = trouble.decide(&mut overlay, start, &mut input);
        if input.lexer.examined > source.horizon {
            return Err(Pause::NeedsText);
        }

        errors
            .into_iter()
            .for_each(|error| self.writer.report(error));
        self.quiet = plan.quiet;
        if let Err(span) = self.carry_out(&plan.steps, &mut input) {
            self.overflow(span);
        }
        self.taken = input.lexer.checkpoint();
        self.examine(input.lexer.examined);
        Ok(())
    }

    /// Fails with the span of a symbol for which the stack has no room.
    fn carry_out(&mut self, steps: &[Move], input: &mut impl Input) -> Result<(), Span> {
        let tables = &self.recipe.language.tables;
        // Popped symbols stay on the stack until they are gathered.
        let mut popped = 0;
        let (mut skipped, nothing) = (None, Span::default());
        for &step in steps {
            match step {
                Move::ReduceByDefault => {
                    self.reduce_on(tables.invalid()).map_err(|_| nothing)?;
                }
                Move::Pop(count) => popped = count,
                Move::Keep(cursor) => {
                    let Token { terminal, span, .. } = input.take(cursor);
                    let target = self.make_way(terminal).map_err(|_| {
                        self.writer.drop_token(terminal, span);
                        span
                    })?;
                    self.writer.set_aside();
                    self.writer.token(terminal, span, target);
                }
                Move::Delete(cursor) => {
                    let Token { terminal, span, .. } = input.take(cursor);
                    self.writer.drop_token(terminal, span);
                    let start = skipped.unwrap_or(span).start;
                    skipped = Some(Span { start, ..span });
                }
                Move::Insert(terminal) => {
                    let target = self.make_way(terminal).map_err(|_| nothing)?;
                    self.writer.set_aside();
                    self.writer.node(Step::Missing(terminal), 0, target);
                }
                Move::ShiftError(error) => {
                    let target = match popped {
                        0 => self
                            .make_way(error)
                            .map_err(|_| skipped.unwrap_or(nothing))?,
                        _ => entered_by(tables.action(self.exposed(popped), error)),
                    };
                    self.writer.gather(Step::Error, popped, target);
                }
                Move::Finish(rule) => {
                    if popped == 0 {
                        self.grow().map_err(|_| skipped.unwrap_or(nothing))?;
                    }
                    let target = StackState::new(tables.goto(self.exposed(popped), rule));
                    self.writer.gather(Step::Error, popped, target);
                }
                Move::GiveUp => self.abandon(),
            }
            while let Some(production) = self.writer.top().due().filter(|_| !self.abandoned) {
                self.reduce(&self.recipe.language.tables, production)
                    .map_err(|_| nothing)?;
            }
        }
        Ok(())
    }

    /// The state under the top `popped` symbols, which are about to be replaced.
    fn exposed(&mut self, popped: usize) -> State {
        let height = self.writer.height() - popped;
        self.lowest_changed = self.lowest_changed.min(height);
        self.writer.state(height - 1)
    }

    /// Makes the reductions that `terminal` calls for, and gives the action that follows them.
    fn reduce_on(&mut self, terminal: Terminal) -> Result<Action, Overflow> {
        loop {
            let top = self.writer.top();
            let action = || self.recipe.language.tables.action(top.state(), terminal);
            match top.due().map_or_else(action, Action::Reduce) {
                Action::Reduce(production) => {
                    self.reduce(&self.recipe.language.tables, production)?
                }
                action => return Ok(action),
            }
        }
    }

    /// Does all but shift a terminal that the parser can take.
    fn make_way(&mut self, terminal: Terminal) -> Result<StackState, Overflow> {
        let action = self.reduce_on(terminal)?;
        self.grow()?;
        Ok(entered_by(action))
    }

    fn overflow(&mut self, span: Span) {
        self.abandon();
        let span = span.or_after(self.writer.previous_end());
        self.writer
            .report(ParseError::too_deep(self.recipe.max_depth, span));
    }

    fn abandon(&mut self) {
        self.writer.abandon();
        (self.abandoned, self.quiet) = (true, Quiet::default());
    }
}

fn entered_by(shift: Action) -> StackState {
    StackState::new(match shift {
        Action::Shift(state) => Goto::State(state),
        Action::ShiftReduce(production) => Goto::Reduce(production),
        _ => unreachable!("a plan shifts only what the parser takes"),
    })
}

impl States for Writer {
    fn height(&self) -> usize {
        self.height()
    }

    fn state(&self, index: usize) -> State {
        self.slot(index).state.state()
    }
}

/// A lexer that notes how far it has looked.
struct Examining<'a, 'text> {
    lexer: &'a mut Lexer<'text>,
    tables: &'static LexerTables,
    examined: usize,
}

impl TokenSource for Examining<'_, '_> {
    type Value = ();

    fn next(&mut self, mut can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        loop {
            let quick = self.lexer.quick_piece(self.tables);
            let piece = quick.unwrap_or_else(|| self.lexer.next_piece(&mut can_take));
            self.examined = self.examined.max(piece.examined);
            if let Some(terminal) = piece.terminal {
                return Token {
                    terminal,
                    span: piece.span,
                    value: (),
                };
            }
        }
    }
}

impl Origin for Examining<'_, '_> {
    fn flaw(&self, span: Span) -> Flaw {
        self.lexer.flaw(span)
    }

    fn text(&self) -> Option<&str> {
        self.lexer.text()
    }
}

impl Rewind for Examining<'_, '_> {
    type Checkpoint = Checkpoint;

    fn checkpoint(&self) -> Checkpoint {
        self.lexer.checkpoint()
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.lexer.restore(checkpoint);
    }
}
