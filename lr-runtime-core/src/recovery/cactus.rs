//! The many stacks of a search, as a tree of states that grows on the real stack: a cactus stack.
//!
//! ```text
//! the real stack   s0 ─ s4 ─ s7 ─ s2        stacks 1 to 4: each prefix is known by its height
//!                        │         └─ s9    stack 5: a token was tried on all of it
//!                        └─ s3 ─ s8         stacks 6 and 7: another reduced it first
//! ```

use alloc::vec::Vec;
use core::iter;

use super::{Outcome, Recognizer};
use crate::driver::{BaseStack, Frame, Lac, VirtualStack};
use crate::tables::{
    Action, Goto, Interner, Language, Lookahead, Nonterminal, State, Symbol, Terminal,
};

/// A stack of states. The start state is at index 0.
pub(crate) trait States {
    fn height(&self) -> usize;

    fn state(&self, index: usize) -> State;
}

impl States for &[Frame] {
    fn height(&self) -> usize {
        self.len()
    }

    fn state(&self, index: usize) -> State {
        self[index].state
    }
}

/// One stack of a [`CactusStack`]. Equal stacks have equal numbers: a prefix of the real stack has
/// its height, and the others follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StackId(usize);

struct Stacks<'a> {
    real: &'a dyn States,
    height: usize,
    /// Each other stack, as a state on top of a stack.
    grown: Interner<(usize, State)>,
}

impl Stacks<'_> {
    fn push(&mut self, stack: usize, state: State) -> usize {
        if stack < self.height && self.real.state(stack) == state {
            stack + 1
        } else {
            self.height + 1 + self.grown.intern((stack, state)).0
        }
    }

    fn intern(&mut self, stack: &VirtualStack<'_>) -> StackId {
        let states = stack.pushed.iter().chain([&stack.state]);
        StackId(states.fold(stack.kept, |below, &state| self.push(below, state)))
    }
}

impl BaseStack for &Stacks<'_> {
    #[inline]
    fn state_at(&self, stack: usize) -> State {
        match stack.checked_sub(self.height + 1) {
            Some(number) => self.grown.key(number).1,
            None => self.real.state(stack - 1),
        }
    }

    #[inline]
    fn pop(&self, mut stack: usize, mut count: usize) -> usize {
        while count > 0 && stack > self.height {
            stack = self.grown.key(stack - self.height - 1).0;
            count -= 1;
        }
        stack - count
    }
}

/// The deterministic parser as a [`Recognizer`]. It never copies the real stack.
pub(crate) struct CactusStack<'a> {
    language: &'a Language,
    stacks: Stacks<'a>,
    lac: &'a mut Lac,
}

impl<'a> CactusStack<'a> {
    pub(crate) fn new(language: &'a Language, real: &'a dyn States, lac: &'a mut Lac) -> Self {
        let stacks = Stacks {
            real,
            height: real.height(),
            grown: Interner::new(),
        };
        Self {
            language,
            stacks,
            lac,
        }
    }

    /// The real stack.
    pub(crate) fn start(&self) -> StackId {
        StackId(self.stacks.height)
    }

    /// The stack after the reductions that `terminal` calls for, and the action that follows them.
    fn reduce_on(&mut self, stack: StackId, terminal: Terminal) -> (VirtualStack<'_>, Action) {
        let base = (&self.stacks, self.stacks.height);
        (self.lac).reduce_on(&self.language.tables, base, stack.0, terminal)
    }

    /// Pushes a symbol that leads to `target` on the stack of `kept`, then the states in the
    /// buffer of [`Lac`].
    fn enter(&mut self, kept: usize, target: Goto) -> StackId {
        let (tables, stacks) = (&self.language.tables, &self.stacks);
        let mut stack = VirtualStack {
            kept,
            pushed: &mut self.lac.pushed,
            state: State::default(),
        };
        match target {
            Goto::State(target) => stack.state = target,
            Goto::Reduce(production) => self.lac.cache.run(stacks, stacks.height, None, |base| {
                stack.reduce(tables, base, production, Lookahead::UNREAD);
            }),
        }
        self.stacks.intern(&stack)
    }

