//! Semantic tokens. The tree tells a function from a variable, which the lexer cannot.

use lr_runtime::{Node, kind};

use crate::completion::KEYWORDS;
use crate::document::{Document, Position, Range};
use crate::lua::grammar::Lua;

/// The name of each [`Style`].
pub const LEGEND: [&str; 10] = [
    "keyword",
    "comment",
    "string",
    "number",
    "operator",
    "variable",
    "parameter",
    "property",
    "function",
    "method",
];

#[derive(Clone, Copy)]
enum Style {
    Keyword,
    Comment,
    String,
    Number,
    Operator,
    Variable,
    Parameter,
    Property,
    Function,
    Method,
}

/// Five numbers for each token: lines and characters from the last one, length, style and modifiers.
pub fn tokens(document: &Document, range: Option<Range>) -> Vec<u32> {
    let (tree, span) = (&document.tree, document.span(range));
    let mut nodes: Vec<_> = tree.tokens(span.clone()).chain(tree.trivia(span)).collect();
    nodes.sort_by_key(|node| node.span().start);
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (node, style) in nodes.iter().filter_map(|&node| Some((node, style(node)?))) {
        // Not every editor takes a token of several lines.
        let mut offset = node.span().start;
        for line in node.text().split(['\n', '\r']) {
            if !line.is_empty() {
                let at = document.position(offset);
                let from = if at.line == last.line {
                    last.character
                } else {
                    0
                };
                let length = line.encode_utf16().count() as u32;
                data.extend([
                    at.line - last.line,
                    at.character - from,
                    length,
                    style as u32,
                    0,
                ]);
                last = at;
            }
            offset += line.len() + 1;
        }
    }
    data
}

fn style(token: Node<'_>) -> Option<Style> {
    Some(match token.kind_id() {
        kind!(Lua, COMMENT | LONG_COMMENT | FIRST_LINE) => Style::Comment,
        kind!(Lua, SHORT_STRING | LONG_STRING) => Style::String,
        kind!(Lua, NUMERAL | MALFORMED_NUMERAL) => Style::Number,
        kind!(Lua, NAME) => style_of_name(token).unwrap_or(Style::Variable),
        kind!(
            Lua,
            error | "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | "." | ":" | "::"
        ) => return None,
        _ if KEYWORDS.contains(&token.kind()) => Style::Keyword,
        _ => Style::Operator,
    })
}

fn style_of_name(token: Node<'_>) -> Option<Style> {
    // This is a `name`, or a `variable` of one token.
    let name = token.parent()?;
    let owner = name.parent()?;
    let is_called = |node: Node<'_>| {
        let call = node.parent().filter(|it| it.kind_id() == kind!(Lua, call));
        call.and_then(|call| call.field("function")) == Some(node)
    };
    match owner.kind_id() {
        _ if is_called(name) => Some(Style::Function),
        _ if name.kind_id() != kind!(Lua, name) => None,
        kind!(Lua, parameters) => Some(Style::Parameter),
        kind!(Lua, call) => Some(Style::Method),
        kind!(Lua, variable) if is_called(owner) => Some(Style::Function),
        kind!(Lua, variable | field) => Some(Style::Property),
        kind!(Lua, function_statement) if owner.field("method") == Some(name) => {
            Some(Style::Method)
        }
        _ => (name.next_sibling()?.kind_id() == kind!(Lua, function)).then_some(Style::Function),
    }
}
