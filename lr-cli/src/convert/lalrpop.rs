//! Writes a LALRPOP grammar as a Rust module, with its types, actions and comments.

use std::collections::HashSet;

use lr_core::audit::{self, Fault};
use lr_core::compile;
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::source::Place;

use crate::failure::Failure;
use crate::lalrpop::{self, Module, Settings};
use crate::load::{Loaded, report};
use crate::output::Output;

/// `algorithm` is the one that the user asked for. Warnings go to `out`, and to the end of the module.
pub fn write(
    loaded: &Loaded,
    algorithm: Option<Algorithm>,
    file_stem: &str,
    out: &mut Output,
) -> Result<String, Failure> {
    let (source, sources) = (loaded.body.source, &loaded.sources);
    let mut grammar = loaded.grammar().clone();
    let own = grammar.algorithm;
    // LALR is the quickest to build. But under `#[cfg]`, it may not do for the grammar's other forms.
    let may_try_lalr = !sources.text(source).contains("#[cfg");
    grammar.algorithm = algorithm.unwrap_or(if may_try_lalr { Algorithm::Lalr } else { own });
    let mut conflicts = super::table(&grammar)?.conflicts.len();
    if conflicts > 0 && algorithm.is_none() && grammar.algorithm != own {
        grammar.algorithm = own;
        conflicts = super::table(&grammar)?.conflicts.len();
    }
    let settings = Settings {
        parser: Some(super::rust::type_name(file_stem)),
        algorithm: Some(grammar.algorithm),
        unused: unused_places(loaded, &grammar),
    };
    let mut module = lalrpop::translate(source, sources, &settings).map_err(|errors| {
        report(&errors, sources, out);
        Failure::Reported
    })?;
    if conflicts > 0 && grammar.algorithm != Algorithm::Glr {
        let warning = Diagnostic::warning(
            Place::NOWHERE,
            "the grammar has conflicts, so the module will not compile yet",
        );
        module
            .warnings
            .push(warning.help("`lr check` explains them"));
    }
    let mut lexer_faults = Vec::new();
    compile::lexer(&loaded.lowered, &mut lexer_faults);
    for Diagnostic {
        place,
        headline,
        remarks,
        ..
    } in lexer_faults
    {
        module.warnings.push(Diagnostic {
            remarks,
            ..Diagnostic::warning(place, headline)
        });
    }
    report(&module.warnings, sources, out);
    if out.is_file() {
        out.note(&format!(
            "the calling code changes as follows\n\n{}\n",
            module.instructions.join("\n")
        ));
    }
    Ok(module.text.clone() + &closing_comment(&module, loaded))
}

/// LALRPOP is silent about the rules and tokens that nothing uses, and so must the module be.
fn unused_places(loaded: &Loaded, grammar: &Grammar) -> HashSet<Place> {
    let place = |fault| match fault {
        Fault::UnusedRule { rule, .. } | Fault::Unproductive { rule, .. } => {
            Some(grammar.nonterminal(rule).place)
        }
        Fault::UnusedToken { token, .. } => Some(grammar.terminal(token).place),
        _ => None,
    };
    // Lowering warns of the unused macros and inline rules, each at its name.
    let from_lowering = loaded.warnings.iter().map(|warning| warning.place);
    audit::useless_symbols(grammar)
        .into_iter()
        .filter_map(place)
        .chain(from_lowering)
        .collect()
}

fn closing_comment(module: &Module, loaded: &Loaded) -> String {
    let mut lines = Vec::new();
    if !module.warnings.is_empty() {
        lines.push("What differs from the LALRPOP grammar, by its lines:".to_owned());
        for warning in lr_core::diagnostic::abridged(&module.warnings) {
            let line = loaded
                .sources
                .position(warning.place)
                .map(|(_, line, _)| format!("{line}: "));
            lines.push(format!(
                "- {}{}",
                line.unwrap_or_default(),
                warning.headline.replace(char::is_control, " ")
            ));
        }
        lines.push(String::new());
    }
    lines.extend(["How the calling code changes:".to_owned(), String::new()]);
    lines.extend(module.instructions.iter().cloned());
    let comment = |line: &String| format!("// {line}").trim_end().to_owned() + "\n";
    "\n".to_owned() + &lines.iter().map(comment).collect::<String>()
}
