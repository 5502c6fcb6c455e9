//! The numbered productions, nullable, FIRST, FOLLOW and LOOKAHEAD, and the LL(1) table.

use std::io::{self, Write};

use lr_core::bits::TerminalSet;
use lr_core::ids::ProductionId;
use serde_json::{Value, json};

use super::pool::SetPool;
use super::rules::Rules;
use super::{Report, text};
use crate::analysis::left_corners::LeftRecursion;
use crate::analysis::{Analysis, end_last};
use crate::show::{counted, reason};

/// A larger set starts folded, and the script fills it in when it is opened.
const LARGEST_UNFOLDED_SET: usize = 16;

/// The tokens on which a predictive parser chooses the production.
fn lookahead(analysis: &Analysis, id: ProductionId) -> TerminalSet {
    let mut set = analysis.sets.first_of(analysis.rhs(id));
    if analysis.sets.all_nullable(analysis.rhs(id)) {
        set.union_with(analysis.sets.follow(analysis.lhs(id)));
    }
    set
}

fn members(report: &Report, pool: &mut SetPool, set: &TerminalSet) -> String {
    let count = set.len();
    if count > LARGEST_UNFOLDED_SET {
        let number = pool.number(set);
        return format!(
            "<details data-set=\"{number}\"><summary>{count} tokens</summary></details>"
        );
    }
    let mut members: Vec<_> = set.iter().collect();
    members.sort_by_key(|&id| end_last(id));
    let member = |&id| format!("<kbd>{}</kbd> ", text(report.names.terminal(id)));
    members.iter().map(member).collect()
}

pub fn write_nonterminals(
    report: &Report,
    pool: &mut SetPool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (names, rules) = (report.names, Rules::new(&report.loaded.file));
    let analysis = Analysis::whole(names.grammar);
    for id in analysis.nonterminals() {
        let mut name = text(names.nonterminal(id));
        if let Some(target) = rules.id(&names.grammar.nonterminal(id).name) {
            name = format!("<a href=\"#{target}\">{name}</a>");
        }
        let (nullable, empty) = match analysis.sets.is_nullable(id) {
            true => ("yes", "<kbd>ε</kbd>"),
            false => ("no", ""),
        };
        let first = members(report, pool, analysis.sets.first(id));
        let follow = members(report, pool, analysis.sets.follow(id));
        writeln!(
            out,
            "<tr><th>{name}<td>{nullable}<td>{first}{empty}<td>{follow}"
        )?;
    }
    Ok(())
}

pub fn write_productions(
    report: &Report,
    pool: &mut SetPool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (names, analysis) = (report.names, Analysis::whole(report.names.grammar));
    for id in names.grammar.production_ids() {
        let (number, production) = (names.number(id), text(&names.production(id)));
        let set = members(report, pool, &lookahead(&analysis, id));
        writeln!(
            out,
            "<tr id=\"production-{}\"><th>({number})<td>{production}<td>{set}",
            id.index()
        )?;
    }
    Ok(())
}

/// The LL(1) table, as `page/predictive.js` describes it.
pub fn predictive(report: &Report, pool: &mut SetPool) -> Value {
    let (names, analysis) = (report.names, Analysis::reduced(report.names.grammar));
    let (mut rows, mut conflicts) = (Vec::new(), 0);
    for nonterminal in analysis.nonterminals() {
        let mut filled = TerminalSet::new(names.grammar.terminals.len());
        let (mut crowded, mut entries) = (filled.clone(), Vec::new());
        for &id in analysis.productions_of(nonterminal) {
            let set = lookahead(&analysis, id);
            crowded.union_with(&filled.intersection(&set));
            filled.union_with(&set);
            entries.push([id.index(), pool.number(&set)]);
        }
        conflicts += crowded.len();
        rows.push(json!({ "name": names.nonterminal(nonterminal), "entries": entries }));
    }
    let mut summary = match conflicts {
        0 => "The grammar is LL(1): no conflicts".to_owned(),
        _ => format!(
            "The grammar is not LL(1): {}",
            counted(conflicts, "conflict")
        ),
    };
    if let Some(recursion) = LeftRecursion::find(&analysis) {
        summary += "; ";
        summary += &reason::left_recursion(&analysis, names, &recursion).headline;
    }
    json!({ "rows": rows, "summary": summary + "." })
}
