//! `span!` and `errok!` in an action. Each use becomes a variable that the action is given, so that
//! a span is worked out only where it is asked for.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// An action's body, and what its uses of the two macros ask for.
pub(super) struct Body {
    pub(super) block: Group,
    pub(super) uses: Uses,
}

#[derive(Default)]
pub(super) struct Uses {
    /// The argument of each `span!`, once, with the variable that stands for it.
    pub(super) spans: Vec<(Option<Ident>, Ident)>,
    pub(super) errok: Option<Ident>,
}

pub(super) fn rewrite(block: &Group) -> Body {
    let mut uses = Uses::default();
    // Printing is one call to the compiler, and walking the tokens is many.
    let text = block.to_string();
    let may_use = text.contains("span") || text.contains("errok");
    let block = may_use
        .then(|| uses.group(block))
        .flatten()
        .unwrap_or_else(|| block.clone());
    Body { block, uses }
}

/// The variables that a pattern binds.
pub(super) fn variables(pattern: TokenStream, found: &mut Vec<Ident>) {
    let mut trees = pattern.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Group(group) => variables(group.stream(), found),
            TokenTree::Ident(ident) => {
                let ends = trees
                    .peek()
                    .is_none_or(|next| is_punct(next, ',') || is_punct(next, '@'));
                let text = ident.to_string();
                if ends && text != "_" && text != "None" {
                    found.push(ident);
                }
            }
            _ => {}
        }
    }
}

impl Uses {
    /// `None` if nothing in it changes.
    fn group(&mut self, group: &Group) -> Option<Group> {
        let trees: Vec<_> = group.stream().into_iter().collect();
        let mut rewritten = Vec::new();
        let mut changed = false;
        let mut rest = trees.as_slice();
        while let [tree, after @ ..] = rest {
            // `tracing::span!(…)` is somebody else's.
            let in_path =
                matches!(&rewritten[..], [.., a, b] if is_punct(a, ':') && is_punct(b, ':'));
            if let [
                TokenTree::Ident(name),
                bang,
                TokenTree::Group(arguments),
                after @ ..,
            ] = rest
                && is_punct(bang, '!')
                && !in_path
                && let Some(replacement) = self.invocation(name, arguments)
            {
                rewritten.extend(replacement);
                (changed, rest) = (true, after);
                continue;
            }
            let inner = if let TokenTree::Group(inner) = tree {
                self.group(inner)
            } else {
                None
            };
            changed |= inner.is_some();
            rewritten.push(inner.map_or_else(|| tree.clone(), TokenTree::Group));
            rest = after;
        }
        changed.then(|| {
            let mut rebuilt = Group::new(group.delimiter(), rewritten.into_iter().collect());
            rebuilt.set_span(group.span());
            rebuilt
        })
    }

    /// A method call on the variable that stands for the invocation.
    fn invocation(&mut self, name: &Ident, arguments: &Group) -> Option<[TokenTree; 4]> {
        let mut arguments: Vec<_> = arguments.stream().into_iter().collect();
        if let [TokenTree::Group(fragment)] = &arguments[..]
            && fragment.delimiter() == Delimiter::None
        {
            arguments = fragment.stream().into_iter().collect();
        }
        let (mut variable, method) = match (name.to_string().as_str(), &arguments[..]) {
            ("errok", []) => (
                self.errok.get_or_insert_with(|| hidden("errok")).clone(),
                "errok",
            ),
            ("span", []) => (self.span_variable(None), "range"),
            ("span", [TokenTree::Ident(of)]) => (self.span_variable(Some(of)), "range"),
            _ => return None,
        };
        let span = Span::mixed_site().located_at(name.span());
        variable.set_span(span);
        let mut trees: [TokenTree; 4] = [
            variable.into(),
            Punct::new('.', Spacing::Alone).into(),
            Ident::new(method, span).into(),
            Group::new(Delimiter::Parenthesis, TokenStream::new()).into(),
        ];
        trees.iter_mut().for_each(|tree| tree.set_span(span));
        Some(trees)
    }

    fn span_variable(&mut self, of: Option<&Ident>) -> Ident {
        if let Some((_, variable)) = self.spans.iter().find(|(known, _)| known.as_ref() == of) {
            return variable.clone();
        }
        let variable = hidden(&format!("span{}", self.spans.len()));
        self.spans.push((of.cloned(), variable.clone()));
        variable
    }
}

fn hidden(name: &str) -> Ident {
    Ident::new(&format!("__lr_{name}"), Span::mixed_site())
}

fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}
