//! What a parse takes and gives, whatever the method.

mod callbacks;
pub mod input;
pub mod lexemes;
pub mod outline;
pub mod stream;
pub mod tokens;
pub mod trace;
pub mod tree;

use lr_core::grammar::Grammar;
use lr_core::ids::TerminalId;
use lr_runtime::__private::Limits;

use self::input::Input;
use self::trace::Trace;
use self::tree::Tree;
use crate::failure::Failure;

/// The stack may be far deeper than a compiled parser's, because no value is built to recurse on.
pub const LIMITS: Limits = Limits {
    max_depth: 40_000_000,
    ..Limits::DEFAULT
};

/// The failure of a parse that is too large to keep, for this `reason`.
pub fn too_large(reason: &str) -> Failure {
    Failure::new(format!("the parse gave up: {reason}"))
        .help("with `--quiet`, the LR and LL methods keep no tree, and show only the errors")
}

pub struct Parsed<'t> {
    pub input: Input<'t>,
    /// At least one, and more only under `glr`.
    pub parses: Vec<Parse>,
    /// Under `glr`, how many parses there are in all.
    pub count: Option<Count>,
}

impl Parsed<'_> {
    pub fn is_accepted(&self) -> bool {
        self.parses[0].errors.is_empty()
    }
}

pub struct Parse {
    /// There is one if the parse reached the end, perhaps by recovering.
    pub tree: Option<Tree>,
    pub errors: Vec<SyntaxError>,
    pub trace: Trace,
}

#[derive(Clone, Debug)]
pub struct SyntaxError {
    /// The number of tokens, for the end of input.
    pub token_index: usize,
    /// As `ParseError::expected` lists them.
    pub expected: Vec<String>,
    /// The error as a compiled parser gives it, if the runtime's driver found it.
    pub runtime: Option<lr_runtime::ParseError>,
}

impl SyntaxError {
    pub fn new(
        grammar: &Grammar,
        token_index: usize,
        expected: impl IntoIterator<Item = TerminalId>,
    ) -> Self {
        let error = grammar.error_terminal();
        let tokens = expected.into_iter().filter(|&id| Some(id) != error);
        let mut expected: Vec<_> = tokens
            .map(|id| grammar.terminal(id).expected_as().to_owned())
            .collect();
        expected.sort();
        expected.dedup();
        Self {
            token_index,
            expected,
            runtime: None,
        }
    }
}

impl Parse {
    pub fn accepted(tree: Tree, trace: Trace) -> Self {
        Self {
            tree: Some(tree),
            errors: Vec::new(),
            trace,
        }
    }

    pub fn rejected(error: SyntaxError, trace: Trace) -> Self {
        Self {
            tree: None,
            errors: vec![error],
            trace,
        }
    }
}

/// How many parses an input has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Exactly(u128),
    /// More than can be counted, or no end of them.
    TooMany,
}
