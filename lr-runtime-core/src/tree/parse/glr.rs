//! `%algorithm glr` in a tree. The engine runs alone until it meets a split. A fork then lies within
//! one chunk, which gets the steps of the parse that wins.
//!
//! A fork without errors reads only the top of the stack, so its chunk is reused as any other is.
//! An error, in a fork or not, goes to the parser that `parse_recovering` uses, on the whole stack.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::engine::{Engine, Lookahead, Pause, Source};
use crate::driver::{Actions, Frame, Handle, RecoveryEvent};
use crate::error::{ErrorKind, ParseError};
use crate::glr::{ForkInput, GlrParser, ParseStep, Resolver};
use crate::lexer::Lexer;
use crate::recovery::{
    Ending, ErrorCooldown, Input, PlanTarget, RecoveringParser, Recovery, RecoveryContext, Relexer,
    get_past_error,
};
use crate::tables::{Production, Terminal};
use crate::token::{NO_GUARDS, Span, Token, TokenSource};
use crate::tree::store::StackState;
use crate::tree::writer::{EarlierChunks, Writer};

impl Engine {
    /// Gets past a lookahead on which the tables keep a conflict. It gives `false`, and changes
    /// nothing, if no stack takes that token.
    pub(super) fn fork(&mut self, source: &mut Source<'_, '_>) -> Result<bool, Pause> {
        let first = self.lookahead.expect("a split is an action on a token");
        let (language, height) = (self.config.language, self.writer.height());
        let mut resolver = self.take_resolver();
        source.lexer.reset_examined();
        let mut input = LexerAfter(source.lexer, first);
        let state_at = |height| self.writer.state_at(source.earlier, height);
        let resolved = resolver.resolve(language, (height, &state_at), self.glr_debt, &mut input);
        self.resolver = Some(resolver);
        let (after, examined) = (source.lexer.checkpoint(), source.lexer.examined());
        source.lexer.restore(first.after);
        if examined > source.text_limit {
            return Err(Pause::NeedsText);
        }
        let Some(resolved) = resolved.filter(|it| self.has_room_for(&it.steps)) else {
            let is_right = self.takes(first.token.terminal, source);
            if is_right {
                self.parse_recovering(source, Some(first))?;
            }
            return Ok(is_right);
        };
        let lowest_needed = if resolved.is_accepted {
            0
        } else {
            resolved.lowest_read
        };
        if lowest_needed < self.writer.base() {
            return Err(Pause::NeedsStates(height - lowest_needed));
        }

        source.lexer.restore(after);
        for step in resolved.steps {
            if let ParseStep::Shift(_) = step {
                self.cooldown.shifted(1);
            }
            self.replay(Recorded::Step(step));
        }
        self.examine(first.examined.max(examined));
        let writer = &mut self.writer;
        writer.lowest_read = writer.lowest_read.min(resolved.lowest_read);
        writer.peak = writer.peak.max(resolved.peak);
        writer.is_ambiguous |= resolved.is_ambiguous;
        (self.taken, self.lookahead, self.glr_debt) = (after, None, resolved.debt);
        if resolved.is_accepted {
            return Err(self.finish(source, Writer::accept));
        }
        Ok(true)
    }

    /// As [`Self::can_take`], for a terminal whose reductions lead to a split.
    pub(super) fn some_fork_takes(
        &mut self,
        terminal: Terminal,
        earlier: EarlierChunks<'_>,
    ) -> bool {
        let mut resolver = self.take_resolver();
        let state_at = |height| self.writer.state_at(earlier, height);
        let stack = (self.writer.height(), &state_at as _);
        let (is_taken, lowest_read) = resolver.can_take(self.config.language, stack, terminal);
        self.writer.lowest_read = self.writer.lowest_read.min(lowest_read);
        self.resolver = Some(resolver);
        is_taken
    }

    fn take_resolver(&mut self) -> Box<Resolver> {
        let new = || Box::new(Resolver::new(self.config.limits));
        self.resolver.take().unwrap_or_else(new)
    }

    /// Whether the stack stays within `max_depth` through all of `steps`.
    fn has_room_for(&self, steps: &[ParseStep]) -> bool {
        let mut height = self.writer.height();
        steps.iter().all(|step| {
            if let ParseStep::Reduce(production) = *step {
                height -= self.config.language.tables.length(production);
            }
            height += 1;
            height - 1 <= self.config.limits.max_depth
        })
    }

