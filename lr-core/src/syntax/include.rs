//! `%include "path";`

use proc_macro2::TokenStream;

use super::fault::FaultKind;
use super::reader::{Read, Reading};
use crate::ast::{File, Limit};
use crate::ids::SourceId;
use crate::source::{Place, Source};
use crate::text::decode;
use crate::yacc;

/// What reading needs from outside the grammar: included files, since this crate does no I/O, and
/// the answer to each `#[cfg]`.
pub trait Loader {
    /// The bytes of the file at `path`, as the `%include` spells it, or why there are none.
    fn load(&mut self, path: &str) -> Result<Vec<u8>, String>;

    /// What messages call that file.
    fn name(&self, path: &str) -> String {
        path.to_owned()
    }

    /// Whether the predicate of a `#[cfg(…)]` holds, or `None` if it is malformed.
    fn cfg_holds(&mut self, _predicate: &TokenStream) -> Option<bool> {
        Some(true)
    }
}

/// The loader of a grammar that stands alone.
pub struct NoFiles;

impl Loader for NoFiles {
    fn load(&mut self, _: &str) -> Result<Vec<u8>, String> {
        Err("no file can be read here".to_owned())
    }
}

#[derive(Default)]
pub(super) struct Includes {
    /// Each file so far, with the `%include` that asked for it.
    seen: Vec<(String, Place)>,
    /// The files that are being read, outermost first.
    open: Vec<String>,
    /// What each yacc file leaves for the whole grammar to decide.
    defaults: Vec<yacc::Defaults>,
}

impl Includes {
    pub(super) fn finish(self, file: &mut File) {
        for defaults in self.defaults {
            defaults.apply(file);
        }
    }
}

impl Reading<'_> {
    pub(super) fn include(&mut self, path: &str, place: Place, allow_unused: bool) {
        let (rules, tokens) = (self.file.rules.len(), self.file.tokens.len());
        // A fault is reported where it is found, and the grammar goes on without the file.
        let _ = self.try_include(path, place);
        for rule in &mut self.file.rules[rules..] {
            rule.allow_unused |= allow_unused;
        }
        for token in &mut self.file.tokens[tokens..] {
            token.allow_unused |= allow_unused;
        }
    }

    fn try_include(&mut self, path: &str, place: Place) -> Read<()> {
        let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
        let extension = extension.to_ascii_lowercase();
        if extension != "lr" && !yacc::EXTENSIONS.contains(&&*extension) {
            return Err(self.stop(FaultKind::UnknownFileKind(path.to_owned()), place));
        }
        let key = normalize(path);
        if self.includes.open.contains(&key) {
            return Err(self.stop(FaultKind::IncludeCycle(path.to_owned()), place));
        }
        if let Some(&(_, first)) = self.includes.seen.iter().find(|(seen, _)| *seen == key) {
            let what = format!("%include {path:?}");
            return Err(self.stop(FaultKind::Repeated { what, first }, place));
        }
        if self.includes.open.len() == Limit::Includes.most() {
            return Err(self.stop(FaultKind::TooMuch(Limit::Includes), place));
        }
        let bytes = self.loader.load(path).map_err(|reason| {
            let path = path.to_owned();
            self.stop(FaultKind::CannotInclude { path, reason }, place)
        })?;
        if bytes.len() > Limit::FileBytes.most() {
            return Err(self.stop(FaultKind::TooMuch(Limit::FileBytes), place));
        }
        let source = self.sources.add(Source::File {
            name: self.loader.name(path),
            text: decode(&bytes),
            included_at: Some(place),
        });
        self.includes.seen.push((key.clone(), place));
        if extension == "lr" {
            self.includes.open.push(key);
            self.read_text(self.sources.whole(source));
            self.includes.open.pop();
        } else {
            self.splice_yacc(source);
        }
        Ok(())
    }

    /// Adds a yacc file to the grammar. The including grammar's `%algorithm` and `%expect` win,
    /// wherever they stand.
    fn splice_yacc(&mut self, source: SourceId) {
        let (mut included, defaults, faults) = yacc::read_part(source, self.sources);
        yacc::give_tokens_rust_names(&mut included, &defaults);
        self.includes.defaults.push(defaults);
        for fault in faults {
            self.stop(FaultKind::Yacc(fault.kind), fault.place);
        }
        let file = &mut self.file;
        file.tokens.extend(included.tokens);
        file.precedences.extend(included.precedences);
        file.rules.extend(included.rules);
        file.yacc_files.extend(included.yacc_files);
        file.algorithm = file.algorithm.or(included.algorithm);
        file.expect = file.expect.or(included.expect);
        file.expect_rr = file.expect_rr.or(included.expect_rr);
    }
}

/// One spelling for `a.lr`, `./a.lr` and `b/../a.lr`.
fn normalize(path: &str) -> String {
    let mut parts = Vec::new();
    for (index, part) in path.split(['/', '\\']).enumerate() {
        match part {
            "." => {}
            "" if index > 0 => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
