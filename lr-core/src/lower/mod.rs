//! Lowering: from a grammar as written to plain BNF, a lexicon, and the code that makes each value.
//!
//! ```text
//! args = "(" (expr ("," expr)*)? ")";   ──►   args → "(" ")" | "(" expr ")" | "(" expr ("," expr)+ ")"
//!                                             ("," expr)+ → "," expr | ("," expr)+ "," expr
//! ```
//!
//! A *term* is what stands in an alternative: a name, a literal, a group, a repetition. An
//! *expansion* is one way to write terms out as plain symbols; the alternative above has three.
//!
//! The passes, in order:
//! 1. `rules` gathers the rules by name, and numbers the alternatives.
//! 2. `tokens` makes terminals of the declared tokens.
//! 3. `names` checks every use of a name, and declares tokens by use. Later passes may assume that
//!    a name which does not resolve has been reported. `literals` warns of those that lack an `r`.
//! 4. `precedence` gives the levels.
//! 5. `terms` instantiates rules with parameters, tests their `%if`s, and interns the terms.
//! 6. `values` works out types, and which values are used.
//! 7. `expand` writes groups, options and `#[inline]` rules out into productions.

mod action_macros;
mod expand;
mod expansion;
mod fault;
mod literals;
mod names;
mod precedence;
mod rules;
pub mod semantics;
mod terms;
mod tokens;
mod values;
mod written_out;

pub use fault::{Fault, Limit, Mistake, PassedOn};
pub use literals::looks_like_regex;
pub use tokens::LexerFault;

use crate::ast::File;
use crate::grammar::{Algorithm, Grammar};
use crate::ids::TerminalId;
use crate::lexer::Lexicon;
use crate::suggest::closest;
use semantics::Semantics;

#[derive(Clone, Debug)]
pub struct Lowered {
    /// No tables can be built from this grammar if any of the faults is an error.
    pub grammar: Grammar,
    /// `None` under `%extern`, and where some token has a name and no pattern, as in a yacc file.
    pub lexicon: Option<Lexicon>,
    /// Tokens that rules use, but that have only a name.
    pub undefined_tokens: Vec<TerminalId>,
    pub semantics: Semantics,
    pub faults: Vec<Fault>,
}

pub fn lower(file: &File) -> Lowered {
    let mut faults = Vec::new();
    let rules = rules::Rules::gather(file, &mut faults);
    let mut tokens = tokens::Tokens::declare(file, &rules, &mut faults);
    names::check(file, &rules, &mut tokens, &mut faults);
    tokens.finish(file, &mut faults);
    faults.extend(tokens.lexicon.iter().flat_map(literals::meant_as_regexes));
    let levels = precedence::Levels::assign(file, &rules, &mut tokens, &mut faults);
    let terms = terms::TermTable::resolve(&file.hints, &rules, &tokens, &mut faults);
    let mut values = values::Values::analyse(file, &rules, &tokens, &terms, &mut faults);
    let algorithm = file.algorithm.map(|(it, _)| it).unwrap_or_default();
    let is_glr = algorithm == Algorithm::Glr;
    let written_out = expand::expand(
        &rules,
        &tokens,
        &levels,
        &terms,
        &mut values,
        is_glr,
        &mut faults,
    );

    if file.incomplete {
        // The reader may have skipped the binding, or the arguments.
        faults.retain(|fault| {
            !matches!(
                fault,
                Fault::SpanOfUnbound { .. } | Fault::WrongArguments { given: 0, .. }
            )
        });
    }

    let undefined_tokens = tokens.undefined();
    let semantics = values.into_semantics(&written_out);
    let mut grammar = Grammar {
        terminals: tokens.terminals,
        nonterminals: written_out.nonterminals,
        productions: written_out.productions,
        alternatives: rules.describe_alternatives(),
        starts: written_out.starts,
        levels: levels.declared,
        algorithm,
        algorithm_place: file.algorithm.map(|(_, place)| place),
        expect: file.expect,
        expect_rr: file.expect_rr,
        wording: written_out.wording,
        yacc_files: file.yacc_files.clone(),
    };
    // A token may exist only so that a hint can name it.
    for token in grammar.wording.hints.iter().filter_map(|hint| hint.token) {
        grammar.terminals[token.index()].allow_unused = true;
    }
    let lexicon = tokens.lexicon.filter(|_| undefined_tokens.is_empty());
    Lowered {
        grammar,
        lexicon,
        undefined_tokens,
        semantics,
        faults,
    }
}

/// The name for a "did you mean". Finding it takes a comparison with every candidate, so only the
/// first few faults get one.
fn suggestion<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    faults: &[Fault],
) -> Option<String> {
    const MAX_SUGGESTIONS: usize = 32;
    if faults.len() >= MAX_SUGGESTIONS {
        return None;
    }
    closest(written, candidates).map(str::to_owned)
}
