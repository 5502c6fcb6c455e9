//! Takes the machine through the steps of the parse that has won.

use super::walk::Step;
use crate::driver::{Actions, Frame, Handle, Machine, Span, Stop, Token};
use crate::recovery::Event;
use crate::tables::{Action, Goto, Production, State, Tables, Terminal};

pub(super) struct Replay<'a, A> {
    pub(super) machine: &'a mut Machine,
    pub(super) tables: &'a Tables,
    /// `None` keeps only the states and spans.
    pub(super) actions: Option<&'a mut A>,
    /// Each is due after so many tokens.
    pub(super) events: &'a [(usize, Event)],
}

impl<A> Replay<'_, A> {
    /// `tokens` are those that `steps` shift, and perhaps the end of input. `values` are theirs.
    pub(super) fn run<E>(
        mut self,
        steps: &[Step],
        tokens: &[Token<()>],
        mut values: impl Iterator<Item = A::Value>,
    ) -> Result<(), Stop<A::Value, E>>
    where
        A: Actions<E>,
    {
        let mut shifted = 0;
        // The spans of empty symbols, and of the error for too deep a stack, need the next token.
        let next = |shifted: usize| tokens[shifted.min(tokens.len() - 1)].span;
        let mut top = Goto::State(self.state());
        for &step in steps {
            if let Goto::State(_) = top {
                self.tell(shifted);
            }
            top = match step {
                Step::Shift(token) => {
                    let top = shift_target(self.tables, self.state(), token.terminal)
                        .expect("the stack that has won shifted this token here");
                    self.push(top, token.span, token.span)?;
                    if let Some(actions) = &mut self.actions {
                        actions.shift(values.next().unwrap_or_default());
                    }
                    shifted += 1;
                    top
                }
                Step::Reduce(production) => self.reduce(production, next(shifted))?,
            };
        }
        // The machine cannot rest in a fused state.
        while let Goto::Reduce(production) = top {
            top = self.reduce(production, next(shifted))?;
        }
        self.tell(shifted);
        Ok(())
    }

    fn tell<E>(&mut self, shifted: usize)
    where
        A: Actions<E>,
    {
        while let [(due, event), later @ ..] = self.events
            && *due <= shifted
        {
            self.events = later;
            if let Some(actions) = &mut self.actions {
                actions.observe(*event);
            }
        }
    }

    fn reduce<E>(&mut self, production: Production, next: Span) -> Result<Goto, Stop<A::Value, E>>
    where
        A: Actions<E>,
    {
        let length = self.tables.length(production);
        let frames = self.machine.stack().frames();
        if let Some(actions) = &mut self.actions {
            let handle = Handle::new(frames, frames.len());
            (actions.reduce(production, handle)).map_err(|error| {
                Stop::Failed(
                    error,
                    actions.failed_at().unwrap_or(handle.span(length, length)),
                )
            })?;
        }
        let first = frames.get(frames.len() - length);
        let span = Span {
            start: first.map_or(next.start, |frame| frame.span.start),
            end: self.machine.stack().end(),
        };
        self.machine.pop(length);
        let top = (self.tables).goto(self.state(), self.tables.left_side(production));
        self.push(top, span, next)?;
        Ok(top)
    }

    fn push<V, E>(&mut self, top: Goto, span: Span, token: Span) -> Result<(), Stop<V, E>> {
        let state = match top {
            Goto::State(state) => state,
            // The next step pops it unread.
            Goto::Reduce(_) => State::default(),
        };
        if self.machine.push(Frame { state, span }) {
            Ok(())
        } else {
            Err(Stop::TooDeep(token))
        }
    }

    fn state(&self) -> State {
        let frames = self.machine.stack().frames();
        frames[frames.len() - 1].state
    }
}

/// Where `state` shifts `terminal` to, whatever else it may do on it.
pub(super) fn shift_target(tables: &Tables, state: State, terminal: Terminal) -> Option<Goto> {
    let first = match tables.action(state, terminal) {
        Action::Split(split) => tables.choices(split).next()?,
        action => action,
    };
    match first {
        Action::Shift(state) => Some(Goto::State(state)),
        Action::ShiftReduce(production) => Some(Goto::Reduce(production)),
        _ => None,
    }
}