    /// Parses as `parse_recovering` does until one stack is left. It starts with the `first` token,
    /// on which reductions may have been made, or else with the next, which is wrong.
    pub(super) fn parse_recovering(
        &mut self,
        source: &mut Source<'_, '_>,
        first: Option<Lookahead>,
    ) -> Result<(), Pause> {
        if self.writer.base() > 0 {
            return Err(Pause::NeedsStates(self.writer.height()));
        }
        self.writer.lowest_read = 0;
        let (language, start) = (self.config.language, source.lexer.checkpoint());
        let previous_end = self.writer.token_end().unwrap_or(self.writer.start());
        // The height of a slot stands for its span, which edits can move.
        let frames = (Span::FIRST_PLACEHOLDER..)
            .zip(self.writer.loaded())
            .map(|(start, slot)| Frame {
                state: slot.state.state(),
                span: Span {
                    start,
                    end: previous_end,
                },
            });
        let mut recording = Recording::default();
        let mut parser = GlrParser::new(language, 0, self.config.limits, &mut recording);
        parser.resume(frames.collect(), self.glr_debt);
        let mut context = RecoveryContext {
            guards: NO_GUARDS,
            language,
            recovery: Recovery::or_default(self.config.recovery, language),
            cooldown: self.cooldown,
            errok: false,
            previous_end,
        };
        source.lexer.reset_examined();
        let mut input = Relexer::new(language, source.lexer);
        let mut given = first.map(|first| first.token);
        let outcome = loop {
            let can_take = |terminal| parser.can_take(language, terminal);
            let token = given
                .take()
                .unwrap_or_else(|| input.next(can_take, NO_GUARDS));
            let outcome = if parser.can_take(language, token.terminal) {
                context.cooldown.shifted(1);
                parser.feed(token)
            } else {
                input.unread(token);
                get_past_error(&mut parser, &mut context, &mut input)
            };
            if outcome.is_err() || !parser.is_forked() {
                break outcome;
            }
        };
        let limit_at = match outcome {
            Err(Ending::TooDeep(span)) => {
                Some(span.or_after(parser.end().max(context.previous_end)))
            }
            _ => None,
        };
        let debt = parser.debt();
        let errors = parser.conclude(limit_at, None).errors;
        let (after, examined) = (input.lexer().checkpoint(), input.lexer().examined());
        input.unread_last();
        if examined > source.text_limit {
            source.lexer.restore(start);
            return Err(Pause::NeedsText);
        }

        self.report_all(errors);
        recording.0.into_iter().for_each(|step| self.replay(step));
        // A parse that meets a limit may not have taken the last token that it read.
        let before_last = if after == start {
            self.taken
        } else {
            source.lexer.checkpoint()
        };
        let is_left = limit_at.is_some() && before_last.position >= self.writer.taken_end();
        self.taken = if is_left { before_last } else { after };
        source.lexer.restore(self.taken);
        self.examine(first.map_or(0, |first| first.examined).max(examined));
        source.lexer.move_trivia_to(&mut self.writer.trivia);
        (self.lookahead, self.cooldown, self.glr_debt) = (None, context.cooldown, debt);
        match outcome {
            Ok(()) => {}
            Err(Ending::Accepted) => return Err(self.finish(source, Writer::accept)),
            Err(_) => {
                self.writer.abandon();
                (self.abandoned, self.cooldown) = (true, ErrorCooldown::default());
            }
        }
        Ok(())
    }

    /// Reports the errors of a parser that knew no spans of the stack, and that took the start of the
    /// chunk for the end of an earlier chunk's token.
    fn report_all(&mut self, errors: Vec<ParseError>) {
        let writer = &mut self.writer;
        for error in errors {
            if error.kind() == ErrorKind::Ambiguous {
                writer.is_ambiguous = true;
                continue;
            }
            // What is inserted before invalid text lies at that text, not after the last token.
            let is_at_text = error.kind() == ErrorKind::InvalidToken && !error.span().is_empty();
            let error =
                error.map_spans(
                    |span| match span.start.checked_sub(Span::FIRST_PLACEHOLDER) {
                        Some(height) => writer.name_of_slot(height),
                        None if span.end == writer.start() && !is_at_text => {
                            Span::empty_at(writer.previous_end())
                        }
                        None => span,
                    },
                );
            writer.report(error);
        }
    }

    /// Writes a step that another parser has made on the same stack.
    fn replay(&mut self, step: Recorded) {
        let language = self.config.language;
        match step {
            Recorded::Step(ParseStep::Shift(token)) => {
                let target = language.tables.shift_target(self.exposed(), token.terminal);
                let target = target.expect("the other parser has shifted it");
                _ = self.grow();
                self.writer.shift(token, StackState::new(target));
            }
            Recorded::Step(ParseStep::Reduce(production)) => _ = self.reduce(language, production),
            Recorded::Recovery(RecoveryEvent::Finished(rule)) => {
                let target = language.tables.goto(self.exposed(), rule);
                self.writer.error(StackState::new(target));
            }
            Recorded::Recovery(event) => self.writer.observe(event),
        }
    }
}

/// The lexer, and the token at which a fork begins.
struct LexerAfter<'a, 'text>(&'a mut Lexer<'text>, Lookahead);

impl ForkInput for LexerAfter<'_, '_> {
    fn first(&mut self) -> Token<()> {
        self.0.restore(self.1.after);
        self.1.token
    }

    fn next(&mut self, can_take: &mut dyn FnMut(Terminal) -> bool) -> Token<()> {
        self.0.next(can_take)
    }
}

/// What a parser has done. It is written to the tree only once it is known to have had enough text.
#[derive(Default)]
struct Recording(Vec<Recorded>);

enum Recorded {
    Step(ParseStep),
    Recovery(RecoveryEvent),
}

impl<E> Actions<E> for Recording {
    type Value = ();

    fn shift(&mut self, token: Token<()>) {
        self.0.push(Recorded::Step(ParseStep::Shift(token)));
    }

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), E> {
        self.0.push(Recorded::Step(ParseStep::Reduce(production)));
        Ok(())
    }

    fn observe(&mut self, event: RecoveryEvent) {
        self.0.push(Recorded::Recovery(event));
    }

    fn needs_values(&self) -> bool {
        false
    }
}
