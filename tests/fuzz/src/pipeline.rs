//! All that lr-core does with a grammar after reading it.

use lr_core::ast::File;
use lr_core::audit;
use lr_core::compile::{compile, has_error};
use lr_core::diagnostic::Diagnostic;
use lr_core::diagnostic::conflict::{self, Dialect};
use lr_core::explain::{self, Effort};
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::ids::SourceId;
use lr_core::source::{Place, Source, Sources};
use lr_core::{compile, pack, text};

/// The bytes as a grammar file.
pub fn source(bytes: &[u8]) -> (SourceId, Sources) {
    let mut sources = Sources::default();
    let id = sources.add(Source::File {
        name: "input".to_owned(),
        text: text::decode(bytes),
        included_at: None,
    });
    (id, sources)
}

/// Runs the macro's pipeline, and what `lr` adds to it. Gives the grammar if it has tables or
/// conflicts, and no other error.
pub fn build(
    file: &File,
    faults: Vec<impl Into<Diagnostic>>,
    sources: &Sources,
    dialect: Dialect,
) -> Option<Grammar> {
    let mut diagnostics: Vec<_> = faults.into_iter().map(Into::into).collect();
    // Only the `grammar!` language is lowered after a fault.
    if dialect != Dialect::Native && has_error(&diagnostics) {
        assert_showable(&diagnostics, sources);
        return None;
    }
    let compiled = compile(file, diagnostics);
    diagnostics = compiled.diagnostics;
    assert_eq!(compiled.packed.is_none(), has_error(&diagnostics));
    let grammar = compiled.sound.then_some(compiled.lowered.grammar);
    if let Some(grammar) = &grammar {
        diagnostics.extend(as_the_command_does(grammar, dialect));
    }
    assert_showable(&diagnostics, sources);
    grammar
}

/// `lr` compares LALR with LR(1), words conflicts for the notation, and packs tables that have them.
fn as_the_command_does(grammar: &Grammar, dialect: Dialect) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let table = compile::table(grammar, &mut diagnostics);
    let Some(table) = table.filter(|_| !has_error(&diagnostics)) else {
        return diagnostics;
    };
    if grammar.algorithm == Algorithm::Lalr {
        let faults = audit::merging(grammar, &table);
        diagnostics.extend(faults.iter().map(|fault| fault.diagnostic(grammar)));
    }
    // `Effort::Full` is the same search with a larger budget, which would starve the fuzzer.
    let explanation = explain::explain(grammar, &table, Effort::Compile);
    diagnostics.extend(conflict::diagnostics(grammar, &explanation, dialect));
    pack::pack(grammar, &table, pack::Options::default());
    diagnostics
}

/// A renderer slices the text at each place.
fn assert_showable(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics {
        let related = diagnostic.related.iter().map(|&(place, _)| place);
        for place in related.chain([diagnostic.place]) {
            let is_in_text = sources.text(place.source).get(place.range()).is_some();
            assert!(is_in_text || place == Place::NOWHERE, "{diagnostic:?}");
        }
    }
}
