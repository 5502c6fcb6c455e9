//! A parse as JSON.

use serde_json::{Value, json};

use super::Arguments;
use super::print::{numbers, outline};
use crate::parse::{Count, Parsed};
use crate::show::names::Names;
use crate::show::trace::TraceView;
use crate::show::{derivation, syntax_error, tree};

pub fn object(arguments: &Arguments, names: &Names, name: &str, parsed: &Parsed) -> Value {
    let (input, parse) = (&parsed.input, &parsed.parses[0]);
    let errors = parse.errors.iter().map(|error| {
        let span = input.span(error.token_index);
        json!({
            "token_index": error.token_index,
            "expected": error.expected,
            "span": [span.start, span.end],
            "message": syntax_error::message(names.grammar, input, error),
        })
    });
    let left_parse = parse.tree.iter().flat_map(|tree| tree.left_parse());
    let right_parse = parse.tree.iter().flat_map(|tree| tree.right_parse());
    let mut object = json!({
        "accepted": parsed.is_accepted(),
        "left_parse": numbers(names, left_parse).collect::<Value>(),
        "right_parse": numbers(names, right_parse).collect::<Value>(),
        "errors": errors.collect::<Value>(),
    });
    if let Some(count) = parsed.count {
        object["parses"] = match count {
            Count::Exactly(count) => json!(count),
            Count::TooMany => Value::Null,
        };
    }
    if arguments.text.is_none() {
        object["input"] = name.into();
    }
    if arguments.recovery.is_some() {
        object["reached_end"] = parse.tree.is_some().into();
    }
    if arguments.trace {
        let trace = &parse.trace;
        let view = TraceView {
            names,
            input,
            trace,
        };
        let steps = trace.steps.iter().map(|step| {
            json!({
                "states": view.states(step),
                "stack": view.symbols(step),
                "input": view.rest(step),
                "action": view.action(step),
                "handle": view.handle(step),
            })
        });
        object["steps"] = steps.collect();
    }
    if let (Some(side), Some(tree)) = (arguments.derivation, &parse.tree) {
        let steps = derivation::steps(names, tree, side).into_iter();
        object["derivation"] = steps.map(|(_, form)| form).collect();
    }
    // Flat, because readers of JSON limit its depth.
    if let (true, Some(tree)) = (arguments.ast, &parse.tree) {
        let outline = outline(arguments, names, tree);
        let nodes = outline.preorder().map(|(depth, branch)| {
            json!({ "depth": depth, "label": tree::label(names, input, &branch.label) })
        });
        object["ast"] = nodes.collect();
    }
    object
}
