//! Recovery in a tree. One plan lies within one chunk, which then depends on the whole stack and on
//! all the text that the search examined.

use super::engine::{Engine, Limit, Lookahead, Pause, Source, Stuck};
use crate::driver::RecoveryEvent;
use crate::error::ParseError;
use crate::recovery::{
    CactusStack, Decision, Ending, ErrorCooldown, Input, PlanTarget, Recovery, RecoveryContext,
    Relexer, States, execute,
};
use crate::tables::{Nonterminal, State, Symbol};
use crate::token::{NO_GUARDS, Span, Token};
use crate::tree::store::StackState;
use crate::tree::writer::Writer;

impl Engine {
    /// Gets past a lookahead that is wrong, or that overflows the stack.
    #[cold]
    pub(super) fn recover(&mut self, source: &mut Source<'_, '_>) -> Result<(), Pause> {
        if self.writer.base() > 0 {
            return Err(Pause::NeedsStates(self.writer.height()));
        }
        let next = self.lookahead.expect("a reduction that is due has room");
        self.writer.lowest_read = 0;
        if !self.uses_lac {
            let unchanged = self.writer.undo().ok_or(Pause::NeedsRewind)?;
            self.lac.cache.forget_above(unchanged);
        }
        self.lookahead = None;
        source.lexer.restore(self.taken);
        if self.takes(next.token.terminal, source) {
            if self.uses_lac {
                self.examine(next.examined);
                self.end_parse(Ending::TooDeep(next.token.span));
            }
            self.uses_lac = true;
        } else if self.writer.has_dropped() {
            // The chunk may end here, however many wrong tokens follow one another.
            self.writer.flush_dropped();
        } else if self.config.language.tables.is_glr() {
            self.reduce_eagerly();
            self.parse_recovering(source, None)?;
        } else {
            self.get_past_error(source, next)?;
        }
        Ok(())
    }

    fn get_past_error(
        &mut self,
        source: &mut Source<'_, '_>,
        wrong: Lookahead,
    ) -> Result<(), Pause> {
        let language = self.config.language;
        self.reduce_eagerly();
        let context = RecoveryContext {
            guards: NO_GUARDS,
            language,
            recovery: Recovery::or_default(self.config.recovery, language),
            cooldown: self.cooldown,
            errok: false,
            previous_end: self.writer.previous_end(),
        };
        source.lexer.reset_examined();
        let mut input = Relexer::new(language, source.lexer);
        input.unread(wrong.token);
        let tops = [self.writer.stack_top()];
        let mut stacks = CactusStack::new(language, &self.writer, &mut self.lac);
        let start = stacks.start();
        let Decision { plan, errors } = context.decide(&mut stacks, start, &mut input, &tops);
        let examined = input.lexer().examined().max(wrong.examined);
        if examined > source.text_limit {
            // The error has changed the lexer's state, and is to be met again with more text.
            source.lexer.restore(self.taken);
            return Err(Pause::NeedsText);
        }

        errors
            .into_iter()
            .for_each(|error| self.writer.report(error));
        let outcome = execute(&language.tables, &plan.steps, self, &mut input);
        (self.taken, self.cooldown) = (source.lexer.checkpoint(), plan.cooldown);
        self.examine(examined);
        if let Err(ending) = outcome {
            self.end_parse(ending);
        }
        Ok(())
    }

    /// Makes the reductions that the machine makes before it reads a token, so that both plan alike.
    fn reduce_eagerly(&mut self) {
        let tables = &self.config.language.tables;
        while tables.is_eager(self.writer.top().state()) && self.grow().is_ok() {
            self.look_at(Token::bare(tables.invalid(), Span::default()));
            _ = self.step_until(Limit::ONE_STEP);
            self.lookahead = None;
            _ = self.run_until_settled();
        }
    }

    /// Makes a token of a plan the lookahead.
    fn look_at(&mut self, token: Token<()>) {
        self.lookahead = Some(Lookahead {
            token,
            examined: 0,
            after: self.taken,
        });
    }

    /// Steps until any lookahead is shifted, and no reduction is due.
    fn run_until_settled(&mut self) -> Result<(), Stuck> {
        self.step_until(Limit::NONE)
    }

    /// The one copy of the inner loop that all of recovery shares.
    #[inline(never)]
    fn step_until(&mut self, limit: Limit) -> Result<(), Stuck> {
        self.steps(self.config.language, limit)
    }

    /// The state under the symbols that recovery has popped.
    pub(super) fn exposed(&mut self) -> State {
        let height = self.writer.height() - self.writer.popped();
        self.lac.cache.forget_above(height);
        self.writer.state(height - 1)
    }

    /// Stops parsing. The tokens that are left go into one error node.
    fn end_parse(&mut self, ending: Ending) {
        self.writer.abandon();
        (self.abandoned, self.cooldown) = (true, ErrorCooldown::default());
        if let Ending::TooDeep(span) = ending {
            let span = span.or_after(self.writer.previous_end());
            (self.writer).report(ParseError::too_deep(self.config.limits.max_depth, span));
        }
    }
}

/// A tree works out the spans of its nodes from their tokens, so the plan needs to know none.
impl PlanTarget<()> for Engine {
    fn end(&self) -> usize {
        0
    }

    fn observe(&mut self, event: RecoveryEvent) {
        self.writer.observe(event);
    }

    fn feed(&mut self, token: Token<()>) -> Result<(), Ending> {
        let tables = &self.config.language.tables;
        let is_in_text = !self.writer.is_inserting() && token.terminal != tables.invalid();
        if self.writer.popped() > 0 {
            let target = tables.shift_target(self.exposed(), token.terminal);
            let target = target.expect("recovery pops until `error` can be shifted");
            self.writer.shift(token, StackState::new(target));
        } else {
            self.look_at(token);
        }
        let outcome = self.run_until_settled();
        self.lookahead = None;
        if let Err(Stuck::Overflow) = outcome {
            if is_in_text {
                self.writer.observe(RecoveryEvent::Deleted(token));
            }
            return Err(Ending::TooDeep(token.span));
        }
        Ok(())
    }

    fn pop(&mut self) -> (Symbol, Span) {
        let state = self.exposed();
        (
            self.config.language.tables.accessing_symbol(state),
            Span::default(),
        )
    }

    fn push_rule(&mut self, rule: Nonterminal, span: Span) -> Result<(), Ending> {
        if self.writer.popped() == 0 {
            self.grow().map_err(|_| Ending::TooDeep(span))?;
        }
        let target = self.config.language.tables.goto(self.exposed(), rule);
        self.writer.error(StackState::new(target));
        self.run_until_settled().map_err(|_| Ending::TooDeep(span))
    }
}

impl States for Writer {
    fn height(&self) -> usize {
        self.height()
    }

    fn state(&self, index: usize) -> State {
        self.slot(index).state.state()
    }
}
