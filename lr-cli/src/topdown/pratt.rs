//! Pratt's "Top Down Operator Precedence" (POPL, 1973). The procedure of a rule reads an operand,
//! and then takes operators for as long as they bind tighter than the production that called it.

use lr_core::automaton::Resolution;
use lr_core::grammar::Symbol;
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

use super::operators::{Operators, winner};
use crate::analysis::Analysis;
use crate::budget::Exhausted;
use crate::parse::input::{self, Input};
use crate::parse::trace::{Move, StackId, StackKind, Stacks, Trace};
use crate::parse::tree::{Node, Tree};
use crate::parse::{Parse, SyntaxError};

/// A running procedure.
#[derive(Clone, Copy)]
struct Frame {
    rule: NonterminalId,
    /// The production whose last operand this procedure reads, if operators compete with it by
    /// precedence.
    outer: Option<ProductionId>,
    /// The production being read, and how many of its symbols are done.
    reading: Option<(ProductionId, usize)>,
    /// The names of the running procedures, for the trace.
    calls: StackId,
}

struct Machine<'a> {
    analysis: &'a Analysis<'a>,
    operators: &'a Operators,
    frames: Stacks<Frame>,
    trace: Trace,
}

pub fn parse(
    analysis: &Analysis,
    operators: &Operators,
    input: &Input,
    traced: bool,
) -> Result<Parse, Exhausted> {
    let mut machine = Machine {
        analysis,
        operators,
        frames: Stacks::default(),
        trace: Trace::new(StackKind::Calls, traced),
    };
    let mut budget = input::budget(input.tokens.len());
    let mut stack = machine.call(StackId::EMPTY, analysis.start(), None);
    let mut after_match = stack;
    let (mut tree, mut position) = (Tree::default(), 0);
    while let Some(next) = input.terminal(position)
        && let Some((action, finished, after)) = machine.step(&mut stack, next)
    {
        budget.spend(1)?;
        machine.trace.record(machine.calls(stack), position, action);
        stack = after;
        if let Some(id) = finished {
            tree.reduce(analysis.grammar, id);
        }
        match action {
            Move::Accept => return Ok(Parse::accepted(tree, machine.trace)),
            Move::Match(_) => {
                tree.push(Node::Token(next, position as u32));
                (after_match, position) = (stack, position + 1);
            }
            _ => {}
        }
    }
    machine
        .trace
        .record(machine.calls(stack), position, Move::Error);
    let terminals = analysis.grammar.terminal_ids();
    let expected = terminals.filter(|&it| machine.can_take(after_match, it));
    let error = SyntaxError::new(analysis.grammar, position, expected);
    Ok(Parse::rejected(error, machine.trace))
}

impl Machine<'_> {
    fn calls(&self, stack: StackId) -> StackId {
        let top = self.frames.pop(stack);
        top.map_or(StackId::EMPTY, |(frame, _)| frame.calls)
    }

    fn call(
        &mut self,
        stack: StackId,
        rule: NonterminalId,
        outer: Option<ProductionId>,
    ) -> StackId {
        let calls = self
            .trace
            .push(self.calls(stack), Symbol::Nonterminal(rule));
        let frame = Frame {
            rule,
            outer,
            reading: None,
            calls,
        };
        self.frames.push(stack, frame)
    }

    /// Enters any procedure that is due. Then gives the next move, the production that was
    /// finished just before it, and the stack after it; or `None` for an error.
    fn step(
        &mut self,
        stack: &mut StackId,
        next: TerminalId,
    ) -> Option<(Move, Option<ProductionId>, StackId)> {
        let Some((frame, below)) = self.frames.pop(*stack) else {
            return (next == TerminalId::END).then_some((Move::Accept, None, *stack));
        };
        let mut read_on = |id, done| {
            let reading = Some((id, done));
            self.frames.push(below, Frame { reading, ..frame })
        };
        let Some((id, done)) = frame.reading else {
            let id = self.operators.operand(frame.rule, next)?;
            return Some((Move::Call(id), None, read_on(id, 0)));
        };
        let rhs = self.analysis.rhs(id);
        match rhs.get(done) {
            Some(&Symbol::Terminal(wanted)) => {
                (wanted == next).then(|| (Move::Match(next), None, read_on(id, done + 1)))
            }
            Some(&Symbol::Nonterminal(rule)) => {
                let outer = (rule == frame.rule && done + 1 == rhs.len()).then_some(id);
                let caller = read_on(id, done + 1);
                *stack = self.call(caller, rule, outer);
                self.step(stack, next)
            }
            None => {
                let Some(operator) = self.operators.operator(frame.rule, next) else {
                    return Some((Move::Return, Some(id), below));
                };
                let grammar = self.analysis.grammar;
                match frame.outer.map(|it| (it, winner(grammar, it, next))) {
                    Some((outer, Some(Resolution::Reduce))) => {
                        Some((Move::Yield(outer), Some(id), below))
                    }
                    Some((_, Some(Resolution::Neither))) => None,
                    _ => Some((Move::Extend(operator), Some(id), read_on(operator, 1))),
                }
            }
        }
    }

    fn can_take(&mut self, mut stack: StackId, next: TerminalId) -> bool {
        while let Some((action, _, after)) = self.step(&mut stack, next) {
            if matches!(action, Move::Match(_) | Move::Accept) {
                return true;
            }
            stack = after;
        }
        false
    }
}
