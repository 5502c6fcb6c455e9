//! Reading files, and finding those that a grammar includes.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use lr_core::ast::Limit;
use lr_core::syntax::Loader;
use proc_macro2::TokenStream;

use super::cfg::{self, CfgOption};
use crate::failure::Failure;

const MOST_GRAMMAR_BYTES: usize = Limit::FileBytes.most();
const MOST_INPUT_BYTES: usize = 64 << 20;

pub fn read_grammar(path: &Path) -> Result<Vec<u8>, Failure> {
    read(path, MOST_GRAMMAR_BYTES)
}

/// A text to parse.
pub fn read_input(path: &Path) -> Result<Vec<u8>, Failure> {
    read(path, MOST_INPUT_BYTES)
}

/// The contents of a file, or of standard input for `-`.
fn read(path: &Path, most: usize) -> Result<Vec<u8>, Failure> {
    let bytes = if path == Path::new("-") {
        read_at_most(io::stdin(), most)
    } else {
        File::open(path).and_then(|file| read_at_most(file, most))
    };
    bytes.map_err(|error| Failure::new(format!("cannot read {}: {error}", display_name(path))))
}

pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// The number of the first line of a textbook file that is in a legacy encoding and is no comment.
pub fn first_legacy_rule(bytes: &[u8]) -> Option<usize> {
    let is_utf16 = bytes.contains(&0);
    let is_legacy =
        |line: &[u8]| str::from_utf8(line).is_err() && !line.trim_ascii_start().starts_with(b"#");
    let index = bytes.split(|&byte| byte == b'\n').position(is_legacy)?;
    (!is_utf16).then_some(index + 1)
}

fn read_at_most(source: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
        return Err(io::Error::other(format!(
            "it is larger than {} MiB",
            most >> 20
        )));
    }
    Ok(bytes)
}

/// Finds included files as the macro would: from the folder of the nearest `Cargo.toml`, or
/// where there is none, from that of the grammar.
pub struct Includes {
    root: PathBuf,
    cfg: Vec<CfgOption>,
}

impl Includes {
    pub fn beside(grammar: &Path) -> Self {
        let folder = grammar.parent().unwrap_or(Path::new(""));
        let real = Path::new(".")
            .join(folder)
            .canonicalize()
            .unwrap_or_default();
        let root = real.ancestors().find(|it| it.join("Cargo.toml").is_file());
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let root = root.map_or(folder, |root| root.strip_prefix(&here).unwrap_or(root));
        Self {
            root: root.to_owned(),
            cfg: Vec::new(),
        }
    }

    /// Sets the options that `#[cfg]` tests.
    pub fn with_cfg(self, options: &[CfgOption]) -> Self {
        let cfg = options.to_vec();
        Self { cfg, ..self }
    }
}

impl Loader for Includes {
    fn load(&mut self, path: &str) -> Result<Vec<u8>, String> {
        let path = self.root.join(path);
        let bytes = File::open(&path).and_then(|file| read_at_most(file, MOST_GRAMMAR_BYTES));
        bytes.map_err(|error| format!("{}: {error}", path.display()))
    }

    fn cfg_holds(&mut self, predicate: &TokenStream) -> Option<bool> {
        cfg::holds(predicate, &self.cfg)
    }

    fn name(&self, path: &str) -> String {
        self.root.join(path).display().to_string()
    }
}
