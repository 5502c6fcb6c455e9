//! Colours a text from its tree, and again after each edit, as an editor would.
//!
//! `cargo run --example highlight`

use std::io::{IsTerminal, stdout};

use lr_runtime::{Node, Tree, grammar};

grammar! {
    parser Script;

    %skip r"\s+";
    %skip "/*" => lex::nested("/*", "*/");
    %token NAME "name" = r"[a-z_]+";
    %token NUMBER "number" = r"[0-9]+";
    %token STRING "string" = r#""[^"\n]*""#;

    %left "+";
    %left "*";

    pub file = statement*;
    statement = "let" NAME "=" expression ";" | "print" expression ";";
    #[name = "an expression"]
    expression = expression ("+" | "*") expression | call | NAME | NUMBER | STRING;
    call = NAME "(" sep<expression, ","> ")";
}

/// A name for a style, and the terminal's code for it.
type Style = (&'static str, u8);

/// The tree tells a function from a variable, which the lexer cannot.
fn style(token: Node<'_>, parent: Node<'_>) -> Option<Style> {
    match (token.kind(), parent.kind()) {
        _ if token.is_error() || parent.is_error() => Some(("error", 41)),
        ("let" | "print", _) => Some(("keyword", 35)),
        ("NAME", "call") => Some(("function", 34)),
        ("NUMBER" | "STRING", _) => Some(("literal", 32)),
        _ => None,
    }
}

/// Without a terminal, the styles show by name.
fn paint(output: &mut String, text: &str, style: Option<Style>, in_colour: bool) {
    *output += &match style {
        Some((_, code)) if in_colour => format!("\x1b[{code}m{text}\x1b[0m"),
        Some((name, _)) => format!("‹{name} {text}›"),
        None => text.to_owned(),
    };
}

fn highlight(tree: &Tree, in_colour: bool) -> String {
    let mut output = String::new();
    // Skipped text has no nodes: it is what lies between the tokens.
    let skipped = |output: &mut String, text: &str| {
        let style = (!text.trim().is_empty()).then_some(("comment", 90));
        paint(output, text, style, in_colour);
    };
    let mut painted = 0;
    // A stack of its own, since a tree may be deeper than recursion can go.
    let mut waiting = vec![(tree.root(), tree.root())];
    while let Some((node, parent)) = waiting.pop() {
        waiting.extend(node.children().rev().map(|child| (child, node)));
        if node.is_token() && !node.span().is_empty() {
            skipped(&mut output, tree.slice(painted..node.span().start));
            paint(&mut output, node.text(), style(node, parent), in_colour);
            painted = node.span().end;
        }
    }
    skipped(&mut output, tree.slice(painted..));
    output
}

fn show(title: &str, tree: &Tree) {
    println!("{title}:\n    {}", highlight(tree, stdout().is_terminal()));
    for error in tree.errors() {
        println!("    {error}");
    }
}

fn main() {
    let mut tree = Script::file().tree(r#"let size = width * 2; print "done";"#);
    show("At first", &tree);
    for (title, range, replacement) in [
        ("A bracket opens", 16..16, "(1"),
        ("It closes", 18..18, ")"),
        ("A comment opens", 25..25, "/* "),
        ("It closes", 41..41, " */"),
    ] {
        tree.edit(range, replacement);
        show(title, &tree);
    }
}
