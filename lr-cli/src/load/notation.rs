//! Which notation a file is in.

use std::path::Path;

use lr_core::diagnostic::conflict::Dialect;
use lr_core::yacc;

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
    /// `has_start` is whether the user named an entry point.
    pub(super) fn of(path: &Path, text: &str, has_start: bool) -> Result<Self, Failure> {
        let name = display_name(path);
        if text.contains('\0') {
            return Err(Failure::new(format!("{name} is not a text file")));
        }
        if let Some(failure) = foreign(path, text) {
            return Err(failure);
        }
        match &*extension(path) {
            "rs" => Ok(Self::Rust),
            "lr" => Ok(Self::Native),
            other if yacc::EXTENSIONS.contains(&other) => Ok(Self::Yacc),
            "lalrpop" => Ok(Self::Lalrpop),
            "bnf" | "txt" | "ebnf" | "abnf" => Ok(Self::Textbook),
            _ => Self::guess(text, has_start).ok_or_else(|| {
                Failure::new(format!("cannot tell which notation {name} is in"))
                    .help("a grammar file ends in .rs, .lr, .y, .yy, .lalrpop, .bnf, .ebnf, .abnf or .txt")
            }),
        }
    }

    fn guess(text: &str, has_start: bool) -> Option<Self> {
        let lines = || {
            text.lines()
                .map(str::trim)
                .filter(|line| !line.starts_with("//"))
        };
        // Rules with `=` and `;` may also be EBNF, which has no `pub` and no such directives.
        // With `--start`, a file in the `grammar!` language needs no `pub` either.
        let is_native = || {
            let mut statements = lines()
                .flat_map(|line| line.split(';'))
                .map(str::trim_start);
            let keywords = [
                "pub ", "pub(", "parser ", "#[", "%token", "%skip", "%include", "%extern",
            ];
            has_start
                && lines()
                    .rfind(|it| !it.is_empty())
                    .is_some_and(|it| it.ends_with(';'))
                || statements.any(|it| keywords.iter().any(|word| it.starts_with(word)))
        };
        if lalrpop::has_header(text) {
            Some(Self::Lalrpop)
        } else if textbook::begins_with_arrow_rule(text) {
            Some(Self::Textbook)
        } else if lines().any(|line| line.starts_with("%%")) {
            Some(Self::Yacc)
        } else if lines().any(|line| line.contains("grammar!")) {
            Some(Self::Rust)
        } else if text.contains('=')
            && text.contains(';')
            && (is_native() || !textbook::has_rules(text))
        {
            Some(Self::Native)
        } else {
            textbook::has_rules(text).then_some(Self::Textbook)
        }
    }
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase()
}

/// The dialect of textbook notation that a file's extension names.
pub(super) fn textbook_dialect(path: &Path) -> Option<textbook::Dialect> {
    match &*extension(path) {
        "ebnf" => Some(textbook::Dialect::Ebnf),
        "abnf" => Some(textbook::Dialect::Abnf),
        _ => None,
    }
}

/// The error for a grammar of a tool whose notation `lr` does not read, if the file is one.
fn foreign(path: &Path, text: &str) -> Option<Failure> {
    let is_antlr_header = |line: &str| {
        let line = line
            .trim()
            .trim_start_matches("lexer ")
            .trim_start_matches("parser ");
        let name = line
            .strip_prefix("grammar ")
            .and_then(|it| it.strip_suffix(';'));
        name.is_some_and(|it| it.chars().all(|c| c.is_alphanumeric() || c == '_'))
    };
    let tool = match &*extension(path) {
        "g4" => "an ANTLR grammar",
        "peg" | "pegjs" | "peggy" | "pest" => "a parsing expression grammar (PEG)",
        "lark" => "a Lark grammar",
        "jj" | "jjt" => "a JavaCC grammar",
        "" | "g" | "txt" | "bnf" | "ebnf"
            if text.lines().any(is_antlr_header) && !textbook::begins_with_arrow_rule(text) =>
        {
            "an ANTLR grammar"
        }
        _ => return None,
    };
    let failure = Failure::new(format!(
        "{} is {tool}, which `lr` does not read",
        display_name(path)
    ));
    Some(failure.help("copy its rules, without actions and options, into a .ebnf file"))
}
