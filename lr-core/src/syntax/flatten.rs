//! The macro's input as [`Tokens`].

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::tokens::{Kind, Origin, Token, Tokens};
use crate::source::{Source, Sources};

pub(super) fn flatten(input: TokenStream, sources: &mut Sources) -> Tokens {
    let mut flat = Flattener::default();
    // The groups that we are in, each with its opening token if it has one.
    let mut stack = vec![(input.into_iter(), None)];
    while let Some((trees, open)) = stack.last_mut() {
        let Some(tree) = trees.next() else {
            if let Some(open) = *open {
                flat.close(open);
            }
            stack.pop();
            continue;
        };
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                if flat.is_transparent(&group) {
                    stack.push((group.stream().into_iter(), None));
                } else {
                    flat.leaf(Kind::Fragment, group.into());
                }
            }
            TokenTree::Group(group) => {
                stack.push((group.stream().into_iter(), Some(flat.open(group))));
            }
            TokenTree::Ident(_) => flat.leaf(Kind::Name, tree),
            TokenTree::Literal(_) => flat.leaf(Kind::Literal, tree),
            TokenTree::Punct(ref punct) => flat.leaf(Kind::Punct(punct.as_char()), tree),
        }
    }
    flat.push(Kind::End, flat.text.len(), Span::call_site(), None);
    Tokens {
        list: flat.list,
        text: flat.text,
        source: sources.add(Source::Tokens(flat.spans)),
        origin: Origin::Macro(flat.trees),
    }
}

#[derive(Default)]
struct Flattener {
    list: Vec<Token>,
    text: String,
    spans: Vec<Span>,
    trees: Vec<Option<TokenTree>>,
}

impl Flattener {
    /// Whether a `macro_rules!` fragment means the same without its invisible brackets: one tree,
    /// a visibility, a lifetime, or the inside of an attribute.
    fn is_transparent(&self, fragment: &Group) -> bool {
        let mut trees = fragment.stream().into_iter();
        let first = trees.next();
        trees.next().is_none()
            || matches!(&first, Some(TokenTree::Ident(word)) if word == "pub")
            || matches!(&first, Some(TokenTree::Punct(punct)) if punct.as_char() == '\'')
            || matches!(&self.list[..], [.., hash, _] if hash.kind == Kind::Punct('#'))
    }

    fn leaf(&mut self, kind: Kind, tree: TokenTree) {
        let start = self.text.len();
        match kind {
            Kind::Punct(character) => self.text.push(character),
            _ => write!(self.text, "{tree}").expect("a string takes any text"),
        }
        self.push(kind, start, tree.span(), Some(tree));
    }

    fn open(&mut self, group: Group) -> usize {
        let (start, delimiter) = (self.text.len(), group.delimiter());
        self.text.push(brackets(delimiter).0);
        let span = group.span_open();
        self.push(Kind::Open(delimiter), start, span, Some(group.into()));
        self.list.len() - 1
    }

    fn close(&mut self, open: usize) {
        let Some(TokenTree::Group(group)) = &self.trees[open] else {
            unreachable!("only a group is opened");
        };
        let (start, span) = (self.text.len(), group.span_close());
        self.text.push(brackets(group.delimiter()).1);
        self.push(Kind::Close, start, span, None);
        self.list[open].after = self.list.len();
    }

    fn push(&mut self, kind: Kind, start: usize, span: Span, tree: Option<TokenTree>) {
        self.list.push(Token {
            kind,
            joint: matches!(&tree, Some(TokenTree::Punct(p)) if p.spacing() == Spacing::Joint),
            text: start..self.text.len(),
            after: self.list.len() + 1,
        });
        self.spans.push(span);
        self.trees.push(tree);
    }
}

fn brackets(delimiter: Delimiter) -> (char, char) {
    match delimiter {
        Delimiter::Brace => ('{', '}'),
        Delimiter::Bracket => ('[', ']'),
        Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
    }
}
