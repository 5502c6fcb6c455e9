//! The many stacks of a search, as a tree that grows on the real one.

use alloc::vec::Vec;

use super::numbering::Numbering;
use super::{Recognizer, Shortcuts, Stepped};
use crate::driver::{Ground, Stack, Trial};
use crate::tables::{Action, Goto, Language, Nonterminal, State, Symbol, Terminal};

/// A stack of states. The start state is at index 0.
pub(crate) trait States {
    fn height(&self) -> usize;

    fn state(&self, index: usize) -> State;
}

impl States for Stack<'_> {
    fn height(&self) -> usize {
        self.frames().len()
    }

    fn state(&self, index: usize) -> State {
        self.top(index + 1)
    }
}

/// One stack of an [`Overlay`]. Equal stacks have equal numbers: a lower part of the real stack has
/// its height, and the others follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StackId(usize);

struct Stacks<'a> {
    real: &'a dyn States,
    height: usize,
    /// Each other stack, as a state on top of a stack.
    grown: Numbering<(usize, State)>,
}

impl Stacks<'_> {
    fn push(&mut self, stack: usize, state: State) -> usize {
        if stack < self.height && self.real.state(stack) == state {
            stack + 1
        } else {
            self.height + 1 + self.grown.number((stack, state)).0
        }
    }

    fn of_trial(&mut self, trial: &Trial<'_>) -> StackId {
        let states = trial.pushed.iter().chain([&trial.state]);
        StackId(states.fold(trial.kept, |stack, &state| self.push(stack, state)))
    }

    fn trial<'p>(&self, StackId(stack): StackId, pushed: &'p mut Vec<State>) -> Trial<'p> {
        Trial::new(self.lower(stack, 1), self.top(stack), pushed)
    }
}

impl Ground for &Stacks<'_> {
    #[inline]
    fn top(&self, stack: usize) -> State {
        match stack.checked_sub(self.height + 1) {
            Some(number) => self.grown.key(number).1,
            None => self.real.state(stack - 1),
        }
    }

    #[inline]
    fn lower(&self, mut stack: usize, mut count: usize) -> usize {
        while count > 0 && stack > self.height {
            stack = self.grown.key(stack - self.height - 1).0;
            count -= 1;
        }
        stack - count
    }
}

/// The deterministic parser as a [`Recognizer`]. It never copies the real stack.
pub(crate) struct Overlay<'a> {
    language: &'a Language,
    stacks: Stacks<'a>,
    shortcuts: &'a mut Shortcuts,
    pushed: Vec<State>,
}

impl<'a> Overlay<'a> {
    pub(crate) fn new(
        language: &'a Language,
        real: &'a dyn States,
        shortcuts: &'a mut Shortcuts,
    ) -> Self {
        let stacks = Stacks {
            real,
            height: real.height(),
            grown: Numbering::new(),
        };
        Self {
            language,
            stacks,
            shortcuts,
            pushed: Vec::new(),
        }
    }

    /// The real stack.
    pub(crate) fn start(&self) -> StackId {
        StackId(self.stacks.height)
    }

    /// The stack after the reductions that `terminal` calls for, and the action that follows them.
    fn reduce_on(&mut self, stack: StackId, terminal: Terminal) -> (usize, State, Action) {
        let (tables, stacks) = (&self.language.tables, &self.stacks);
        let mut trial = stacks.trial(stack, &mut self.pushed);
        let action = self
            .shortcuts
            .descend(stacks, stacks.height, Some(terminal), |ground| {
                trial.reduce_on(tables, ground, terminal)
            });
        (trial.kept, trial.state, action)
    }

    /// Puts a symbol on the stack of `kept`, then `self.pushed`, then `state`.
    fn enter(&mut self, kept: usize, state: State, target: Goto) -> StackId {
        let (tables, stacks) = (&self.language.tables, &self.stacks);
        self.pushed.push(state);
        let mut trial = Trial {
            kept,
            pushed: &mut self.pushed,
            state,
        };
        match target {
            Goto::State(target) => trial.state = target,
            Goto::Reduce(production) => {
                self.shortcuts
                    .descend(stacks, stacks.height, None, |ground| {
                        trial.reduce(tables, ground, production);
                    })
            }
        }
        self.stacks.of_trial(&trial)
    }

    /// Whether any token may be tried on this lower part of a stack. One that ends in a rule may
    /// have come about only because of the token that followed it.
    fn is_safe(&self, stack: StackId) -> bool {
        let tables = &self.language.tables;
        !tables.may_spin()
            || stack.0 == 1
            || matches!(
                tables.accessing_symbol(self.top(stack)),
                Symbol::Terminal(_)
            )
    }

    fn top(&self, stack: StackId) -> State {
        (&self.stacks).top(stack.0)
    }
}

impl Recognizer for Overlay<'_> {
    type Config = StackId;

    fn step(&mut self, stack: StackId, terminal: Terminal) -> Stepped<StackId> {
        let (kept, state, action) = self.reduce_on(stack, terminal);
        let target = match action {
            Action::Shift(target) => Goto::State(target),
            Action::ShiftReduce(production) => Goto::Reduce(production),
            Action::Accept => return Stepped::Accepted,
            Action::Error | Action::Reduce(_) | Action::Split(_) => return Stepped::Rejected,
        };
        Stepped::Shifted(self.enter(kept, state, target))
    }

    fn takes(&mut self, stack: StackId, terminal: Terminal) -> bool {
        !matches!(
            self.reduce_on(stack, terminal).2,
            Action::Error | Action::Split(_)
        )
    }

    fn depth(&self, StackId(mut stack): StackId) -> usize {
        let mut grown = 0;
        while stack > self.stacks.height {
            stack = (&self.stacks).lower(stack, 1);
            grown += 1;
        }
        stack + grown
    }

    fn pop(&mut self, stack: StackId) -> Option<StackId> {
        Some(StackId((&self.stacks).lower(stack.0, 1))).filter(|lower| lower.0 > 0)
    }

    fn finish(&mut self, stack: StackId, rule: Nonterminal) -> Option<StackId> {
        let (tables, state) = (&self.language.tables, self.top(stack));
        (tables.has_goto(state, rule) && !tables.may_spin()).then(|| {
            let kept = self.stacks.trial(stack, &mut self.pushed).kept;
            self.enter(kept, state, tables.goto(state, rule))
        })
    }

    fn reduce_by_default(&mut self, stack: StackId) -> StackId {
        let (kept, state, _) = self.reduce_on(stack, self.language.tables.invalid());
        self.stacks.of_trial(&Trial {
            kept,
            pushed: &mut self.pushed,
            state,
        })
    }

    fn unwind(&mut self, mut stack: StackId, error: Terminal) -> Option<(usize, StackId)> {
        let (mut popped, mut highest_real) = (0, 0);
        while stack.0 > self.shortcuts.errorless() {
            let action = self.language.tables.action(self.top(stack), error);
            if matches!(action, Action::Shift(_) | Action::ShiftReduce(_)) && self.is_safe(stack) {
                return Some((popped, stack));
            }
            if stack.0 <= self.stacks.height {
                highest_real = highest_real.max(stack.0);
            }
            stack = StackId((&self.stacks).lower(stack.0, 1));
            popped += 1;
        }
        self.shortcuts.note_errorless(highest_real);
        None
    }

    fn named_rule(&mut self, stack: StackId, terminal: Terminal) -> Option<Nonterminal> {
        let (kept, state, _) = self.reduce_on(stack, terminal);
        Trial {
            kept,
            pushed: &mut self.pushed,
            state,
        }
        .named_rule(self.language, terminal)
    }
}
