//! All of Python 3.11's syntax, with the rule names of the language reference's "Full Grammar
//! specification".
//!
//! That grammar backtracks. This one is LALR(1), and differs from it in three ways. Operators are
//! ranked by a table. Targets are read as expressions, and lists of parameters and arguments in any
//! order; actions check them. And one look along the line tells whether `match` is a keyword.

use std::ops::Range;

use lr_runtime::{ParseError, grammar};

use crate::ast::{
    Alias, Argument, Block, BoolOperator, Case, Class, Comparison, Comprehension, Constant,
    Context, DictItem, Expr, ExprKind as E, For, Function, Handler, Keyword, Name, Operator,
    Parameter, Parameters, Pattern, PatternKind as P, Stmt, StmtKind as S, Try, UnaryOperator,
    WithItem,
};
use crate::build::{
    Branch, Builder, Line, ParameterItem, annotate, augment, check_arguments, is_imaginary, load,
    mark_target, number,
};
use crate::lexing::{long_string, soft_keyword};
use crate::mistake::{Mistake, Placed};

grammar! {
    /// Python 3.11.
    pub(crate) parser Python(new: &Builder<'input>);

    %error Mistake;

    // ---- Tokens ----

    %indent NEWLINE "line break" INDENT "indent" DEDENT "dedent" except "(" ")" "[" "]" "{" "}";
    %skip r"[ \t\f]+";
    %skip r"#[^\r\n\x00]*";
    %skip r"\\(\r\n?|\n)(?=[\s\S])";

    // Python 3.11 knows Unicode 14. Four of its characters were let into names only later.
    %token NAME "name" = r"(?x) [_\p{XID_Start}&&\p{Age=14.0}]
        [\p{XID_Continue}&&\p{Age=14.0}--[\u200C\u200D\u30FB\uFF65]]*";

    // A keyword may touch a number, as in `1if a else 2`, but these three may not.
    %pattern KEYWORD = r"as|async|from";
    %pattern DIGITS = r"[0-9](_?[0-9])*";
    %token NUMBER "number" = r"(?x)
        ( ({DIGITS} (\. {DIGITS}?)? | \. {DIGITS}) ([eE] [+-]? {DIGITS})? [jJ]?
        | 0[xX] [[:xdigit:]_]*
        | 0[oObB] [0-9_]*
        ) {KEYWORD}?";

    %pattern PREFIX = r"([uU]|[rR][bBfF]?|[bBfF][rR]?)?";
    %pattern ESCAPE = r"\\(\r\n|[\s\S])";
    %token SHORT_STRING "string" = r#"(?x)
        {PREFIX} ( " ([^"\\\r\n] | {ESCAPE})* " | ' ([^'\\\r\n] | {ESCAPE})* ' )"#;
    %token LONG_STRING "string" = r#"{PREFIX}("""|''')"# => long_string;

    // The hook declines each of these words where it is a plain name.
    %token MATCH = "match";
    #[allow(unused)]
    %token PYTHON_2_STATEMENT = r"(print|exec) ";
    %hook () on MATCH PYTHON_2_STATEMENT => soft_keyword;
    %contextual "match" "case";

    %left "|";
    %left "^";
    %left "&";
    %left "<<" ">>";
    %left "+" "-";
    %left "*" "/" "//" "%" "@";
    %precedence UNARY;
    %right "**";

    // ---- Likely causes of errors ----

    %hint ("if" | "elif" | "while") named_expression "=" =>
        "to compare, write `==`; to assign, `:=`";
    %hint "assert" expression "=" => "to compare, write `==`";
    %hint "(" named_expression "=" =>
        "to compare, write `==`; only a name can be a keyword argument";
    %hint ":" NEWLINE _ => "an indented block must follow a line that ends in `:`";
    %hint INDENT => "this line is indented, but no block starts before it";
    %hint "else" "if" => "write `elif`";
    %hint "except" expression "," => "put several exception types in parentheses";
    %hint "try" ":" block _ => "a `try` needs an `except` or a `finally`";
    %hint "," argument "for" => "a generator beside other arguments needs parentheses of its own";
    %hint disjunction "if" disjunction _ => "a conditional expression needs an `else`";

    // ---- Statements ----

    /// A whole file.
    pub file: Block<'_> =
        | lines:statement*  { new.block(&lines) }
        | %recover          { new.block(&[new.broken_line(span!())]) }
        ;

    /// The expression of a replacement field, put in parentheses.
    pub fstring: Expr<'_> = atom NEWLINE;

    #[name = "statement"]
    statement: Line<'_> =
        | simple_stmts NEWLINE
        | statement:compound_stmt   { Line::One(statement) }
        | %recover                  { new.broken_line(span!()) }
        ;

    #[inline]
    simple_stmts: Line<'_> =
        | only:simple_stmt ";"? { new.line(span!(), Line::One(only)) }
        | first:simple_stmt rest:(";" simple_stmt)+ ";"? {
            new.line(span!(), Line::Several(new.chain(first, &rest)))
        }
        ;

    block: Block<'_> =
        | NEWLINE INDENT lines:statement+ DEDENT    { new.block(&lines) }
        | line:simple_stmts NEWLINE                 { new.block(&[line]) }
        | %recover                                  { new.block(&[new.broken_line(span!())]) }
        ;

    // ---- Simple statements ----

    simple_stmt: Stmt<'_> =
        | kind:simple_kind  { new.simple(span!(), kind) }
        | %recover          { new.simple(span!(), S::Error) }
        ;

    #[inline]
    simple_kind: S<'_> =
        | value:value                       { S::Expr(value) }
        | targets:assigned+ value:value     { S::Assign { targets: new.list(&targets), value } }
        | target:value op:augassign value:value {
            if let Err(mistake) = augment(target) {
                fail_at!(span!(target), mistake);
            }
            S::AugAssign { target, op, value }
        }
        | target:value ":" annotation:expression value:("=" value)? {
            match annotate(target, new.span(span!(target))) {
                Ok(is_simple) => S::AnnAssign { target, annotation, value, is_simple },
                Err(mistake) => fail_at!(span!(target), mistake),
            }
        }
        | "return" value:star_expressions?  { S::Return(value) }
        | "raise"                           { S::Raise { exception: None, cause: None } }
        | "raise" exception:expression cause:("from" expression)? {
            S::Raise { exception: Some(exception), cause }
        }
        | "assert" test:expression message:("," expression)? { S::Assert { test, message } }
        | "del" targets:commas<del_target>  { S::Delete(new.list(&targets)) }
        | "global" names:sep1<name, ",">    { S::Global(new.list(&names)) }
        | "nonlocal" names:sep1<name, ",">  { S::Nonlocal(new.list(&names)) }
        | "pass"                            { S::Pass }
        | "break"                           { S::Break }
        | "continue"                        { S::Continue }
        | "import" names:sep1<alias<dotted_name>, ","> { S::Import(new.list(&names)) }
        | "from" level:dots? module:dotted_name "import" names:import_from_targets {
            S::ImportFrom { level: level.unwrap_or(0), module: Some(module), names }
        }
        | "from" level:dots "import" names:import_from_targets {
            S::ImportFrom { level, module: None, names }
        }
        ;

    #[name = "expression"]
    value: Expr<'_> = star_expressions | yield_expr;

    #[name = "augmented assignment"]
    augassign: Operator =
        | "+="      { Operator::Add }
        | "-="      { Operator::Sub }
        | "*="      { Operator::Mult }
        | "@="      { Operator::MatMult }
        | "/="      { Operator::Div }
        | "%="      { Operator::Mod }
        | "&="      { Operator::BitAnd }
        | "|="      { Operator::BitOr }
        | "^="      { Operator::BitXor }
        | "<<="     { Operator::LShift }
        | ">>="     { Operator::RShift }
        | "**="     { Operator::Pow }
        | "//="     { Operator::FloorDiv }
        ;

    dots: u32 = before:dots? dots:("." | "...") { before.unwrap_or(0) + dots.len() as u32 };
    dotted_name: Name<'_> = parts:sep1<name, "."> { new.dotted_name(&parts) };

    import_from_targets: &[&Alias<'_>] =
        | names:sep1<alias<name>, ",">          { new.list(&names) }
        | "(" names:commas<alias<name>> ")"     { new.list(&names) }
        | name:"*" { new.list(&[new.alloc(Alias { span: new.span(span!()), name, rename: None })]) }
        ;

    alias<Imported>: &Alias<'_> = name:Imported rename:("as" name)? {
        new.alloc(Alias { span: new.span(span!()), name, rename })
    };

    // ---- Compound statements ----

    compound_stmt: Stmt<'_> =
        | function_def
        | class_def
        | if_stmt
        | while_stmt
        | for_stmt
        | with_stmt
        | try_stmt
        | match_stmt
        ;

    decorator: Expr<'_> = "@" named_expression NEWLINE;

    function_def: Stmt<'_> =
        decorators:decorator* is_async:def name:name "(" parameters:parameters<true> ")"
            returns:("->" expression)? ":" body:block
        {
            let decorators = new.list(&decorators);
            let function = Function { decorators, is_async, name, parameters, returns, body };
            new.compound(span!(is_async), S::FunctionDef(new.alloc(function)))
        };

    #[inline]
    def: bool = word:"async"? "def" { word.is_some() };

    class_def: Stmt<'_> =
        decorators:decorator* word:"class" name:name arguments:arguments? ":" body:block {
            let (decorators, arguments) = (new.list(&decorators), arguments.unwrap_or_default());
            new.compound(
                span!(word),
                S::ClassDef(new.alloc(Class { decorators, name, arguments, body })),
            )
        };

    if_stmt: Stmt<'_> = "if" test:named_expression ":" body:block elifs:elif* last:else_block {
        new.compound(span!(), S::If { test, body, orelse: new.elifs(&elifs, last) })
    };

    elif: &Branch<'_> = "elif" test:named_expression ":" body:block {
        new.alloc(Branch { start: span!().start, test, body })
    };

    #[inline]
    else_block: Block<'_> = "else" ":" block | %empty { &[] };

    while_stmt: Stmt<'_> = "while" test:named_expression ":" body:block orelse:else_block {
        new.compound(span!(), S::While { test, body, orelse })
    };

    for_stmt: Stmt<'_> =
        word:"async"? "for" target:star_targets "in" iter:star_expressions ":" body:block
            orelse:else_block
        {
            let is_async = word.is_some();
            new.compound(span!(), S::For(new.alloc(For { is_async, target, iter, body, orelse })))
        };

    with_stmt: Stmt<'_> = word:"async"? "with" items:with_items ":" body:block {
        new.compound(span!(), S::With { is_async: word.is_some(), items, body })
    };

    // Up to its first `as`, a list of items in parentheses reads as a tuple does.
    with_items: &[WithItem<'_>] =
        | items:sep1<with_item, ","> { new.with_items(span!(), &items) }
        | "(" before:(star_named_expression ",")* first:named_with_item rest:("," with_item)* ","?
            ")"
        {
            match new.parenthesized_items(&before, first, &rest) {
                Ok(items) => items,
                Err(Placed { span, mistake }) => fail_at!(span.range(), mistake),
            }
        }
        | %recover { new.list(&[WithItem { manager: new.expr(span!(), E::Error), target: None }]) }
        ;

    with_item: WithItem<'_> =
        | named_with_item
        | manager:expression { WithItem { manager, target: None } }
        ;

    named_with_item: WithItem<'_> = manager:expression "as" target:target<star_target> {
        WithItem { manager, target: Some(target) }
    };

    try_stmt: Stmt<'_> =
        | "try" ":" body:block finally:finally_block {
            new.compound(
                span!(),
                S::Try(new.alloc(Try { body, handlers: &[], orelse: &[], finally })),
            )
        }
        | "try" ":" body:block handlers:except_block+ orelse:else_block finally:finally_block? {
            if let Some(odd) = handlers.iter().find(|it| it.is_star != handlers[0].is_star) {
                let start = odd.span.range().start;
                report_at!(start..start + "except".len(), Mistake::MixedHandlers);
            }
            let (handlers, finally) = (new.list(&handlers), finally.unwrap_or_default());
            new.compound(span!(), S::Try(new.alloc(Try { body, handlers, orelse, finally })))
        }
        ;

    except_block: &Handler<'_> =
        | "except" ":" body:block {
            new.alloc(Handler {
                span: new.block_span(span!()),
                is_star: false,
                class: None,
                name: None,
                body,
            })
        }
        | "except" star:"*"? class:expression name:("as" name)? ":" body:block {
            let span = new.block_span(span!());
            new.alloc(Handler { span, is_star: star.is_some(), class: Some(class), name, body })
        }
        ;

    finally_block: Block<'_> = "finally" ":" block;

    // ---- Parameters: those of a `def` are `ANNOTATED`, and those of a `lambda` are not ----

    parameters<const ANNOTATED>: &Parameters<'_> =
        | items:sep_trailing<parameter<ANNOTATED>, ","> {
            match new.parameters(&items) {
                Ok(parameters) => parameters,
                Err(Placed { span, mistake }) => fail_at!(span.range(), mistake),
            }
        }
        | %recover { new.alloc(Parameters::default()) }
        ;

    #[name = "parameter"]
    parameter<const ANNOTATED>: ParameterItem<'_> =
        | param:param<ANNOTATED, expression> default:("=" expression)? {
            ParameterItem::Named(new.alloc(Parameter { default, ..param }))
        }
        | "/"                                       { ParameterItem::Slash(new.span(span!())) }
        | "*"                                       { ParameterItem::BareStar(new.span(span!())) }
        | "*" param:param<ANNOTATED, star_expression> { ParameterItem::Variadic(new.alloc(param)) }
        | "**" param:param<ANNOTATED, expression>   { ParameterItem::Keywords(new.alloc(param)) }
        ;

    #[inline]
    param<const ANNOTATED, Annotation>: Parameter<'_> =
        | name:name { Parameter { span: new.span(span!()), name, annotation: None, default: None } }
        | %if ANNOTATED name:name ":" annotation:Annotation {
            Parameter { span: new.span(span!()), name, annotation: Some(annotation), default: None }
        }
        ;

    // ---- The `match` statement ----

    match_stmt: Stmt<'_> =
        "match" subject:subject_expr ":" NEWLINE INDENT cases:case_block+ DEDENT {
            new.compound(span!(), S::Match { subject, cases: new.list(&cases) })
        };

    subject_expr: Expr<'_> = named_expression | tuple<star_named_expression>;

    case_block: &Case<'_> = "case" pattern:patterns guard:("if" named_expression)? ":" body:block {
        new.alloc(Case { pattern, guard, body })
    };

    patterns: Pattern<'_> =
        | pattern
        | items:with_comma<maybe_star_pattern> {
            new.pattern(span!(), P::Sequence(new.list(&items)))
        }
        | %recover { new.pattern(span!(), P::Error) }
        ;

    #[name = "pattern"]
    pattern: Pattern<'_> =
        | or_pattern
        | pattern:or_pattern "as" name:capture_target {
            new.pattern(span!(), P::As(Some(pattern), Some(name)))
        }
        | %recover { new.pattern(span!(), P::Error) }
        ;

    or_pattern: Pattern<'_> =
        | closed_pattern
        | first:closed_pattern rest:("|" closed_pattern)+ {
            new.pattern(span!(), P::Or(new.chain(first, &rest)))
        }
        ;

    closed_pattern: Pattern<'_> =
        | "(" pattern ")"
        | kind:pattern_kind { new.pattern(span!(), kind) }
        ;

    #[inline]
    pattern_kind: P<'_> =
        | value:literal_expr        { P::Value(value) }
        | value:singleton           { P::Singleton(value) }
        | name:capture_or_wildcard  { P::As(None, name) }
        | value:no_wildcard<attr>   { P::Value(value) }
        | "[" items:sep_trailing<maybe_star_pattern, ","> "]" { P::Sequence(new.list(&items)) }
        | "(" items:with_comma<maybe_star_pattern>? ")" {
            P::Sequence(new.list(&items.unwrap_or_default()))
        }
        | "{" items:sep_trailing<key_value_pattern, ","> "}" {
            P::Mapping { items: new.list(&items), rest: None }
        }
        | "{" items:(sep1<key_value_pattern, ","> ",")? "**" rest:capture_target ","? "}" {
            P::Mapping { items: new.list(&items.unwrap_or_default()), rest: Some(rest) }
        }
        | class:no_wildcard<name_or_attr> "(" arguments:sep_trailing<((name "=")? pattern), ",">
            ")" { new.class_pattern(class, &arguments)? }
        ;

    maybe_star_pattern: Pattern<'_> =
        | pattern
        | "*" name:capture_or_wildcard { new.pattern(span!(), P::Star(name)) }
        ;

    key_value_pattern: (Expr<'_>, Pattern<'_>) = key:pattern_key ":" pattern:pattern {
        (key, pattern)
    };

    pattern_key: Expr<'_> =
        | literal_expr
        | attr
        | value:singleton { new.expr(span!(), E::Constant(value)) }
        ;

    capture_or_wildcard: Option<Name<'_>> = name:name { (name != "_").then_some(name) };
    capture_target: Name<'_> = name:capture_or_wildcard { name.ok_or(Mistake::WildcardAsName)? };

    name_or_attr: Expr<'_> = attr | name:name { new.expr(span!(), E::Name(name, load())) };

    attr: Expr<'_> = value:name_or_attr "." name:name {
        new.expr(span!(), E::Attribute(value, name, load()))
    };

    #[inline]
    no_wildcard<Dotted>: Expr<'_> = dotted:Dotted {
        let mut first = dotted;
        while let E::Attribute(value, ..) = first.kind {
            first = value;
        }
        if let E::Name("_", _) = first.kind {
            fail_at!(first.span.range(), Mistake::WildcardAsName);
        }
        dotted
    };

    literal_expr: Expr<'_> =
        | strings
        | signed_number
        | real:signed_number sign:("+" | "-") imaginary:number {
            if is_imaginary(real) || !is_imaginary(imaginary) {
                Err(Mistake::NotComplex)?
            }
            let op = if sign == "+" { Operator::Add } else { Operator::Sub };
            new.expr(span!(), E::BinOp(real, op, imaginary))
        }
        ;

    signed_number: Expr<'_> =
        | number
        | "-" number:number { new.expr(span!(), E::UnaryOp(UnaryOperator::USub, number)) }
        ;

    // ---- Expressions, from the loosest to the tightest ----

    yield_expr: Expr<'_> =
        | "yield" value:star_expressions?   { new.expr(span!(), E::Yield(value)) }
        | "yield" "from" value:expression   { new.expr(span!(), E::YieldFrom(value)) }
        ;

    #[name = "expression"]
    star_expressions: Expr<'_> =
        | star_expression
        | tuple<star_expression>
        | %recover { new.expr(span!(), E::Error) }
        ;

    #[name = "expression"]
    star_expression: Expr<'_> = expression | starred<arithmetic>;

    #[name = "expression"]
    star_named_expression: Expr<'_> = named_expression | starred<arithmetic>;

    #[name = "expression"]
    named_expression: Expr<'_> =
        | expression
        | (target, value):assignment_expression {
            new.expr(span!(), E::NamedExpr { target, value, is_parenthesized: false })
        }
        | %recover { new.expr(span!(), E::Error) }
        ;

    assignment_expression: (Expr<'_>, Expr<'_>) = name:NAME ":=" value:expression {
        (new.expr(span!(name), E::Name(new.name(name), Context::Store.into())), value)
    };

    #[name = "expression"]
    expression: Expr<'_> =
        | disjunction
        | body:disjunction "if" test:disjunction "else" orelse:expression {
            new.expr(span!(), E::IfExp { test, body, orelse })
        }
        | "lambda" parameters:parameters<false> ":" body:expression {
            new.expr(span!(), E::Lambda(parameters, body))
        }
        | %recover { new.expr(span!(), E::Error) }
        ;

    #[name = "expression"]
    disjunction: Expr<'_> =
        | conjunction
        | first:conjunction rest:("or" conjunction)+ {
            new.expr(span!(), E::BoolOp(BoolOperator::Or, new.chain(first, &rest)))
        }
        ;

    #[name = "expression"]
    conjunction: Expr<'_> =
        | inversion
        | first:inversion rest:("and" inversion)+ {
            new.expr(span!(), E::BoolOp(BoolOperator::And, new.chain(first, &rest)))
        }
        ;

    #[name = "expression"]
    inversion: Expr<'_> =
        | arithmetic
        | left:arithmetic rest:(compare_op arithmetic)+ {
            new.expr(span!(), E::Compare(left, new.list(&rest)))
        }
        | "not" operand:inversion { new.expr(span!(), E::UnaryOp(UnaryOperator::Not, operand)) }
        ;

    #[name = "comparison"]
    compare_op: Comparison =
        | "=="          { Comparison::Eq }
        | "!="          { Comparison::NotEq }
        | "<"           { Comparison::Lt }
        | "<="          { Comparison::LtE }
        | ">"           { Comparison::Gt }
        | ">="          { Comparison::GtE }
        | "in"          { Comparison::In }
        | "not" "in"    { Comparison::NotIn }
        | "is"          { Comparison::Is }
        | "is" "not"    { Comparison::IsNot }
        ;

    // The reference's rules from `bitwise_or` to `await_primary`.
    #[name = "expression"]
    arithmetic: Expr<'_> =
        | primary
        | left:arithmetic op:binary_op right:arithmetic {
            new.expr(span!(), E::BinOp(left, op, right))
        }
        | op:unary_op operand:arithmetic %prec UNARY { new.expr(span!(), E::UnaryOp(op, operand)) }
        | "await" value:primary { new.expr(span!(), E::Await(value)) }
        ;

    #[inline]
    #[name = "operator"]
    binary_op: Operator =
        | "|"   { Operator::BitOr }
        | "^"   { Operator::BitXor }
        | "&"   { Operator::BitAnd }
        | "<<"  { Operator::LShift }
        | ">>"  { Operator::RShift }
        | "+"   { Operator::Add }
        | "-"   { Operator::Sub }
        | "*"   { Operator::Mult }
        | "/"   { Operator::Div }
        | "//"  { Operator::FloorDiv }
        | "%"   { Operator::Mod }
        | "@"   { Operator::MatMult }
        | "**"  { Operator::Pow }
        ;

    unary_op: UnaryOperator =
        | "+"   { UnaryOperator::UAdd }
        | "-"   { UnaryOperator::USub }
        | "~"   { UnaryOperator::Invert }
        ;

    primary: Expr<'_> =
        | atom
        | value:primary "." name:name   { new.expr(span!(), E::Attribute(value, name, load())) }
        | value:primary "[" index:slices "]" {
            new.expr(span!(), E::Subscript(value, index, load()))
        }
        | callee:primary arguments:arguments { new.expr(span!(), E::Call(callee, arguments)) }
        | callee:primary generator:genexp {
            new.expr(span!(), E::Call(callee, new.list(&[Argument::Positional(generator)])))
        }
        | %recover                      { new.expr(span!(), E::Error) }
        ;

    slices: Expr<'_> =
        | slice
        | tuple<(slice | starred<expression>)>
        | only:starred<expression> { new.expr(span!(), E::Tuple(new.list(&[only]), load())) }
        ;

    slice: Expr<'_> =
        | named_expression
        | lower:expression? ":" upper:expression? step:(":" expression?)? {
            new.expr(span!(), E::Slice { lower, upper, step: step.flatten() })
        }
        ;

    arguments: &[Argument<'_>] = "(" arguments:sep_trailing<argument, ","> ")" {
        if let Err(Placed { span, mistake }) = check_arguments(&arguments) {
            report_at!(span.range(), mistake);
        }
        new.list(&arguments)
    };

    #[name = "argument"]
    argument: Argument<'_> =
        | value:(named_expression | starred<expression>) { Argument::Positional(value) }
        | name:NAME "=" value:expression {
            Argument::Keyword(new.alloc(Keyword {
                span: new.span(span!()),
                name: Some(new.name(name)),
                value,
            }))
        }
        | "**" value:expression {
            Argument::Keyword(new.alloc(Keyword { span: new.span(span!()), name: None, value }))
        }
        ;

    atom: Expr<'_> =
        | name:NAME         { new.expr(span!(), E::Name(new.name(name), load())) }
        | value:singleton   { new.expr(span!(), E::Constant(value)) }
        | "..."             { new.expr(span!(), E::Constant(Constant::Ellipsis)) }
        | number
        | strings
        | genexp
        | "(" (expression | yield_expr) ")"
        | "(" inner:assignment_expression ")" {
            new.expr(
                span!(inner),
                E::NamedExpr { target: inner.0, value: inner.1, is_parenthesized: true },
            )
        }
        | kind:display      { new.expr(span!(), kind) }
        | %recover          { new.expr(span!(), E::Error) }
        ;

    #[inline]
    display: E<'_> =
        | "(" items:with_comma<star_named_expression>? ")" {
            E::Tuple(new.list(&items.unwrap_or_default()), load())
        }
        | "[" items:sep_trailing<star_named_expression, ","> "]" {
            E::List(new.list(&items), load())
        }
        | "{" items:commas<star_named_expression> "}"   { E::Set(new.list(&items)) }
        | "{" items:sep_trailing<dict_item, ","> "}"    { E::Dict(new.list(&items)) }
        | "[" item:named_expression clauses:for_if_clauses "]" { E::ListComp(item, clauses) }
        | "{" item:named_expression clauses:for_if_clauses "}" { E::SetComp(item, clauses) }
        | "{" item:(expression ":" expression) clauses:for_if_clauses "}" {
            E::DictComp(new.alloc(item), clauses)
        }
        ;

    dict_item: DictItem<'_> =
        | key:expression ":" value:expression   { DictItem { key: Some(key), value } }
        | "**" value:arithmetic                 { DictItem { key: None, value } }
        ;

    genexp: Expr<'_> = "(" item:named_expression clauses:for_if_clauses ")" {
        new.expr(span!(), E::GeneratorExp(item, clauses))
    };

    for_if_clauses: &[&Comprehension<'_>] = clauses:for_if_clause+ { new.list(&clauses) };

    for_if_clause: &Comprehension<'_> =
        word:"async"? "for" target:star_targets "in" iter:disjunction ifs:("if" disjunction)* {
            new.alloc(Comprehension { is_async: word.is_some(), target, iter, ifs: new.list(&ifs) })
        };

    // ---- Literals and names ----

    singleton: Constant<'_> =
        | "None"    { Constant::None }
        | "True"    { Constant::Bool(true) }
        | "False"   { Constant::Bool(false) }
        ;

    number: Expr<'_> = text:NUMBER { new.expr(span!(), E::Constant(number(text)?)) };

    strings: Expr<'_> = first:string rest:string* {
        match new.strings(first, &rest, parse_field) {
            Ok(value) => value,
            Err(Placed { span, mistake }) => fail_at!(span.range(), mistake),
        }
    };

    // The text is bound so that a string which recovery makes up has no value.
    #[inline]
    string: Range<usize> = text:(SHORT_STRING | LONG_STRING) { span!(text) };

    name: Name<'_> = text:NAME { new.name(text) } | %recover { "" };

    // ---- Targets ----

    assigned: Expr<'_> =
        | target:value "=" {
            if let Err(Placed { span, mistake }) = mark_target(target, Context::Store) {
                fail_at!(span.range(), mistake);
            }
            target
        }
        | %recover { new.expr(span!(), E::Error) }
        ;

    star_targets: Expr<'_> = target<(star_target | tuple<star_target>)>;

    #[name = "target"]
    star_target: Expr<'_> = arithmetic | starred<arithmetic>;

    target<Read>: Expr<'_> =
        | target:Read {
            if let Err(Placed { span, mistake }) = mark_target(target, Context::Store) {
                fail_at!(span.range(), mistake);
            }
            target
        }
        | %recover { new.expr(span!(), E::Error) }
        ;

    del_target: Expr<'_> = target:star_expression {
        if let Err(Placed { span, mistake }) = mark_target(target, Context::Del) {
            fail_at!(span.range(), mistake);
        }
        target
    };

    // ---- Shapes that many rules share ----

    starred<Value>: Expr<'_> = "*" value:Value { new.expr(span!(), E::Starred(value, load())) };

    tuple<Item>: Expr<'_> = items:with_comma<Item> {
        new.expr(span!(), E::Tuple(new.list(&items), load()))
    };

    /// One or more, and perhaps a last comma.
    #[inline]
    commas<Item>: Vec<Item> = sep1<Item, ","> ","?;

    /// The same, but one item alone must have its comma.
    #[inline]
    with_comma<Item>: Vec<Item> = mut items:(Item ",")+ last:Item? {
        items.extend(last);
        items
    };
}

fn parse_field<'a>(builder: &Builder<'a>, text: &'a str) -> Result<Expr<'a>, ParseError<Mistake>> {
    Python::fstring(builder).parse(text)
}
