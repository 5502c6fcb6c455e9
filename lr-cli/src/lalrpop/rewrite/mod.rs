//! The passes that turn what only LALRPOP has into what `grammar!` has too. Each keeps the language
//! and the values, and adds no conflict.

mod conditions;
mod groups;
mod locations;
mod precedence;
mod recovery;
mod terminals;

use lr_core::diagnostic::Diagnostic;

pub use terminals::LexerRule;

use super::tree::Grammar;
use crate::spelling::UsedNames;

/// What the writer needs besides the grammar.
pub struct Rewritten {
    /// The `%token`s and `%skip`s, in the order in which they win a tie.
    pub lexer_rules: Vec<LexerRule>,
    /// Whether the grammar has `!`.
    pub recovers: bool,
}

/// Runs every pass. It adds errors and warnings to `diagnostics`.
pub fn rewrite(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) -> Rewritten {
    let mut names = UsedNames::new(grammar.names().chain(["error"]));
    precedence::expand_levels(grammar, &mut names, diagnostics);
    conditions::use_const_params(grammar, &mut names, diagnostics);
    locations::inline_location_rules(grammar);
    let lexer_rules = terminals::name_terminals(grammar, &mut names, diagnostics);
    let recovers = recovery::add_error_rule(grammar, &mut names, diagnostics);
    groups::replace_groups(grammar, &mut names);
    Rewritten {
        lexer_rules,
        recovers,
    }
}
