//! A parse, as `page/parse.js` describes it.

use serde_json::{Value, json};

use super::Report;
use crate::parse::Count;
use crate::parse::trace::{Move, Step};
use crate::show::escape::visible;
use crate::show::syntax_error;
use crate::show::trace::TraceView;

pub fn parse(report: &Report) -> Value {
    let (Some(parsed), names) = (report.parsed, report.names) else {
        return Value::Null;
    };
    let (input, parse) = (&parsed.input, &parsed.parses[0]);
    let view = TraceView {
        names,
        input,
        trace: &parse.trace,
    };
    let token = |index| match input.terminal(index).filter(|_| input.is_names) {
        Some(id) => names.terminal(id).into(),
        None => visible(input.text_of(index)),
    };
    let step = |step: &Step| {
        let push = match step.action {
            Move::Shift(state) => {
                let symbol = input.terminal(step.position).map(|id| names.terminal(id));
                json!({ "symbol": symbol, "state": state.index() })
            }
            Move::Reduce(id, state) => {
                let production = names.grammar.production(id);
                let symbol = names.nonterminal(production.lhs);
                json!({ "symbol": symbol, "state": state.index(), "handle": production.rhs.len() })
            }
            _ => Value::Null,
        };
        json!({ "action": view.action(step), "position": step.position, "push": push })
    };
    let error = parse.errors.first();
    let count = match parsed.count {
        Some(Count::Exactly(count @ 2..)) => Some(count.to_string()),
        Some(Count::TooMany) => Some("countless".to_owned()),
        _ => None,
    };
    json!({
        "tokens": (0..input.tokens.len()).map(token).collect::<Value>(),
        "steps": parse.trace.steps.iter().map(step).collect::<Value>(),
        "error": error.map(|it| json!({
            "message": syntax_error::message(names.grammar, input, it),
            "position": it.token_index,
        })),
        "parses": count,
        "generated": report.is_text_generated,
    })
}
