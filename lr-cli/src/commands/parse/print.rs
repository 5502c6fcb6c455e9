//! A parse as text, or for Graphviz.

use std::io::{self, Write};

use lr_core::ids::ProductionId;
use lr_core::source::{Source, Sources};

use super::Arguments;
use crate::load;
use crate::output::{Output, Style};
use crate::parse::input::Input;
use crate::parse::outline::Outline;
use crate::parse::tree::Tree;
use crate::parse::{Count, Parse, Parsed};
use crate::show::escape::visible;
use crate::show::names::{Names, written_number};
use crate::show::trace::TraceView;
use crate::show::{counted, derivation, syntax_error, tree};

/// How many errors of one input are shown with their lines.
const SHOWN_ERRORS: usize = 100;

pub fn print(
    arguments: &Arguments,
    names: &Names,
    name: &str,
    parsed: &Parsed,
    out: &mut Output,
) -> io::Result<()> {
    let palette = out.palette;
    if arguments.dot {
        for tree in parsed.parses.iter().filter_map(|it| it.tree.as_ref()) {
            tree::write_dot(out, names, &parsed.input, &outline(arguments, names, tree))?;
        }
    } else if !arguments.quiet {
        if arguments.inputs.len() > 1 {
            let verdict = if parsed.is_accepted() {
                "accepted"
            } else {
                "rejected"
            };
            let heading = format!("{}: {verdict}", visible(name));
            writeln!(out, "{}", palette.paint(Style::Heading, &heading))?;
        }
        let is_ambiguous = !matches!(parsed.count, None | Some(Count::Exactly(..=1)));
        for (index, parse) in parsed.parses.iter().enumerate() {
            if is_ambiguous {
                writeln!(
                    out,
                    "{}",
                    palette.paint(Style::Heading, &format!("Parse {}", index + 1))
                )?;
            }
            print_parse(arguments, names, &parsed.input, parse, out)?;
            if is_ambiguous || arguments.inputs.len() > 1 {
                writeln!(out)?;
            }
        }
        if let Some(count) = parsed.count.filter(|_| parsed.is_accepted()) {
            writeln!(
                out,
                "{}",
                palette.paint(Style::Heading, &how_many(count, parsed.parses.len()))
            )?;
        }
    }
    report_errors(names, name, parsed, out);
    Ok(())
}

fn how_many(count: Count, shown: usize) -> String {
    let more = format!("; `--max-parses` shows more than {shown}");
    match count {
        Count::Exactly(1) => "1 parse".to_owned(),
        Count::Exactly(count) if count == shown as u128 => format!("{count} parses"),
        Count::Exactly(count) => format!("{count} parses{more}"),
        Count::TooMany => format!("too many parses to count{more}"),
    }
}

pub fn outline(arguments: &Arguments, names: &Names, tree: &Tree) -> Outline {
    if arguments.ast {
        Outline::abstracted(names.grammar, tree)
    } else {
        Outline::concrete(names.grammar, tree)
    }
}

/// The numbers of the alternatives that the user wrote.
pub fn numbers(
    names: &Names,
    parse: impl Iterator<Item = ProductionId>,
) -> impl Iterator<Item = usize> {
    parse.filter_map(|id| written_number(names.grammar, id))
}

fn print_parse(
    arguments: &Arguments,
    names: &Names,
    input: &Input,
    parse: &Parse,
    out: &mut Output,
) -> io::Result<()> {
    let palette = out.palette;
    if !parse.trace.steps.is_empty() {
        let trace = &parse.trace;
        TraceView {
            names,
            input,
            trace,
        }
        .grid()
        .write_text(out, palette)?;
        writeln!(out)?;
    }
    let Some(tree) = &parse.tree else {
        return Ok(());
    };
    if let Some(side) = arguments.derivation {
        derivation::grid(names, tree, side).write_text(out, palette)?;
        writeln!(out)?;
    }
    tree::write_text(out, palette, names, input, &outline(arguments, names, tree))?;
    write!(out, "\nleft parse: ")?;
    numbers(names, tree.left_parse()).try_for_each(|number| write!(out, " {number}"))?;
    write!(out, "\nright parse:")?;
    numbers(names, tree.right_parse()).try_for_each(|number| write!(out, " {number}"))?;
    writeln!(out)
}

fn report_errors(names: &Names, name: &str, parsed: &Parsed, out: &mut Output) {
    let errors = &parsed.parses[0].errors;
    if errors.is_empty() {
        return;
    }
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: name.to_owned(),
        text: parsed.input.text.to_owned(),
        included_at: None,
    });
    for error in errors.iter().take(SHOWN_ERRORS) {
        let diagnostic = syntax_error::diagnostic(names.grammar, &parsed.input, source, error);
        load::report(&[diagnostic], &sources, out);
    }
    if errors.len() > SHOWN_ERRORS {
        let more = counted(errors.len() - SHOWN_ERRORS, "more error");
        out.note(&format!("and {more}, which `--json` lists"));
    }
}
