//! All of Lua 5.4's syntax, after section 9 of its reference manual. The rules of scope, for
//! `goto`, `break`, `...` and `<const>`, are left to whatever reads the tree.

use lr_runtime::grammar;

use super::ast::{
    Attribute, BinaryOperator as B, Block, Branch, Expr, ExprKind as E, Field, Function,
    FunctionName, GenericFor, Name, NumericFor, Statement, StatementKind as S, UnaryOperator as U,
};
use super::literals::{long_bracket, long_string, numeral, short_string};

/// For `max_depth`: more than Lua's own 200 levels need, and few enough to walk by recursion.
pub const MAX_DEPTH: usize = 2_500;

grammar! {
    /// Lua 5.4.
    pub parser Lua;

    %skip r"[ \t\n\v\f\r]+";
    %skip LONG_COMMENT = r"--\[=*\[" => long_bracket;
    // Any other comment. It must not match a long bracket, or it would win by its length.
    %skip COMMENT = r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";

    %token NAME "name" = r"[A-Za-z_][A-Za-z0-9_]*";
    %token NUMERAL "number" = r"(?x)
          ([0-9]+ (\.[0-9]*)? | \.[0-9]+) ([eE] [+-]? [0-9]+)?
        | 0[xX] ([[:xdigit:]]+ (\.[[:xdigit:]]*)? | \.[[:xdigit:]]+) ([pP] [+-]? [0-9]+)?";
    // No rule takes this token. It keeps `3x` and `1..2` from being read as several good ones.
    #[allow(unused)]
    %token MALFORMED_NUMERAL = r"(?x)
          ([0-9]+ (\.[0-9]*)? | \.[0-9]+) ([eE][+-])? [[:word:].]*
        | 0[xX] [[:xdigit:].]* ([pP][+-])? [[:word:].]*";
    %token SHORT_STRING "string" = r#"(?x)
          " ([^"\\\r\n] | \\ ([abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]*
                              | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* "
        | ' ([^'\\\r\n] | \\ ([abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]*
                              | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* '"#;
    %token LONG_STRING "string" = r"\[=*\[" => long_bracket;

    // As in `#!/usr/bin/lua`. Wherever the grammar does not allow it, `#` is an operator.
    %token FIRST_LINE "`#` line" = r"\u{feff}?#[^\n]*";
    %contextual FIRST_LINE;

    %left "or";
    %left "and";
    %left "<" ">" "<=" ">=" "~=" "==";
    %left "|";
    %left "~";
    %left "&";
    %left "<<" ">>";
    %right "..";
    %left "+" "-";
    %left "*" "/" "//" "%";
    %precedence UNARY;
    %right "^";

    %hint ("if" | "elseif" | "while" | "until") expr "=" => "to compare, write `==`";
    %hint "!=" => "Lua writes `~=` for not equal";
    %hint ("&&" | "||" | "!") => "Lua writes `and`, `or` and `not`";
    %hint variable ("+" | "-" | "*" | "/" | "..") =>
        "an expression is no statement, and Lua has no `+=`";
    %hint MALFORMED_NUMERAL => "a number needs a space before a letter or `..`";

    /// A whole file.
    pub chunk: Block<'input> = first_line? block;

    // A bare `#` is matched by the literal, which beats the regex.
    first_line = (FIRST_LINE | "#") {
        if span!().start > 0 {
            report_at!(span!(), "a `#` line must be the very first");
        }
    };

    block: Block<'input> = mut statements:statement* last:return_statement? {
        statements.extend(last);
        statements
    };

    return_statement: Statement<'input> = "return" values:sep<expr, ","> ";"? {
        Statement { kind: S::Return(values), span: span!() }
    };

    #[name = "statement"]
    statement: Statement<'input> =
        | kind:statement_kind   { Statement { kind, span: span!() } }
        | %recover              { Statement { kind: S::Error, span: span!() } }
        ;

    statement_kind: S<'input> =
        | ";"                                               { S::Empty }
        #[kind = "assignment"]
        | targets:sep1<variable, ","> "=" values:exprs      { S::Assign { targets, values } }
        // A `(` after a call goes on with it, though it could start the next statement.
        | call:call %shift                                  { S::Call(call) }
        | "::" name:name "::"                               { S::Label(name) }
        | "break"                                           { S::Break }
        | "goto" name:name                                  { S::Goto(name) }
        #[kind = "do_statement"]
        | "do" body:block "end"                             { S::Do(body) }
        #[kind = "loop_statement"]
        | "while" condition:expr "do" body:block "end" {
            S::While(Box::new(Branch { condition, body }))
        }
        #[kind = "loop_statement"]
        | "repeat" body:block "until" condition:expr {
            S::Repeat(Box::new(Branch { condition, body }))
        }
        #[kind = "if_statement"]
        | "if" branches:sep1<branch, "elseif"> otherwise:("else" block)? "end" {
            S::If { branches, otherwise }
        }
        #[kind = "loop_statement"]
        | "for" variable:name "=" first:expr "," last:expr step:("," expr)? "do" body:block "end" {
            S::NumericFor(Box::new(NumericFor { variable, first, last, step, body }))
        }
        #[kind = "loop_statement"]
        | "for" variables:sep1<name, ","> "in" values:exprs "do" body:block "end" {
            S::GenericFor(Box::new(GenericFor { variables, values, body }))
        }
        #[kind = "function_statement"]
        | "function" path:sep1<name, "."> method:(":" name)? function:function {
            S::Function(Box::new(FunctionName { path, method }), function)
        }
        #[kind = "local_function"]
        | "local" "function" name:name function:function    { S::LocalFunction(name, function) }
        #[kind = "local_statement"]
        | "local" names:sep1<(name attribute?), ","> values:("=" exprs)? {
            S::Local { names, values: values.unwrap_or_default() }
        }
        ;

    branch: Branch<'input> = condition:expr "then" body:block { Branch { condition, body } };

    attribute: Attribute = "<" name:NAME ">" {
        match name {
            "const" => Attribute::Const,
            "close" => Attribute::Close,
            _ => fail_at!(span!(name), format!("unknown attribute `{name}`")),
        }
    };

    function: Box<Function<'input>> =
        "(" (parameters, is_variadic):parameters ")" body:block "end" {
            Box::new(Function { parameters, is_variadic, body })
        };

    parameters: (Vec<Name<'input>>, bool) =
        | names:sep<name, ",">              { (names, false) }
        | names:sep1<name, ","> "," "..."   { (names, true) }
        | "..."                             { (Vec::new(), true) }
        ;

    name: Name<'input> =
        | text:NAME     { Name { text, span: span!() } }
        | %recover      { Name { text: "", span: span!() } }
        ;

    #[inline]
    exprs: Vec<Expr<'input>> = sep1<expr, ",">;

    #[name = "expression"]
    expr: Expr<'input> =
        | prefix %shift
        | table
        | string
        | kind:atom     { Expr { kind, span: span!() } }
        | operator:unary_operator operand:expr %prec UNARY {
            Expr { kind: E::Unary(operator, Box::new(operand)), span: span!() }
        }
        | left:expr operator:binary_operator right:expr {
            Expr { kind: E::Binary(left.into(), operator, Box::new(right)), span: span!() }
        }
        | %recover      { Expr { kind: E::Error, span: span!() } }
        ;

    #[inline]
    atom: E<'input> =
        | "nil"                         { E::Nil }
        | "false"                       { E::Boolean(false) }
        | "true"                        { E::Boolean(true) }
        | "..."                         { E::Vararg }
        | text:NUMERAL                  { numeral(text) }
        | "function" function:function  { E::Function(function) }
        ;

    // Written out where it is used, so that the parser need not decide what a call is part of
    // before it sees what follows.
    #[inline]
    prefix: Expr<'input> = variable | call | parenthesized;

    parenthesized: Expr<'input> = "(" inner:expr ")" {
        Expr { kind: E::Parenthesized(Box::new(inner)), span: span!() }
    };

    variable: Expr<'input> =
        | name:NAME     { Expr { kind: E::Name(name), span: span!() } }
        | table:prefix "[" key:expr "]" {
            Expr { kind: E::Index(table.into(), Box::new(key)), span: span!() }
        }
        | table:prefix "." name:name { Expr { kind: E::Member(table.into(), name), span: span!() } }
        | %recover      { Expr { kind: E::Error, span: span!() } }
        ;

    call: Expr<'input> =
        | function:prefix arguments:arguments {
            Expr { kind: E::Call(function.into(), arguments), span: span!() }
        }
        | object:prefix ":" name:name arguments:arguments {
            Expr { kind: E::MethodCall(object.into(), Box::new(name), arguments), span: span!() }
        }
        ;

    arguments: Vec<Expr<'input>> =
        | "(" sep<expr, ","> ")"
        | only:(table | string) { vec![only] }
        ;

    string: Expr<'input> =
        | text:SHORT_STRING     { Expr { kind: E::String(short_string(text)?), span: span!() } }
        | text:LONG_STRING      { Expr { kind: E::String(long_string(text)), span: span!() } }
        | %recover              { Expr { kind: E::Error, span: span!() } }
        ;

    table: Expr<'input> = "{" fields:sep_trailing<field, ("," | ";")> "}" {
        Expr { kind: E::Table(fields), span: span!() }
    };

    field: Field<'input> =
        | "[" key:expr "]" "=" value:expr   { Field::Keyed(Box::new(key), value) }
        | name:name "=" value:expr          { Field::Named(name, value) }
        | value:expr                        { Field::Positional(value) }
        ;

    unary_operator: U =
        | "-" { U::Negate } | "not" { U::Not } | "#" { U::Length } | "~" { U::BitNot }
        ;

    // Inline, so that each operator brings its own precedence.
    #[inline]
    #[name = "operator"]
    binary_operator: B =
        | "or" { B::Or } | "and" { B::And }
        | "<" { B::Less } | "<=" { B::LessOrEqual } | "==" { B::Equal }
        | ">" { B::Greater } | ">=" { B::GreaterOrEqual } | "~=" { B::NotEqual }
        | "|" { B::BitOr } | "~" { B::BitXor } | "&" { B::BitAnd }
        | "<<" { B::ShiftLeft } | ">>" { B::ShiftRight } | ".." { B::Concatenate }
        | "+" { B::Add } | "-" { B::Subtract } | "*" { B::Multiply } | "/" { B::Divide }
        | "//" { B::FloorDivide } | "%" { B::Modulo } | "^" { B::Power }
        ;
}
