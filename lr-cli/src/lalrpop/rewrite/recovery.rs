//! `!`, as an inline rule around `error`.
//!
//! The rule calls `errok!()`, since LALRPOP reports an error however soon it follows the last. If
//! some action uses the value of `!`, the rule also makes an `ErrorRecovery` for it.

use lr_core::diagnostic::Diagnostic;

use crate::lalrpop::analysis::{Analysis, UNIT};
use crate::lalrpop::tree::{
    Action, Alternative, Atom, Grammar, Rule, Selection, Side, Symbol, SymbolKind, Type,
};
use crate::spelling::{UsedNames, numbered};

const PLACEHOLDER: &str = "{
    errok!();
    let error = lalrpop_util::ParseError::InvalidToken { location };
    lalrpop_util::ErrorRecovery { error, dropped_tokens: Vec::new() }
}";

/// Tells whether the grammar has `!`.
pub fn add_error_rule(
    grammar: &mut Grammar,
    names: &mut UsedNames,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let (name, mut places) = (names.one("recovery", numbered), Vec::new());
    for rule in &mut grammar.rules {
        rule.visit_mut(&mut |symbol| {
            if let SymbolKind::Error = symbol.kind {
                symbol.kind = SymbolKind::Atom(Atom::name(&name));
                places.push(symbol.place);
            }
        });
    }
    let Some(&place) = places.first() else {
        return false;
    };
    let mut alternative = Alternative::new(vec![Symbol::new(SymbolKind::Error, place)], place);
    let (mut ty, mut code) = (UNIT.to_owned(), "errok!()");
    let mut comments = vec!["// LALRPOP's `!`.".to_owned()];
    if Analysis::new(grammar).is_used(&Atom::name(&name)) {
        let location = Symbol::new(SymbolKind::Location(Side::Left, None), place);
        alternative.symbols.insert(
            0,
            Symbol {
                selection: Selection::Named("location".to_owned()),
                ..location
            },
        );
        (ty, code) = (grammar.util_type("ErrorRecovery"), PLACEHOLDER);
        comments[0] += " Its value tells only where the skipped text starts.";
        let headline = "the value of `!` has only a position: its `error` is `InvalidToken`, and it has no `dropped_tokens`";
        diagnostics.extend(places.iter().map(|&place| {
            Diagnostic::warning(place, headline)
                .note("the recovering methods return the errors themselves")
        }));
    }
    alternative.action = Some(Action::new(code.to_owned(), false, place));
    let mut rule = Rule::new(name, vec![alternative], place);
    (rule.is_inline, rule.ty, rule.comments.leading) =
        (true, Some(Type { text: ty, place }), comments);
    grammar.rules.push(rule);
    true
}
