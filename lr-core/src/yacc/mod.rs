//! Grammars in the notation of yacc, Bison and grmtools. Tokens, precedence and rules are kept; code,
//! types and whatever else concerns only a generated parser are skipped.

mod code;
mod declarations;
mod link;
mod reader;
mod rules;
mod scan;
mod symbols;

pub(crate) use declarations::directives;
pub(crate) use link::{Defaults, give_tokens_rust_names};

use crate::ast;
use crate::ids::SourceId;
use crate::source::{Place, Placed, Sources};

/// What the name of a yacc file may end in.
pub const EXTENSIONS: [&str; 6] = ["y", "yy", "ypp", "yxx", "y++", "yacc"];

pub type Fault = Placed<FaultKind>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// `found` is `None` at the end of the grammar.
    Expected {
        what: &'static str,
        found: Option<String>,
    },
    Unterminated(&'static str),
    InvalidEscape(String),
    UnknownDirective(String),
    UnknownTableType(String),
    /// A rule before the first `%%`.
    RuleAmongDeclarations,
    NoRules,
    StartWithoutRules(String),
    RuleForToken {
        name: String,
        declared_at: Place,
    },
    EmptyWithSymbols,
    SecondPrec,
    /// A second token with the number 0.
    SecondEnd {
        first: Place,
    },
}

/// Reads a `.y` file that is a whole grammar. Each start symbol is a `pub` rule.
pub fn read(source: SourceId, sources: &Sources) -> (ast::File, Vec<Fault>) {
    let (mut file, defaults, faults) = read_part(source, sources);
    defaults.apply(&mut file);
    (file, faults)
}

/// Reads a `.y` file that a grammar includes.
pub(crate) fn read_part(source: SourceId, sources: &Sources) -> (ast::File, Defaults, Vec<Fault>) {
    let text = sources.text(source);
    let (mut file, defaults, faults) = match scan::scan(source, text) {
        Ok(scanned) => reader::Reader::new(source, text, &scanned).read(),
        Err(fault) => (ast::File::default(), Defaults::default(), vec![fault]),
    };
    file.incomplete = !faults.is_empty();
    (file, defaults, faults)
}
