//! One HTML page that needs nothing else.
//!
//! The diagrams, the sets and the words on conflicts are plain HTML. What is too large to show at
//! once, or moves, is JSON that the scripts in `page/` draw.

mod automaton;
mod conflicts;
mod pool;
mod railroad;
mod rules;
mod sets;
mod steps;

use std::io::{self, Write};

use lr_core::explain::Explanation;
use serde_json::Value;

use self::pool::SetPool;
use crate::bottomup::table::LrTable;
use crate::load::Loaded;
use crate::parse::Parsed;
use crate::show::escape::{html, visible};
use crate::show::names::Names;
use crate::show::{counted, table};

/// With more, every table fills its box, so the browser can know its height without laying it out.
const MANY_PRODUCTIONS: usize = 200;

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/style.css");
const SCRIPTS: [&str; 8] = [
    include_str!("page/common.js"),
    include_str!("page/tree.js"),
    include_str!("page/graph.js"),
    include_str!("page/table.js"),
    include_str!("page/predictive.js"),
    include_str!("page/states.js"),
    include_str!("page/conflicts.js"),
    include_str!("page/parse.js"),
];

pub struct Report<'a> {
    pub title: &'a str,
    pub loaded: &'a Loaded,
    pub names: &'a Names<'a>,
    pub table: &'a LrTable<'a>,
    pub explanation: &'a Explanation,
    pub parsed: Option<&'a Parsed<'a>>,
    pub is_text_generated: bool,
    /// Why the status is 1, if it is.
    pub faults: &'a [String],
}

impl Report<'_> {
    /// Fills each `{{slot}}` of the page. What goes into one is not searched for more.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (mut rest, mut pool) = (PAGE, SetPool::default());
        while let Some((before, after)) = rest.split_once("{{") {
            let (slot, after) = after.split_once("}}").expect("every slot is closed");
            out.write_all(before.as_bytes())?;
            self.fill(slot, &mut pool, out)?;
            rest = after;
        }
        out.write_all(rest.as_bytes())
    }

    fn fill(&self, slot: &str, pool: &mut SetPool, out: &mut dyn Write) -> io::Result<()> {
        match slot {
            "title" => write!(out, "{}", text(self.title)),
            "summary" => {
                let count = counted(self.names.grammar.alternatives.len(), "alternative");
                write!(out, "{count} · {}", table::summary(self.table))
            }
            "size" if self.names.grammar.productions.len() > MANY_PRODUCTIONS => {
                write!(out, "large")
            }
            "size" => Ok(()),
            "style" => write!(out, "{STYLE}"),
            "rules" => rules::write_diagrams(self, out),
            "faults" => (self.faults.iter()).try_for_each(|it| {
                writeln!(
                    out,
                    "<p class=\"card bad fault\">Status 1: {}.</p>",
                    text(it)
                )
            }),
            "productions" => sets::write_productions(self, pool, out),
            "nonterminals" => sets::write_nonterminals(self, pool, out),
            "conflicts" => conflicts::write(self, out),
            "grammar" => write_json(out, &automaton::grammar(self)),
            "states" => automaton::write(self, pool, out),
            "predictive" => write_json(out, &sets::predictive(self, pool)),
            // This slot comes after all that put sets in the pool.
            "sets" => pool.write(out),
            "causes" => write_json(out, &conflicts::causes(self)),
            "parse" => write_json(out, &steps::parse(self)),
            "scripts" => write!(out, "{}", SCRIPTS.join("\n")),
            _ => unreachable!("the page has no slot {slot}"),
        }
    }
}

/// A user's text, on one line.
fn text(text: &str) -> String {
    html(&visible(text))
}

/// Within a `<script>`, where only `<` can begin anything.
fn write_json(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    write!(out, "{}", value.to_string().replace('<', "\\u003c"))
}
