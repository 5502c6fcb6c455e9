//! Which notation a file is in.

use std::path::Path;

use lr_core::diagnostic::conflict::Dialect;

use super::files::display_name;
use crate::failure::Failure;
use crate::{lalrpop, textbook};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// A Rust file with `grammar!` blocks.
    Rust,
    /// The `grammar!` language by itself.
    Native,
    Yacc,
    Lalrpop,
    Textbook,
}

impl Notation {
    /// How a fix must be spelt for a file in this notation to take it.
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Rust | Self::Native | Self::Lalrpop => Dialect::Native,
            Self::Yacc => Dialect::Yacc,
            Self::Textbook => Dialect::Textbook,
        }
    }

    /// By the file's extension, or where that says nothing, as for a pipe, by its text.
    pub(super) fn of(path: &Path, text: &str) -> Result<Self, Failure> {
        let name = display_name(path);
        if text.contains('\0') {
            return Err(Failure::new(format!("{name} is not a text file")));
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("rs") => Ok(Self::Rust),
            Some("lr") => Ok(Self::Native),
            Some("y" | "yy" | "ypp" | "yxx" | "y++" | "yacc") => Ok(Self::Yacc),
            Some("lalrpop") => Ok(Self::Lalrpop),
            Some("bnf" | "txt") => Ok(Self::Textbook),
            _ => Self::guess(text).ok_or_else(|| {
                Failure::new(format!("cannot tell which notation {name} is in"))
                    .help("a grammar file ends in .rs, .lr, .y, .yy, .lalrpop, .bnf or .txt")
            }),
        }
    }

    fn guess(text: &str) -> Option<Self> {
        let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
        let first = lines().find(|line| !line.starts_with(['#', '%']));
        if lalrpop::has_header(text) {
            Some(Self::Lalrpop)
        } else if first.is_some_and(|line| textbook::is_rule(line) && !line.starts_with('/')) {
            Some(Self::Textbook)
        } else if lines().any(|line| line.starts_with("%%")) {
            Some(Self::Yacc)
        } else if lines().any(|line| line.contains("grammar!") && !line.starts_with("//")) {
            Some(Self::Rust)
        } else {
            (text.contains('=') && text.contains(';')).then_some(Self::Native)
        }
    }
}
