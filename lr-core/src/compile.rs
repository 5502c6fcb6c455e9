//! The pipeline, from a grammar as written to its tables. The macro and `lr` both run it.

use crate::actions::{self, ActionTable};
use crate::ast::File;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::conflict::{self, Dialect};
use crate::explain::Effort;
use crate::grammar::{Algorithm, Grammar};
use crate::lower::{self, Lowered};
use crate::{audit, automaton, explain, lexer, pack, symbols};

#[derive(Clone, Debug)]
pub struct Compiled {
    pub lowered: Lowered,
    /// Whether reading and lowering found no error, so that the actions are fit to be compiled.
    pub sound: bool,
    /// `None` after any error.
    pub packed: Option<Packed>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The byte strings that lr-runtime loads.
#[derive(Clone, Debug)]
pub struct Packed {
    pub tables: Vec<u8>,
    pub symbols: Vec<u8>,
    /// `None` where the grammar has no built-in lexer.
    pub lexer: Option<Vec<u8>>,
}

/// Runs only the stages before the lexer and the tables, which take most of the time.
/// `diagnostics` are those of reading the file.
pub fn check(file: &File, mut diagnostics: Vec<Diagnostic>) -> Compiled {
    let lowered = lower::lower(file);
    let faults = lowered.faults.iter().cloned();
    diagnostics.extend(faults.map(|fault| Diagnostic::from(fault).fitted(&lowered.grammar)));
    Compiled {
        lowered,
        sound: !has_error(&diagnostics),
        packed: None,
        diagnostics,
    }
}

/// Runs every stage that the errors so far allow, so that one compile reports all that it can.
/// `diagnostics` are those of reading the file.
pub fn compile(file: &File, diagnostics: Vec<Diagnostic>) -> Compiled {
    let Compiled {
        lowered,
        sound,
        mut diagnostics,
        ..
    } = check(file, diagnostics);
    let grammar = &lowered.grammar;
    let lexer = lexer(&lowered, &mut diagnostics);
    let table = if sound {
        table(grammar, &mut diagnostics)
    } else {
        None
    };
    if let Some(table) = &table {
        let explanation = explain::explain(grammar, table, Effort::Compile);
        diagnostics.extend(conflict::diagnostics(
            grammar,
            &explanation,
            Dialect::Native,
        ));
    }
    let packed = table
        .filter(|_| !has_error(&diagnostics))
        .map(|table| Packed {
            tables: pack::pack_for_actions(
                grammar,
                &table,
                pack::Options::default(),
                &action_facts(&lowered),
            ),
            symbols: symbols::pack(grammar, &lowered.semantics.storage),
            lexer,
        });
    Compiled {
        lowered,
        sound,
        packed,
        diagnostics,
    }
}

/// What the tables of a generated parser may know of its actions.
pub fn action_facts(lowered: &Lowered) -> pack::ActionFacts {
    let semantics = &lowered.semantics;
    let lexer_runs_code = lowered.lexicon.as_ref().is_none_or(|lexicon| {
        let callbacks = &semantics.lexer_code.callbacks;
        !callbacks.is_empty() || !lexicon.guarded.is_empty() || lexicon.hook.is_some()
    });
    let recipes = semantics.recipes.iter().filter(|_| lexer_runs_code);
    pack::ActionFacts {
        idle: semantics.idle_productions(&lowered.grammar),
        is_seen_by_lexer: recipes.map(|recipe| !recipe.calls.is_empty()).collect(),
    }
}

/// The built-in lexer's tables, if the grammar has one and it has no fault.
pub fn lexer(lowered: &Lowered, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<u8>> {
    let (lexicon, grammar) = (lowered.lexicon.as_ref()?, &lowered.grammar);
    let (tables, faults) = lexer::compile(lexicon, grammar);
    diagnostics.extend(faults.into_iter().map(Diagnostic::from));
    // After an error in the rules, their productions may be incomplete.
    if !has_error(diagnostics) {
        diagnostics.extend(
            lexer::unreachable(lexicon, grammar)
                .into_iter()
                .map(Diagnostic::from),
        );
    }
    tables
}

/// The table of a grammar that lowering found no error in. It may have conflicts.
pub fn table(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<ActionTable> {
    let mut report = |faults: Vec<audit::Fault>| {
        diagnostics.extend(faults.iter().map(|fault| fault.diagnostic(grammar)));
    };
    let useless = audit::useless_symbols(grammar);
    let unproductive = (useless.iter()).any(|fault| matches!(fault, audit::Fault::Unproductive { rule, .. } if grammar.starts.contains(rule)));
    report(useless);
    let automaton = automaton::build(grammar, grammar.algorithm)
        .map_err(|limit| report(vec![audit::Fault::TooLarge(grammar.algorithm, limit)]))
        .ok()?;
    let table = actions::resolve(grammar, automaton);
    pack::check_size(grammar, &table)
        .map_err(|limit| report(vec![audit::Fault::TooLarge(grammar.algorithm, limit)]))
        .ok()?;
    // While conflicts or a barren entry point are errors, these would only be their symptoms.
    if !unproductive && explain::count_mismatches(grammar, &table).is_empty() {
        report(audit::useless_precedence(grammar, &table));
        report(audit::never_reduced(grammar, &table));
        report(audit::unfit_hints(grammar, &table));
        if grammar.algorithm != Algorithm::Glr {
            let endless = audit::endless_reduction(grammar, &table);
            report(endless.map(audit::Fault::Endless).into_iter().collect());
        }
    }
    Some(table)
}

pub fn has_error(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
