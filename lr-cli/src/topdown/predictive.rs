//! The table-driven predictive parser: algorithm 4.34 of the Dragon book.

use lr_core::grammar::Symbol;
use lr_core::ids::TerminalId;

use crate::analysis::Analysis;
use crate::analysis::ll_table::LlTable;
use crate::budget::{Budget, Exhausted};
use crate::parse::input::{self, Input, Token};
use crate::parse::stream::TokenStream;
use crate::parse::trace::{Move, StackId, StackKind, Trace};
use crate::parse::tree::Tree;
use crate::parse::{LIMITS, Parse, SyntaxError};

/// `table` must have no conflicts.
pub fn parse(
    analysis: &Analysis,
    table: &LlTable,
    input: &Input,
    traced: bool,
) -> Result<Parse, Exhausted> {
    let mut budget = input::budget(input.tokens.len());
    let mut trace = Trace::new(StackKind::Goals, traced);
    let mut stack = trace.push(StackId::EMPTY, Symbol::Nonterminal(analysis.start()));
    // The expected tokens come from the stack after the last match, because the parser may expand
    // empty rules on a wrong token before it notices the error.
    let mut after_match = stack;
    let mut position = 0;
    let mut left_parse = Vec::new();
    while let Some(next) = input.terminal(position) {
        budget.spend(1)?;
        let Some((top, below)) = trace.stacks.pop(stack) else {
            if next != TerminalId::END {
                break;
            }
            trace.record(stack, position, Move::Accept);
            let tree = Tree::of_left_parse(analysis.grammar, &left_parse);
            return Ok(Parse::accepted(tree, trace));
        };
        match top.symbol {
            Symbol::Terminal(wanted) if wanted == next => {
                trace.record(stack, position, Move::Match(next));
                (stack, after_match) = (below, below);
                position += 1;
            }
            Symbol::Terminal(_) => break,
            Symbol::Nonterminal(row) => {
                let &[id] = table.cell(row, &[next]) else {
                    break;
                };
                trace.record(stack, position, Move::Expand(id));
                left_parse.push(id);
                stack = trace.push_goals(below, analysis.rhs(id));
            }
        }
    }
    trace.record(stack, position, Move::Error);
    let mut goals: Vec<_> = trace
        .stacks
        .top_down(after_match)
        .map(|it| it.symbol)
        .collect();
    goals.push(Symbol::Terminal(TerminalId::END));
    let expected = analysis.sets.first_of(&goals);
    let error = SyntaxError::new(analysis.grammar, position, expected.iter());
    Ok(Parse::rejected(error, trace))
}

/// The same parse, with no tree and no trace. It gives the wrong token, if there is one.
pub fn recognize(
    analysis: &Analysis,
    table: &LlTable,
    stream: &mut TokenStream,
    mut budget: Budget,
) -> Result<Option<(Token, SyntaxError)>, Exhausted> {
    let mut stack = vec![
        Symbol::Terminal(TerminalId::END),
        Symbol::Nonterminal(analysis.start()),
    ];
    loop {
        let token = stream.next_token(analysis.grammar.terminals.len());
        // The stack after the last match was `stack[..kept]` with `popped`, top first, above it.
        let (mut kept, mut popped) = (stack.len(), Vec::new());
        let is_matched = loop {
            budget.spend(1)?;
            let Some((next, top)) = token.terminal.and_then(|next| Some((next, stack.pop()?)))
            else {
                break false;
            };
            if stack.len() < kept {
                kept -= 1;
                popped.push(top);
            }
            match top {
                Symbol::Terminal(wanted) => break wanted == next,
                Symbol::Nonterminal(row) => match *table.cell(row, &[next]) {
                    [id] => stack.extend(analysis.rhs(id).iter().rev()),
                    _ => break false,
                },
            }
            if stack.len() > LIMITS.max_depth {
                return Err(Exhausted {
                    limit: LIMITS.max_depth,
                });
            }
        };
        if !is_matched {
            popped.extend(stack[..kept].iter().rev());
            let expected = analysis.sets.first_of(&popped);
            return Ok(Some((
                token,
                SyntaxError::new(analysis.grammar, 0, expected.iter()),
            )));
        } else if stack.is_empty() {
            return Ok(None);
        }
    }
}
