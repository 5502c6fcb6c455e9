//! lr's JSON parsers.

use logos::Logos;
use lr_runtime::grammar;

use super::{Token, Value};

/// The same rules after either kind of tokens.
macro_rules! json {
    ($name:ident, $($tokens:tt)*) => {
        grammar! {
            parser $name;
            $($tokens)*
            pub value: Value<'input> =
                | "null"                                        { Value::Null }
                | "true"                                        { Value::Bool(true) }
                | "false"                                       { Value::Bool(false) }
                | n:NUMBER                                      { Value::number(n) }
                | s:STRING                                      { Value::String(s) }
                | "[" items:sep<value, ","> "]"                 { Value::Array(items) }
                | "{" members:sep<(STRING ":" value), ","> "}"  { Value::Object(members) }
                ;
        }
    };
}

json! {
    Text,
    %skip r"[ \t\r\n]+";
    %token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?";
    %token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
}

json! {
    Tokens,
    %extern Token<'input> {
        "{" = Token::OpenBrace,
        "}" = Token::CloseBrace,
        "[" = Token::OpenBracket,
        "]" = Token::CloseBracket,
        ":" = Token::Colon,
        "," = Token::Comma,
        "true" = Token::True,
        "false" = Token::False,
        "null" = Token::Null,
        NUMBER: &'input str = Token::Number(text) => text,
        STRING: &'input str = Token::String(text) => text,
    }
}

#[inline(never)]
pub fn parse(text: &str) -> Value<'_> {
    Text::value().parse(text).expect("JSON")
}

#[inline(never)]
pub fn recover(text: &str) -> Value<'_> {
    Text::value().parse_recovering(text).value.expect("JSON")
}

#[inline(never)]
pub fn parse_tokens(text: &str) -> Value<'_> {
    Tokens::value()
        .parse_tokens(Token::lexer(text).spanned())
        .expect("JSON")
}
