//! JSON, as RFC 8259 has it, to a tree that borrows from the text.

use std::borrow::Cow;

use lr_runtime::grammar;

use super::unescape::unescape;

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

grammar! {
    /// JSON.
    pub parser Json;

    %skip r"[ \t\r\n]+";
    %token NUMBER "number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?";
    %token STRING "string" = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    /// A whole document.
    #[name = "a value"]
    pub value: Value<'input> =
        | "null"                            { Value::Null }
        | "true"                            { Value::Bool(true) }
        | "false"                           { Value::Bool(false) }
        | n:NUMBER                          { Value::Number(n.parse()?) }
        | s:string                          { Value::String(s) }
        | "[" items:sep<value, ","> "]"     { Value::Array(items) }
        | "{" members:sep<member, ","> "}"  { Value::Object(members) }
        ;

    member: (Cow<'input, str>, Value<'input>) = key:string ":" v:value { (key, v) };

    string: Cow<'input, str> = s:STRING { unescape(&s[1..s.len() - 1]) };
}
