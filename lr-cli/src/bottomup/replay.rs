//! Makes the tree and the steps of a parse from what the runtime's driver did.

use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::{ProductionId, StateId, TerminalId};

use super::table::LrTable;
use crate::parse::input::Input;
use crate::parse::trace::{Entry, Move, StackId, StackKind, Trace};
use crate::parse::tree::{Node, Tree};

#[derive(Clone, Copy, Debug)]
pub enum ParserAction {
    Shift,
    Reduce(ProductionId),
    /// The next token is an error.
    Error,
    Pop,
    Skip,
    /// Recovery pushes a symbol that is not in the input.
    Insert(Symbol),
    Accept,
}

impl ParserAction {
    /// To the runtime, the end of input in a rule is one more nonterminal with an empty production.
    fn with_end_as_token(self, grammar: &Grammar) -> Self {
        match self {
            Self::Reduce(id) if id.index() == grammar.productions.len() => Self::Shift,
            Self::Insert(Symbol::Nonterminal(id)) if id.index() == grammar.nonterminals.len() => {
                Self::Insert(Symbol::Terminal(TerminalId::END))
            }
            _ => self,
        }
    }
}

/// There is a tree if the last action is to accept.
pub fn replay(
    table: &LrTable,
    input: &Input,
    actions: &[ParserAction],
    traced: bool,
) -> (Option<Tree>, Trace) {
    let mut tracer = Tracer {
        table,
        trace: Trace::new(StackKind::States, traced),
        stack: StackId::EMPTY,
        position: 0,
    };
    let mut tree = Tree::default();
    for &action in actions {
        match action.with_end_as_token(table.grammar) {
            ParserAction::Shift => {
                let terminal = input
                    .terminal(tracer.position)
                    .expect("only tokens are shifted");
                tree.push(Node::Token(terminal, tracer.position as u32));
                tracer.replace(0, Symbol::Terminal(terminal), Move::Shift);
                tracer.position += usize::from(terminal != TerminalId::END);
            }
            ParserAction::Reduce(id) => {
                tree.reduce(table.grammar, id);
                let production = table.grammar.production(id);
                let lhs = Symbol::Nonterminal(production.lhs);
                tracer.replace(production.rhs.len(), lhs, |state| Move::Reduce(id, state));
            }
            ParserAction::Error => tracer.record(Move::Error),
            ParserAction::Pop => {
                tree.pop();
                tracer.record(Move::Pop);
                tracer.stack = tracer.trace.stacks.below(tracer.stack);
            }
            ParserAction::Skip => {
                tracer.record(Move::Skip);
                tracer.position += 1;
            }
            ParserAction::Insert(symbol) => {
                tree.push(match symbol {
                    Symbol::Terminal(id) => Node::Inserted(id),
                    Symbol::Nonterminal(id) => Node::Assumed(id),
                });
                tracer.replace(0, symbol, |state| Move::Insert(symbol, state));
            }
            ParserAction::Accept => {
                tracer.record(Move::Accept);
                return (Some(tree), tracer.trace);
            }
        }
    }
    (None, tracer.trace)
}

struct Tracer<'a> {
    table: &'a LrTable<'a>,
    trace: Trace,
    stack: StackId,
    /// The index of the next token.
    position: usize,
}

impl Tracer<'_> {
    /// Puts `symbol` in place of the top `count` symbols.
    fn replace(&mut self, count: usize, symbol: Symbol, action: impl Fn(StateId) -> Move) {
        if !self.trace.is_wanted {
            return;
        }
        let stacks = &self.trace.stacks;
        let below = (0..count).fold(self.stack, |stack, _| stacks.below(stack));
        let exposed = stacks.pop(below).and_then(|(top, _)| top.state);
        let exposed = self
            .table
            .actions
            .automaton
            .state(exposed.unwrap_or(StateId::new(0)));
        let state = exposed.successor(symbol);
        self.record(action(state.expect("the driver runs on this table")));
        self.stack = self.trace.stacks.push(below, Entry { symbol, state });
    }

    fn record(&mut self, action: Move) {
        self.trace.record(self.stack, self.position, action);
    }
}
