//! `--algorithm` and `--k`, and how the commands that take them get ready.

use clap::builder::RangedU64ValueParser;
use lr_core::analysis::Usefulness;
use lr_core::audit::{self, Fault};
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::ids::TerminalId;
use lr_core::pack;

use crate::algorithms::AlgorithmParser;
use crate::bottomup::driver::Driver;
use crate::bottomup::table::LrTable;
use crate::budget::Exhausted;
use crate::failure::Failure;
use crate::load::{self, Loaded, Notation};
use crate::output::Output;
use crate::progress;
use crate::show::names::Names;
use crate::show::table;

const LARGEST_K: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    BottomUp(Algorithm),
    Predictive,
    Descent,
    Backtrack,
    Pratt,
}

impl Method {
    pub const TOP_DOWN: [Self; 4] = [
        Self::Predictive,
        Self::Descent,
        Self::Backtrack,
        Self::Pratt,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::BottomUp(algorithm) => algorithm.name(),
            Self::Predictive => "ll",
            Self::Descent => "descent",
            Self::Backtrack => "backtrack",
            Self::Pratt => "pratt",
        }
    }

    /// Reads the name of an LR algorithm, or of one of `others`.
    pub fn parser(others: &[Self]) -> AlgorithmParser<Self> {
        let methods = [&Algorithm::ALL.map(Self::BottomUp), others].concat();
        AlgorithmParser(methods.into_iter().map(|it| (it.name(), it)).collect())
    }
}

/// Loads a grammar for the method that was asked for, or else for its own.
pub fn load(
    file: &load::Input,
    method: Option<Method>,
    out: &mut Output,
) -> Result<(Loaded, Method), Failure> {
    let mut loaded = file.load(out)?;
    let grammar = &mut loaded.lowered.grammar;
    if let Some(Method::BottomUp(algorithm)) = method {
        grammar.algorithm = algorithm;
    }
    let method = method.unwrap_or(Method::BottomUp(grammar.algorithm));
    require_sentences(&loaded, out)?;
    // In other notations an unreachable rule may serve another entry point.
    if loaded.notation == Notation::Textbook && file.start.is_none() {
        note_useless_rules(loaded.grammar(), out);
    }
    Ok((loaded, method))
}

fn note_useless_rules(grammar: &Grammar, out: &mut Output) {
    let (usefulness, names) = (Usefulness::new(grammar), Names::new(grammar));
    let mut useless = grammar
        .production_ids()
        .filter(|&id| !usefulness.production_is_useful(id));
    if let Some(first) = useless.next() {
        let others = match useless.count() {
            0 => "is".to_owned(),
            count => format!("and {count} more are"),
        };
        let first = names.numbered(first);
        out.note(&format!(
            "{first} {others} in no sentence's derivation, and left out"
        ));
    }
}

/// Fails if the start symbol derives no sentence, since there is then nothing to parse or rewrite.
pub fn require_sentences(loaded: &Loaded, out: &mut Output) -> Result<(), Failure> {
    let faults = audit::useless_symbols(loaded.grammar());
    let mut diagnostics = faults.iter().map(|it| it.diagnostic(loaded.grammar()));
    let error = diagnostics.find(Diagnostic::is_error);
    load::refuse_errors(error.as_slice(), &loaded.sources, out)
}

/// The top-down parsers take the end of input for the bottom of their stack.
pub fn refuse_end_in_rules(grammar: &Grammar) -> Result<(), Failure> {
    let Some(id) = grammar.first_use_of_end() else {
        return Ok(());
    };
    let end = &grammar.terminal(TerminalId::END).name;
    let rule = &grammar.alternative_of(id).rule;
    Err(
        Failure::new("only the bottom-up methods let a rule mention the end of input")
            .note(format!("the rule `{rule}` has `{end}`")),
    )
}

pub fn lr_table<'g>(loaded: &'g Loaded, out: &mut Output) -> Result<LrTable<'g>, Failure> {
    let grammar = loaded.grammar();
    let table = progress::while_doing("building the table", || LrTable::new(grammar));
    table.map_err(|it| refuse(loaded, &Fault::TooLarge(grammar.algorithm, it), out))
}

/// Builds an LR parser. It fails if the table could reduce for ever.
pub fn driver<'g>(loaded: &'g Loaded, out: &mut Output) -> Result<Driver<'g>, Failure> {
    let (grammar, lr) = (loaded.grammar(), lr_table(loaded, out)?);
    if grammar.algorithm != Algorithm::Glr
        && let Some(endless) = audit::endless_reduction(grammar, &lr.actions)
    {
        return Err(refuse(loaded, &Fault::Endless(endless), out));
    }
    pack::check_size(grammar, &lr.actions)
        .map_err(|it| refuse(loaded, &Fault::TooLarge(grammar.algorithm, it), out))?;
    if !lr.conflicts_are_expected() {
        let (title, conflicts) = (
            table::title(grammar.algorithm),
            table::conflict_counts(&lr.actions),
        );
        out.note(&format!(
            "the {title} table has {conflicts}; as in yacc, a shift wins, and else the earlier \
             alternative\n      `lr check` explains conflicts, and `--algorithm glr` tries every choice"
        ));
    }
    Ok(Driver::new(lr, &loaded.lowered.semantics.storage))
}

pub fn refuse(loaded: &Loaded, fault: &Fault, out: &mut Output) -> Failure {
    load::report(&[fault.diagnostic(loaded.grammar())], &loaded.sources, out);
    Failure::Reported
}

pub fn k_parser() -> RangedU64ValueParser<usize> {
    (1..=LARGEST_K).into()
}

pub fn too_much_lookahead(k: usize, Exhausted { limit }: Exhausted) -> Failure {
    Failure::new(format!(
        "{k} tokens of lookahead are too many for this grammar"
    ))
    .note(format!(
        "its sets grow exponentially with k, and the limit is {limit} steps"
    ))
    .help("use a smaller `--k`")
}