    /// Whether any token may be tried on this prefix of a stack. One that ends in a rule may
    /// have come about only because of the token that followed it.
    fn is_safe(&self, stack: StackId) -> bool {
        let tables = &self.language.tables;
        !tables.may_loop()
            || stack.0 == 1
            || matches!(
                tables.accessing_symbol(self.top_state(stack)),
                Symbol::Terminal(_)
            )
    }

    fn top_state(&self, stack: StackId) -> State {
        (&self.stacks).state_at(stack.0)
    }
}

impl Recognizer for CactusStack<'_> {
    type Config = StackId;

    fn step(&mut self, stack: StackId, terminal: Terminal) -> Outcome<StackId> {
        let (
            VirtualStack {
                kept,
                pushed,
                state,
            },
            action,
        ) = self.reduce_on(stack, terminal);
        let target = match action {
            Action::Shift(target) => Goto::State(target),
            Action::ShiftReduce(production) => Goto::Reduce(production),
            Action::Accept => return Outcome::Accepted,
            Action::Error | Action::Reduce(_) | Action::Split(_) => return Outcome::Rejected,
        };
        pushed.push(state);
        Outcome::Shifted(self.enter(kept, target))
    }

    fn takes(&mut self, stack: StackId, terminal: Terminal) -> bool {
        self.reduce_on(stack, terminal).1 != Action::Error
    }

    fn depth(&self, StackId(mut stack): StackId) -> usize {
        let mut grown = 0;
        while stack > self.stacks.height {
            stack = (&self.stacks).pop(stack, 1);
            grown += 1;
        }
        stack + grown
    }

    fn top(&self, stack: StackId) -> Goto {
        Goto::State(self.top_state(stack))
    }

    fn first_stack(&self, StackId(top): StackId) -> Vec<Goto> {
        let stacks = &self.stacks;
        let below = |&stack: &usize| Some(stacks.pop(stack, 1)).filter(|&lower| lower > 0);
        (iter::successors(Some(top), below).map(|it| Goto::State(stacks.state_at(it)))).collect()
    }

    fn pop(&mut self, stack: StackId) -> Option<StackId> {
        Some(StackId((&self.stacks).pop(stack.0, 1))).filter(|lower| lower.0 > 0)
    }

    fn finish(&mut self, stack: StackId, rule: Nonterminal) -> Option<StackId> {
        let (tables, state) = (&self.language.tables, self.top_state(stack));
        (tables.has_goto(state, rule) && !tables.may_loop()).then(|| {
            self.lac.pushed.clear();
            self.enter(stack.0, tables.goto(state, rule))
        })
    }

    fn reduce_by_default(&mut self, stack: StackId) -> StackId {
        let (tables, base) = (&self.language.tables, (&self.stacks, self.stacks.height));
        let (reduced, _) = self.lac.reduce_on(tables, base, stack.0, tables.invalid());
        self.stacks.intern(&reduced)
    }

    fn unwind(&mut self, mut stack: StackId, error: Terminal) -> Option<(usize, StackId)> {
        let (mut popped, mut highest_real) = (0, 0);
        while stack.0 > self.lac.cache.height_without_error() {
            let action = self.language.tables.action(self.top_state(stack), error);
            if matches!(action, Action::Shift(_) | Action::ShiftReduce(_)) && self.is_safe(stack) {
                return Some((popped, stack));
            }
            if stack.0 <= self.stacks.height {
                highest_real = highest_real.max(stack.0);
            }
            stack = StackId((&self.stacks).pop(stack.0, 1));
            popped += 1;
        }
        self.lac.cache.note_no_error_up_to(highest_real);
        None
    }

    fn named_rule(&mut self, stack: StackId, terminal: Terminal) -> Option<Nonterminal> {
        let language = self.language;
        let (reduced, _) = self.reduce_on(stack, terminal);
        reduced.named_rule(language, terminal)
    }
}
