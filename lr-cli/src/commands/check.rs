//! `lr check`

use std::io::Write;

use clap::Args;
use lr_core::actions::ActionTable;
use lr_core::analysis::Usefulness;
use lr_core::diagnostic::{Diagnostic, Remark, abridged, conflict};
use lr_core::explain::{self, ConflictPair, Effort, Explanation};
use lr_core::grammar::{Algorithm, Grammar, Symbol};
use lr_core::source::{Place, Sources};
use lr_core::{audit, compile};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::load::{self, Input, algorithm_parser, refuse_errors};
use crate::output::{Output, Style};
use crate::progress::while_doing;
use crate::show::counted;
use crate::show::names::Names;

const EXAMPLES: &str = "\
Examples:
  lr check src/parser.rs
  lr check parser.y --brief --algorithm ielr
  echo 'E -> E + E | id' | lr check - --json";

/// Count the states and conflicts of a grammar, and explain each conflict
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// The construction to use, in place of the grammar's own
    #[arg(short, long, ignore_case = true, value_parser = algorithm_parser())]
    algorithm: Option<Algorithm>,

    /// Count the conflicts without explaining them, and give each warning one line
    #[arg(long)]
    brief: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let mut loaded = arguments.input.load_whole(out)?;
    let mut diagnostics = std::mem::take(&mut loaded.warnings);
    while_doing("building the lexer", || {
        compile::lexer(&loaded.lowered, &mut diagnostics)
    });
    let (grammar, sources) = (&mut loaded.lowered.grammar, &loaded.sources);
    let own_algorithm = grammar.algorithm;
    diagnostics.extend(conflict::ignored_expect_rr(grammar));
    grammar.algorithm = arguments.algorithm.unwrap_or(own_algorithm);
    let usefulness = Usefulness::new(grammar);
    let is_usable = !compile::has_error(&diagnostics)
        && grammar
            .starts
            .iter()
            .all(|&start| usefulness.is_productive(start));
    let building = format!("building the {} table", grammar.algorithm.name());
    let table = while_doing(&building, || compile::table(grammar, &mut diagnostics));
    let Some(table) = table.filter(|_| is_usable) else {
        refuse_errors(&diagnostics, sources, out)?;
        return Err(Failure::Reported);
    };
    if grammar.algorithm != own_algorithm {
        expect_at_most(grammar, &table);
    }

    let explanation = if arguments.brief {
        Explanation::counted(grammar, &table)
    } else {
        // While conflicts are errors, what merging does is mostly a symptom of them.
        if grammar.algorithm == Algorithm::Lalr
            && explain::count_mismatches(grammar, &table).is_empty()
        {
            let faults = while_doing("comparing with LR(1)", || audit::merging(grammar, &table));
            diagnostics.extend(faults.iter().map(|fault| fault.diagnostic(grammar)));
        }
        // The JSON has an example for each conflict, and the text one for each cause.
        let effort = if arguments.json {
            Effort::Full
        } else {
            Effort::Causes
        };
        while_doing("explaining the conflicts", || {
            explain::explain(grammar, &table, effort)
        })
    };
    let mut diagnostics = abridged(&diagnostics);
    let dialect = loaded.notation.dialect();
    diagnostics.extend(conflict::diagnostics(grammar, &explanation, dialect));
    for diagnostic in &mut diagnostics {
        diagnostic.fit_to(dialect);
    }
    if loaded.notation == load::Notation::Lalrpop && !table.conflicts.is_empty() {
        out.note("fixes are written for the grammar that `lr convert --to rust` gives");
    }
    let is_fine = explanation.count_mismatches.is_empty() && !compile::has_error(&diagnostics);
    if arguments.json {
        out.json(&as_json(
            grammar,
            &table,
            &explanation,
            &diagnostics,
            sources,
        ))?;
    } else {
        for diagnostic in &diagnostics {
            let render = if arguments.brief {
                load::render_briefly
            } else {
                load::render
            };
            writeln!(out, "{}", render(diagnostic, sources, out.palette))?;
        }
        let conflicts = conflict_counts(grammar, &table, explanation.count_mismatches.is_empty());
        let conflicts = out
            .palette
            .paint(if is_fine { Style::Good } else { Style::Bad }, &conflicts);
        writeln!(
            out,
            "{}: {}, {} under {}; {conflicts}",
            arguments.input.name(),
            counted(grammar.alternatives.len(), "rule"),
            counted(table.automaton.states.len(), "state"),
            grammar.algorithm.name(),
        )?;
    }
    Ok(Outcome::fine_if(is_fine))
}

