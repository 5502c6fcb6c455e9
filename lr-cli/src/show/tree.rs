//! Trees, as indented text and for Graphviz.

use std::collections::VecDeque;
use std::io::{self, Write};

use lr_core::grammar::Symbol;

use super::escape::{self, visible};
use super::names::Names;
use crate::output::{Palette, Style};
use crate::parse::input::Input;
use crate::parse::lexemes;
use crate::parse::outline::{Label, Outline};
use crate::parse::tree::Node;

/// A deeper subtree is drawn further down, from the margin, so that indentation stays bounded.
const DEEPEST: usize = 40;

/// The text of a node. A token also shows what it matched, if that differs from its name.
pub fn label(names: &Names, input: &Input, label: &Label) -> String {
    let name = |node: Node| names.symbol(node.symbol(names.grammar));
    match *label {
        Label::Empty => "ε".to_owned(),
        Label::Operators(ref tokens) => {
            let names: Vec<_> = tokens.iter().map(|&token| name(token)).collect();
            names.join(" ")
        }
        Label::Node(node @ Node::Token(id, index)) => {
            let text = input.text_of(index as usize);
            let raw = names.raw(Symbol::Terminal(id));
            if raw == text || input.is_names && !lexemes::stands_for_many(raw) {
                name(node).to_owned()
            } else {
                format!("{} `{}`", name(node), visible(text))
            }
        }
        Label::Node(node @ Node::Inserted(id)) if names.grammar.error_terminal() != Some(id) => {
            format!("{} (inserted)", name(node))
        }
        Label::Node(node @ Node::Assumed(_)) => format!("{} (assumed)", name(node)),
        Label::Node(node) => name(node).to_owned(),
    }
}

fn style(label: &Label) -> Option<Style> {
    match label {
        Label::Node(Node::Rule(_)) => None,
        Label::Node(Node::Token(..)) | Label::Operators(_) => Some(Style::Marked),
        Label::Node(Node::Inserted(_) | Node::Assumed(_)) => Some(Style::Bad),
        Label::Empty => Some(Style::Faint),
    }
}

pub fn write_text(
    out: &mut dyn Write,
    palette: Palette,
    names: &Names,
    input: &Input,
    outline: &Outline,
) -> io::Result<()> {
    let mut parts = VecDeque::from([(outline.root, 0)]);
    let mut part_count = 0;
    while let Some((root, part)) = parts.pop_front() {
        if part > 0 {
            write!(out, "\n[{part}] ")?;
        }
        // For each level above the branch in hand, whether it is the last of its siblings.
        let mut lasts: Vec<bool> = Vec::new();
        let mut pending = vec![(root, 0, true)];
        while let Some((index, depth, is_last)) = pending.pop() {
            let branch = &outline.branches[index];
            lasts.truncate(depth);
            let mut line: String = (lasts.iter().skip(1))
                .map(|&last| if last { "   " } else { "│  " })
                .collect();
            if depth > 0 {
                line += if is_last { "└─ " } else { "├─ " };
            }
            lasts.push(is_last);
            let text = label(names, input, &branch.label);
            match style(&branch.label) {
                Some(style) => line += &palette.paint(style, &text),
                None => line += &text,
            }
            if depth == DEEPEST && !branch.children.is_empty() {
                part_count += 1;
                parts.push_back((index, part_count));
                line += &format!(" … see [{part_count}]");
            } else {
                let children = branch.children.iter().rev().enumerate();
                pending.extend(children.map(|(from_end, &it)| (it, depth + 1, from_end == 0)));
            }
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}

pub fn write_dot(
    out: &mut dyn Write,
    names: &Names,
    input: &Input,
    outline: &Outline,
) -> io::Result<()> {
    writeln!(out, "digraph tree {{")?;
    writeln!(
        out,
        "  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];"
    )?;
    let mut ancestors = Vec::new();
    for (number, (depth, branch)) in outline.preorder().enumerate() {
        let text = escape::dot(&label(names, input, &branch.label));
        let look = match style(&branch.label) {
            Some(Style::Marked) => ", shape=box, style=rounded",
            Some(Style::Bad) => ", fontcolor=red",
            _ => "",
        };
        writeln!(out, "  n{number} [label=\"{text}\"{look}];")?;
        ancestors.truncate(depth);
        if let Some(parent) = ancestors.last() {
            writeln!(out, "  n{parent} -> n{number};")?;
        }
        ancestors.push(number);
    }
    writeln!(out, "}}")
}
