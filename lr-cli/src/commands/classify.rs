//! `lr classify`

use std::io::Write;

use clap::Args;
use lr_core::actions::ActionTable;
use lr_core::audit::Fault;
use lr_core::grammar::Algorithm;
use serde_json::{Map, Value};

use super::method::{self, k_parser, too_much_lookahead};
use crate::analysis::Analysis;
use crate::analysis::classes::LrClasses;
use crate::analysis::llk::{self, NotLl};
use crate::failure::{Failure, Outcome};
use crate::load;
use crate::output::{Output, Style};
use crate::show::grid::{Cell, Column, Grid};
use crate::show::names::Names;
use crate::show::reason::{self, Reason};
use crate::show::{counted, table};

const EXAMPLES: &str = "\
Precedence declarations are ignored, and the exit status is 0 whatever the classes.

Examples:
  lr classify expr.bnf
  lr classify expr.bnf --k 2 --json";

/// Tell whether the grammar is LL(1), LR(0), SLR, LALR and LR(1), and why not
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: load::Input,

    /// Also test LL(k) and strong LL(k)
    #[arg(short, long, value_parser = k_parser())]
    k: Option<usize>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

struct Class {
    key: &'static str,
    title: String,
    /// A remark if the grammar is in it, and else the reason.
    verdict: Result<String, Reason>,
}

pub fn run(arguments: &Arguments, out: &mut Output) -> Result<Outcome, Failure> {
    let (loaded, _) = method::load(&arguments.grammar, None, out)?;
    let (analysis, names) = (
        Analysis::reduced(loaded.grammar()),
        Names::new(loaded.grammar()),
    );
    let mut classes = ll_classes(&analysis, &names, arguments.k)?;
    let tables = LrClasses::new(loaded.grammar()).map_err(|(algorithm, limit)| {
        method::refuse(&loaded, &Fault::TooLarge(algorithm, limit), out)
    })?;
    classes.extend(lr_classes(&names, &tables));

    if arguments.json {
        let answer = |class: &Class| (class.key.to_owned(), class.verdict.is_ok().into());
        let reason = |class: &Class| {
            let reason = class.verdict.as_ref().err()?;
            let parts = std::iter::once(&reason.headline).chain(&reason.notes);
            let text = parts.map(String::as_str).collect::<Vec<_>>().join("; ");
            Some((class.key.to_owned(), Value::from(text)))
        };
        let mut object: Map<_, _> = classes.iter().map(answer).collect();
        object.insert(
            "reasons".to_owned(),
            classes.iter().filter_map(reason).collect(),
        );
        out.json(&object.into())?;
        return Ok(Outcome::Fine);
    }

    let mut grid = Grid::new(vec![Column::default(); 3]);
    for class in classes {
        let title = Cell::styled(Style::Heading, class.title);
        match class.verdict {
            Ok(remark) => grid.row([title, Cell::styled(Style::Good, "yes"), remark.into()]),
            Err(reason) => {
                grid.row([
                    title,
                    Cell::styled(Style::Bad, "no"),
                    reason.headline.into(),
                ]);
                let help = reason.help.map(|help| format!("help: {help}"));
                for line in reason.notes.into_iter().chain(help) {
                    grid.row(["", "", &line].map(Cell::from));
                }
            }
        }
    }
    let palette = out.palette;
    grid.write_text(out, palette)?;
    if !loaded.grammar().levels.is_empty() {
        writeln!(out, "\nPrecedence is ignored here; `lr check` applies it.")?;
    }
    Ok(Outcome::Fine)
}

fn ll_classes(analysis: &Analysis, names: &Names, k: Option<usize>) -> Result<Vec<Class>, Failure> {
    let class = |key, title: String, cause: Option<NotLl>| Class {
        key,
        title,
        verdict: cause.map_or(Ok(String::new()), |it| {
            Err(reason::not_ll(analysis, names, &it))
        }),
    };
    let mut classes = vec![class(
        "ll1",
        "LL(1)".to_owned(),
        llk::ll1_table(analysis).err(),
    )];
    if let Some(k) = k {
        let ll = llk::classify(analysis, k).map_err(|it| too_much_lookahead(k, it))?;
        let is_llk = ll.llk.is_none();
        let mut strong = class("strong_llk", format!("strong LL({k})"), ll.strong_llk);
        if let Err(reason) = &mut strong.verdict
            && is_llk
        {
            let note = format!(
                "FOLLOW_{k} mixes the places where the rule is used; in each alone, the lookahead decides"
            );
            reason.notes.push(note);
        }
        classes.extend([strong, class("llk", format!("LL({k})"), ll.llk)]);
    }
    Ok(classes)
}

fn lr_classes(names: &Names, tables: &LrClasses) -> [Class; 4] {
    let (exact, lr1) = tables.lr1();
    let class = |key, algorithm, table: &ActionTable, next: Option<&ActionTable>, cause: &str| {
        // A shift/reduce conflict if there is one, because merging states makes none of those.
        let verdict = match table.conflicts.iter().min_by_key(|it| !it.shift) {
            None => Ok(counted(table.automaton.states.len(), "state")),
            Some(conflict) => Err(Reason::new(table::conflict_counts(table))
                .note(table::conflict(names, table, conflict))),
        };
        let next_class_holds = next.is_some_and(|next| next.conflicts.is_empty());
        Class {
            key,
            title: table::title(algorithm).to_owned(),
            verdict: verdict.map_err(|it| {
                if next_class_holds {
                    it.note(cause.to_owned())
                } else {
                    it
                }
            }),
        }
    };
    let lr0_cause = "LR(0) reduces whatever token comes next";
    let slr_cause = "the token is in the rule's FOLLOW set, but cannot follow it in this state";
    let lalr_cause = "the conflicts come from merging LR(1) states that have the same items";
    let mut canonical = class("lr1", Algorithm::Lr1, lr1, None, "");
    if exact != Algorithm::Lr1 {
        // The counts are those of a smaller automaton.
        canonical.verdict = canonical
            .verdict
            .map(|_| String::new())
            .map_err(|reason| Reason {
                headline: format!(
                    "splitting states cannot remove this conflict of {}",
                    table::title(exact)
                ),
                ..reason
            });
    }
    if let Err(reason) = &mut canonical.verdict {
        reason.help = Some("`lr check` shows inputs that meet the conflicts".to_owned());
    }
    [
        class(
            "lr0",
            Algorithm::Lr0,
            &tables.lr0,
            Some(&tables.slr),
            lr0_cause,
        ),
        class(
            "slr",
            Algorithm::Slr,
            &tables.slr,
            Some(&tables.lalr),
            slr_cause,
        ),
        class("lalr", Algorithm::Lalr, &tables.lalr, Some(lr1), lalr_cause),
        canonical,
    ]
}
