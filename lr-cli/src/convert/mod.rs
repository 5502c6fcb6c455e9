//! Writes a grammar in another notation, for `lr convert`.

pub mod descent;
pub mod lalrpop;
pub mod rust;
pub mod yacc;

use lr_core::actions::{ActionTable, resolve};
use lr_core::audit::Fault;
use lr_core::automaton;
use lr_core::grammar::{Grammar, TerminalKind};

use crate::failure::Failure;

/// The table, which tells how many conflicts the converted grammar must expect.
fn table(grammar: &Grammar) -> Result<ActionTable, Failure> {
    let automaton = automaton::build(grammar, grammar.algorithm).map_err(|limit| {
        Failure::new(
            Fault::TooLarge(grammar.algorithm, limit)
                .diagnostic(grammar)
                .headline,
        )
    })?;
    Ok(resolve(grammar, automaton))
}

/// Makes each terminal of a textbook's grammar the literal that it looks like. In a grammar with a
/// lexer, a terminal that is no literal yet is a class of characters, and its name is its regex.
pub fn terminals_as_literals(grammar: &mut Grammar, has_lexer: bool) {
    for terminal in &mut grammar.terminals {
        if terminal.kind == TerminalKind::Named && has_lexer && terminal.literal.is_none() {
            terminal.kind = TerminalKind::Regex;
        } else if terminal.kind == TerminalKind::Named {
            terminal.kind = TerminalKind::Literal;
            terminal.literal = Some(terminal.name.clone());
        }
    }
}
