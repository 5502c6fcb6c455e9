//! Recursive descent makes the choices of the predictive parser, so its calls can be read off that
//! parser's steps.

use lr_core::grammar::Symbol;

use super::predictive;
use crate::analysis::Analysis;
use crate::analysis::ll_table::LlTable;
use crate::budget::Exhausted;
use crate::parse::Parse;
use crate::parse::input::Input;
use crate::parse::trace::{Move, StackId, StackKind, Trace};

/// `table` must have no conflicts.
pub fn parse(
    analysis: &Analysis,
    table: &LlTable,
    input: &Input,
    traced: bool,
) -> Result<Parse, Exhausted> {
    let parse = predictive::parse(analysis, table, input, traced)?;
    let mut trace = Trace::new(StackKind::Calls, traced);
    let mut calls = StackId::EMPTY;
    // For each running call, its caller and the goals that remain once it is done.
    let mut running: Vec<(StackId, StackId)> = Vec::new();
    for step in &parse.trace.steps {
        while let Some((caller, _)) = running.pop_if(|(_, goals)| *goals == step.stack) {
            trace.record(calls, step.position, Move::Return);
            calls = caller;
        }
        if let Some((goal, rest)) = parse.trace.stacks.pop(step.stack)
            && let Symbol::Nonterminal(_) = goal.symbol
        {
            running.push((calls, rest));
            calls = trace.push(calls, goal.symbol);
        }
        let action = match step.action {
            Move::Expand(id) => Move::Call(id),
            other => other,
        };
        trace.record(calls, step.position, action);
    }
    Ok(Parse { trace, ..parse })
}
