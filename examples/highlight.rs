//! Colours a text from its tree, and again after each edit, as an editor would.
//!
//! `cargo run --example highlight`

use std::io::{IsTerminal, stdout};

use lr_runtime::{Node, Tree, grammar, kind};

grammar! {
    parser Script;

    %skip r"\s+";
    %skip COMMENT = "/*" => lex::nested("/*", "*/");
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
fn style(token: Node<'_>) -> Option<Style> {
    match (token.kind_id(), token.parent()?.kind_id()) {
        (kind!(Script, COMMENT), _) => Some(("comment", 90)),
        (kind!(Script, error), _) | (_, kind!(Script, error)) => Some(("error", 41)),
        (kind!(Script, "let" | "print"), _) => Some(("keyword", 35)),
        (kind!(Script, NAME), kind!(Script, call)) => Some(("function", 34)),
        (kind!(Script, NUMBER | STRING), _) => Some(("literal", 32)),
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
    let mut tokens: Vec<_> = tree.tokens(..).chain(tree.trivia(..)).collect();
    tokens.sort_by_key(|token| token.span().start);
    let (mut output, mut painted) = (String::new(), 0);
    for token in tokens {
        output += tree.slice(painted..token.span().start);
        paint(&mut output, token.text(), style(token), in_colour);
        painted = token.span().end;
    }
    output + tree.slice(painted..)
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
