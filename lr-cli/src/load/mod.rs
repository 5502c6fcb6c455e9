//! From a grammar file of any kind to its [`Grammar`].

mod cfg;
mod files;
mod notation;
mod render;

use std::path::PathBuf;

use clap::Args;
use lr_core::ast;
use lr_core::compile::has_error;
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::ids::SourceId;
use lr_core::lower::{Lowered, lower};
use lr_core::source::{Place, Source, Sources};
use lr_core::syntax;
use lr_core::{suggest, yacc};

pub use files::{display_name, read_grammar, read_input};
pub use notation::Notation;
pub use render::{render, render_briefly, report};

use crate::algorithms::AlgorithmParser;
use crate::failure::Failure;
use crate::output::Output;
use crate::{lalrpop, textbook};

/// The arguments that name a grammar.
#[derive(Args)]
pub struct Input {
    /// The grammar: a .rs, .lr, .y, .yy, .lalrpop, .bnf, .ebnf, .abnf or .txt file, or - for standard input
    #[arg(value_name = "FILE")]
    pub file: PathBuf,

    /// Which grammar! block of a .rs file, by the name in its header
    #[arg(long, value_name = "NAME")]
    parser: Option<String>,

    /// The entry point, which may be any rule
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,

    /// Set an option that #[cfg(…)] tests, such as `unix` or `feature=extra`; by default none is set
    #[arg(long, value_name = "OPTION", value_parser = cfg::CfgOption::parse)]
    cfg: Vec<cfg::CfgOption>,
}

/// For an `--algorithm` that takes only the LR constructions.
pub fn algorithm_parser() -> AlgorithmParser<Algorithm> {
    AlgorithmParser(Algorithm::ALL.map(|it| (it.name(), it)).to_vec())
}

/// A grammar that has no errors, though it may have conflicts.
pub struct Loaded {
    pub sources: Sources,
    pub notation: Notation,
    /// All the text of the grammar: the file, or the inside of its `grammar!` block.
    pub body: Place,
    pub file: ast::File,
    pub lowered: Lowered,
    /// The warnings from reading and lowering, which have not been shown yet.
    pub warnings: Vec<Diagnostic>,
}

impl Loaded {
    pub fn grammar(&self) -> &Grammar {
        &self.lowered.grammar
    }

    /// Shows the warnings of textbook notation, one a line. They say that the grammar may not be the
    /// one that was meant, which matters to every command.
    pub fn show_reading_warnings(&self, out: &mut Output) {
        if self.notation == Notation::Textbook && !out.is_quiet {
            for warning in &self.warnings {
                out.message(&render_briefly(warning, &self.sources, out.message_palette));
            }
        }
    }
}

impl Input {
    /// The grammar with one entry point: that of `--start`, else its first.
    pub fn load(&self, out: &mut Output) -> Result<Loaded, Failure> {
        let mut loaded = self.load_whole(out)?;
        loaded.lowered.grammar.starts.truncate(1);
        loaded.show_reading_warnings(out);
        Ok(loaded)
    }

    /// The grammar with all its entry points, unless `--start` picks one.
    pub fn load_whole(&self, out: &mut Output) -> Result<Loaded, Failure> {
        let bytes = files::read_grammar(&self.file)?;
        let text = lr_core::text::decode(&bytes);
        let notation = Notation::of(&self.file, &text, self.start.is_some())?;
        if self.parser.is_some() && !matches!(notation, Notation::Rust | Notation::Native) {
            return Err(Failure::new(
                "`--parser` picks among the `grammar!` blocks of a .rs file",
            ));
        }
        let mut sources = Sources::default();
        let source = sources.add(Source::File {
            name: self.name(),
            text,
            included_at: None,
        });
        let mut body = sources.whole(source);
        let (mut file, mut warnings): (_, Vec<Diagnostic>) = match notation {
            Notation::Rust | Notation::Native => {
                if notation == Notation::Rust {
                    body = self.block(source, &sources, out)?;
                }
                let mut loader = files::Includes::beside(&self.file).with_cfg(&self.cfg);
                with_diagnostics(syntax::read_block(body, &mut sources, &mut loader))
            }
            Notation::Lalrpop => {
                let mut loader = files::Includes::beside(&self.file).with_cfg(&self.cfg);
                lalrpop::read(source, &mut sources, &mut loader)
            }
            Notation::Yacc => with_diagnostics(yacc::read(source, &sources)),
            Notation::Textbook => {
                if let Some(line) = files::first_legacy_rule(&bytes) {
                    out.note(&format!("line {line} of {} is not UTF-8, and was read as Windows-1252: if it has `→` or `ε`, save the file as UTF-8", self.name()));
                }
                let options = textbook::Options {
                    dialect: notation::textbook_dialect(&self.file),
                    start: self.start.as_deref(),
                };
                let reading = textbook::read(source, &sources, options);
                if !has_error(&reading.diagnostics) {
                    show_guesses(&reading.guesses, &sources, out);
                }
                (reading.file, reading.diagnostics)
            }
        };
        if !matches!(notation, Notation::Rust | Notation::Native) {
            refuse_errors(&warnings, &sources, out)?;
        }
        if !has_error(&warnings) {
            self.choose_start(&mut file)?;
        }
        let mut lowered = lower(&file);
        let faults = lowered.faults.drain(..).map(Diagnostic::from);
        warnings.extend(faults.map(|it| it.fitted(&lowered.grammar)));
        refuse_errors(&warnings, &sources, out)?;
        Ok(Loaded {
            sources,
            notation,
            body,
            file,
            lowered,
            warnings,
        })
    }

