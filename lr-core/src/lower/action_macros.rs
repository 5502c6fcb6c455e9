//! What an action uses: `span!`, `errok!`, `fail_at!`, `report_at!`, and the variables of its
//! bindings. A span is worked out only where it is asked for.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use crate::syntax::is_punct;

#[derive(Default)]
pub(super) struct ActionUses {
    /// The argument of each `span!`, once.
    pub(super) spans: Vec<Option<Ident>>,
    pub(super) errok: bool,
    pub(super) fail_at: bool,
    pub(super) report_at: bool,
    pub(super) may_fail: bool,
}

impl ActionUses {
    pub(super) fn of(block: &Group) -> Self {
        let mut uses = Self::default();
        // Searching the text first is faster: it takes one call into rustc, where a walk takes many.
        let text = block.to_string();
        uses.may_fail = text.contains('?') || text.contains("return");
        if text.contains('!') {
            uses.search(block);
        }
        uses
    }

    fn search(&mut self, group: &Group) {
        let trees: Vec<_> = group.stream().into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(inner) = tree else {
                continue;
            };
            match &trees[..index] {
                // `tracing::span!(…)` is another crate's macro.
                [.., a, b, _, _] if is_punct(a, ':') && is_punct(b, ':') => {
                    self.may_fail |= is_punct(&trees[index - 1], '!');
                }
                [.., TokenTree::Ident(name), bang] if is_punct(bang, '!') => {
                    self.invocation(name, inner)
                }
                _ => {}
            }
            self.search(inner);
        }
    }

    fn invocation(&mut self, name: &Ident, arguments: &Group) {
        // Any other macro may hide a `return`.
        self.may_fail |= name != "span" && name != "errok";
        self.fail_at |= name == "fail_at";
        self.report_at |= name == "report_at";
        let arguments: Vec<_> = arguments.stream().into_iter().collect();
        let of = match &arguments[..] {
            [] => None,
            [TokenTree::Ident(of)] => Some(of.clone()),
            [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => {
                return self.invocation(name, fragment);
            }
            _ => return,
        };
        self.errok |= name == "errok";
        if name == "span" && !self.spans.contains(&of) {
            self.spans.push(of);
        }
    }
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
                if ends && ident != "_" {
                    found.push(ident);
                }
            }
            _ => {}
        }
    }
}
