//! JSON to a borrowed tree, by one grammar under `lalr` and `glr`.

use harness::inputs::{JSON_DOCUMENTS, shared};
use harness::{Race, Table};

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

macro_rules! json {
    ($name:ident, $algorithm:ident, $($more_members:tt)*) => {
        lr_runtime::grammar! {
            parser $name;
            %algorithm $algorithm;
            %skip r"[ \t\r\n]+";
            %token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
            %token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

            pub value: Value<'input> =
                | "null" { Value::Null }
                | "true" { Value::Bool(true) }
                | "false" { Value::Bool(false) }
                | n:NUMBER { Value::Number(n.parse()?) }
                | s:STRING { Value::String(s) }
                | "[" items:sep<value, ","> "]" { Value::Array(items) }
                | "{" members:sep<member, ","> "}" { Value::Object(members) };
            key: &'input str = STRING;
            member: (&'input str, Value<'input>) = k:key ":" v:value { (k, v) } $($more_members)*;
        }
    };
}

json!(Lalr, lalr,);
json!(Glr, glr,);
// Each key may also begin a member that no document has, so the stack splits at every one.
json!(Splitting, glr, | k:label ":" ":" { (k, Value::Null) }; label: &'input str = STRING);

pub fn run() {
    let mut table = Table::new("JSON under `glr` and `lalr`, MB/s");
    for name in JSON_DOCUMENTS {
        let text = shared(&format!("json/{name}"));
        let digest = |value: &Value<'_>| format!("{value:?}");
        let results = Race::new()
            .enter("lalr", || Lalr::value().parse(&text).unwrap(), digest)
            .enter("glr", || Glr::value().parse(&text).unwrap(), digest)
            .enter(
                "glr, split at every key",
                || Splitting::value().parse(&text).unwrap(),
                digest,
            )
            .run();
        let rates = results.names().zip(results.rates(text.len()));
        let ratio = ("lalr / glr", results.lead_over(|name| name == "glr"));
        table.row(
            [("document", name.to_owned())]
                .into_iter()
                .chain(rates)
                .chain([ratio]),
        );
    }
}
