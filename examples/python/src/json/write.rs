//! Writes a value with a stack of its own, so that no tree is too deep. The text is byte for byte
//! what Python's `json.dumps` gives.

use std::fmt::Write;

use super::nodes;
use super::value::Value;
use crate::ast::Span;

enum Step<'a> {
    /// A value, and whether its nodes have positions.
    Value(Value<'a>, bool),
    Key(&'static str),
    Mark(&'static str),
}

/// `text` is what the positions in `value` refer to.
pub(super) fn write(text: &str, value: Value<'_>) -> String {
    let (lines, mut json) = (Lines::of(text), String::new());
    let mut steps = vec![Step::Value(value, true)];
    while let Some(step) = steps.pop() {
        let (value, is_placed) = match step {
            Step::Value(value, is_placed) => (value, is_placed),
            Step::Key(key) => {
                json.extend(["\"", key, "\": "]);
                continue;
            }
            Step::Mark(mark) => {
                json.push_str(mark);
                continue;
            }
        };
        match value {
            Value::Null => json.push_str("null"),
            Value::Bool(value) => _ = write!(json, "{value}"),
            Value::Number(value) => _ = write!(json, "{value}"),
            Value::Text(text) => quote(&text, &mut json),
            Value::Position(span) => _ = write!(json, "{:?}", lines.position(span)),
            Value::List(items) => {
                json.push('[');
                steps.push(Step::Mark("]"));
                for (index, item) in items.into_iter().enumerate().rev() {
                    steps.push(Step::Value(item, is_placed));
                    steps.extend((index > 0).then_some(Step::Mark(", ")));
                }
            }
            Value::Object(fields) => {
                json.push('{');
                steps.push(Step::Mark("}"));
                let is_f_string = matches!(&fields[0].1, Value::Text(kind) if kind == "JoinedStr");
                for (index, (key, value)) in fields.into_iter().enumerate().rev() {
                    if is_placed || key != "at" {
                        steps.extend([
                            Step::Value(value, is_placed && !is_f_string),
                            Step::Key(key),
                        ]);
                        steps.extend((index > 0).then_some(Step::Mark(", ")));
                    }
                }
            }
            Value::Stmt(it) => steps.push(Step::Value(
                nodes::statement(&it.kind).at(it.span),
                is_placed,
            )),
            Value::Expr(it) => steps.push(Step::Value(
                nodes::expression(&it.kind).at(it.span),
                is_placed,
            )),
            Value::Pattern(it) => {
                steps.push(Step::Value(nodes::pattern(&it.kind).at(it.span), is_placed))
            }
        }
    }
    json
}

fn quote(text: &str, json: &mut String) {
    json.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            ' '..='~' => json.push(character),
            '\n' => json.push_str(r"\n"),
            '\r' => json.push_str(r"\r"),
            '\t' => json.push_str(r"\t"),
            '\u{8}' => json.push_str(r"\b"),
            '\u{c}' => json.push_str(r"\f"),
            _ => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    _ = write!(json, r"\u{unit:04x}");
                }
            }
        }
    }
    json.push('"');
}

/// Where each line of a text starts. The first starts after any byte-order mark.
struct Lines(Vec<usize>);

impl Lines {
    fn of(text: &str) -> Self {
        let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
        let starts = breaks
            .filter(|&at| !text[at..].starts_with("\r\n"))
            .map(|at| at + 1);
        Self([first].into_iter().chain(starts).collect())
    }

    fn position(&self, span: Span) -> [usize; 4] {
        let [(line, column), (end_line, end_column)] = [span.start, span.end].map(|offset| {
            let offset = (offset as usize).max(self.0[0]);
            let line = self.0.partition_point(|&start| start <= offset);
            (line, offset - self.0[line - 1])
        });
        [line, column, end_line, end_column]
    }
}
