//! The type and the fields that Python's `ast` gives to each kind of node.

use std::cell::Cell;
use std::fmt::Debug;

use super::value::{Value, conversions, object};
use crate::ast::{
    Alias, Argument, Block, Case, Comprehension, Constant, Context, ExprKind as E, Handler,
    Keyword, Parameter, Parameters, PatternKind as P, StmtKind as S, WithItem,
};

macro_rules! node {
    ($type:expr $(, $key:literal: $value:expr)*) => {
        object! { "type": $type $(, $key: $value)* }
    };
}

pub(super) fn module(body: Block<'_>) -> Value<'_> {
    node!("Module", "body": body)
}

pub(super) fn statement<'a>(kind: &S<'a>) -> Value<'a> {
    let maybe_async = |is_async, name| {
        if is_async {
            format!("Async{name}")
        } else {
            String::from(name)
        }
    };
    match *kind {
        S::FunctionDef(it) => node!(
            maybe_async(it.is_async, "FunctionDef"), "name": it.name, "args": it.parameters,
            "body": it.body, "decorator_list": it.decorators, "returns": it.returns
        ),
        S::ClassDef(it) => node!(
            "ClassDef", "name": it.name, "bases": positional(it.arguments),
            "keywords": keywords(it.arguments), "body": it.body, "decorator_list": it.decorators
        ),
        S::Return(value) => node!("Return", "value": value),
        S::Delete(targets) => node!("Delete", "targets": targets),
        S::Assign { targets, value } => node!("Assign", "targets": targets, "value": value),
        S::AugAssign { target, op, value } => {
            node!("AugAssign", "target": target, "op": name(op), "value": value)
        }
        S::AnnAssign {
            target,
            annotation,
            value,
            is_simple,
        } => node!(
            "AnnAssign", "target": target, "annotation": annotation, "value": value,
            "simple": i64::from(is_simple)
        ),
        S::For(it) => node!(
            maybe_async(it.is_async, "For"), "target": it.target, "iter": it.iter,
            "body": it.body, "orelse": it.orelse
        ),
        S::While { test, body, orelse } => {
            node!("While", "test": test, "body": body, "orelse": orelse)
        }
        S::If { test, body, orelse } => node!("If", "test": test, "body": body, "orelse": orelse),
        S::With {
            is_async,
            items,
            body,
        } => node!(maybe_async(is_async, "With"), "items": items, "body": body),
        S::Match { subject, cases } => node!("Match", "subject": subject, "cases": cases),
        S::Raise { exception, cause } => node!("Raise", "exc": exception, "cause": cause),
        S::Try(it) => node!(
            if it.is_star() { "TryStar" } else { "Try" }, "body": it.body, "handlers": it.handlers,
            "orelse": it.orelse, "finalbody": it.finally
        ),
        S::Assert { test, message } => node!("Assert", "test": test, "msg": message),
        S::Import(names) => node!("Import", "names": names),
        S::ImportFrom {
            level,
            module,
            names,
        } => {
            node!("ImportFrom", "module": module, "names": names, "level": i64::from(level))
        }
        S::Global(names) => node!("Global", "names": names),
        S::Nonlocal(names) => node!("Nonlocal", "names": names),
        S::Expr(value) => node!("Expr", "value": value),
        S::Pass => node!("Pass"),
        S::Break => node!("Break"),
        S::Continue => node!("Continue"),
        S::Error => node!("Error"),
    }
}

pub(super) fn expression<'a>(kind: &E<'a>) -> Value<'a> {
    match *kind {
        E::BoolOp(op, values) => node!("BoolOp", "op": name(op), "values": values),
        E::NamedExpr { target, value, .. } => node!("NamedExpr", "target": target, "value": value),
        E::BinOp(left, op, right) => node!("BinOp", "left": left, "op": name(op), "right": right),
        E::UnaryOp(op, operand) => node!("UnaryOp", "op": name(op), "operand": operand),
        E::Lambda(parameters, body) => node!("Lambda", "args": parameters, "body": body),
        E::IfExp { test, body, orelse } => {
            node!("IfExp", "test": test, "body": body, "orelse": orelse)
        }
        E::Dict(items) => node!(
            "Dict", "keys": Value::list(items.iter().map(|item| item.key)),
            "values": Value::list(items.iter().map(|item| item.value))
        ),
        E::Set(items) => node!("Set", "elts": items),
        E::ListComp(item, clauses) => node!("ListComp", "elt": item, "generators": clauses),
        E::SetComp(item, clauses) => node!("SetComp", "elt": item, "generators": clauses),
        E::DictComp(&(key, value), clauses) => {
            node!("DictComp", "key": key, "value": value, "generators": clauses)
        }
        E::GeneratorExp(item, clauses) => node!("GeneratorExp", "elt": item, "generators": clauses),
        E::Await(value) => node!("Await", "value": value),
        E::Yield(value) => node!("Yield", "value": value),
        E::YieldFrom(value) => node!("YieldFrom", "value": value),
        E::Compare(left, rest) => node!(
            "Compare", "left": left, "ops": Value::list(rest.iter().map(|(op, _)| name(op))),
            "comparators": Value::list(rest.iter().map(|&(_, right)| right))
        ),
        E::Call(callee, arguments) => {
            node!("Call", "func": callee, "args": positional(arguments), "keywords": keywords(arguments))
        }
        E::FormattedValue {
            value,
            conversion,
            format,
        } => node!(
            "FormattedValue", "value": value, "conversion": conversion.map_or(-1, i64::from),
            "format_spec": format
        ),
        E::JoinedStr(values) => node!("JoinedStr", "values": values),
        E::Constant(value) => node!("Constant", "value": constant(value)),
        E::Attribute(value, name, ref context) => {
            node!("Attribute", "value": value, "attr": name, "ctx": context)
        }
        E::Subscript(value, index, ref context) => {
            node!("Subscript", "value": value, "slice": index, "ctx": context)
        }
        E::Starred(value, ref context) => node!("Starred", "value": value, "ctx": context),
        E::Name(name, ref context) => node!("Name", "id": name, "ctx": context),
        E::List(items, ref context) => node!("List", "elts": items, "ctx": context),
        E::Tuple(items, ref context) => node!("Tuple", "elts": items, "ctx": context),
        E::Slice { lower, upper, step } => {
            node!("Slice", "lower": lower, "upper": upper, "step": step)
        }
        E::Error => node!("Error"),
    }
}

