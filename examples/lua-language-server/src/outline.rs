//! The structure of a file: its functions, its folds, and the nodes around a cursor.

use lr_runtime::{Node, kind};
use serde_json::{Value, json};

use crate::document::{Document, Position, Span};
use crate::lua::grammar::Lua;

/// Answers nest no deeper than this, since clients read JSON by recursion.
const MAX_NESTING: usize = 50;

/// The functions that have names, each with those within it.
pub fn symbols(document: &Document) -> Vec<Value> {
    let functions = (document.tree.root().descendants())
        .filter(|node| node.kind_id() == kind!(Lua, function))
        .filter_map(|function| Some((function, name_of(function)?)));
    nest(document, &mut functions.peekable(), usize::MAX, 0)
}

/// The symbols of the next functions that start before `end`.
fn nest<'a>(
    document: &Document,
    functions: &mut std::iter::Peekable<impl Iterator<Item = (Node<'a>, Span)>>,
    end: usize,
    depth: usize,
) -> Vec<Value> {
    const METHOD: u8 = 6;
    const FUNCTION: u8 = 12;
    let mut symbols = Vec::new();
    while depth < MAX_NESTING
        && let Some((function, name)) = functions.next_if(|(it, _)| it.span().start < end)
    {
        let whole = document.tree.covering(name.start..function.span().end);
        let text = document.tree.slice(name.clone());
        symbols.push(json!({
            "name": text,
            "kind": if whole.field("method").is_some() { METHOD } else { FUNCTION },
            "range": document.range(whole.span()),
            "selectionRange": document.range(name),
            "children": nest(document, functions, function.span().end, depth + 1),
        }));
    }
    symbols
}

/// Where the name is that a function is declared with, or assigned to.
fn name_of(function: Node<'_>) -> Option<Span> {
    let parent = function.parent()?;
    let name = match parent.kind_id() {
        kind!(Lua, function_statement) => {
            let last = parent
                .field("method")
                .or(parent.fields("path").next_back())?;
            parent.field("path")?.span().start..last.span().end
        }
        kind!(Lua, local_function) => parent.field("name")?.span(),
        _ => {
            let owner = parent.parent()?;
            let index = || owner.fields("values").position(|value| value == parent);
            let target = match owner.kind_id() {
                kind!(Lua, field) => owner.field("name"),
                kind!(Lua, assignment) => owner.fields("targets").nth(index()?),
                kind!(Lua, local_statement) => (owner.fields("names"))
                    .filter(|name| name.kind_id() == kind!(Lua, name))
                    .nth(index()?),
                _ => None,
            };
            target?.span()
        }
    };
    // A name that repair has inserted has no text.
    Some(name).filter(|name| !name.is_empty())
}

/// A fold leaves the line of its `end` or `}` in view.
pub fn folds(document: &Document) -> Vec<Value> {
    let tree = &document.tree;
    let fold = |node: Node<'_>| {
        let (kind, lines_in_view) = match node.kind_id() {
            kind!(Lua, LONG_COMMENT) => ("comment", 0),
            kind!(Lua, LONG_STRING) => ("region", 0),
            kind!(
                Lua,
                function | table | do_statement | if_statement | loop_statement
            ) => {
                let closer = node.children().next_back()?;
                ("region", u32::from(!closer.is_error()))
            }
            _ => return None,
        };
        let range = document.range(node.span());
        let (start, end) = (
            range.start.line,
            range.end.line.saturating_sub(lines_in_view),
        );
        (start < end).then(|| json!({ "startLine": start, "endLine": end, "kind": kind }))
    };
    let nodes = tree.root().descendants().chain(tree.trivia(..));
    nodes.filter_map(fold).collect()
}

/// The ever larger ranges around a position.
pub fn selection(document: &Document, position: Position) -> Value {
    let (tree, offset) = (&document.tree, document.offset(position));
    let comment = tree.trivia(offset..=offset).next();
    let innermost = comment.unwrap_or_else(|| tree.covering(offset..offset));
    let mut spans: Vec<_> = innermost.ancestors().map(|node| node.span()).collect();
    spans.push(0..tree.len());
    spans.retain(|span| span.start <= offset && offset <= span.end);
    // The root leaves out comments at the ends of the file, so it may not hold the node below it.
    spans.dedup_by(|outer, inner| {
        outer == inner || outer.start > inner.start || outer.end < inner.end
    });
    spans.truncate(MAX_NESTING);
    let wrap = |parent: Value, span| {
        let mut selection = json!({ "range": document.range(span) });
        if !parent.is_null() {
            selection["parent"] = parent;
        }
        selection
    };
    spans.into_iter().rfold(Value::Null, wrap)
}
