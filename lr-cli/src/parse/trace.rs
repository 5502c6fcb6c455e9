//! The steps of a parse, each with its stack. Stacks share their lower parts, so a trace takes
//! room in proportion to its steps however deep they go.

use lr_core::grammar::Symbol;
use lr_core::ids::{ProductionId, StateId, TerminalId};

/// What the stacks of a trace hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StackKind {
    /// The symbols that have been seen, each with its state.
    States,
    /// The symbols still to be seen.
    Goals,
    /// The nonterminals whose procedures are running.
    Calls,
}

pub struct Trace {
    pub kind: StackKind,
    pub stacks: Stacks<Entry>,
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
    pub is_wanted: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub symbol: Symbol,
    pub state: Option<StateId>,
}

/// A move, and the stack and the index of the next token before it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub stack: StackId,
    pub position: usize,
    pub action: Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(StateId),
    /// With the state that GOTO gives.
    Reduce(ProductionId, StateId),
    /// Recovery drops the top of the stack.
    Pop,
    /// Recovery drops the next token.
    Skip,
    /// Recovery pushes a symbol that is not there.
    Insert(Symbol, StateId),
    Expand(ProductionId),
    Match(TerminalId),
    /// A guess, which may be undone.
    Try(ProductionId),
    /// The terminal that a guess needed is not next.
    Mismatch(TerminalId),
    Undo(ProductionId),
    /// The procedure of a nonterminal is entered, and picks this production.
    Call(ProductionId),
    Return,
    /// An operator takes what its procedure has so far as its left operand.
    Extend(ProductionId),
    /// An operator is left to the caller, whose production binds tighter.
    Yield(ProductionId),
    Accept,
    Error,
}

impl Trace {
    pub fn new(kind: StackKind, is_wanted: bool) -> Self {
        Self {
            kind,
            stacks: Stacks::default(),
            steps: Vec::new(),
            is_wanted,
        }
    }

    pub fn record(&mut self, stack: StackId, position: usize, action: Move) {
        if self.is_wanted {
            self.steps.push(Step {
                stack,
                position,
                action,
            });
        }
    }

    /// Pushes a symbol that has no state.
    pub fn push(&mut self, stack: StackId, symbol: Symbol) -> StackId {
        let state = None;
        self.stacks.push(stack, Entry { symbol, state })
    }

    /// Pushes `symbols` so that the first is on top.
    pub fn push_goals(&mut self, stack: StackId, symbols: &[Symbol]) -> StackId {
        let last_first = symbols.iter().rev();
        last_first.fold(stack, |stack, &symbol| self.push(stack, symbol))
    }
}

/// Stacks that never change: a push makes a new one.
pub struct Stacks<T>(Vec<(T, StackId)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StackId(u32);

impl StackId {
    pub const EMPTY: Self = Self(0);
}

impl<T> Default for Stacks<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Stacks<T> {
    pub fn push(&mut self, below: StackId, top: T) -> StackId {
        self.0.push((top, below));
        StackId(self.0.len() as u32)
    }

    pub fn pop(&self, stack: StackId) -> Option<(T, StackId)> {
        Some(self.0[stack.0.checked_sub(1)? as usize])
    }

    /// The stack without its top.
    pub fn below(&self, stack: StackId) -> StackId {
        self.pop(stack).map_or(stack, |(_, below)| below)
    }

    pub fn top_down(&self, stack: StackId) -> impl Iterator<Item = T> {
        std::iter::successors(self.pop(stack), |&(_, below)| self.pop(below)).map(|(top, _)| top)
    }
}