pub(super) fn pattern<'a>(kind: &P<'a>) -> Value<'a> {
    match *kind {
        P::Value(value) => node!("MatchValue", "value": value),
        P::Singleton(value) => node!("MatchSingleton", "value": constant(value)),
        P::Sequence(items) => node!("MatchSequence", "patterns": items),
        P::Mapping { items, rest } => node!(
            "MatchMapping", "keys": Value::list(items.iter().map(|item| item.0)),
            "patterns": Value::list(items.iter().map(|item| item.1)), "rest": rest
        ),
        P::Class {
            class,
            positional,
            keywords,
        } => node!(
            "MatchClass", "cls": class, "patterns": positional,
            "kwd_attrs": Value::list(keywords.iter().map(|keyword| keyword.0)),
            "kwd_patterns": Value::list(keywords.iter().map(|keyword| keyword.1))
        ),
        P::Star(name) => node!("MatchStar", "name": name),
        P::As(pattern, name) => node!("MatchAs", "pattern": pattern, "name": name),
        P::Or(choices) => node!("MatchOr", "patterns": choices),
        P::Error => node!("Error"),
    }
}

conversions! {
    &Cell<Context> => |context| name(context.get()),
    &'a Parameters<'a> => parameters,
    &'a Parameter<'a> => |it| node!("arg", "arg": it.name, "annotation": it.annotation).at(it.span),
    &'a Keyword<'a> => |it| node!("keyword", "arg": it.name, "value": it.value).at(it.span),
    &'a Alias<'a> => |it| node!("alias", "name": it.name, "asname": it.rename).at(it.span),
    WithItem<'a> => |it| node!("withitem", "context_expr": it.manager, "optional_vars": it.target),
    &'a Case<'a> => |it| node!("match_case", "pattern": it.pattern, "guard": it.guard, "body": it.body),
    &'a Handler<'a> => handler,
    &'a Comprehension<'a> => |it| node!(
        "comprehension", "target": it.target, "iter": it.iter, "ifs": it.ifs,
        "is_async": i64::from(it.is_async)
    ),
}

/// A handler has a field called `type`, which takes the place of the node's own.
fn handler<'a>(it: &Handler<'a>) -> Value<'a> {
    node!(it.class, "name": it.name, "body": it.body).at(it.span)
}

fn parameters<'a>(it: &'a Parameters<'a>) -> Value<'a> {
    let positional = it.positional_only.iter().chain(it.positional);
    node!(
        "arguments", "posonlyargs": it.positional_only, "args": it.positional, "vararg": it.variadic,
        "kwonlyargs": it.keyword_only,
        "kw_defaults": Value::list(it.keyword_only.iter().map(|it| it.default)),
        "kwarg": it.keywords, "defaults": Value::list(positional.filter_map(|it| it.default))
    )
}

fn positional<'a>(arguments: &[Argument<'a>]) -> Value<'a> {
    Value::list(arguments.iter().filter_map(|argument| match *argument {
        Argument::Positional(value) => Some(value),
        Argument::Keyword(_) => None,
    }))
}

fn keywords<'a>(arguments: &[Argument<'a>]) -> Value<'a> {
    Value::list(arguments.iter().filter_map(|argument| match *argument {
        Argument::Positional(_) => None,
        Argument::Keyword(keyword) => Some(keyword),
    }))
}

/// An operator or a context, by the name that it has both here and in Python.
fn name<'a>(variant: impl Debug) -> Value<'a> {
    format!("{variant:?}").into()
}

fn constant(value: Constant<'_>) -> Value<'_> {
    let bits = |float: f64| format!("{:016x}", float.to_bits());
    let (kind, text) = match value {
        Constant::None => return Value::Null,
        Constant::Bool(value) => return value.into(),
        Constant::Ellipsis => return Value::list(["ellipsis"]),
        Constant::Str(text) => return Value::list(["str", text]),
        Constant::Int(value) => ("int", value.to_string()),
        Constant::BigInt(_) => ("int", "big".into()),
        Constant::Float(value) => ("float", bits(value)),
        Constant::Imaginary(value) => ("imaginary", bits(value)),
        Constant::Bytes(bytes) => (
            "bytes",
            bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        ),
    };
    Value::list([Value::from(kind), text.into()])
}
