//! `lr fmt`

use std::collections::HashMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use lr_core::source::{Source, Sources};

use crate::draft::replace_file;
use crate::failure::{Failure, Outcome};
use crate::format::{self, Formatter, Replacement, SavedText};
use crate::load::{display_name, read_grammar, report};
use crate::output::Output;

const EXAMPLES: &str = "\
Examples:
  lr fmt src/parser.rs
  lr fmt --check src
  lr fmt - < src/parser.rs";

/// Lay out the grammar! blocks of .rs files, and .lr files
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files to rewrite, folders to search for them, or - to go from standard input to output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Change nothing, but name each file that would change, and then exit with 1
    #[arg(long)]
    check: bool,
}

/// A file that cannot be formatted does not keep the others from it.
pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let mut files = Vec::new();
    for path in &arguments.files {
        collect(path, &mut files)?;
    }
    if out.is_file() && !arguments.check && files.len() != 1 {
        return Err(Failure::new("`-o` takes the result of just one file"));
    }
    let mut job = Job {
        check: arguments.check,
        formatters: HashMap::new(),
        out,
    };
    let (mut has_failed, mut is_fine) = (false, true);
    for path in &files {
        match job.file(path) {
            Ok(outcome) => is_fine &= outcome == Outcome::Fine,
            Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
            Err(failure) => {
                job.out.report(&failure);
                has_failed = true;
            }
        }
    }
    if !job.formatters.values().all(Formatter::has_rustfmt) {
        out.note("rustfmt did not run, so actions are left as written: try `rustfmt --version`");
    }
    if has_failed {
        return Err(Failure::Reported);
    }
    Ok(Outcome::fine_if(is_fine))
}

/// Adds a file, or the `.rs` and `.lr` files under a folder. The search follows no links, and
/// passes over hidden folders and Cargo's `target`.
fn collect(path: &Path, files: &mut Vec<PathBuf>) -> Result<(), Failure> {
    if !path.is_dir() {
        files.push(path.to_owned());
        return Ok(());
    }
    let entries = fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries
        .map_err(|error| Failure::new(format!("cannot read {}: {error}", path.display())))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let (path, name) = (entry.path(), entry.file_name());
        let is_wanted = match entry.file_type() {
            _ if name.as_encoded_bytes().starts_with(b".") => false,
            Ok(kind) if kind.is_dir() => name != "target",
            Ok(kind) if kind.is_file() => matches!(&*extension(&path), "rs" | "lr"),
            _ => false,
        };
        if is_wanted {
            collect(&path, files)?;
        }
    }
    Ok(())
}

fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

struct Job<'a> {
    check: bool,
    /// By folder, since each may have its own `rustfmt.toml`.
    formatters: HashMap<PathBuf, Formatter>,
    out: &'a mut Output,
}

impl Job<'_> {
    fn file(&mut self, path: &Path) -> Result<Outcome, Failure> {
        let name = display_name(path);
        let old = read_grammar(path)?;
        let saved = SavedText::new(&old)
            .ok_or_else(|| Failure::new(format!("{name} is not valid UTF-8 or UTF-16")))?;
        let text = saved.text();
        let replacements = self.replacements(path, &text)?;
        let new = saved.with(&replacements);
        if self.check {
            if new != old {
                let line = first_changed_line(&text, &replacements);
                writeln!(self.out, "{name}:{line}: not formatted")?;
            }
            return Ok(Outcome::fine_if(new == old));
        }
        if path == Path::new("-") || self.out.is_file() {
            self.out.write_all(&new)?;
        } else if new != old {
            replace_file(path, &new)
                .map_err(|error| Failure::new(format!("cannot write {name}: {error}")))?;
        }
        Ok(Outcome::Fine)
    }

    fn replacements(&mut self, path: &Path, text: &str) -> Result<Vec<Replacement>, Failure> {
        let name = display_name(path);
        let is_rust = match &*extension(path) {
            "rs" => true,
            "lr" => false,
            "" => !format::is_bare_grammar(text),
            _ => {
                return Err(Failure::new(format!("cannot format {name}"))
                    .note("`lr fmt` takes .rs and .lr files"));
            }
        };
        if is_rust && !text.contains("grammar") {
            return Ok(Vec::new());
        }
        let folder = path.parent().unwrap_or(path);
        let formatter =
            (self.formatters.entry(folder.to_owned())).or_insert_with(|| Formatter::new(folder));
        let mut sources = Sources::default();
        let source = sources.add(Source::File {
            name,
            text: text.to_owned(),
            included_at: None,
        });
        let result = if is_rust {
            formatter.rust_file(source, &mut sources)
        } else {
            formatter.grammar_file(source, &mut sources)
        };
        result.map_err(|errors| {
            report(&errors, &sources, self.out);
            Failure::Reported
        })
    }
}

/// It counts from 1. If only line ends change, it is 1.
fn first_changed_line(text: &str, replacements: &[Replacement]) -> usize {
    let changed = (replacements.iter()).find(|(range, new)| text[range.clone()] != *new);
    let offset = changed.map_or(0, |(range, new)| {
        let pairs = text[range.clone()].bytes().zip(new.bytes());
        range.start + pairs.take_while(|(old, new)| old == new).count()
    });
    1 + text.bytes().take(offset).filter(|&it| it == b'\n').count()
}
