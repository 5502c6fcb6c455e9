//! Grammars in the notation of yacc and Bison. Tokens, precedence and rules are kept; code, types
//! and whatever else concerns only a generated parser are skipped.

mod code;
mod declarations;
mod reader;
mod rules;
mod scan;
mod symbols;

pub(crate) use declarations::directives;

use crate::ast;
use crate::ids::SourceId;
use crate::source::{Place, Placed, Sources};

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
}

/// Reads a `.y` file. Each start symbol is a `pub` rule.
pub fn read(source: SourceId, sources: &Sources) -> (ast::File, Vec<Fault>) {
    let text = sources.text(source);
    let (mut file, faults) = match scan::scan(source, text) {
        Ok(tokens) => reader::Reader::new(text, &tokens).read(),
        Err(fault) => (ast::File::default(), vec![fault]),
    };
    file.incomplete = !faults.is_empty();
    (file, faults)
}
