//! The keywords that may stand at a cursor. The parser itself says which.

use lr_runtime::{Node, Tree, kind};
use serde_json::{Value, json};

use crate::document::{Document, Position};
use crate::lua::grammar::Lua;

pub const KEYWORDS: [&str; 22] = [
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in",
    "local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while",
];

/// The editor narrows these to the ones that fit the word being typed.
pub fn keywords(document: &Document, position: Position) -> Vec<Value> {
    const KEYWORD: u8 = 14;
    let (tree, cursor) = (&document.tree, document.offset(position));
    let before = cursor
        .checked_sub(1)
        .and_then(|offset| (tree.node_at(offset)).or_else(|| tree.trivia(offset..cursor).next()));
    let word_start = match before.map(|node| (node, node.kind_id())) {
        Some((_, kind!(Lua, COMMENT | FIRST_LINE))) => return Vec::new(),
        Some((node, kind!(Lua, LONG_COMMENT | SHORT_STRING | LONG_STRING)))
            if cursor < node.span().end =>
        {
            return Vec::new();
        }
        Some((node, kind)) if kind == kind!(Lua, NAME) || KEYWORDS.contains(&node.kind()) => {
            node.span().start
        }
        _ => cursor,
    };
    let context = context(tree, word_start);
    let fits = |text: &str| Lua::chunk().expected_after(text).is_ok();
    // Where an error hides the context, any keyword may be meant.
    let is_known = fits(&context);
    (KEYWORDS.iter())
        .filter(|keyword| !is_known || fits(&format!("{context}{keyword}")))
        .map(|keyword| json!({ "label": keyword, "kind": KEYWORD }))
        .collect()
}

/// The text before `end` as recovery has repaired it, without the statements that are over. So it
/// is short, and most errors in the file are not in it.
fn context(tree: &Tree, end: usize) -> String {
    let mut text = String::new();
    let Some(last) = (0..end).rev().find_map(|offset| tree.node_at(offset)) else {
        return text;
    };
    let mut waiting = vec![tree.root()];
    while let Some(node) = waiting.pop() {
        let is_over = node.span().end <= last.span().start;
        if is_over && matches!(node.kind_id(), kind!(Lua, statement | error)) {
            continue;
        }
        if node.is_token() {
            text += spelling(node);
            text += " ";
        }
        if node == last {
            break;
        }
        waiting.extend(node.children().rev());
    }
    text
}

/// A text for a token, which repair may have inserted.
fn spelling(token: Node<'_>) -> &str {
    match token.kind_id() {
        kind!(Lua, FIRST_LINE) => "",
        kind!(Lua, NAME) => "x",
        kind!(Lua, NUMERAL) => "0",
        kind!(Lua, SHORT_STRING | LONG_STRING) => "''",
        _ => token.kind(),
    }
}
