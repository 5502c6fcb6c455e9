//! LALRPOP's notation.
//!
//! A `.lalrpop` file is translated to a Rust module with a `grammar!` block. `lr convert` prints that
//! module. Every other command reads the block, with its places mapped back to the file, so it
//! works on just the grammar that a conversion would give.
//!
//! ```text
//! text ─► read ─► tree ─► rewrite ─► analysis ─► write ─► module ─► lr-core's reader ─► source_map
//! ```

mod analysis;
mod code;
mod fixpoint;
mod read;
mod rewrite;
mod source_map;
mod tokens;
mod tree;
mod write;

use lr_core::ast::File;
use lr_core::compile::has_error;
use lr_core::diagnostic::Diagnostic;
use lr_core::ids::SourceId;
use lr_core::source::{Place, Source, Sources};
use lr_core::syntax::{self, Loader};

pub use write::{Module, Settings};

/// Whether a text with no file name has LALRPOP's `grammar;` line.
pub fn has_header(text: &str) -> bool {
    let mut rests = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix("grammar"));
    rests.any(|rest| rest.trim_start().starts_with([';', '(', '<']))
}

/// The module for a `.lalrpop` file, or the errors in that file.
pub fn translate(
    source: SourceId,
    sources: &Sources,
    settings: &Settings,
) -> Result<Module, Vec<Diagnostic>> {
    let mut diagnostics = Vec::new();
    let mut grammar =
        read::read(source, sources.text(source), &mut diagnostics).map_err(|error| vec![*error])?;
    let rewritten = rewrite::rewrite(&mut grammar, &mut diagnostics);
    let analysis = analysis::Analysis::new(&grammar);
    if !has_error(&diagnostics) {
        diagnostics.extend(analysis.untyped_rules());
    }
    if has_error(&diagnostics) {
        diagnostics.retain(Diagnostic::is_error);
        return Err(diagnostics);
    }
    let mut module = write::write(&grammar, &rewritten, &analysis, settings);
    module.warnings.append(&mut diagnostics);
    module.warnings.sort_by_key(|warning| warning.place);
    Ok(module)
}

/// Reads a `.lalrpop` file as the grammar that it translates to.
pub fn read(
    source: SourceId,
    sources: &mut Sources,
    loader: &mut dyn Loader,
) -> (File, Vec<Diagnostic>) {
    let module = match translate(source, sources, &Settings::default()) {
        Ok(module) => module,
        Err(errors) => {
            return (
                File {
                    incomplete: true,
                    ..File::default()
                },
                errors,
            );
        }
    };
    let translation = sources.add(Source::File {
        name: "the translation".to_owned(),
        text: module.text,
        included_at: None,
    });
    let (mut file, faults) =
        syntax::read_block(Place::new(translation, module.block), sources, loader);
    module.source_map.restore_file(&mut file);
    let mut diagnostics: Vec<_> = faults.into_iter().map(Diagnostic::from).collect();
    diagnostics
        .iter_mut()
        .for_each(|it| module.source_map.restore_diagnostic(it));
    (file, diagnostics)
}