/// `%expect` speaks of the grammar's own algorithm: that another needs fewer is no fault.
fn expect_at_most(grammar: &mut Grammar, table: &ActionTable) {
    let counts = [table.shift_reduce_count(), table.reduce_reduce_count()];
    for file in &mut grammar.yacc_files {
        file.rule_expectations.clear();
    }
    for (expectation, found) in [&mut grammar.expect, &mut grammar.expect_rr]
        .into_iter()
        .zip(counts)
    {
        if let Some(expectation) = expectation {
            expectation.count = expectation.count.min(found);
        }
    }
}

fn conflict_counts(grammar: &Grammar, table: &ActionTable, are_settled: bool) -> String {
    let counts = [
        (table.shift_reduce_count(), "shift/reduce conflict"),
        (table.reduce_reduce_count(), "reduce/reduce conflict"),
    ];
    let counts = counts.into_iter().filter(|&(count, _)| count > 0);
    let counts: Vec<_> = counts.map(|(count, kind)| counted(count, kind)).collect();
    let remark = match (are_settled, grammar.algorithm) {
        _ if counts.is_empty() => "no conflicts",
        (false, _) => "",
        (true, Algorithm::Glr) => ", left to GLR",
        (true, _) => ", as expected",
    };
    counts.join(" and ") + remark
}

fn as_json(
    grammar: &Grammar,
    table: &ActionTable,
    explanation: &Explanation,
    diagnostics: &[Diagnostic],
    sources: &Sources,
) -> Value {
    let names = Names::new(grammar);
    let name = |id| names.raw(Symbol::Terminal(id));
    let conflict = |pair: &ConflictPair| {
        let productions = pair.written_productions(grammar).into_iter();
        let rules = productions.map(|id| grammar.production(id).alternative.index() + 1);
        let example = pair.example.as_ref();
        json!({
            "kind": pair.kind().name(),
            "token": name(pair.terminal),
            "rules": rules.collect::<Vec<_>>(),
            "example": example.map(|it| it.tokens.iter().map(|&id| name(id)).collect::<Vec<_>>()),
            "point": example.map(|example| example.point),
            "ambiguous": pair.is_ambiguous().then_some(true),
            "state": pair.state.index(),
        })
    };
    json!({
        "algorithm": grammar.algorithm.name(),
        "rules": grammar.alternatives.len(),
        "states": table.automaton.states.len(),
        "shift_reduce": table.shift_reduce_count(),
        "reduce_reduce": table.reduce_reduce_count(),
        "conflicts": explanation.conflicts.iter().map(conflict).collect::<Vec<_>>(),
        "diagnostics": diagnostics.iter().map(|it| diagnostic_json(it, sources)).collect::<Vec<_>>(),
    })
}

fn diagnostic_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let position = |place: Place| {
        let (file, line, column) = sources.position(place)?;
        Some(json!({ "file": file, "line": line, "column": column }))
    };
    let related = diagnostic.related.iter();
    let related =
        related.map(|(place, text)| json!({ "message": text, "place": position(*place) }));
    let remarks = diagnostic.remarks.iter().map(|remark| match remark {
        Remark::Note(text) => json!({ "note": text }),
        Remark::Help(text) => json!({ "help": text }),
    });
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.headline,
        "place": position(diagnostic.place),
        "related": related.collect::<Vec<_>>(),
        "remarks": remarks.collect::<Vec<_>>(),
    })
}
