//! Each cause of conflicts in words, and the two readings of each conflict for the script to draw.

use std::io::{self, Write};

use lr_core::diagnostic::conflict;
use lr_core::explain::{Cause, ConflictPair, RivalAction, Sketch};
use serde_json::{Value, json};

use super::{Report, text};
use crate::load;
use crate::output::Palette;
use crate::show::escape::{html, visible};

/// With more causes, the full messages start folded.
const MOST_UNFOLDED: usize = 3;

/// How many conflicts of one cause can be looked at.
const MOST_EXAMPLES: usize = 16;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let (loaded, explanation) = (report.loaded, report.explanation);
    let diagnostics =
        conflict::diagnostics(loaded.grammar(), explanation, loaded.notation.dialect());
    if diagnostics.is_empty() {
        return writeln!(
            out,
            "<p class=\"card good\">The table has no conflicts.</p>"
        );
    }
    // The messages on `%expect` come before those on the causes.
    let miscounts = diagnostics.len() - explanation.causes.len();
    let is_open = explanation.causes.len() <= MOST_UNFOLDED;
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let cause = index
            .checked_sub(miscounts)
            .map(|it| format!(" data-cause=\"{it}\""));
        let message = load::render(diagnostic, &loaded.sources, Palette { coloured: false });
        writeln!(
            out,
            "<article class=\"card cause {}\"{}><h3>{}</h3><div class=\"example\"></div>\
             <details{}><summary>Why, and what would help</summary><pre>{}</pre></details></article>",
            if diagnostic.is_error() {
                "error"
            } else {
                "warning"
            },
            cause.unwrap_or_default(),
            with_code(&diagnostic.headline),
            if is_open { " open" } else { "" },
            html(message.trim_end()),
        )?;
    }
    Ok(())
}

/// Sets what is between backticks as code, unless a token's own backtick makes that unclear.
fn with_code(headline: &str) -> String {
    if headline.matches('`').count() % 2 == 1 || headline.contains("``") {
        return text(headline);
    }
    let part = |(index, part)| match index % 2 {
        0 => text(part),
        _ => format!("<code>{}</code>", text(part)),
    };
    headline.split('`').enumerate().map(part).collect()
}

/// The causes, as `page/conflicts.js` describes them.
pub fn causes(report: &Report) -> Value {
    let names = report.names;
    let pair = |pair: &ConflictPair| {
        let token = names.terminal(pair.terminal);
        let rival = match pair.rival {
            RivalAction::Shift(id) => format!("shift {token}, for {}", names.numbered(id)),
            RivalAction::Accept => "accept".to_owned(),
            RivalAction::Reduce(id) => format!("reduce {}", names.numbered(id)),
        };
        let example = pair.example.as_ref();
        let sketches = example.map_or([None, None], |it| it.sketches(names.grammar));
        let choices = [format!("reduce {}", names.numbered(pair.reduce)), rival];
        let derivation = |side: usize| {
            let derivation = example.and_then(|it| it.derivations[side].as_ref());
            let sentence = derivation.map(|derivation| {
                let mut words: Vec<_> = derivation
                    .tokens
                    .iter()
                    .map(|&it| names.terminal(it))
                    .collect();
                words.insert(derivation.point, "•");
                words.join(" ")
            });
            json!({
                "choice": choices[side],
                "sentence": sentence,
                "sketch": sketches[side].as_ref().map(sketch),
            })
        };
        json!({
            "state": pair.state.index(),
            "token": token,
            "readings": [derivation(0), derivation(1)],
        })
    };
    let cause = |cause: &Cause| {
        let shown = cause.conflicts.iter().take(MOST_EXAMPLES);
        let shown = shown.map(|&index| pair(&report.explanation.conflicts[index]));
        json!({ "count": cause.conflicts.len(), "conflicts": shown.collect::<Value>() })
    };
    report.explanation.causes.iter().map(cause).collect()
}

fn sketch(sketch: &Sketch) -> Value {
    let nodes = sketch.nodes.iter();
    let nodes = nodes.map(|it| json!({ "label": visible(&it.label), "children": it.children }));
    json!({ "nodes": nodes.collect::<Value>(), "point": sketch.point })
}
