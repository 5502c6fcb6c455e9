//! Top-down parsing with full backtracking: alternatives are tried in the order written, and a
//! failure goes back to the latest choice, even one whose rule had seemed finished.

use std::collections::BTreeSet;

use lr_core::grammar::Symbol;
use lr_core::ids::{ProductionId, TerminalId};

use crate::analysis::Analysis;
use crate::budget::{Budget, Exhausted};
use crate::parse::input::Input;
use crate::parse::trace::{Move, StackId, StackKind, Trace};
use crate::parse::tree::Tree;
use crate::parse::{Parse, SyntaxError};

/// Backtracking can take exponential time. One step is a try, a match or an undo.
const STEP_LIMIT: usize = 2_000_000;

struct Choice<'a> {
    /// The alternative being tried, and then those that are left.
    alternatives: &'a [ProductionId],
    /// The stack before the choice, with its nonterminal on top.
    stack: StackId,
    position: usize,
}

/// The grammar must not be left-recursive.
pub fn parse(analysis: &Analysis, input: &Input, traced: bool) -> Result<Parse, Exhausted> {
    let mut budget = Budget::new(STEP_LIMIT);
    let mut trace = Trace::new(StackKind::Goals, traced);
    let start = trace.push(StackId::EMPTY, Symbol::Nonterminal(analysis.start()));
    let (mut stack, mut position) = (start, 0);
    let mut choices: Vec<Choice> = Vec::new();
    // After an undo, the alternatives that the nonterminal on top has left.
    let mut untried = None;
    let (mut furthest, mut expected) = (0, BTreeSet::new());
    loop {
        budget.spend(1)?;
        let (goal, below) = match trace.stacks.pop(stack) {
            Some((top, below)) => (top.symbol, below),
            None => (Symbol::Terminal(TerminalId::END), stack),
        };
        match goal {
            Symbol::Nonterminal(id) => {
                let alternatives = untried.take().unwrap_or(analysis.productions_of(id));
                trace.record(stack, position, Move::Try(alternatives[0]));
                choices.push(Choice {
                    alternatives,
                    stack,
                    position,
                });
                stack = trace.push_goals(below, analysis.rhs(alternatives[0]));
            }
            Symbol::Terminal(wanted) if input.terminal(position) != Some(wanted) => {
                trace.record(stack, position, Move::Mismatch(wanted));
                if position > furthest {
                    (furthest, expected) = (position, BTreeSet::new());
                }
                if position == furthest {
                    expected.insert(wanted);
                }
                while untried.is_none() {
                    let Some(choice) = choices.pop() else {
                        trace.record(start, 0, Move::Error);
                        let error = SyntaxError::new(analysis.grammar, furthest, expected);
                        return Ok(Parse::rejected(error, trace));
                    };
                    budget.spend(1)?;
                    (stack, position) = (choice.stack, choice.position);
                    trace.record(stack, position, Move::Undo(choice.alternatives[0]));
                    untried = Some(&choice.alternatives[1..]).filter(|rest| !rest.is_empty());
                }
            }
            Symbol::Terminal(TerminalId::END) => {
                trace.record(stack, position, Move::Accept);
                let left_parse: Vec<_> = choices.iter().map(|it| it.alternatives[0]).collect();
                let tree = Tree::of_left_parse(analysis.grammar, &left_parse);
                return Ok(Parse::accepted(tree, trace));
            }
            Symbol::Terminal(next) => {
                trace.record(stack, position, Move::Match(next));
                (stack, position) = (below, position + 1);
            }
        }
    }
}
