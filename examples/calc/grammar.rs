//! The calculator's language. Its actions evaluate as they parse.

use std::collections::HashMap;

use lr_runtime::grammar;

use super::number::Number;

pub type Variables = HashMap<String, Number>;

grammar! {
    /// Statements on integers and floats.
    pub parser Calc(variables: &mut Variables);

    %skip r"\s+";
    %token INTEGER "number" = r"[0-9]+";
    %token FLOAT "number" = r"[0-9]+(\.[0-9]+)?[eE][-+]?[0-9]+|[0-9]*\.[0-9]+";
    %token NAME "name" = r"[\p{XID_Start}_]\p{XID_Continue}*";

    %left "+" "-";
    %left "*" "/";
    %precedence NEG;
    %right "**";

    /// Statements with `;` between them. The value is what they print.
    pub statements: Vec<Number> =
        | printed:sep_trailing<statement, ";"> { printed.into_iter().flatten().collect() }
        ;

    statement: Option<Number> =
        | name:NAME "=" value:expr  { variables.insert(name.to_owned(), value); None }
        | "print"? value:expr       { Some(value) }
        ;

    expr: Number =
        | l:expr "+" r:expr     { l.add(r)? }
        | l:expr "-" r:expr     { l.subtract(r)? }
        | l:expr "*" r:expr     { l.multiply(r)? }
        | l:expr "/" r:expr     { l.divide(r)? }
        | l:expr "**" r:expr    { l.power(r)? }
        | "-" e:expr %prec NEG  { Number::Integer(0).subtract(e)? }
        | "(" expr ")"
        | n:INTEGER             { n.parse().map(Number::Integer).or(Number::finite(n.parse()?))? }
        | n:FLOAT               { Number::finite(n.parse()?)? }
        | name:NAME { *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))? }
        ;
}
