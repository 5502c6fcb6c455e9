//! `lr table`

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use lr_core::grammar::Symbol;
use serde_json::{Map, Value, json};

use super::method::{self, Method, k_parser, too_much_lookahead};
use crate::analysis::Analysis;
use crate::analysis::left_corners::LeftRecursion;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::{Lookaheads, STEP_LIMIT};
use crate::bottomup::table::LrTable;
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::{self, Loaded};
use crate::output::{Output, Style};
use crate::show::grid::Grid;
use crate::show::names::{Names, in_order};
use crate::show::{counted, reason, table};

const EXAMPLES: &str = "\
s5 shifts and goes to state 5, r2 reduces by alternative 2, and acc accepts.
A cell with a conflict has all its entries, as in s5/r2.

Examples:
  lr table expr.bnf --algorithm slr
  lr table expr-ll.bnf --algorithm ll --format markdown
  lr table grammar.y --format csv -o table.csv";

/// How many conflicts are spelt out under a table.
const LISTED_CONFLICTS: usize = 20;

/// Show the ACTION and GOTO table, or the predictive table
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// Whose table [default: the grammar's own, else lalr]
    #[arg(short, long, ignore_case = true, value_parser = Method::parser(&[Method::Predictive]))]
    algorithm: Option<Method>,

    /// With `--algorithm ll`: the strong LL(k) table
    #[arg(short, long, value_parser = k_parser())]
    k: Option<usize>,

    /// How to lay the table out
    #[arg(long, default_value = "text")]
    format: Format,

    /// Print one JSON object
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
}

/// A table, and what its text form says around it.
struct Page {
    grid: Grid,
    summary: String,
    conflicts: Vec<String>,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let (loaded, method) = method::load(&arguments.grammar, arguments.algorithm, out)?;
    match method {
        Method::BottomUp(_) if arguments.k.is_some_and(|k| k > 1) => Err(Failure::new(
            "only the predictive table can look further than one token ahead",
        )
        .help("add `--algorithm ll`")),
        Method::BottomUp(_) => bottom_up(arguments, &loaded, out),
        _ => predictive(arguments, &loaded, out),
    }
}

fn bottom_up(arguments: &Arguments, loaded: &Loaded, out: &mut Output) -> Result<Outcome, Failure> {
    let (analysis, names) = (
        Analysis::reduced(loaded.grammar()),
        Names::new(loaded.grammar()),
    );
    let lr = method::lr_table(loaded, out)?;
    if arguments.json {
        out.json(&lr_json(&names, &lr))?;
    } else {
        let conflicts = lr.actions.conflicts.iter();
        let page = Page {
            grid: table::lr_grid(&names, &analysis, &lr),
            summary: table::summary(&lr),
            conflicts: conflicts
                .map(|it| table::conflict(&names, &lr.actions, it))
                .collect(),
        };
        page.write(&analysis, &names, arguments.format, out)?;
    }
    Ok(Outcome::fine_if(lr.conflicts_are_expected()))
}

fn predictive(
    arguments: &Arguments,
    loaded: &Loaded,
    out: &mut Output,
) -> Result<Outcome, Failure> {
    let (analysis, names) = (
        Analysis::reduced(loaded.grammar()),
        Names::new(loaded.grammar()),
    );
    let k = arguments.k.unwrap_or(1);
    let lookaheads = Lookaheads::new(&analysis, k, &mut Budget::new(STEP_LIMIT))
        .map_err(|exhausted| too_much_lookahead(k, exhausted))?;
    let ll = LlTable::new(&analysis, &lookaheads);
    let conflicts = ll
        .conflicts()
        .map(|it| reason::conflict_cell(&analysis, &names, &it));
    let conflicts: Vec<_> = conflicts.collect();
    let outcome = Outcome::fine_if(conflicts.is_empty());
    if arguments.json {
        out.json(&ll_json(&analysis, &names, &ll))?;
        return Ok(outcome);
    }
    let strong = if k == 1 { "" } else { "strong " };
    let mut summary = match conflicts.len() {
        0 => format!("{strong}LL({k}): no conflicts"),
        count => format!("{strong}LL({k}): {}", counted(count, "conflict")),
    };
    if let Some(recursion) = LeftRecursion::find(&analysis) {
        summary += &format!(
            "; {}",
            reason::left_recursion(&analysis, &names, &recursion).headline
        );
    }
    let page = Page {
        grid: table::ll_grid(&names, &analysis, &ll),
        summary,
        conflicts,
    };
    page.write(&analysis, &names, arguments.format, out)?;
    Ok(outcome)
}

impl Page {
    fn write(
        &self,
        analysis: &Analysis,
        names: &Names,
        format: Format,
        out: &mut Output,
    ) -> io::Result<()> {
        match format {
            Format::Markdown => return self.grid.write_markdown(out),
            Format::Csv => return self.grid.write_csv(out),
            Format::Text => {}
        }
        let palette = out.palette;
        table::productions(names, analysis.productions()).write_text(out, palette)?;
        writeln!(out)?;
        self.grid.write_text(out, palette)?;
        writeln!(out, "\n{}", palette.paint(Style::Heading, &self.summary))?;
        for conflict in self.conflicts.iter().take(LISTED_CONFLICTS) {
            writeln!(out, "  {conflict}")?;
        }
        if self.conflicts.len() > LISTED_CONFLICTS {
            writeln!(
                out,
                "  and {} more",
                self.conflicts.len() - LISTED_CONFLICTS
            )?;
        }
        Ok(())
    }
}

fn lr_json(names: &Names, lr: &LrTable) -> Value {
    let automaton = &lr.actions.automaton;
    let actions = automaton.state_ids().map(|state| {
        let cells = lr.terminals.iter().filter_map(|&terminal| {
            let cell = lr.cell(state, terminal);
            let entries: Value = cell
                .iter()
                .map(|&it| table::short_action(names, it))
                .collect();
            (!cell.is_empty()).then(|| (names.raw(Symbol::Terminal(terminal)), entries))
        });
        cells.collect::<Value>()
    });
    let gotos = automaton.states.iter().map(|state| {
        let gotos = state.gotos().iter();
        gotos
            .map(|&(on, target)| (names.raw(on), target.index()))
            .collect::<Value>()
    });
    json!({
        "action": actions.collect::<Value>(),
        "goto": gotos.collect::<Value>(),
        "shift_reduce": lr.actions.shift_reduce_count(),
        "reduce_reduce": lr.actions.reduce_reduce_count(),
    })
}

fn ll_json(analysis: &Analysis, names: &Names, ll: &LlTable) -> Value {
    let lookaheads = in_order(ll.lookaheads());
    let rows = analysis.nonterminals().map(|row| {
        let cells = lookaheads.iter().filter_map(|word| {
            let cell = ll.cell(row, word);
            let entries: Value = cell.iter().map(|&id| names.number(id)).collect();
            (!cell.is_empty()).then(|| (names.raw_word(word), entries))
        });
        (
            names.raw(Symbol::Nonterminal(row)),
            cells.collect::<Map<_, _>>(),
        )
    });
    json!({ "table": rows.collect::<Value>(), "conflicts": ll.conflicts().count() })
}
