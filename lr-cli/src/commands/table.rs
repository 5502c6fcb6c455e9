//! `lr table`

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use lr_core::grammar::Symbol;
use lr_core::ids::StateId;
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
use crate::show::grid::{Grid, Rows};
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
struct Page<R> {
    grid: Grid<R>,
    summary: String,
    /// The first few, in words.
    conflicts: Vec<String>,
    conflict_count: usize,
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
        write_lr_json(&names, &lr, out)?;
    } else {
        let conflicts = lr.actions.conflicts.iter().take(LISTED_CONFLICTS);
        let page = Page {
            grid: table::lr_grid(&names, &analysis, &lr),
            summary: table::summary(&lr),
            conflict_count: lr.actions.conflicts.len(),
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
        .take(LISTED_CONFLICTS)
        .map(|it| reason::conflict_cell(&analysis, &names, &it));
    let conflicts: Vec<_> = conflicts.collect();
    let conflict_count = ll.conflicts().count();
    let outcome = Outcome::fine_if(conflicts.is_empty());
    if arguments.json {
        out.json(&ll_json(&analysis, &names, &ll))?;
        return Ok(outcome);
    }
    let strong = if k == 1 { "" } else { "strong " };
    let mut summary = match conflict_count {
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
        conflict_count,
    };
    page.write(&analysis, &names, arguments.format, out)?;
    Ok(outcome)
}

impl<R: Rows> Page<R> {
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
        for conflict in &self.conflicts {
            writeln!(out, "  {conflict}")?;
        }
        if self.conflict_count > LISTED_CONFLICTS {
            writeln!(out, "  and {} more", self.conflict_count - LISTED_CONFLICTS)?;
        }
        Ok(())
    }
}

/// A state at a time, because all of a large table would not fit in memory as JSON values.
fn write_lr_json(names: &Names, lr: &LrTable, out: &mut Output) -> io::Result<()> {
    let automaton = &lr.actions.automaton;
    let key = |id| format!("{}:", json!(names.raw(Symbol::Terminal(id))));
    let keys: Vec<_> = lr.grammar.terminal_ids().map(key).collect();
    let separator = |state: StateId| if state.index() == 0 { "" } else { "," };
    write!(out, "{{\"action\":[")?;
    for state in automaton.state_ids() {
        let (mut cells, mut cell_of) = (Vec::new(), vec![None; keys.len()]);
        for group in lr
            .action_groups(state)
            .iter()
            .filter(|it| !it.actions.is_empty())
        {
            group
                .terminals
                .iter()
                .for_each(|id| cell_of[id.index()] = Some(cells.len()));
            let entries = group
                .actions
                .iter()
                .map(|&it| table::short_action(names, it));
            cells.push(format!("{},", entries.collect::<Value>()));
        }
        let mut row = String::new();
        for terminal in &lr.terminals {
            if let Some(cell) = cell_of[terminal.index()] {
                row.extend([&*keys[terminal.index()], &cells[cell]]);
            }
        }
        row.pop();
        write!(out, "{}{{{row}}}", separator(state))?;
    }
    write!(out, "],\"goto\":[")?;
    for state in automaton.state_ids() {
        let gotos = automaton.state(state).gotos().iter();
        let gotos = gotos.map(|&(on, target)| (names.raw(on), target.index()));
        write!(out, "{}{}", separator(state), gotos.collect::<Value>())?;
    }
    let (shift_reduce, reduce_reduce) = (
        lr.actions.shift_reduce_count(),
        lr.actions.reduce_reduce_count(),
    );
    writeln!(
        out,
        "],\"shift_reduce\":{shift_reduce},\"reduce_reduce\":{reduce_reduce}}}"
    )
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
