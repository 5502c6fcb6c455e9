//! What the tests of this area share.

use std::ops::Range;

use lr_runtime::{Edit, ErrorKind, ParseError, Recovery, grammar};

pub const EVERY_RECOVERY: [Recovery; 4] = [
    Recovery::ErrorRules,
    Recovery::Repair,
    Recovery::Panic,
    Recovery::ErrorRulesOrRepair,
];

grammar! {
    pub parser Sums;

    %skip r"\s+";
    %skip "/*" => lex::nested("/*", "*/");
    %token NUM "number" = r"[0-9]+";
    %token NAME "name" = r"[a-z]+";
    %token STRING "string" = r#""[^"\n]*""#;
    %left "+" "-";
    %left "*" "/";

    pub program: Vec<i64> = statement*;
    statement: i64 = "let" NAME "=" e:expr ";" { e } | "print" STRING ";" { 0 };
    pub expr: i64 =
        | l:expr "+" r:expr { l + r }
        | l:expr "-" r:expr { l - r }
        | l:expr "*" r:expr { l * r }
        | l:expr "/" r:expr { l.checked_div(r).ok_or("division by zero")? }
        | "(" expr ")"
        | n:NUM { n.parse()? }
        ;
}

pub fn messages(errors: &[ParseError]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

pub fn places(errors: &[ParseError]) -> Vec<(ErrorKind, Range<usize>)> {
    errors
        .iter()
        .map(|error| (error.kind(), error.span()))
        .collect()
}

/// `text` with every repair applied, if every error has one. `spell` gives a token's text.
pub fn repaired(text: &str, errors: &[ParseError], spell: impl Fn(&str) -> &str) -> Option<String> {
    let (mut result, mut copied) = (String::new(), 0);
    for error in errors {
        for edit in error.repair()?.edits() {
            let (span, token) = match edit {
                Edit::Insert { at, token } => (*at..*at, spell(token)),
                Edit::Delete { span } => (span.clone(), ""),
                Edit::Replace { span, token } => (span.clone(), spell(token)),
                _ => panic!("unknown edit {edit:?}"),
            };
            result += &format!("{} {token} ", &text[copied..span.start]);
            copied = span.end;
        }
    }
    Some(result + &text[copied..])
}