    /// What messages call the file.
    pub fn name(&self) -> String {
        files::display_name(&self.file)
    }

    /// The inside of the `grammar!` block that is meant.
    fn block(
        &self,
        source: SourceId,
        sources: &Sources,
        out: &mut Output,
    ) -> Result<Place, Failure> {
        let blocks = syntax::find_blocks(source, sources).map_err(|fault| {
            report(&[fault.into()], sources, out);
            Failure::Reported
        })?;
        let is_meant =
            |block: &&syntax::Block| self.parser.is_none() || block.parser == self.parser;
        let meant: Vec<_> = blocks.iter().filter(is_meant).collect();
        let names: Vec<_> = blocks
            .iter()
            .filter_map(|block| block.parser.as_deref())
            .collect();
        let (file, choices) = (self.name(), names.join(", "));
        match (&meant[..], &self.parser) {
            ([block], _) => Ok(block.body),
            _ if blocks.is_empty() => Err(Failure::new(format!("{file} has no `grammar!` block"))),
            ([], Some(name)) => Err(Failure::new(format!("{file} has no parser named `{name}`"))
                .note(format!("its parsers are: {choices}"))),
            (_, Some(name)) => {
                out.note(&format!(
                    "{file} has {} parsers named `{name}`: this is the first",
                    meant.len()
                ));
                Ok(meant[0].body)
            }
            (_, None) => Err(Failure::new(format!(
                "{file} has {} `grammar!` blocks",
                blocks.len()
            ))
            .help(format!("pick one with `--parser`: {choices}"))),
        }
    }

    /// Makes the rule of `--start` the only `pub` one.
    fn choose_start(&self, file: &mut ast::File) -> Result<(), Failure> {
        let Some(start) = &self.start else {
            return Ok(());
        };
        let start = start.strip_prefix("r#").unwrap_or(start);
        let bracketed = format!("<{start}>");
        let find = |name: &str| file.rules.iter().position(|rule| rule.name.text == name);
        let Some(chosen) = find(start).or_else(|| find(&bracketed)) else {
            let unknown = Failure::new(format!("{} has no rule `{start}`", self.name()));
            let names = file.rules.iter().map(|rule| rule.name.text.as_str());
            return Err(match suggest::closest(start, names) {
                Some(meant) => unknown.help(format!("did you mean `{meant}`?")),
                None => unknown,
            });
        };
        for rule in &mut file.rules {
            rule.allow_unused |= rule.visibility.take().is_some();
        }
        file.rules[chosen].make_public();
        Ok(())
    }
}

fn with_diagnostics<F: Into<Diagnostic>>(
    (file, faults): (ast::File, Vec<F>),
) -> (ast::File, Vec<Diagnostic>) {
    (file, faults.into_iter().map(Into::into).collect())
}

/// Shows the diagnostics if there is an error among them.
pub fn refuse_errors(
    all: &[Diagnostic],
    sources: &Sources,
    out: &mut Output,
) -> Result<(), Failure> {
    if !has_error(all) {
        return Ok(());
    }
    report(all, sources, out);
    Err(Failure::Reported)
}

/// One line for each guess of the textbook reader.
fn show_guesses(guesses: &[textbook::Guess], sources: &Sources, out: &mut Output) {
    for guess in guesses {
        if let Some((file, line, _)) = sources.position(guess.place) {
            out.note(&render::without_controls(&format!(
                "{file}:{line}: {}",
                guess.kind
            )));
        }
    }
}
